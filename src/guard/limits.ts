/** What the guard holds JSON to, and the rule for a key. */

import { quoteExcerpt } from "../text/display.ts";
import { Fault } from "../text/fault.ts";

/**
 * The type of a root value.
 *
 * @example
 * ```ts
 * import { parse, type RootType } from "jsonmend";
 *
 * const roots: RootType[] = ["object", "array"];
 * parse("[]", { roots });
 * ```
 */
export type RootType = "object" | "array" | "string" | "number" | "boolean" | "null";

export interface Limits {
  readonly maxBytes: number;
  readonly maxDepth: number;
  readonly maxStringLength: number;
  readonly maxNumberLength: number;
  readonly maxItems: number;
  readonly maxKeys: number;
  readonly roots: readonly RootType[] | undefined;
  readonly unsafeKeys: "error" | "remove" | "keep";
  readonly forbiddenKeys: readonly string[];
  readonly duplicateKeys: "last" | "first" | "array" | "error";
  readonly bigIntegers: "number" | "bigint" | "string" | "error";
}

/** For text that has to stay as it is: what would change a value is refused, or does not apply. */
export function refusingOnly<L extends Limits>(limits: L): L {
  const unsafeKeys = limits.unsafeKeys === "keep" ? "keep" : "error";
  const duplicateKeys = limits.duplicateKeys === "error" ? "error" : "last";
  if (unsafeKeys === limits.unsafeKeys && duplicateKeys === limits.duplicateKeys) return limits;
  return { ...limits, unsafeKeys, duplicateKeys };
}

export function isForbiddenKey(
  name: string,
  parentKey: unknown,
  { unsafeKeys, forbiddenKeys }: Limits,
): boolean {
  const isUnsafe = name === "__proto__" || (name === "prototype" && parentKey === "constructor");
  return (isUnsafe && unsafeKeys !== "keep") ||
    (forbiddenKeys.length > 0 && forbiddenKeys.includes(name));
}

/** Whether a member is kept or left out; or the fault, as yet without a place, if it is refused. */
export function judgeKey(
  name: string,
  parentKey: unknown,
  isRepeat: boolean,
  limits: Limits,
): boolean | Fault {
  if (isForbiddenKey(name, parentKey, limits)) {
    return limits.unsafeKeys !== "remove" &&
      new Fault("FORBIDDEN_KEY", `The key ${quoteExcerpt(name)} is forbidden`);
  }
  if (!isRepeat || limits.duplicateKeys !== "error") {
    return !isRepeat || limits.duplicateKeys !== "first";
  }
  return new Fault("DUPLICATE_KEY", `The key ${quoteExcerpt(name)} is repeated`);
}
