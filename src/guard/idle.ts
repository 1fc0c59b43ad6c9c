/** The signs that the guard has nothing to do, as with the default limits it seldom has. */

import { mayBeMisread } from "../scan/native.ts";
import type { Limits } from "./limits.ts";

export function limitsSizes(
  { maxStringLength, maxItems, maxKeys, forbiddenKeys }: Limits,
): boolean {
  return maxStringLength !== Infinity || maxItems !== Infinity || maxKeys !== Infinity ||
    forbiddenKeys.length > 0;
}

/** Whether the limits ask for more than a look at the depth and for unsafe keys. */
export function guardsClosely(limits: Limits): boolean {
  const { maxNumberLength, duplicateKeys, bigIntegers } = limits;
  return limitsSizes(limits) || maxNumberLength !== Infinity || duplicateKeys !== "last" ||
    bigIntegers !== "number";
}

const LONG_DIGITS = /\d{16}/;

/** Whether the value must be built from tokens, as the parsed one no longer shows what is needed. */
export function needsTokens(json: string, limits: Limits): boolean {
  return limits.maxNumberLength !== Infinity || mayBeMisread(json) ||
    (limits.bigIntegers !== "number" && LONG_DIGITS.test(json));
}

/** Whether the guard would pass valid JSON as it is, its depth aside. */
export function guardIsIdle(json: string, limits: Limits): boolean {
  return !limitsSizes(limits) && limits.roots === undefined && limits.duplicateKeys === "last" &&
    !needsTokens(json, limits) && (limits.unsafeKeys === "keep" || !mayHoldUnsafeKey(json));
}

const ESCAPED_LETTER = /\\u00[5-7]/;

/** Both unsafe keys hold "proto", unless their letters are escaped. */
function mayHoldUnsafeKey(json: string): boolean {
  for (let at = json.indexOf("proto"); at >= 0; at = json.indexOf("proto", at + 1)) {
    if (json.startsWith("proto__", at) || json.startsWith('prototype"', at)) return true;
  }
  return json.includes("\\u") && ESCAPED_LETTER.test(json);
}

/** Deeper values go to the guard, so the recursion here is bounded whatever `maxDepth` is. */
export const DEEPEST_WALK = 512;

/** The walk that every large parse pays for, so it looks at nothing else. */
export function isDeeper(container: object, room: number): boolean {
  if (room === 0) return true;
  if (Array.isArray(container)) {
    for (let index = 0; index < container.length; index++) {
      const item: unknown = container[index];
      if (typeof item === "object" && item !== null && isDeeper(item, room - 1)) return true;
    }
    return false;
  }
  for (const key in container) {
    const member: unknown = (container as Record<string, unknown>)[key];
    if (typeof member === "object" && member !== null && isDeeper(member, room - 1)) return true;
  }
  return false;
}
