/**
 * Spares the guard the tokens of JSON that it would pass as it is. Nothing is refused here: whatever
 * is in doubt goes to the guard.
 */

import { Cursor } from "../scan/cursor.ts";
import { SHORTEST_INPUT, type Task } from "../scan/kernel/kernel.ts";
import { CHECKS_INTEGERS, CHECKS_KEYS, CHECKS_REPEATS } from "../scan/kernel/memory_map.ts";
import { passWhole } from "../scan/kernel/whole.ts";
import { whitespaceEnd } from "../scan/lexemes.ts";
import { StrictScanner } from "../scan/strict.ts";
import { BACKSLASH, isWhitespace, QUOTE } from "../text/chars.ts";
import { Fault } from "../text/fault.ts";
import { TextWindow } from "../text/window.ts";
import { Builder } from "./builder.ts";
import {
  DEEPEST_WALK,
  guardIsIdle,
  guardsClosely,
  isDeeper,
  limitsSizes,
  needsTokens,
} from "./idle.ts";
import { isForbiddenKey, type Limits, type RootType } from "./limits.ts";
import { TextGuard } from "./text_guard.ts";

/** The guarded value of valid JSON. `value` is what `JSON.parse` made of it, if that is at hand. */
export function guardedValue(json: string, limits: Limits, value?: unknown): unknown {
  const fault = value === undefined ? faultInHead(json, limits) : undefined;
  if (fault !== undefined) throw fault;
  if (value === undefined) value = JSON.parse(json);
  if (!mayObject([value], json, limits)) return value;
  const builder = new Builder(limits.duplicateKeys === "array");
  new TextGuard(limits, builder).write(json);
  return builder.root;
}

/** Guards the valid start of a text that the scanner went on to refuse. */
export function guardStart(json: string, limits: Limits): undefined {
  // The scanner has seen to the depth, but for what an array around several roots adds.
  const mayBeTooDeep = json.startsWith("[", whitespaceEnd(json, 0)) &&
    json.length > limits.maxDepth;
  if (mayBeTooDeep || !guardIsIdle(json, limits)) new TextGuard(limits).write(json);
}

const LARGE_TEXT = 1 << 20;
const HEAD_LENGTH = 1 << 17;

/**
 * A large text that breaks a limit mostly does so near its start, and need not be built to tell.
 * This is the guard's fault in its start, as far as that is valid.
 */
export function faultInHead(text: string, limits: Limits): Fault | undefined {
  if (text.length < LARGE_TEXT || !limitsSizes(limits)) return undefined;
  const cursor = new Cursor(new TextWindow(), limits.maxDepth);
  cursor.window.append(text.slice(0, HEAD_LENGTH));
  Fault.or(() => new StrictScanner(cursor).run());
  return Fault.or(() => guardStart(text.slice(0, cursor.position), limits));
}

/** Whether the guard could refuse any text that the scanner lets through. */
export function guardsText(limits: Limits): boolean {
  const { roots, maxNumberLength, unsafeKeys, duplicateKeys, bigIntegers } = limits;
  return limitsSizes(limits) || roots !== undefined || maxNumberLength !== Infinity ||
    unsafeKeys !== "keep" || duplicateKeys !== "last" || bigIntegers === "error";
}

/** Has the kernel stop at all that the guard might object to or change, where it can tell. */
export function guardingTask(limits: Limits, isForValue: boolean = false): Task | undefined {
  const { maxDepth, roots, forbiddenKeys, unsafeKeys, duplicateKeys, bigIntegers } = limits;
  if (roots !== undefined || forbiddenKeys.length > 0) return undefined;
  // `JSON.parse` may misread a key that has an escape.
  if (unsafeKeys === "keep" && !guardsClosely(limits) && !isForValue) return { maxDepth };
  const flags = CHECKS_KEYS | (duplicateKeys === "last" ? 0 : CHECKS_REPEATS) |
    (bigIntegers === "number" ? 0 : CHECKS_INTEGERS);
  return { maxDepth, limits, flags };
}

/** Whether the kernel shows a text to be valid, and nothing in it to concern the guard. */
export function isClear(input: string | Uint8Array, limits: Limits): boolean {
  const task = input.length < SHORTEST_INPUT ? undefined : guardingTask(limits, true);
  return task !== undefined && passWhole(input, task) === "valid";
}

/** Whether the guard might object to the values parsed from `json`, `depth` containers deep. */
export function mayObject(
  values: readonly unknown[],
  json: string,
  limits: Limits,
  depth: number = 0,
): boolean {
  const room = Math.min(limits.maxDepth - depth, DEEPEST_WALK);
  if (guardIsIdle(json, limits)) {
    if (json.length <= 2 * room) return false;
    if (limits.maxDepth >= DEEPEST_WALK) return isDeeper(values, room + 1);
  } else if (needsTokens(json, limits)) return true;
  // A repeated key hides a value from the walk, and leaves it a member short.
  return countMembers(values, limits, room) !== countKeys(json);
}

/** The same for a value that was never text. */
export function mayObjectToValue(value: unknown, limits: Limits): boolean {
  return Number.isNaN(countMembers([value], limits, Math.min(limits.maxDepth, DEEPEST_WALK)));
}

/** The members in all the objects of some roots; `NaN` if the guard might object to anything. */
function countMembers(values: readonly unknown[], limits: Limits, room: number): number {
  let count = 0;
  for (const value of values) {
    const type = value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
    if (limits.roots?.includes(type as RootType) === false) return NaN;
    count += membersIn(value, undefined, limits, room);
  }
  return count;
}

function membersIn(value: unknown, ownKey: unknown, limits: Limits, room: number): number {
  if (typeof value === "string") return value.length > limits.maxStringLength ? NaN : 0;
  if (typeof value !== "object" || value === null) return 0;
  if (room <= 0) return NaN;
  let nested = 0;
  if (Array.isArray(value)) {
    for (const item of value) nested += membersIn(item, undefined, limits, room - 1);
    return value.length > limits.maxItems ? NaN : nested;
  }
  let own = 0;
  for (const key in value) {
    if (key.length > limits.maxStringLength || isForbiddenKey(key, ownKey, limits)) return NaN;
    nested += membersIn((value as Record<string, unknown>)[key], key, limits, room - 1);
    own++;
  }
  return own > limits.maxKeys ? NaN : own + nested;
}

/** No fewer than the keys in valid JSON: the colons that follow a quote that may end a string. */
function countKeys(json: string): number {
  let count = 0;
  for (let colon = json.indexOf(":"); colon >= 0; colon = json.indexOf(":", colon + 1)) {
    let at = colon - 1;
    while (isWhitespace(json.charCodeAt(at))) at--;
    if (json.charCodeAt(at) !== QUOTE) continue;
    if (json.charCodeAt(at - 1) !== BACKSLASH || json.charCodeAt(at - 2) === BACKSLASH) count++;
  }
  return count;
}
