/** How a fault of syntax is worded, and where in a token it is placed. */

import type { Path } from "../path.ts";
import { BACKSLASH, BYTE_ORDER_MARK, END, isHighSurrogate } from "../text/chars.ts";
import { quoteExcerpt } from "../text/display.ts";
import { Fault, type Topic } from "../text/fault.ts";
import { codeAt, escapeEnd, literalStartingWith } from "./lexemes.ts";
import {
  type Expect,
  FIRST_ITEM,
  FIRST_KEY,
  type Frame,
  holdsMembers,
  KEY,
  KEY_COLON,
  NO_FRAME,
  ROOT,
  SEPARATOR,
} from "./stack.ts";

export type Flaw = readonly [index: number, expected: string];

/** For the index at which `stringEnd` has stopped. */
export function flawInString(text: string, index: number): Flaw {
  const code = codeAt(text, index);
  if (code === BACKSLASH) return [~escapeEnd(text, index), "a valid escape"];
  return [index, code === END ? "a closing quote" : "a closing quote or an escape"];
}

/** What an unfinished number or literal lacks, by its first character. */
export function restOfScalar(first: number): string {
  const literal = literalStartingWith(first);
  return literal === undefined ? "a digit" : `"${literal}"`;
}

export function expectedIn(expect: Expect, frame: Frame): string {
  if (expect === FIRST_ITEM) return 'a value or "]"';
  if (expect === FIRST_KEY) return 'a quoted key or "}"';
  if (expect === KEY) return "a quoted key";
  if (expect === KEY_COLON) return '":"';
  if (expect !== SEPARATOR) return "a value";
  return frame === NO_FRAME
    ? "the end of the input"
    : `"," or "${holdsMembers(frame) ? "}" : "]"}"`;
}

export function syntaxFault(
  expect: Expect,
  expected: string,
  code: number,
  offset: number,
  path: Path,
  topic?: Topic,
): Fault {
  if (code === END) {
    return expect === ROOT
      ? new Fault("NO_JSON", "Expected JSON but the input ends", offset)
      : new Fault("TRUNCATED", `Expected ${expected} but the input ends`, offset, path);
  }
  const found = code === BYTE_ORDER_MARK
    ? "a byte-order mark"
    : isHighSurrogate(code)
    ? "another character"
    : quoteExcerpt(String.fromCharCode(code));
  return new Fault("INVALID_JSON", `Expected ${expected} but found ${found}`, offset, path, topic);
}

export function tooDeep(maxDepth: number, offset: number, path: Path): Fault {
  return new Fault("TOO_DEEP", `Nesting is deeper than maxDepth (${maxDepth})`, offset, path);
}
