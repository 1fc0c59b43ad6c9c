/** What may stand between tokens and mean nothing: comments, odd spaces, stray backslashes. */

import {
  APOSTROPHE,
  ASTERISK,
  BACKSLASH,
  classOf,
  COLON,
  END,
  ESCAPE,
  GREATER_THAN,
  HASH,
  isCloser,
  isCommaLike,
  isLineBreak,
  isLowerCase,
  isOpener,
  isWhitespace,
  isWordPart,
  LAST_ASCII,
  LOWER_B,
  LOWER_N,
  LOWER_R,
  LOWER_T,
  LOWER_U,
  OPEN_BRACKET,
  QUOTE,
  SLASH,
  SPACE,
} from "../../text/chars.ts";
import type { Text } from "../../text/text.ts";
import { type Token, tokenOf } from "../token.ts";
import { blockQuoteMarkAt } from "./markdown.ts";
import { quoteFamily } from "./quotes.ts";
import { isScalar } from "./spellings.ts";

const isSpaceOrControl = /* @__PURE__ */ classOf(/[\p{Z}\p{Cc}\p{Cf}]/u);
const VISIBLE_SPACE = /[\p{Z}\v\f]/u;
const LONGEST_TAG = 32;

/** A space or control character that JSON does not allow between tokens. */
export function isInvisible(code: number): boolean {
  if (code >= LAST_ASCII) return isSpaceOrControl(code);
  return code !== END && code < SPACE && !isWhitespace(code);
}

export function startsComment(text: Text, at: number): boolean {
  const code = text.at(at);
  if (code === SLASH) return text.at(at + 1) === SLASH || text.at(at + 1) === ASTERISK;
  return code === HASH && !isTag(text, at);
}

/** `#fff,` is a value, not a comment. */
function isTag(text: Text, hash: number): boolean {
  let end = hash + 1;
  while (end < hash + LONGEST_TAG && isWordPart(text.at(end))) end++;
  return end > hash + 1 && (isCommaLike(text.at(end)) || isCloser(text.at(end)));
}

/** The filler that starts with `code`, if any. One that goes on past `limit` ends there. */
export function fillerAt(text: Text, at: number, code: number, limit: number): Token | undefined {
  if (code === SLASH || code === HASH) return commentAt(text, at, limit);
  if (code === BACKSLASH) return strayBackslashesAt(text, at, limit);
  if (code === GREATER_THAN) return blockQuoteMarkAt(text, at);
  if (code === LOWER_U || code === LOWER_B) return stringPrefixAt(text, at);
  return isInvisible(code) ? invisiblesAt(text, at, limit) : undefined;
}

/** One that is never closed is a guess. */
function commentAt(text: Text, start: number, limit: number): Token | undefined {
  if (!startsComment(text, start)) return undefined;
  const isBlock = text.startsWith("/*", start);
  let at = start + (isBlock ? 2 : 1);
  for (let code; at < limit && (code = text.at(at)) !== END; at++) {
    if (!isBlock && (isLineBreak(code) || (code === BACKSLASH && endsEscapedLine(text, at)))) break;
    if (isBlock && code === ASTERISK && text.at(at + 1) === SLASH) {
      return tokenOf("filler", at + 2, "comment");
    }
  }
  return tokenOf("filler", at, "comment", "", isBlock);
}

/** In an over-escaped document, `\n` before indentation or a token is where a line ended. */
function endsEscapedLine(text: Text, at: number): boolean {
  if (text.at(at + 1) !== LOWER_N) return false;
  const next = text.at(at + 2);
  if (next === SPACE) return text.at(at + 3) === SPACE;
  return next === BACKSLASH || isCloser(next) || isOpener(next);
}

/** Line breaks and tabs, as nginx logs them after a backslash. */
const CODED_SPACES = ["x0A", "x0D", "x09", "x0a", "x0d"];

function strayBackslashesAt(text: Text, at: number, limit: number): Token | undefined {
  while (at < limit && text.at(at) === BACKSLASH) at++;
  const next = text.at(at);
  if (next === LOWER_N || next === LOWER_R || next === LOWER_T) {
    // `\name` may be a line break and `ame`, or not.
    const word = text.slice(at + 1, lettersEnd(text, at + 1));
    return tokenOf("filler", at + 1, "stray-backslash", "", word !== "" && !isScalar(word));
  }
  const coded = CODED_SPACES.find((space) => text.startsWith(space, at));
  if (coded !== undefined) return tokenOf("filler", at + coded.length, "stray-backslash");
  if (isWordPart(next) || quoteFamily(next) !== 0) return undefined;
  return tokenOf("filler", at, "stray-backslash", "", isCommaLike(next));
}

function lettersEnd(text: Text, start: number): number {
  let at = start;
  while (at < start + LONGEST_TAG && isLowerCase(text.at(at))) at++;
  return at;
}

function invisiblesAt(text: Text, start: number, limit: number): Token {
  let at = start;
  do at = colourCodeEnd(text, at) ?? at + 1; while (at < limit && isInvisible(text.at(at)));
  const space = VISIBLE_SPACE.test(text.slice(start, at)) ? " " : "";
  return tokenOf("filler", at, "invisible-character", space);
}

/** The end of a terminal's colour code, such as pretty-printers put around each token. */
function colourCodeEnd(text: Text, start: number): number | undefined {
  if (text.at(start) !== ESCAPE || text.at(start + 1) !== OPEN_BRACKET) return undefined;
  const settings = text.restOfLine(start + 2, LONGEST_TAG, "m");
  return /^[\d;]*$/.test(settings) && text.startsWith("m", start + 2 + settings.length)
    ? start + settings.length + 3
    : undefined;
}

/** The `u` of Python's `u'text'`, or the `b` of `b'bytes'`. */
function stringPrefixAt(text: Text, at: number): Token | undefined {
  const quote = text.at(at + 1);
  // Python takes double quotes only for what holds an apostrophe.
  const isString = quote === APOSTROPHE ||
    (quote === QUOTE && text.restOfLine(at + 2, NEAR, '"').includes("'"));
  if (!isString) return undefined;
  const before = text.at(at - 1);
  const after = text.at(at + 2);
  const endsWord = isWordPart(before) || before === APOSTROPHE || isCommaLike(after) ||
    isCloser(after) || after === COLON;
  return endsWord ? undefined : tokenOf("filler", at + 1, "quote-style");
}

export function spacesEnd(text: Text, at: number, limit: number = Infinity): number {
  while (at < limit && isWhitespace(text.at(at))) at++;
  return at;
}

/** The last character before `at` that is no whitespace, back to `limit`; otherwise `END`. */
export function visibleBefore(text: Text, at: number, limit: number): number {
  while (at > limit && isWhitespace(text.at(at - 1))) at--;
  return at > limit ? text.at(at - 1) : END;
}

/** How far a look at something short reaches. */
export const NEAR = 256;

/** The start of the next token: past any whitespace, and past fillers if they are short. */
export function gapEnd(text: Text, at: number): number {
  for (let room = NEAR; room > 0;) {
    const code = text.at(at);
    const end = isWhitespace(code) ? at + 1 : fillerAt(text, at, code, at + room)?.end;
    if (end === undefined) break;
    if (!isWhitespace(code)) room -= end - at;
    at = end;
  }
  return at;
}

export function hasLineBreak(text: Text, from: number, to: number): boolean {
  for (let at = from; at < to; at++) if (isLineBreak(text.at(at))) return true;
  return false;
}
