import { type Issue, JsonError } from "../errors.ts";
import { formatPath } from "../path.ts";
import { printable } from "../text/display.ts";

/**
 * What a Standard Schema answers: the value, or the issues.
 *
 * @example
 * ```ts
 * import type { StandardResult } from "jsonmend";
 *
 * const refusal: StandardResult<number> = { issues: [{ message: "Expected a number" }] };
 * ```
 */
export type StandardResult<T> =
  | { readonly value: T; readonly issues?: undefined }
  | {
    readonly issues: readonly {
      readonly message: string;
      readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
    }[];
  };

/**
 * Any validator that follows Standard Schema, as valibot, zod and arktype do.
 *
 * @example
 * ```ts
 * import { parse, type StandardSchema } from "jsonmend";
 * import * as v from "valibot";
 *
 * const schema: StandardSchema<number[]> = v.array(v.number());
 * parse("[1, 2]", { schema });
 * ```
 */
export interface StandardSchema<T = unknown> {
  /** The part that the standard defines. */
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => StandardResult<T> | Promise<StandardResult<T>>;
    readonly types?: { readonly input: unknown; readonly output: T } | undefined;
  };
}

export function isStandardSchema(value: unknown): value is StandardSchema {
  return typeof (value as StandardSchema | undefined)?.["~standard"]?.validate === "function";
}

export function outputOf(result: StandardResult<unknown>): unknown {
  if (result.issues === undefined) return result.value;
  // Some libraries answer with a subclass of Array, which `map` would try to construct.
  const issues = Array.from(result.issues, ({ path = [], message }): Issue => ({
    path: Array.from(path, (step) => segmentOf(typeof step === "object" ? step.key : step)),
    message,
  }));
  throw mismatch(issues);
}

function segmentOf(key: PropertyKey): string | number {
  return typeof key === "number" ? key : String(key);
}

const LONGEST_REASON = 200;

export function mismatch(issues: readonly Issue[]): JsonError {
  const { path = [], message = "" } = issues[0] ?? {};
  const more = issues.length > 1 ? ` (and ${issues.length - 1} more)` : "";
  const reason = printable(message.slice(0, LONGEST_REASON));
  const text = `The value does not fit the schema in ${formatPath(path)}: ${reason}${more}`;
  return new JsonError("SCHEMA_MISMATCH", text, { path, issues });
}
