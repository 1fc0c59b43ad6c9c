/**
 * The quick test that spares most tokens any weighing: does what follows plainly continue the open
 * containers? It always says so on valid JSON, which is why valid JSON is never changed.
 *
 * Each test takes an index into the window, and answers with the index that bears the token out, or
 * the complement (`~`) of one that puts it in doubt, or the window's length if that runs out first.
 */

import { codeAt, isUnfinished, scalarEnd, stringEnd, whitespaceEnd } from "../scan/lexemes.ts";
import { closerOf, holdsItems, holdsMembers } from "../scan/stack.ts";
import {
  APOSTROPHE,
  BACKSLASH,
  COLON,
  COMMA,
  END,
  EQUALS,
  isAsciiWordPart,
  isDigit,
  isJsonCloser,
  isJsonOpener,
  isWhitespace,
  LINE_FEED,
  QUOTE,
  SLASH,
  SPACE,
} from "../text/chars.ts";
import { STARVED } from "../text/text.ts";
import { isInvisible } from "./faults/fillers.ts";
import { KEYWORD_CALL } from "./frames.ts";
import { json5Ahead } from "./json5_ahead.ts";
import type { Scan } from "./scan.ts";

/** The same test for a step, which pays for it, and waits for more input rather than stay undecided. */
export function endsPlainly(scan: Scan, end: number, isKey: boolean): boolean {
  const { window } = scan.cursor;
  window.reach(end - 1);
  const { text, base, ended } = window;
  const proof = isKey ? proofOfKey(text, end - base) : proofOfString(scan, text, end - base);
  if (proof >= text.length && !ended) throw STARVED;
  const readTo = base + (proof < 0 ? ~proof : proof);
  scan.budget.spend(readTo - end + 1, readTo);
  if (proof >= 0) return true;
  const code = codeAt(text, ~proof);
  const followsComma = text.slice(end - base, ~proof).includes(",");
  return (followsComma || code === SLASH || isInvisible(code)) && endsAsJson5(scan, end, isKey);
}

/** The test again, so that what is valid JSONC or JSON5 is read as that. */
function endsAsJson5(scan: Scan, end: number, isKey: boolean): boolean {
  const ahead = json5Ahead(scan, end);
  const proof = isKey ? proofOfKey(ahead, 0) : proofOfString(scan, ahead, 0);
  return proof >= 0 && proof < ahead.length;
}

/** Looks past a string value, as far as the next key or item. */
export function proofOfString(scan: Scan, text: string, index: number): number {
  const { levels } = scan.cursor;
  for (let { depth } = scan.cursor; depth > 0; depth--) {
    const { frame } = levels[depth];
    let code = codeAt(text, index);
    if (code <= SPACE) code = codeAt(text, index = whitespaceEnd(text, index));
    if (code === COMMA) {
      code = codeAt(text, ++index);
      if (code <= SPACE) code = codeAt(text, index = whitespaceEnd(text, index));
      if (code !== closerOf(frame) && code !== END) {
        if (frame === KEYWORD_CALL) return proofOfKeyword(text, index);
        if (holdsMembers(frame)) return proofOfMember(text, index, code, scan.habits.hasBareKeys);
        return holdsItems(frame) ? proofOfItem(text, index, code) : ~index;
      }
    }
    if (code !== closerOf(frame)) return code === END ? index : ~index;
    index++;
  }
  if (scan.options.isEmbedded) return codeAt(text, index) === QUOTE ? ~index : index - 1;
  return proofOfRootEnd(text, index, scan.cursor.window.ended);
}

/** A line's end bears a root out, and so does the next root, unless it could be more of a string. */
function proofOfRootEnd(text: string, end: number, ended: boolean): number {
  let index = end;
  while (codeAt(text, index) !== LINE_FEED && isWhitespace(codeAt(text, index))) index++;
  const code = codeAt(text, index);
  if (code === END || code === LINE_FEED) return index;
  const isApart = index > end || text.charCodeAt(end - 1) !== QUOTE;
  if (isApart && (isJsonOpener(code) || (code === QUOTE && index > end))) return index;
  if (!isApart) return ~index;
  const next = code === QUOTE ? stringEnd(text, index + 1) : scalarEnd(text, index);
  // A lone quote at the input's end may be the one that closes the string.
  if (next < 0 && code === QUOTE) return !ended && isUnfinished(text, ~next) ? text.length : next;
  if (next < 0) return ~next === text.length ? ~next : next;
  return next === text.length || isWhitespace(text.charCodeAt(next)) ? next : ~next;
}

export function proofOfKey(text: string, index: number): number {
  let code = codeAt(text, index);
  if (code <= SPACE) code = codeAt(text, index = whitespaceEnd(text, index));
  return code === COLON || code === END ? index : ~index;
}

/** Looks past a number or literal. In an object, `1,5` is one number. */
export function proofOfScalar(text: string, index: number, inObject: boolean): number {
  let code = codeAt(text, index);
  if (code === COMMA && inObject) return isDigit(codeAt(text, ++index)) ? ~index : index;
  if (code <= SPACE) code = codeAt(text, index = whitespaceEnd(text, index));
  return code === COMMA || isJsonCloser(code) || code === END ? index : ~index;
}

function proofOfMember(text: string, index: number, quote: number, mayBeBare: boolean): number {
  if (quote === QUOTE || quote === APOSTROPHE) {
    for (index++; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code === quote) return proofOfKey(text, index + 1);
      if (code === BACKSLASH) index++;
    }
    return text.length;
  }
  const end = mayBeBare ? nameEnd(text, index) : ~index;
  return end < 0 ? end : proofOfKey(text, end);
}

function proofOfKeyword(text: string, index: number): number {
  const end = nameEnd(text, index);
  if (end < 0) return end;
  const next = whitespaceEnd(text, end);
  return next === text.length || text.charCodeAt(next) === EQUALS ? next : ~next;
}

function proofOfItem(text: string, index: number, code: number): number {
  if (code === QUOTE || code === APOSTROPHE || isJsonOpener(code)) return index;
  const end = scalarEnd(text, index);
  if (end >= 0) return proofOfScalar(text, end, false);
  return ~end === text.length ? ~end : end;
}

/** Reads a name of ASCII letters, digits, `_` and `$`. */
export function nameEnd(text: string, start: number): number {
  let index = start;
  while (index < text.length && isAsciiWordPart(text.charCodeAt(index))) index++;
  return index === start ? ~index : index;
}
