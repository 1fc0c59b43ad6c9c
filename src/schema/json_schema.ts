import { isRecord } from "../option_checks.ts";
import type { StandardSchema } from "../calls/standard_schema.ts";
import { CompiledSchema } from "./compiled.ts";
import { type Definition, standardSchema } from "./standard.ts";
import { Validator } from "./validator/validator.ts";

/**
 * A schema from a JSON Schema, of draft 2020-12 unless its `$schema` names another, such as 7.
 * It runs no generated code, so it works where `eval` is forbidden.
 *
 * @example
 * ```ts
 * import { parse } from "jsonmend";
 * import { jsonSchema } from "jsonmend/schema";
 *
 * const schema = jsonSchema<number[]>({ type: "array", items: { type: "integer", minimum: 0 } });
 * parse("[1, 2]", { schema });
 * ```
 */
export function jsonSchema<T = unknown>(definition: object | boolean): StandardSchema<NoInfer<T>> {
  if (typeof definition !== "boolean" && !isRecord(definition)) {
    throw new TypeError("A JSON Schema is an object or a boolean");
  }
  const compiled = new CompiledSchema(definition);
  const validator = new Validator(compiled);
  return standardSchema<T>((value) => {
    const issues = validator.issuesOf(value);
    return issues.length > 0 ? { issues } : { value: value as T };
  }, compiled.root as Definition);
}
