/**
 * Quick looks that decide whether slower work is needed. They never decide a result: whatever they
 * suspect goes to the scanner or the guard.
 */

import { codeAt, scalarEnd, whitespaceEnd } from "../scan/lexemes.ts";
import {
  APOSTROPHE,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  isWhitespace,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
} from "../text/chars.ts";
import { closingQuote } from "../scan/walker.ts";
import type { Settings } from "../calls/settings.ts";

/** Whether the two ends of a text show that `JSON.parse` would fail, which is costly to find out. */
export function looksBroken(text: string): boolean {
  let start = whitespaceEnd(text, 0);
  let end = text.length - 1;
  while (end > start && isWhitespace(text.charCodeAt(end))) end--;
  const first = codeAt(text, start);
  if (first !== OPEN_BRACE && first !== OPEN_BRACKET) {
    return first !== QUOTE && scalarEnd(text, start) !== end + 1;
  }
  if (text.charCodeAt(end) !== (first === OPEN_BRACE ? CLOSE_BRACE : CLOSE_BRACKET)) return true;

  while (codeAt(text, start) === OPEN_BRACKET) start = whitespaceEnd(text, start + 1);
  if (codeAt(text, start) === APOSTROPHE) return true;
  if (codeAt(text, start) === OPEN_BRACE) {
    const key = codeAt(text, whitespaceEnd(text, start + 1));
    if (key !== QUOTE && key !== CLOSE_BRACE) return true;
  }
  for (let code = text.charCodeAt(end); end > start; code = text.charCodeAt(--end)) {
    if (code !== CLOSE_BRACE && code !== CLOSE_BRACKET && !isWhitespace(code)) {
      return code === COMMA;
    }
  }
  return false;
}

const LARGE_TEXT = 1 << 16;
const SAMPLES = 16;
const SAMPLE_LENGTH = 256;

/** Whether a large text has stretches that only open, which `JSON.parse` would dutifully build. */
export function looksBottomless(text: string): boolean {
  if (text.length < LARGE_TEXT) return false;
  const stride = Math.floor((text.length - SAMPLE_LENGTH) / SAMPLES);
  for (let start = 0; start < stride * SAMPLES; start += stride) {
    const sample = text.slice(start, start + SAMPLE_LENGTH);
    if (sample.includes("}") || sample.includes("]")) continue;
    if (sample.split(/[[{]/).length > SAMPLE_LENGTH / 16) return true;
  }
  return false;
}

/** Some versions of V8 take an escaped key for one that they saw earlier with the same raw start. */
const MISREADS_ESCAPED_KEYS = /* @__PURE__ */ misreadsEscapedKeys();

function misreadsEscapedKeys(): boolean {
  const [, second] = ["\\", "n"].map((escaped) => JSON.parse(`{"jsonmend":0,"\\${escaped}":0}`));
  return !("\n" in second);
}

function hasEscapedKey(json: string): boolean {
  for (let at = json.indexOf("\\"); at >= 0; at = json.indexOf("\\", at)) {
    at = closingQuote(json, at + 2) + 1;
    if (codeAt(json, whitespaceEnd(json, at)) === COLON) return true;
  }
  return false;
}

const LONG_DIGITS = /\d{16}/;

/** Whether the value must be built from tokens, as the parsed one no longer shows what is needed. */
export function needsTokens(json: string, settings: Settings): boolean {
  if (MISREADS_ESCAPED_KEYS && hasEscapedKey(json)) return true;
  return settings.duplicateKeys !== "last" || settings.maxNumberLength !== Infinity ||
    (settings.bigIntegers !== "number" && LONG_DIGITS.test(json));
}

const ESCAPED_LETTER = /\\u00[5-7]/;

/** Whether the guard would pass valid JSON as it is, its depth aside. */
export function guardIsIdle(json: string, settings: Settings): boolean {
  if (hasLimits(settings) || settings.roots !== undefined || needsTokens(json, settings)) {
    return false;
  }
  // Both unsafe keys hold these letters, unless they are escaped.
  return settings.unsafeKeys === "keep" ||
    !(json.includes("proto") || (json.includes("\\u") && ESCAPED_LETTER.test(json)));
}

/** Deeper values go to the guard, so the recursion here is bounded whatever `maxDepth` is. */
const DEEPEST_WALK = 512;

/** Whether the guard might object to a parsed value that stands `depth` containers deep. */
export function isSuspect(value: unknown, settings: Settings, depth: number = 0): boolean {
  const { roots } = settings;
  if (roots !== undefined) {
    const type = value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
    if (!(roots as readonly string[]).includes(type)) return true;
  }
  const room = Math.min(settings.maxDepth - depth, DEEPEST_WALK);
  if (typeof value === "object" && value !== null && isDeepOrUnsafe(value, room)) return true;
  return hasLimits(settings) && breaksLimits(value, settings);
}

export function hasLimits(
  { maxStringLength, maxItems, maxKeys, forbiddenKeys }: Settings,
): boolean {
  return maxStringLength !== Infinity || maxItems !== Infinity || maxKeys !== Infinity ||
    forbiddenKeys.length > 0;
}

/** Whether the guard could refuse anything that the scanner lets through. */
export function guardsText(settings: Settings): boolean {
  const { roots, maxNumberLength, unsafeKeys, duplicateKeys, bigIntegers } = settings;
  return hasLimits(settings) || roots !== undefined || maxNumberLength !== Infinity ||
    unsafeKeys !== "keep" || duplicateKeys === "error" || bigIntegers === "error";
}

/** The walk that every parse pays for, so it does no more than the default guards need. */
function isDeepOrUnsafe(container: object, room: number): boolean {
  if (room === 0) return true;
  if (Array.isArray(container)) {
    for (let index = 0; index < container.length; index++) {
      const item: unknown = container[index];
      if (typeof item === "object" && item !== null && isDeepOrUnsafe(item, room - 1)) return true;
    }
    return false;
  }
  for (const key in container) {
    if (key === "__proto__") return true;
    const member: unknown = (container as Record<string, unknown>)[key];
    if (typeof member !== "object" || member === null) continue;
    if (key === "constructor" && Object.hasOwn(member, "prototype")) return true;
    if (isDeepOrUnsafe(member, room - 1)) return true;
  }
  return false;
}

function breaksLimits(value: unknown, settings: Settings): boolean {
  if (typeof value === "string") return value.length > settings.maxStringLength;
  if (typeof value !== "object" || value === null) return false;
  if (Array.isArray(value)) {
    return value.length > settings.maxItems || value.some((item) => breaksLimits(item, settings));
  }
  let count = 0;
  for (const key in value) {
    if (++count > settings.maxKeys || key.length > settings.maxStringLength) return true;
    if (settings.forbiddenKeys.includes(key)) return true;
    if (breaksLimits((value as Record<string, unknown>)[key], settings)) return true;
  }
  return false;
}
