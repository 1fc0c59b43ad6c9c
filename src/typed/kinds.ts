/** Tells the writer what an object is. */

import { quoteExcerpt } from "../text/display.ts";
import { isPlainObject } from "./format.ts";
import { Refusal } from "./refusal.ts";
import { isTypedArray } from "./typed_arrays.ts";

export type Kind = "object" | "array" | "typed-array" | BuiltIn;
type BuiltIn = "Date" | "map" | "set" | "regexp" | "URL" | "Error";

const KIND_BY_TAG: ReadonlyMap<string, BuiltIn> = new Map([
  ["[object Date]", "Date"],
  ["[object Map]", "map"],
  ["[object Set]", "set"],
  ["[object RegExp]", "regexp"],
  ["[object URL]", "URL"],
  ["[object Error]", "Error"],
]);

export function kindOf(value: object): Kind {
  if (Array.isArray(value)) return "array";
  if (Object.getPrototypeOf(value) === Object.prototype) return "object";
  if (value instanceof Date) return "Date";
  if (value instanceof Map) return "map";
  if (value instanceof Set) return "set";
  if (value instanceof Error) return "Error";
  if (isTypedArray(value)) return "typed-array";
  // `instanceof` misses objects from another realm: a frame, a test sandbox, an edge runtime.
  const kind = KIND_BY_TAG.get(Object.prototype.toString.call(value));
  if (kind !== undefined) return kind;
  if (isPlainObject(value)) return "object";
  const name = String(Object.getPrototypeOf(value).constructor?.name ?? "");
  throw new Refusal(`The class ${quoteExcerpt(name)} is not among the codec's types`);
}
