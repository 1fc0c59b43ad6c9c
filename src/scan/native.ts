/** `JSON.parse`, and the signs that it is not worth calling. They change the time, never a result. */

import {
  APOSTROPHE,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  isJsonCloser,
  isJsonOpener,
  isWhitespace,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
} from "../text/chars.ts";
import { ANY_SIZE, decodeText } from "../text/input.ts";
import { codeAt, scalarEnd, whitespaceEnd } from "./lexemes.ts";
import { closingQuote } from "./walker.ts";

/** The value of valid JSON; otherwise `undefined`, which no JSON text parses to. */
export function parseNatively(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** It throws for an input that cannot be decoded. */
export function isValidNatively(input: unknown): boolean {
  const { text, cutCharacter } = decodeText(input, ANY_SIZE);
  return cutCharacter === undefined && parseNatively(text) !== undefined;
}

/** Whether the two ends of a text show that `JSON.parse` would fail, which is costly to find out. */
export function looksBroken(text: string): boolean {
  let start = whitespaceEnd(text, 0);
  let end = text.length - 1;
  while (end > start && isWhitespace(text.charCodeAt(end))) end--;
  const first = codeAt(text, start);
  if (!isJsonOpener(first)) {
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
    if (!isJsonCloser(code) && !isWhitespace(code)) return code === COMMA;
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

/** Whether `JSON.parse` may build a wrong value from this valid text. */
export function mayBeMisread(json: string): boolean {
  if (!MISREADS_ESCAPED_KEYS) return false;
  for (let at = json.indexOf("\\"); at >= 0; at = json.indexOf("\\", at)) {
    at = closingQuote(json, at + 2) + 1;
    if (codeAt(json, whitespaceEnd(json, at)) === COLON) return true;
  }
  return false;
}
