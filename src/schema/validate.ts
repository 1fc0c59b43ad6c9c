import { finishValue } from "../calls/finish.ts";
import { DEFAULTS } from "../calls/settings.ts";
import { isStandardSchema, type StandardSchema } from "../calls/standard_schema.ts";
import { Report, type Result } from "../result.ts";
import { blameDepth } from "./overflow.ts";

/**
 * Checks a value that you already have, and reports as `safeParse` does.
 *
 * @example
 * ```ts
 * import { shape, validate } from "jsonmend/schema";
 *
 * const result = validate({ age: "12" }, shape({ age: "number" }));
 * if (!result.ok) console.log(result.error.issues); // [{ path: ["age"], message: "…" }]
 * ```
 */
export function validate<T>(value: unknown, schema: StandardSchema<T>): Result<T> {
  if (!isStandardSchema(schema)) throw new TypeError("The schema must be a Standard Schema");
  return Report.of((report) => {
    try {
      return finishValue(value, { ...DEFAULTS, schema }, report) as T;
    } catch (error) {
      throw blameDepth(error, value);
    }
  });
}
