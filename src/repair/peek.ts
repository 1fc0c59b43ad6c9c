/** Short looks at the text ahead, which change nothing. */

import {
  BACKSLASH,
  BACKTICK,
  COLON,
  DOT,
  ELLIPSIS,
  END,
  isCloser,
  isColonLike,
  isCommaLike,
  isDigit,
  isOpener,
  isWhitespace,
  isWordPart,
  PLUS,
  SLASH,
} from "../text/chars.ts";
import type { TextWindow } from "../text/window.ts";
import {
  gapEnd,
  hasLineBreak,
  isInvisible,
  NEAR,
  spacesEnd,
  startsComment,
} from "./faults/fillers.ts";
import { faceValueEnd, quoteFamily, startsString } from "./faults/quotes.ts";
import type { Scan } from "./scan.ts";

const LONGEST_KEY = 96;
const LONGEST_REMARK = 64;

/** The end of one unquoted word. A colon ends a key, but not a time or a URL. */
export function wordEnd(source: TextWindow, at: number, limit: number, isKey: boolean): number {
  for (; at < limit; at++) {
    const code = source.at(at);
    if (isWordPart(code)) continue;
    if (code === END || code === BACKSLASH || isWhitespace(code) || isInvisible(code)) break;
    if (isCommaLike(code) || isOpener(code) || isCloser(code) || quoteFamily(code) !== 0) break;
    if (isKey && isColonLike(code)) break;
    if (code === SLASH && source.at(at - 1) !== COLON && startsComment(source, at)) break;
  }
  return at;
}

/**
 * Whether a token may end at `at`: punctuation follows, or a line's end, or a space and then a
 * string or a container. With `orWord`, a space is enough.
 */
export function endsToken(source: TextWindow, at: number, orWord: boolean = false): boolean {
  const next = gapEnd(source, at);
  const code = source.at(next);
  if (code === END || isCommaLike(code) || isCloser(code) || isColonLike(code)) return true;
  if (code === PLUS) return next > at || startsString(source, next + 1);
  if (next === at) return false;
  if (orWord || isOpener(code) || startsString(source, next)) return true;
  return hasLineBreak(source, at, next);
}

/** The end of the short string or word at `start`, or -1 if there is none. */
export function shortTokenEnd(scan: Scan, start: number): number {
  const { source } = scan;
  const limit = start + LONGEST_KEY;
  const end = startsString(source, start)
    ? faceValueEnd(source, start, limit, scan.hasDoubledQuotes)
    : wordEnd(source, start, limit, true);
  return end > start && end < limit && end <= source.end ? end : -1;
}

/** Whether a key and its colon start at `start`. */
export function isKeyAt(scan: Scan, start: number): boolean {
  const { source } = scan;
  const end = shortTokenEnd(scan, start);
  if (end < 0) return false;
  const colon = spacesEnd(source, end, end + NEAR);
  if (!isColonLike(source.at(colon))) return false;
  if (startsString(source, start)) return true;
  // Neither `08:30` nor `https://…` nor `a=b` is a member.
  const after = source.at(colon + 1);
  if (source.at(colon) !== COLON || isDigit(source.at(start))) return false;
  return isWhitespace(after) || isOpener(after) || quoteFamily(after) !== 0 ||
    (scan.hasBareKeys && isWordPart(after));
}

export function isFence(source: TextWindow, at: number): boolean {
  return source.startsWith("```", at) || source.startsWith("~~~", at);
}

/** Whether the input holds nothing but a closing fence from `at` on. */
export function isFinalFence(source: TextWindow, at: number): boolean {
  return source.at(at) === BACKTICK && isFence(source, at) &&
    source.at(spacesEnd(source, at + "```".length, at + NEAR)) === END;
}

const ELLIPSIS_AND_REMARK = /^(?:\.{3,}|…+)(?: +\d* *[a-z][a-z \d]*(?:\.{3}|…)?(?=[,\]})]|$))?/i;

/** The end of `...` or `... 3 more items`; `start` if there is no ellipsis. */
export function ellipsisEnd(source: TextWindow, start: number): number {
  const first = source.at(start);
  if (first !== ELLIPSIS && !(first === DOT && source.startsWith("...", start))) return start;
  const end = start + ELLIPSIS_AND_REMARK.exec(source.restOfLine(start, LONGEST_REMARK))![0].length;
  return isWordPart(source.at(end)) || source.at(end) === SLASH && !startsComment(source, end)
    ? start
    : end;
}
