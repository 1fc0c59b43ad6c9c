/** What may stand between tokens and mean nothing: comments, odd spaces, stray backslashes. */

import {
  APOSTROPHE,
  ASTERISK,
  BACKSLASH,
  COLON,
  END,
  ESCAPE,
  GREATER_THAN,
  HASH,
  isCloser,
  isCommaLike,
  isLineBreak,
  isOpener,
  isWhitespace,
  isWordPart,
  LAST_ASCII,
  LINE_FEED,
  LOWER_B,
  LOWER_N,
  LOWER_R,
  LOWER_T,
  LOWER_U,
  OPEN_BRACKET,
  SLASH,
  SPACE,
} from "../../text/chars.ts";
import type { TextWindow } from "../../text/window.ts";
import { CERTAIN, GUESS } from "../edits.ts";
import { quoteFamily } from "./quotes.ts";
import { type Scan, VALUE } from "../scan.ts";

const INVISIBLE = /[\p{Z}\p{Cc}\p{Cf}]/u;
const VISIBLE_SPACE = /[\p{Z}\v\f]/u;
const LONGEST_TAG = 32;

/** A space or control character that JSON does not allow between tokens. */
export function isInvisible(code: number): boolean {
  if (code >= LAST_ASCII) return INVISIBLE.test(String.fromCharCode(code));
  return code !== END && code < SPACE && !isWhitespace(code);
}

export function startsComment(source: TextWindow, at: number): boolean {
  const code = source.at(at);
  if (code === SLASH) return source.at(at + 1) === SLASH || source.at(at + 1) === ASTERISK;
  return code === HASH && !isTag(source, at);
}

/** `#fff,` is a value, not a comment. */
function isTag(source: TextWindow, hash: number): boolean {
  let end = hash + 1;
  while (end < hash + LONGEST_TAG && isWordPart(source.at(end))) end++;
  return end > hash + 1 && (isCommaLike(source.at(end)) || isCloser(source.at(end)));
}

/** The end of the comment at `start`, or `limit` if it goes on that far. */
export function commentEnd(source: TextWindow, start: number, limit: number): number {
  const isBlock = source.at(start) === SLASH && source.at(start + 1) === ASTERISK;
  for (let at = start + (isBlock ? 2 : 1); at < limit; at++) {
    const code = source.at(at);
    if (code === END) return at;
    if (!isBlock && (isLineBreak(code) || isEscapedLineBreak(source, at))) return at;
    if (isBlock && code === ASTERISK && source.at(at + 1) === SLASH) return at + 2;
  }
  return limit;
}

/** In an over-escaped document, `\n` before indentation or a token is where a line ended. */
function isEscapedLineBreak(source: TextWindow, at: number): boolean {
  if (source.at(at) !== BACKSLASH || source.at(at + 1) !== LOWER_N) return false;
  const next = source.at(at + 2);
  if (next === SPACE) return source.at(at + 3) === SPACE;
  return next === BACKSLASH || isCloser(next) || isOpener(next);
}

/** The end of the invisible characters, stray backslashes or other litter at `start`; `start` if there are none. */
export function litterEnd(source: TextWindow, start: number, limit: number): number {
  let at = start;
  while (at < limit && isInvisible(source.at(at))) at = colourCodeEnd(source, at) ?? at + 1;
  if (at > start) return at;
  if (isStringPrefix(source, at) || isBlockQuoteMark(source, at)) return at + 1;
  while (at < limit && source.at(at) === BACKSLASH) at++;
  if (at === start) return start;
  const next = source.at(at);
  if (next === LOWER_N || next === LOWER_R || next === LOWER_T) return at + 1;
  return isWordPart(next) || quoteFamily(next) !== 0 ? start : at;
}

/** The end of a terminal's colour code, such as pretty-printers put around each token. */
function colourCodeEnd(source: TextWindow, start: number): number | undefined {
  if (source.at(start) !== ESCAPE || source.at(start + 1) !== OPEN_BRACKET) return undefined;
  const settings = source.restOfLine(start + 2, LONGEST_TAG, "m");
  return /^[\d;]*$/.test(settings) && source.startsWith("m", start + 2 + settings.length)
    ? start + settings.length + 3
    : undefined;
}

/** The `>` that Markdown and mail put before each line that they quote. */
function isBlockQuoteMark(source: TextWindow, at: number): boolean {
  if (source.at(at) !== GREATER_THAN) return false;
  const before = source.at(at - 1) === SPACE && source.at(at - 2) === GREATER_THAN
    ? GREATER_THAN
    : source.at(at - 1);
  return before === LINE_FEED || before === GREATER_THAN;
}

/** The `u` of Python's `u'text'`, or the `b` of `b'bytes'`. */
function isStringPrefix(source: TextWindow, at: number): boolean {
  const code = source.at(at);
  if ((code !== LOWER_U && code !== LOWER_B) || source.at(at + 1) !== APOSTROPHE) return false;
  const before = source.at(at - 1);
  const after = source.at(at + 2);
  return !isWordPart(before) && before !== APOSTROPHE && !isCommaLike(after) && !isCloser(after) &&
    after !== COLON;
}

export function spacesEnd(source: TextWindow, at: number, limit: number = Infinity): number {
  while (at < limit && isWhitespace(source.at(at))) at++;
  return at;
}

/** How far a look at the next token reaches. */
export const NEAR = 256;

/** The start of the next token, if it is near. */
export function gapEnd(source: TextWindow, at: number): number {
  const limit = at + NEAR;
  while ((at = spacesEnd(source, at, limit)) < limit) {
    const end = startsComment(source, at)
      ? commentEnd(source, at, limit)
      : litterEnd(source, at, limit);
    if (end === at) break;
    at = end;
  }
  return at;
}

export function hasLineBreak(source: TextWindow, from: number, to: number): boolean {
  for (let at = from; at < to; at++) if (isLineBreak(source.at(at))) return true;
  return false;
}

/** Removes the comment or litter at the current position, and tells whether there was any. */
export function removeFiller(scan: Scan, code: number): boolean {
  const { source, position } = scan;
  if (code === SLASH || code === HASH) return removeComment(scan, code);
  const end = litterEnd(source, position, Infinity);
  if (end === position) return false;
  if (!isInvisible(code)) {
    scan.replace(
      code === BACKSLASH ? "stray-backslash" : code === GREATER_THAN ? "wrapper" : "quote-style",
      end,
      "",
      CERTAIN,
    );
  } else {
    const space = VISIBLE_SPACE.test(source.slice(position, end)) ? " " : "";
    scan.replace("invisible-character", end, space, CERTAIN);
  }
  return true;
}

function removeComment(scan: Scan, code: number): boolean {
  const { source, position } = scan;
  if (!startsComment(source, position)) return false;
  const isColour = code === HASH && scan.expect === VALUE && isWordPart(source.at(position + 1));
  if (isColour) return false;
  const end = commentEnd(source, position, Infinity);
  const isUnclosed = source.startsWith("/*", position) && !source.startsWith("*/", end - 2);
  // Dropping lines of data along with it would be worse than a refusal.
  if (isUnclosed && /\n\s*["'[{]/.test(source.slice(position, end))) {
    throw scan.error("INVALID_JSON", "A comment is never closed");
  }
  scan.replace("comment", end, "", isUnclosed ? GUESS : CERTAIN);
  return true;
}
