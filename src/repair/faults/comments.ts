/** What looks like a comment, and may be data. */

import { codeAt } from "../../scan/lexemes.ts";
import { Nesting } from "../../scan/record_end.ts";
import {
  holdsItems,
  holdsMembers,
  isValueExpected,
  KEY_COLON,
  NO_FRAME,
  SEPARATOR,
  VALUE,
} from "../../scan/stack.ts";
import {
  APOSTROPHE,
  COLON,
  COMMA,
  END,
  HASH,
  isDigit,
  isOpener,
  isWhitespace,
  isWordPart,
  LINE_FEED,
  QUOTE,
  SLASH,
  SPACE,
} from "../../text/chars.ts";
import { GUESS } from "../edits.ts";
import type { Scan } from "../scan.ts";
import type { Spot, Token } from "../token.ts";
import { fillerAt, hasLineBreak, NEAR } from "./fillers.ts";

const LONGEST_COMMENT = 4096;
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
function mayBeData(scan: Scan, comment: string): boolean {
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
    mayEndString(scan, comment) || (scan.expect === SEPARATOR && /,\s*$/.test(comment));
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
function mayEndString({ text, position, cursor: { valueEnd } }: Scan, comment: string): boolean {
  const last = text.at(valueEnd - 1);
  if (last !== QUOTE && last !== APOSTROPHE) return false;
  const pieces = comment.split(String.fromCharCode(last));
  const isOpenEnded = pieces.length % 2 === 0 ||
    (pieces.length > 1 && position === valueEnd && text.at(valueEnd - 2) === SPACE);
  return isOpenEnded && /^[\s,\]}]*$/.test(pieces.at(-1)!);
}

/** A preprocessor's line, or the mark round a block that is commented out. */
const DIRECTIVE = /^#(?:if|ifn?def|elif|else|endif|include)\b|^###\s*$/;
const GLOBS = /^\/\*[./].*\/\*\/$/;

/** Whether the comment chooses among members, or is a part of some paths. */
function isMoreThanRemark({ position, expect, cursor }: Scan, comment: string): boolean {
  if (cursor.depth === 0) return false;
  if (expect === KEY_COLON) return position === cursor.top.keyEnd && comment.includes(":");
  return DIRECTIVE.test(comment) || GLOBS.test(comment);
}

/** Drops the comment at the position. */
export function removeComment(scan: Scan, comment: Token): void {
  const { text, position } = scan;
  const isBlock = text.startsWith("/*", position);
  // Dropping lines of data along with it would be worse than a refusal.
  if (isBlock && comment.guess && /\n[^\S\n]*["'[{]/.test(text.slice(position, comment.end))) {
    throw scan.fault("INVALID_JSON", "A comment is never closed");
  }
  const start = text.slice(position, Math.min(comment.end, position + NEAR));
  const isInDoubt = isMoreThanRemark(scan, start) || (!isBlock && mayBeData(scan, start));
  scan.take(isInDoubt ? { ...comment, guess: GUESS } : comment);
}

/**
 * The text from `at` to the next colon, opener or item, with a space for each comment. Past the
 * root, a line feed stands for the end of the input.
 */
export function uncommentedAhead({ text, cursor }: Scan, at: number): string {
  const nesting = new Nesting();
  let ahead = "";
  let commas = 0;
  while (ahead.length < NEAR && commas < 2) {
    const code = text.at(at);
    const isPastRoot = cursor.depth + nesting.depth <= 0;
    if (isPastRoot && (code === END || code === LINE_FEED)) return `${ahead}\n`;
    if (code === END) break;
    if (code === SLASH && !nesting.inString) {
      const comment = fillerAt(text, at, code, at + LONGEST_COMMENT);
      // `"//host/a">"` is more likely the rest of a string.
      const mayBeText = comment?.kind !== "comment" || comment.guess ||
        (text.at(at + 1) === SLASH && /^\/\/\S.*"/.test(text.slice(at, comment.end)));
      if (mayBeText || comment.end >= at + LONGEST_COMMENT) break;
      ahead += " ";
      at = comment.end;
      continue;
    }
    nesting.pass(code);
    at++;
    if (isWhitespace(code) && ahead.endsWith(" ")) continue;
    ahead += isWhitespace(code) ? " " : String.fromCharCode(code);
    if (nesting.inString) continue;
    if (code === COLON || isOpener(code)) break;
    if (code === COMMA) commas++;
  }
  return ahead;
}
