/**
 * The types that `shape` and `expectations` know by name.
 *
 * @example
 * ```ts
 * import type { NamedTypes } from "jsonmend/schema";
 *
 * const count: NamedTypes["integer"] = 3;
 * ```
 */
export interface NamedTypes {
  /** Any string. */
  string: string;
  /** Any number. */
  number: number;
  /** A whole number. */
  integer: number;
  /** `true` or `false`. */
  boolean: boolean;
  /** Only `null`. */
  null: null;
  /** An object with any members. */
  object: Record<string, unknown>;
  /** An array with any items. */
  array: unknown[];
  /** Anything. */
  any: unknown;
}
