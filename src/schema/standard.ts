import { type OwnValidate, VENDOR } from "../calls/own_schema.ts";
import type { StandardSchema } from "../calls/standard_schema.ts";

/** A JSON Schema, as plain data. */
export type Definition = boolean | { readonly [keyword: string]: unknown };

/** A Standard Schema. With a `definition` it is a Standard JSON Schema too, which `coerce` needs. */
export function standardSchema<T>(
  validate: OwnValidate<T>,
  definition?: Definition,
): StandardSchema<T> {
  const copy = (): Definition | undefined => structuredClone(definition);
  const converter = definition === undefined ? {} : { jsonSchema: { input: copy, output: copy } };
  return { "~standard": { version: 1, vendor: VENDOR, validate, ...converter } };
}
