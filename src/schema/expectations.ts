import * as v from "valibot";
import type { StandardSchema } from "../calls/standard_schema.ts";
import type { NoInfer } from "../no_infer.ts";
import {
  aBoolean,
  anything,
  type Checks,
  listOf,
  satisfies,
  withOptions,
} from "../option_checks.ts";
import { ANY_CHILD, parsePattern, type PathPattern, type Step } from "../path.ts";
import { IssueList } from "./issue_list.ts";
import type { NamedTypes } from "./named_types.ts";
import { standardSchema } from "./standard.ts";
import { PathTrail } from "./trail.ts";
import { checkValue, schemaOfType } from "./types.ts";

/**
 * What must hold for each value at a path.
 *
 * @example
 * ```ts
 * import type { Expectation } from "jsonmend/schema";
 *
 * const everyId: Expectation = { path: "items.*.id", required: true, type: "integer" };
 * ```
 */
export interface Expectation {
  /** The values in question. */
  readonly path: PathPattern;
  /** Whether it is an issue that one is absent. Default: `false`. */
  readonly required?: boolean;
  /** The type that each must have. */
  readonly type?: keyof NamedTypes;
  /** Each must be a string that matches this. */
  readonly pattern?: RegExp | string;
  /** Each must be one of these. */
  readonly in?: readonly (string | number | boolean | null)[];
}

const CHECKS: Checks = {
  path: anything,
  required: aBoolean,
  type: anything,
  pattern: satisfies(
    "a regular expression",
    (pattern) => pattern instanceof RegExp || typeof pattern === "string",
  ),
  in: listOf(anything),
};

/**
 * A schema that checks only the places that you name.
 *
 * @example
 * ```ts
 * import { parse } from "jsonmend";
 * import { expectations } from "jsonmend/schema";
 *
 * const schema = expectations([{ path: "items.*.state", required: true, in: ["open", "done"] }]);
 * parse('{"items": [{"state": "open"}]}', { schema });
 * ```
 */
export function expectations<T = unknown>(
  list: readonly Expectation[],
): StandardSchema<NoInfer<T>> {
  const compiled = list.map((expectation) => ({
    steps: parsePattern(withOptions(expectation, expectation, CHECKS).path),
    required: expectation.required,
    schema: schemaOf(expectation),
  }));
  return standardSchema<T>((root) => {
    const issues = new IssueList();
    for (const { steps, required, schema } of compiled) {
      for (const [trail, value] of matches(root, steps, PathTrail.ROOT)) {
        if (issues.isFull) break;
        if (value !== undefined) checkValue(schema, value, trail, issues);
        else if (required) issues.add(trail, "A value is required here");
      }
    }
    return issues.length > 0 ? { issues: issues.list() } : { value: root as T };
  });
}

function schemaOf({ type = "any", pattern, in: choices }: Expectation): v.GenericSchema {
  const schemas = [schemaOfType(type)];
  if (pattern !== undefined) {
    // With these flags a pattern would remember where it last matched.
    const { source, flags } = new RegExp(pattern);
    schemas.push(v.pipe(v.string(), v.regex(new RegExp(source, flags.replace(/[gy]/g, "")))));
  }
  if (choices !== undefined) {
    const expected = choices.map((choice) => JSON.stringify(choice)).join(" | ");
    const message = ({ received }: v.CustomIssue): string =>
      `Invalid value: Expected ${expected} but received ${received}`;
    schemas.push(v.custom((value) => choices.includes(value as string), message));
  }
  return schemas.reduce((first, second) => v.pipe(first, second));
}

/** Each value at the steps, with its trail. One that is absent comes as `undefined`. */
function* matches(
  value: unknown,
  steps: readonly Step[],
  trail: PathTrail,
): Generator<[PathTrail, unknown]> {
  const step = steps[trail.depth];
  const isContainer = typeof value === "object" && value !== null;
  if (step === undefined) yield [trail, value];
  else if (step === ANY_CHILD && !isContainer) yield [trail, undefined];
  else {
    const isArray = Array.isArray(value);
    for (const key of step === ANY_CHILD ? Object.keys(value!) : [step]) {
      const child = isContainer && Object.hasOwn(value, key)
        ? (value as Record<string, unknown>)[key]
        : undefined;
      yield* matches(child, steps, trail.to(isArray && /^\d+$/.test(key) ? Number(key) : key));
    }
  }
}
