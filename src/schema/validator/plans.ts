/** Which rules a node has for each type of value, in the order of their issues. */

import type { Schema } from "@cfworker/json-schema";
import type { CompiledSchema } from "../compiled.ts";
import type { Node } from "../references.ts";
import { ARRAY_RULES } from "./arrays.ts";
import { LOGIC_RULES, REFERENCE_RULES } from "./logic.ts";
import { OBJECT_RULES } from "./objects.ts";
import { SCALAR_RULES, typeOf, VALUE_RULES } from "./values.ts";
import type { KeywordCheck, KeywordRule } from "./visit.ts";

export interface KeywordPlan {
  readonly node: Schema;
  readonly forObjects: readonly KeywordCheck<never>[];
  readonly forArrays: readonly KeywordCheck<never>[];
  readonly forScalars: readonly KeywordCheck<never>[];
}

export class Plans {
  readonly #schema: CompiledSchema;
  readonly #plans = new Map<Schema, KeywordPlan>();

  constructor(schema: CompiledSchema) {
    this.#schema = schema;
  }

  of(node: Schema): KeywordPlan {
    let plan = this.#plans.get(node);
    if (plan === undefined) this.#plans.set(node, plan = this.#withoutDetour(this.#make(node)));
    return plan;
  }

  /** Nodes that only refer to another share its plan, and so what is known about a value. */
  #withoutDetour(plan: KeywordPlan): KeywordPlan {
    const { node, forObjects, forArrays, forScalars } = plan;
    const isDetour = node.$ref !== undefined && node.$recursiveAnchor !== true &&
      [forObjects, forArrays, forScalars].every(({ length }) => length === 1);
    const target: Node = isDetour && this.#schema.target(node);
    return typeof target === "object" && target.$ref === undefined ? this.of(target) : plan;
  }

  #make(node: Schema): KeywordPlan {
    const { draft } = this.#schema;
    const ignoresSiblings = node.$ref !== undefined && (draft === "4" || draft === "7");
    const rulesWith = (ofType: readonly KeywordRule<never>[]): KeywordCheck<never>[] =>
      [...REFERENCE_RULES, ...ignoresSiblings ? [] : [...VALUE_RULES, ...LOGIC_RULES, ...ofType]]
        .filter(([keywords]) => keywords.some((keyword) => node[keyword] !== undefined))
        .map(([, rule]) => rule);
    return {
      node,
      forObjects: rulesWith(OBJECT_RULES),
      forArrays: rulesWith(ARRAY_RULES),
      forScalars: rulesWith(SCALAR_RULES),
    };
  }
}

export function rulesFor(value: unknown, plan: KeywordPlan): readonly KeywordCheck<never>[] {
  const type = typeOf(value);
  switch (type) {
    case "object":
      return plan.forObjects;
    case "array":
      return plan.forArrays;
    case "string":
    case "number":
    case "bigint":
    case "boolean":
    case "null":
      return plan.forScalars;
    default:
      throw new TypeError(`JSON has no type "${type}"`);
  }
}
