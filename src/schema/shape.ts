import * as v from "valibot";
import type { StandardSchema } from "../calls/standard_schema.ts";
import { isRecord } from "../option_checks.ts";
import { IssueList } from "./issue_list.ts";
import type { NamedTypes } from "./named_types.ts";
import type { Definition } from "./references.ts";
import { standardSchema } from "./standard.ts";
import { PathTrail } from "./trail.ts";
import { checkValue, schemaOfType } from "./types.ts";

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
        K in keyof S as K extends `${infer Name}?` ? Name : S[K] extends `?${string}` ? K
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
  const [check, definition] = compile(description);
  return standardSchema<TypeOfShape<S>>((value) => {
    const issues = new IssueList();
    check(value, PathTrail.ROOT, issues);
    return issues.length > 0 ? { issues: issues.list() } : { value: value as TypeOfShape<S> };
  }, definition);
}

/** valibot judges single values only, as its own walk cannot be stopped at a number of issues. */
type Check = (value: unknown, trail: PathTrail, issues: IssueList) => void;

interface Member {
  readonly key: string;
  readonly isOptional: boolean;
  readonly check: Check;
  readonly definition: Definition;
}

function compile(description: unknown): [Check, Definition] {
  if (typeof description === "string") {
    const type = description.replace(/^\?/, "");
    return [typeCheck(type), type === "any" ? {} : { type }];
  }
  if (Array.isArray(description) && description.length === 1) {
    const [check, items] = compile(description[0]);
    return [itemsCheck(check), { type: "array", items }];
  }
  if (!isRecord(description)) {
    throw new TypeError("A shape is a type's name, an array of one shape, or an object of shapes");
  }
  const members = Object.entries(description).map(([written, member]): Member => {
    const key = written.replace(/\?$/, "");
    const isOptional = key !== written || (typeof member === "string" && member.startsWith("?"));
    const [check, definition] = compile(member);
    return { key, isOptional, check, definition };
  });
  const properties = Object.fromEntries(members.map(({ key, definition }) => [key, definition]));
  const required = members.filter(({ isOptional }) => !isOptional).map(({ key }) => key);
  return [membersCheck(members), { type: "object", properties, required }];
}

function typeCheck(type: string): Check {
  const schema = schemaOfType(type);
  return (value, trail, issues) => checkValue(schema, value, trail, issues);
}

function itemsCheck(checkItem: Check): Check {
  const checkType = typeCheck("array");
  return (value, trail, issues) => {
    if (!Array.isArray(value)) return checkType(value, trail, issues);
    for (let index = 0; index < value.length && !issues.isFull; index++) {
      checkItem(value[index], trail.to(index), issues);
    }
  };
}

function membersCheck(members: readonly Member[]): Check {
  const checkType = typeCheck("object");
  // An object's order of keys, in which integers come first, is the order of the issues.
  const ordered = Object.values(Object.fromEntries(members.map((member) => [member.key, member])));
  return (value, trail, issues) => {
    if (!isRecord(value)) return checkType(value, trail, issues);
    for (const { key, isOptional, check } of ordered) {
      if (!hasMember(value, key)) {
        if (!isOptional) reportAbsent(key, trail, issues);
      } else if (!isOptional || value[key] !== undefined) check(value[key], trail.to(key), issues);
    }
  };
}

/** An instance's getters count, but not the `constructor` and `toString` that every object has. */
function hasMember(value: object, key: string): boolean {
  return Object.hasOwn(value, key) || (key in value && !(key in Object.prototype));
}

function reportAbsent(key: string, trail: PathTrail, issues: IssueList): void {
  checkValue(v.object({ [key]: v.unknown() }), Object.create(null), trail.to(key), issues);
}
