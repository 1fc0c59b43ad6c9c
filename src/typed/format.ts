/** The stored format: plain JSON, and beside it the notes that restore what JSON cannot hold. */

/**
 * A value as plain JSON data, ready for `JSON.stringify`.
 *
 * @example
 * ```ts
 * import { serialize, type TypedDocument } from "jsonmend/typed";
 *
 * const document: TypedDocument = serialize({ id: 7n });
 * console.log(document.json); // { id: "7" }
 * ```
 */
export interface TypedDocument {
  /** The value, with a plain stand-in for whatever JSON cannot hold. */
  json: unknown;
  /** How to restore the value. Absent if `json` is the value already. */
  meta?: {
    /** The types, by path. */
    values?: unknown;
    /** The paths that hold one and the same object. */
    referentialEqualities?: unknown;
    /** The version of the format. */
    v?: number;
  };
}

export const FORMAT_VERSION = 1;

export type Key = string | number;

/** Whether an object is a mere bag of keys, in this realm or another. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return true;
  return Object.getPrototypeOf(prototype) === null && prototype.constructor?.name === "Object";
}
