import type { OutputUnit } from "@cfworker/json-schema";
import type { Issue } from "../errors.ts";
import { isRecord } from "../option_checks.ts";
import type { StandardSchema } from "../calls/standard_schema.ts";
import type { Path } from "../path.ts";
import { CompiledSchema } from "./compiled.ts";
import { type Definition, standardSchema } from "./standard.ts";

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
  return standardSchema<T>((value) => {
    const issues = issuesOf(value, compiled);
    return issues.length > 0 ? { issues } : { value: value as T };
  }, compiled.root as Definition);
}

/** These only say that something within has failed, and that has an error of its own. */
const SUMMARIES = new Set([
  "$ref",
  "$recursiveRef",
  "allOf",
  "if",
  "properties",
  "patternProperties",
  "additionalProperties",
  "unevaluatedProperties",
  "dependentSchemas",
  "items",
  "prefixItems",
  "additionalItems",
  "unevaluatedItems",
]);
const MISSING_KEY = /^Instance does not have required property "(.*)"\.$/s;

function issuesOf(value: unknown, compiled: CompiledSchema): Issue[] {
  let errors: OutputUnit[];
  try {
    errors = compiled.errors(value).filter(({ keyword }) => !SUMMARIES.has(keyword));
  } catch (error) {
    // A bigint, a key that is not well-formed Unicode, or more errors than the call stack holds.
    return [{ path: [], message: `The value cannot be checked: ${(error as Error).message}` }];
  }
  // The validator also calls a key "not allowed" when it is merely wrong.
  const wrong = new Set<string>();
  for (const { keyword, instanceLocation } of errors) {
    let location = instanceLocation;
    while (keyword !== "false" && location !== "" && !wrong.has(location)) {
      wrong.add(location);
      location = location.slice(0, Math.max(location.lastIndexOf("/"), 0));
    }
  }
  return errors
    .filter(({ keyword, instanceLocation }) => keyword !== "false" || !wrong.has(instanceLocation))
    .map(({ keyword, instanceLocation, error }) => {
      const path = pathOf(instanceLocation, value);
      const missingKey = MISSING_KEY.exec(error)?.[1];
      if (missingKey !== undefined) {
        return { path: [...path, missingKey], message: "A value is required here" };
      }
      return { path, message: keyword === "false" ? "No value is allowed here" : error };
    });
}

/** A JSON Pointer does not say which of its steps are indexes, but the value does. */
function pathOf(pointer: string, value: unknown): Path {
  return pointer.split("/").slice(1).map((step) => {
    const key = decodeURI(step).replaceAll("~1", "/").replaceAll("~0", "~");
    const segment = Array.isArray(value) ? Number(key) : key;
    value = (value as Record<string, unknown> | undefined)?.[key];
    return segment;
  });
}
