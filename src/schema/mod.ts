/**
 * Small schemas, JSON Schema, and coercion that loses nothing. Each is a Standard Schema.
 *
 * @example
 * ```ts
 * import { parse } from "jsonmend";
 * import { coerce, shape } from "jsonmend/schema";
 *
 * parse('{"age": "12"}', { schema: coerce(shape({ age: "number" })) }); // { age: 12 }
 * ```
 *
 * @module
 */

export { coerce, type CoerceOptions } from "./coerce.ts";
export { type Expectation, expectations } from "./expectations.ts";
export { jsonSchema } from "./json_schema.ts";
export { type Shape, shape, type TypeOfShape } from "./shape.ts";
export type { NamedTypes } from "./named_types.ts";
export { validate } from "./validate.ts";
export type * from "../types.ts";
