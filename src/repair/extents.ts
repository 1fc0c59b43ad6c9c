/** How far the words and short tokens ahead reach. Nothing here changes anything. */

import type { Frame } from "../scan/stack.ts";
import {
  BACKSLASH,
  BACKTICK,
  CLOSE_BRACE,
  CLOSE_PAREN,
  COLON,
  END,
  isCloser,
  isColonLike,
  isCommaLike,
  isDigit,
  isLineBreak,
  isOpener,
  isWhitespace,
  isWordPart,
  OPEN_PAREN,
  PLUS,
  SLASH,
  SPACE,
  TILDE,
} from "../text/chars.ts";
import type { Text } from "../text/text.ts";
import {
  gapEnd,
  hasLineBreak,
  isInvisible,
  NEAR,
  spacesEnd,
  startsComment,
} from "./faults/fillers.ts";
import { faceValueEnd, quoteFamily, startsString } from "./faults/quotes.ts";
import { PAIR_LIST, TEMPLATE_OBJECT } from "./frames.ts";
import type { Spot } from "./token.ts";

export const LONGEST_KEY = 96;

/** The end of one unquoted word. A colon ends a key, but not a time or a URL. */
export function wordEnd(text: Text, at: number, limit: number, isKey: boolean): number {
  for (; at < limit; at++) {
    const code = text.at(at);
    if (isWordPart(code)) continue;
    if (code === END || code === BACKSLASH || isWhitespace(code) || isInvisible(code)) break;
    if (isCommaLike(code) || isOpener(code) || isCloser(code) || quoteFamily(code) !== 0) break;
    if (isKey && isColonLike(code)) break;
    if (code === SLASH && text.at(at - 1) !== COLON && startsComment(text, at)) break;
  }
  return at;
}

/**
 * Whether a token may end at `at`: punctuation follows, or a line's end, or a space and then a
 * string or a container. With `orWord`, a space is enough.
 */
export function endsToken(text: Text, at: number, orWord: boolean = false): boolean {
  const next = gapEnd(text, at);
  const code = text.at(next);
  if (code === END || isCommaLike(code) || isCloser(code) || isColonLike(code)) return true;
  if (code === PLUS) return next > at || startsString(text, next + 1);
  if (next === at) return false;
  if (orWord || isOpener(code) || startsString(text, next)) return true;
  return hasLineBreak(text, at, next);
}

/** The end of the short string or word at `start`, or -1 if there is none. */
export function shortTokenEnd({ text, habits }: Spot, start: number): number {
  const limit = start + LONGEST_KEY;
  const end = startsString(text, start)
    ? faceValueEnd(text, start, limit, habits.hasDoubledQuotes)
    : wordEnd(text, start, limit, true);
  return end > start && end < limit && text.at(end - 1) !== END ? end : -1;
}

/** Whether a key and its colon start at `start`. */
export function isKeyAt(spot: Spot, start: number): boolean {
  const { text, habits } = spot;
  const end = shortTokenEnd(spot, start);
  if (end < 0) return false;
  const colon = gapEnd(text, end);
  if (!isColonLike(text.at(colon))) return false;
  if (startsString(text, start)) return true;
  // Neither `08:30` nor `https://…` nor `a=b` is a member.
  const after = text.at(colon + 1);
  if (text.at(colon) !== COLON) return false;
  if (isDigit(text.at(start))) return after === SPACE;
  return isWhitespace(after) || isInvisible(after) || isOpener(after) || quoteFamily(after) !== 0 ||
    (habits.hasBareKeys && isWordPart(after));
}

export function isFence(text: Text, at: number): boolean {
  const code = text.at(at);
  return (code === BACKTICK || code === TILDE) && text.at(at + 1) === code &&
    text.at(at + 2) === code;
}

/** Whether the input holds nothing but a closing fence from `at` on. */
export function isFinalFence(text: Text, at: number): boolean {
  return text.at(at) === BACKTICK && isFence(text, at) &&
    text.at(spacesEnd(text, at + "```".length)) === END;
}

/** The opening quote of the string in `+ "…"`, or -1. */
export function joinedPieceAt(text: Text, end: number): number {
  const plus = gapEnd(text, end);
  if (text.at(plus) !== PLUS) return -1;
  const quote = gapEnd(text, plus + 1);
  return quoteFamily(text.at(quote)) !== 0 ? quote : -1;
}

/** The end of the closer at `at` of a container. Some have two characters. */
export function closerEnd(text: Text, at: number, frame: Frame): number {
  if (frame === TEMPLATE_OBJECT && text.at(at + 1) === CLOSE_BRACE) return at + 2;
  const paren = frame === PAIR_LIST ? spacesEnd(text, at + 1, at + NEAR) : -1;
  return paren >= 0 && text.at(paren) === CLOSE_PAREN ? paren + 1 : at + 1;
}

/** The end of the brackets that open at `start` and close on the same line; or just past the opener. */
export function groupEnd(text: Text, start: number): number {
  let depth = 0;
  for (let at = start; at < start + NEAR; at++) {
    const code = text.at(at);
    if (code === END || isLineBreak(code)) break;
    if (isOpener(code)) depth++;
    else if (isCloser(code) && --depth === 0) {
      const isParenPair = (text.at(start) === OPEN_PAREN) === (code === CLOSE_PAREN);
      return isParenPair ? at + 1 : start + 1;
    }
  }
  return start + 1;
}
