/** The keywords that apply other nodes to the same value. */

import type { Schema } from "@cfworker/json-schema";
import type { Node } from "../compiled.ts";
import { Evaluated, type KeywordRule, type Visit, type Visits } from "./visit.ts";

export const REFERENCE_RULES: readonly KeywordRule[] = [
  [["$recursiveRef"], recursiveReference],
  [["$ref"], reference],
];

export const LOGIC_RULES: readonly KeywordRule[] = [
  [["not"], negation],
  [["anyOf", "allOf", "oneOf"], combinations],
  [["if"], condition],
];

function* recursiveReference(visit: Visit, node: Schema): Visits {
  if (node.$recursiveRef !== "#") return;
  const target = visit.anchor ?? visit.context.schema.recursiveTarget(node);
  const referred = referredTo(visit, target);
  referred.anchor = target;
  yield referred;
}

function* reference(visit: Visit, node: Schema): Visits {
  const target: Node | undefined = visit.context.schema.target(node);
  if (target === undefined) throw new TypeError(`The schema's $ref "${node.$ref}" leads nowhere`);
  yield referredTo(visit, target);
}

function referredTo(visit: Visit, target: Node): Visit {
  const referred = visit.also(target, visit.evaluated);
  referred.isReusable = visit.evaluated === undefined;
  return referred;
}

function* negation(visit: Visit, node: Schema): Visits {
  if (yield visit.also(node.not!).asTrial()) visit.fail('The value fits what "not" rules out');
}

function* combinations(visit: Visit, node: Schema): Visits {
  const { anyOf, allOf, oneOf } = node;
  const fitting: Visit[] = [];
  if (anyOf !== undefined) {
    for (const part of anyOf) {
      const branch = branchOf(visit, node, part);
      if (!(yield branch.asTrial())) continue;
      fitting.push(branch);
      if (visit.evaluated === undefined) break;
    }
    if (fitting.length === 0) {
      yield* explain(visit, node, anyOf, 'No branch of "anyOf" fits');
    }
  }
  if (allOf !== undefined) {
    for (const part of allOf) {
      const branch = branchOf(visit, node, part);
      if (yield branch) fitting.push(branch);
    }
  }
  if (oneOf !== undefined) {
    let matches = 0;
    for (const part of oneOf) {
      const branch = branchOf(visit, node, part);
      if (!(yield branch.asTrial())) continue;
      fitting.push(branch);
      matches++;
    }
    if (matches !== 1) {
      const message = `Expected one branch of "oneOf" to fit but ${matches} do`;
      yield* explain(visit, node, oneOf, message);
    }
  }
  // Only now, so that no branch sees what another has evaluated.
  for (const branch of fitting) visit.evaluated?.addAll(branch.evaluated!);
}

function branchOf(visit: Visit, node: Schema, part: Node): Visit {
  const branch = visit.also(part, visit.evaluated && new Evaluated(visit.evaluated));
  if (node.$recursiveAnchor !== true) branch.anchor = undefined;
  return branch;
}

/** Reports a union that has failed, and what each of its branches objects to. */
function* explain(visit: Visit, node: Schema, parts: readonly Node[], message: string): Visits {
  visit.fail(message);
  if (visit.isReporting) { for (const part of parts) yield branchOf(visit, node, part); }
}

function* condition(visit: Visit, node: Schema): Visits {
  const test = visit.also(node.if!, visit.evaluated && new Evaluated());
  const holds = yield test.asTrial();
  if (holds) visit.evaluated?.addAll(test.evaluated!);
  const consequence = holds ? node.then : node.else;
  if (consequence !== undefined) yield visit.also(consequence, visit.evaluated);
}
