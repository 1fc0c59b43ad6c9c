import type { Schema, SchemaDraft } from "@cfworker/json-schema";
import type { StandardSchema } from "../calls/standard_schema.ts";
import type { NoInfer } from "../no_infer.ts";
import { isRecord } from "../option_checks.ts";
import { CompiledSchema, patternOf } from "./compiled.ts";
import type { Definition } from "./references.ts";
import { standardSchema } from "./standard.ts";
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
  for (const node of compiled.nodes) checkKeywords(node, compiled.draft);
  const validator = new Validator(compiled);
  return standardSchema<T>((value) => {
    const issues = validator.issuesOf(value);
    return issues.length > 0 ? { issues } : { value: value as T };
  }, compiled.root as Definition);
}

/** A fault of the schema must not pass for one of the data. */
function checkKeywords(node: Schema, draft: SchemaDraft): void {
  if (typeof (node.pattern ?? "") !== "string") {
    throw new TypeError("The schema's pattern must be a string");
  }
  for (const pattern of [node.pattern ?? [], Object.keys(node.patternProperties ?? {})].flat()) {
    try {
      patternOf(pattern);
    } catch (cause) {
      throw new TypeError(`The schema's pattern ${JSON.stringify(pattern)} is not valid`, {
        cause,
      });
    }
  }
  for (const keyword of ["exclusiveMinimum", "exclusiveMaximum"]) {
    if (typeof node[keyword] !== "boolean" || draft === "4") continue;
    throw new TypeError(`The schema's ${keyword} must be a number, unless $schema names draft 4`);
  }
}
