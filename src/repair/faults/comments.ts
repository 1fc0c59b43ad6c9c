/** What looks like a comment, and may be data. */

import { codeAt } from "../../scan/lexemes.ts";
import {
  holdsItems,
  holdsMembers,
  isValueExpected,
  NO_FRAME,
  SEPARATOR,
  VALUE,
} from "../../scan/stack.ts";
import {
  APOSTROPHE,
  COMMA,
  HASH,
  isCloser,
  isDigit,
  isOpener,
  isWordPart,
  QUOTE,
  SLASH,
  SPACE,
} from "../../text/chars.ts";
import { GUESS } from "../edits.ts";
import type { Scan } from "../scan.ts";
import type { Spot, Token } from "../token.ts";
import { gapEnd, hasLineBreak, NEAR } from "./fillers.ts";

const COLOUR = /^#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})\s*$/i;
const ADDRESS = /^\/\/(?:[\w-]+\.)+(?:[a-z]{2,}(?::\d+)?\/\S*|com|org|net|io),?\s*$/i;

/** Whether a `#` or `//` starts the value that is due: `#00ff00`, or an address without a scheme. */
export function startsValue({ text, position, expect, frame }: Spot, code: number): boolean {
  if (code !== HASH && code !== SLASH) return false;
  if (code === HASH && expect === VALUE) return isWordPart(text.at(position + 1));
  if (frame === NO_FRAME || !isValueExpected(expect)) return false;
  if (!isWordPart(text.at(position + (code === HASH ? 1 : 2)))) return false;
  return (code === HASH ? COLOUR : ADDRESS).test(text.restOfLine(position, NEAR, ",]}"));
}

/** One word, or what starts like an address or a path. */
const GLUED_ITEM = /^\/\/\w(?:\S*\s*$|\S*[./:,]\w|\S*,)/;
const GLUED_KEY = /^#[\p{L}\p{N}_$][^\s:=]*\s*[:=]/u;
/** `#` also stands for "number". */
const COUNT_KEY = /^# of [^:]+:/;
const MEMBER = /(["'])[^"']{1,64}\1\s*:\s*(?:["'[{\d-]|true|false|null)/i;
const BARE_MEMBER = /,\s*[\w$]+\s*:\s*\S.*[,{[]\s*$/;
const COMMENTED_OUT = /^[/#\s]+(?:["'[\]{}]|[\w$]+:)/;
const ENDS_LIKE_MEMBER = /(?:["\d\]}]|true|false|null),\s*$/;

/** Whether the comment at the position, which runs to its line's end, could be something else. */
function mayBeData(scan: Scan, comment: string, end: number): boolean {
  const { text, position, cursor: { anchor, depth } } = scan;
  const isTrailing = scan.roots > 0 && position - anchor < NEAR &&
    !hasLineBreak(text, anchor, position);
  if (isGluedToData(scan, comment, isTrailing)) return true;
  if (depth === 0) return false;
  if (scan.habits.hasBareKeys && COUNT_KEY.test(comment)) return true;
  // An example in braces, and a line that was commented out, are what comments are for.
  const holdsMember = MEMBER.test(comment.replace(/\{[^{}]*\}|`[^`]*`/g, ""));
  if (!isTrailing) {
    return holdsMember && !COMMENTED_OUT.test(comment) && ENDS_LIKE_MEMBER.test(comment);
  }
  return holdsMember || (scan.habits.hasBareKeys && BARE_MEMBER.test(comment)) ||
    mayEndString(scan, comment, end) || holdsDueComma(scan, comment, end);
}

/** In `7 // 2,` the comma is the value's own, unless the text is sound without it. */
function holdsDueComma({ text, expect }: Scan, comment: string, end: number): boolean {
  if (expect !== SEPARATOR || !/,\s*$/.test(comment)) return false;
  const next = text.at(gapEnd(text, end));
  return next !== COMMA && !isCloser(next);
}

function isGluedToData(scan: Scan, comment: string, isTrailing: boolean): boolean {
  const { text, position, expect, frame, cursor: { valueEnd } } = scan;
  const isHash = comment.startsWith("#");
  const first = codeAt(comment, isHash ? 1 : 2);
  if (!isWordPart(first) && !(isHash && isOpener(first))) return false;
  if (expect === SEPARATOR && isTrailing) {
    // `12 #B`, `"Fix" #1234`, `7//2`
    const followsDigit = isDigit(text.at(valueEnd - 1));
    if (
      isHash
        ? followsDigit || isDigit(first)
        : followsDigit && isDigit(first) && position === valueEnd
    ) return true;
  }
  if (holdsItems(frame) || expect === VALUE) return isHash || GLUED_ITEM.test(comment);
  return holdsMembers(frame) && GLUED_KEY.test(comment);
}

/** In `"5" # 1 pick",` and `"Drop the "// x" line"` the string may end at the last quote. */
function mayEndString(scan: Scan, comment: string, end: number): boolean {
  const { text, position, expect, cursor: { valueEnd } } = scan;
  const last = text.at(valueEnd - 1);
  if (last !== QUOTE && last !== APOSTROPHE) return false;
  const pieces = comment.split(String.fromCharCode(last));
  const rest = pieces.at(-1)!.trim();
  // In `"L", // fits 24"`, that reading would leave the next member without its comma.
  if (rest === "" && expect !== SEPARATOR && !isCloser(text.at(gapEnd(text, end)))) return false;
  const isOpenEnded = pieces.length % 2 === 0 ||
    (pieces.length > 1 && position === valueEnd && text.at(valueEnd - 2) === SPACE);
  return isOpenEnded && /^[\s,\]}]*$/.test(rest);
}

/** A preprocessor's line, or the mark round a block that is commented out. */
const DIRECTIVE = /^#(?:if|ifn?def|elif|else|endif|include)\b|^###\s*$/;
/** From the star of one path to that of another. */
const GLOBS = /^\/\*[.:/].*\w\/\*\/$/s;
/** A comment that lacks its end runs over lines of data, to the end of the next one. */
const LEFT_OPEN = /^[^\n]*\n\s*["'[{\d][^]*\s\/\* /;
/** A line or paragraph separator ends a comment in JSON5, but not in JSONC. */
const SEPARATED_LINE = /[\u2028\u2029]/;

/** Drops the comment at the position. */
export function removeComment(scan: Scan, comment: Token): void {
  const { text, position } = scan;
  const whole = text.slice(position, comment.end);
  const isBlock = whole.startsWith("/*");
  // Dropping lines of data along with it would be worse than a refusal.
  if (isBlock && comment.guess && /\n[^\S\n]*["'[{]/.test(whole)) {
    throw scan.fault("INVALID_JSON", "A comment is never closed");
  }
  const start = whole.slice(0, NEAR);
  const isInside = scan.cursor.depth > 0;
  const isInDoubt = isBlock
    ? (isInside && GLOBS.test(start)) || LEFT_OPEN.test(whole)
    : (isInside && DIRECTIVE.test(start)) || mayBeData(scan, start, comment.end) ||
      SEPARATED_LINE.test(whole.trimEnd());
  scan.take(isInDoubt ? { ...comment, guess: GUESS } : comment);
}
