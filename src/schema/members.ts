/** How the keys of an object are matched to a node, and what its absent keys can be given. */

import type { Schema } from "@cfworker/json-schema";
import { type CompiledSchema, keyPatternsOf } from "./compiled.ts";
import { looseName } from "./conversions.ts";
import { oncePer } from "./memo.ts";
import type { Node } from "./references.ts";
import { Validator } from "./validator/validator.ts";

export function nodeForKey(key: string, node: Schema): Node | undefined {
  const { properties } = node;
  if (properties !== undefined && Object.hasOwn(properties, key)) return properties[key];
  return nodeForPattern(key, node) ?? node.additionalProperties;
}

function nodeForPattern(key: string, node: Schema): Node | undefined {
  return keyPatternsOf(node).find(([pattern]) => pattern.test(key))?.[1];
}

const keysByLooseName = oncePer((node: Schema) => byLooseName(Object.keys(node.properties ?? {})));

function byLooseName(keys: readonly string[]): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const key of keys) {
    const name = looseName(key);
    if (groups.has(name)) groups.get(name)!.push(key);
    else groups.set(name, [key]);
  }
  return groups;
}

/** Unknown keys that are, case and separators aside, the one absent key that no other is. */
export function renamesFor(
  members: Record<string, unknown>,
  node: Schema,
  named: ReadonlySet<string>,
): Map<string, string> | undefined {
  if (node.properties === undefined) return undefined;
  const unknown = Object.keys(members)
    .filter((key) => !named.has(key) && !nodeForPattern(key, node));
  if (unknown.length === 0) return undefined;
  const renames = new Map<string, string>();
  for (const [name, written] of byLooseName(unknown)) {
    const absent = keysByLooseName(node).get(name)?.filter((key) => !Object.hasOwn(members, key));
    if (written.length === 1 && absent?.length === 1) renames.set(written[0], absent[0]);
  }
  return renames;
}

/** What an absent key can be given: its default, or else the empty value of a required key. */
export interface Filler {
  readonly key: string;
  readonly value: unknown;
  readonly isDefault: boolean;
  readonly isRequired: boolean;
}

export const fillersOf: (schema: CompiledSchema) => (node: Schema) => readonly Filler[] = oncePer(
  (schema) => oncePer((node) => findFillers(node, schema)),
);

function findFillers({ properties = {}, required = [] }: Schema, schema: CompiledSchema): Filler[] {
  return Object.entries(properties).flatMap(([key, child]) => {
    if (typeof child !== "object") return [];
    const isRequired = required.includes(key);
    const target = child.$ref === undefined
      ? child
      : { ...schema.target(child) as Schema, ...child };
    const isDefault = "default" in target && fitsOwnNode(target.default, child, schema);
    const value = isDefault ? target.default : isRequired ? emptyValueOf(target) : undefined;
    return value === undefined ? [] : [{ key, value, isDefault, isRequired }];
  });
}

const validatorOf = oncePer((schema: CompiledSchema) => new Validator(schema));

function fitsOwnNode(value: unknown, node: Schema, schema: CompiledSchema): boolean {
  return validatorOf(schema).issuesOf(value, node).length === 0;
}

const EMPTY_VALUES: Readonly<Record<string, unknown>> = {
  string: "",
  number: 0,
  integer: 0,
  boolean: false,
  null: null,
  array: [],
  object: {},
};

function emptyValueOf(node: Schema): unknown {
  if ("const" in node) return node.const;
  const types = [node.type ?? [], (node.anyOf ?? []).flatMap((branch) => branch.type ?? [])].flat();
  return types.includes("null")
    ? null
    : node.enum === undefined && types.length === 1
    ? EMPTY_VALUES[types[0]]
    : undefined;
}
