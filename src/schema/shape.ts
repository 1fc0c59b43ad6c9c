import * as v from "valibot";
import { isRecord } from "../option_checks.ts";
import type { StandardSchema } from "../calls/standard_schema.ts";
import { isInherited, withoutPrototype } from "./own_keys.ts";
import { type Definition, standardSchema } from "./standard.ts";
import { anObject, type NamedTypes, schemaOfType } from "./types.ts";

/**
 * A type's name, an array of one shape, or an object of shapes. A `?` before a name, or after a
 * key, makes the member optional.
 *
 * @example
 * ```ts
 * import type { Shape } from "jsonmend/schema";
 *
 * const order: Shape = { id: "integer", note: "?string", "lines?": [{ sku: "string" }] };
 * ```
 */
export type Shape = keyof NamedTypes | `?${keyof NamedTypes}` | readonly [Shape] | {
  readonly [key: string]: Shape;
};

/**
 * The TypeScript type that a shape describes.
 *
 * @example
 * ```ts
 * import type { TypeOfShape } from "jsonmend/schema";
 *
 * const user: TypeOfShape<{ name: "string"; age: "?number" }> = { name: "Ada" };
 * ```
 */
export type TypeOfShape<S> = S extends keyof NamedTypes ? NamedTypes[S]
  : S extends `?${infer Name extends keyof NamedTypes}` ? NamedTypes[Name]
  : S extends readonly [infer Item] ? TypeOfShape<Item>[]
  : (
    & {
      -readonly [
        K in keyof S as K extends `${string}?` ? never : S[K] extends `?${string}` ? never
        : K
      ]: TypeOfShape<S[K]>;
    }
    & {
      -readonly [
        K in keyof S as K extends `${infer Key}?` ? Key : S[K] extends `?${string}` ? K
        : never
      ]?: TypeOfShape<S[K]>;
    }
  ) extends infer Members ? { [K in keyof Members]: Members[K] }
  : never;

/**
 * A schema written the way that the data looks. Keys that it does not name are kept.
 *
 * @example
 * ```ts
 * import { parse } from "jsonmend";
 * import { shape } from "jsonmend/schema";
 *
 * const schema = shape({ name: "string", age: "?number", tags: ["string"] });
 * const user = parse('{"name": "Ada", "tags": []}', { schema });
 * user.name.toUpperCase();
 * ```
 */
export function shape<const S extends Shape>(description: S): StandardSchema<TypeOfShape<S>> {
  const [schema, definition] = compile(description);
  // The input itself is the output: valibot's copy would leave out a key called `constructor`.
  return standardSchema<TypeOfShape<S>>((value) => {
    const { issues } = v.safeParse(schema, value);
    return issues === undefined
      ? { value: value as TypeOfShape<S> }
      : { issues: issues as readonly { message: string }[] };
  }, definition);
}

function compile(description: unknown): [v.GenericSchema, Definition] {
  if (typeof description === "string") {
    const type = description.replace(/^\?/, "");
    return [schemaOfType(type), type === "any" ? {} : { type }];
  }
  if (Array.isArray(description) && description.length === 1) {
    const [schema, items] = compile(description[0]);
    return [v.array(schema), { type: "array", items }];
  }
  if (!isRecord(description)) {
    throw new TypeError("A shape is a type's name, an array of one shape, or an object of shapes");
  }
  const members = Object.entries(description).map(([written, member]) => {
    const key = written.replace(/\?$/, "");
    const isOptional = key !== written || (typeof member === "string" && member.startsWith("?"));
    const [schema, definition] = compile(member);
    return { key, isOptional, schema: isOptional ? v.optional(schema) : schema, definition };
  });
  const entries = Object.fromEntries(members.map(({ key, schema }) => [key, schema]));
  const properties = Object.fromEntries(members.map(({ key, definition }) => [key, definition]));
  const required = members.filter(({ isOptional }) => !isOptional).map(({ key }) => key);
  const object = members.some(({ key }) => isInherited(key))
    ? v.pipe(anObject, v.transform((value) => withoutPrototype(value as object) as unknown))
    : anObject;
  const schema = v.pipe(object, v.object(entries) as v.GenericSchema);
  return [schema, { type: "object", properties, required }];
}
