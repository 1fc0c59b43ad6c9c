/** The keywords for objects. */

import type { Schema } from "@cfworker/json-schema";
import { keyPatternsOf, type Node } from "../compiled.ts";
import { oncePer } from "../memo.ts";
import type { KeywordRule, Visit, Visits } from "./visit.ts";

type Members = Record<string, unknown>;

export const OBJECT_RULES: readonly KeywordRule<Members>[] = [
  [["required"], required],
  [["minProperties", "maxProperties"], size],
  [["propertyNames"], names],
  [["dependentRequired"], dependentRequired],
  [["dependentSchemas"], dependentSchemas],
  [["dependencies"], dependencies],
  [["properties"], namedMembers],
  [["patternProperties"], matchingMembers],
  [["additionalProperties", "unevaluatedProperties"], otherMembers],
];

const entriesOf = oncePer(Object.entries) as <T>(map: Record<string, T>) => [string, T][];

function required(visit: Visit, node: Schema, members: Members): void {
  for (const key of node.required!) {
    if (!Object.hasOwn(members, key)) visit.fail("A value is required here", key);
  }
}

function size(visit: Visit, node: Schema, members: Members): void {
  const { minProperties = 0, maxProperties = Infinity } = node;
  const { length } = Object.keys(members);
  if (length < minProperties) {
    visit.fail(`Expected at least ${minProperties} keys but found ${length}`);
  }
  if (length > maxProperties) {
    visit.fail(`Expected at most ${maxProperties} keys but found ${length}`);
  }
}

function* names(visit: Visit, node: Schema, members: Members): Visits {
  for (const key of Object.keys(members)) {
    if (yield visit.member(node.propertyNames!, key, key).asTrial()) continue;
    visit.fail(`The key "${key}" does not fit "propertyNames"`);
    yield visit.member(node.propertyNames!, key, key);
  }
}

function dependentRequired(visit: Visit, node: Schema, members: Members): void {
  for (const [key, companions] of entriesOf(node.dependentRequired!)) {
    if (Object.hasOwn(members, key)) requireCompanions(visit, members, key, companions);
  }
}

function requireCompanions(visit: Visit, members: Members, key: string, others: string[]): void {
  for (const other of others) {
    if (Object.hasOwn(members, other)) continue;
    visit.fail(`The key "${key}" needs "${other}" beside it`);
  }
}

function* dependentSchemas(visit: Visit, node: Schema, members: Members): Visits {
  for (const [key, dependent] of entriesOf(node.dependentSchemas!)) {
    if (Object.hasOwn(members, key)) yield visit.also(dependent, visit.evaluated);
  }
}

function* dependencies(visit: Visit, node: Schema, members: Members): Visits {
  for (const [key, dependent] of entriesOf(node.dependencies!)) {
    if (!Object.hasOwn(members, key)) continue;
    if (Array.isArray(dependent)) requireCompanions(visit, members, key, dependent);
    else if (!(yield visit.also(dependent).asTrial())) {
      visit.fail(`The key "${key}" brings a schema that the object does not fit`);
      yield visit.also(dependent);
    }
  }
}

function* namedMembers(visit: Visit, node: Schema, members: Members): Visits {
  for (const [key, child] of entriesOf<Node>(node.properties!)) {
    if (!Object.hasOwn(members, key)) continue;
    if (yield visit.member(child, key, members[key])) visit.evaluated?.add(key);
  }
}

function* matchingMembers(visit: Visit, node: Schema, members: Members): Visits {
  const keys = Object.keys(members);
  for (const [pattern, child] of keyPatternsOf(node)) {
    for (const key of keys) {
      if (!pattern.test(key)) continue;
      if (yield visit.member(child, key, members[key])) visit.evaluated?.add(key);
    }
  }
}

function* otherMembers(visit: Visit, node: Schema, members: Members): Visits {
  const { additionalProperties, unevaluatedProperties } = node;
  const child = additionalProperties ?? unevaluatedProperties!;
  for (const key of Object.keys(members)) {
    if (additionalProperties === undefined ? visit.evaluated!.has(key) : isDeclared(key, node)) {
      continue;
    }
    if (yield visit.member(child, key, members[key])) visit.evaluated?.add(key);
  }
}

function isDeclared(key: string, node: Schema): boolean {
  return (node.properties !== undefined && Object.hasOwn(node.properties, key)) ||
    keyPatternsOf(node).some(([pattern]) => pattern.test(key));
}
