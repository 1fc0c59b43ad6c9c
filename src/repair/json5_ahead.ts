/** A glimpse of the text ahead without what JSON5 adds to JSON, for tests that know only the latter. */

import { Nesting } from "../scan/record_end.ts";
import {
  COLON,
  COMMA,
  END,
  isCloser,
  isOpener,
  isWhitespace,
  LINE_FEED,
  SLASH,
} from "../text/chars.ts";
import type { Text } from "../text/text.ts";
import { wordEnd } from "./extents.ts";
import { fillerAt, gapEnd, isInvisible, NEAR } from "./faults/fillers.ts";
import { quoteFamily } from "./faults/quotes.ts";
import { isScalar } from "./faults/spellings.ts";
import type { Scan } from "./scan.ts";

const LONGEST_COMMENT = 4096;
const LAST_NAME = /, ?(?:[\p{L}$_]|\\u)[\p{L}\p{N}$_\\]* ?:$/u;
const OTHER_NUMBER = /, ?[+-]?(?:Infinity|NaN|0x[\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)/i;

/**
 * From `at` to the next colon, opener or item, with a space for each comment, and stand-ins for an
 * unquoted key and a number. Past the root, a line feed stands for the end of the input.
 */
export function json5Ahead({ text, cursor }: Scan, at: number): string {
  const nesting = new Nesting();
  let ahead = "";
  let commas = 0;
  while (ahead.length < NEAR && commas < 2) {
    const code = text.at(at);
    const isPastRoot = cursor.depth + nesting.depth <= 0;
    if (isPastRoot && (code === END || code === LINE_FEED)) {
      ahead += "\n";
      break;
    }
    if (code === END) break;
    const gap = nesting.inString ? at : blankEnd(text, at, code);
    if (gap < 0) break;
    if (gap > at) {
      if (!ahead.endsWith(" ")) ahead += " ";
      at = gap;
      continue;
    }
    const lacksComma = commas === 0 && code !== COMMA && code !== COLON && !isCloser(code);
    if (lacksComma && !isPastRoot) break;
    nesting.pass(code);
    at++;
    ahead += String.fromCharCode(code);
    if (nesting.inString) continue;
    if (code === COLON && startsEvidentValue(text, at)) {
      ahead = ahead.replace(LAST_NAME, ',"":');
    }
    if (code === COLON || isOpener(code)) break;
    commas = isCloser(code) ? 0 : commas + Number(code === COMMA);
  }
  return ahead.replace(OTHER_NUMBER, ",0");
}

/** The end of the space or comment at `at`, if there is one; -1 if a comment may be text. */
function blankEnd(text: Text, at: number, code: number): number {
  if (isWhitespace(code) || isInvisible(code)) return at + 1;
  if (code !== SLASH) return at;
  const comment = fillerAt(text, at, code, at + LONGEST_COMMENT);
  if (comment?.kind !== "comment" || comment.guess) return -1;
  // `"//host/a">"` is more likely the rest of a string.
  const mayBeText = /^\/\/\S.*"/.test(text.slice(at, comment.end));
  return mayBeText || comment.end >= at + LONGEST_COMMENT ? -1 : comment.end;
}

/** `name: text` is as common in prose as in JSON5. */
function startsEvidentValue(text: Text, colonEnd: number): boolean {
  const start = gapEnd(text, colonEnd);
  const code = text.at(start);
  if (quoteFamily(code) !== 0 || isOpener(code)) return true;
  return isScalar(text.slice(start, wordEnd(text, start, start + NEAR, false)));
}
