/**
 * Checks and guards a whole text in one pass. It stands in for the scanner where a bundle has no
 * room for one that can pause, go back and leap, and a test holds it to the scanner's faults.
 */

import { expectedIn, flawInString, restOfScalar, syntaxFault } from "../scan/complaints.ts";
import {
  codeAt,
  literalStartingWith,
  scalarEnd,
  stringEnd,
  whitespaceEnd,
} from "../scan/lexemes.ts";
import { parseNatively } from "../scan/native.ts";
import {
  afterComma,
  ARRAY,
  closerOf,
  FIRST_ITEM,
  FIRST_KEY,
  type Frame,
  isKeyExpected,
  isValueExpected,
  KEY_COLON,
  NO_FRAME,
  OBJECT,
  ROOT,
  SEPARATOR,
  VALUE,
} from "../scan/stack.ts";
import { unescaped } from "../scan/walker.ts";
import { COLON, COMMA, END, isJsonOpener, OPEN_BRACKET, QUOTE } from "../text/chars.ts";
import { Builder } from "./builder.ts";
import { Guard } from "./guard.ts";
import { DEEPEST_WALK, guardsClosely, isDeeper } from "./idle.ts";
import type { Limits } from "./limits.ts";

/** `JSON.parse` takes memory for each opener, so a longer text must have its depth watched. */
const LONGEST_UNSEEN = 1 << 22;
/** The end of an unsafe key, or of one with an escape, which may be unsafe or be misread. */
const KEY_OF_CONCERN = /proto(?:__|type)"|\\.[^"\\]*"\s*:/;

/** The guarded value of a text, valid or not. */
export function guardedWhole(text: string, limits: Limits): unknown {
  const value = needsOnlyDepth(text, limits) ? parseNatively(text) : undefined;
  if (value !== undefined && !isDeeper([value], DEEPEST_WALK + 1)) return value;
  const builder = new Builder(limits.duplicateKeys === "array");
  feedTokens(text, new Guard(limits, builder));
  return builder.root;
}

function needsOnlyDepth(text: string, limits: Limits): boolean {
  if (guardsClosely(limits) || limits.roots !== undefined || limits.maxDepth < DEEPEST_WALK) {
    return false;
  }
  const mayConcern = text.includes("proto") || text.includes("\\");
  return text.length < LONGEST_UNSEEN && !(mayConcern && KEY_OF_CONCERN.test(text));
}

function feedTokens(text: string, guard: Guard): void {
  const { path } = guard;
  let expect = ROOT;
  let frame = NO_FRAME;

  function refuse(index: number, expected: string = expectedIn(expect, frame)): never {
    const within = isKeyExpected(expect) ? path.slice(0, -1) : path;
    throw syntaxFault(expect, expected, codeAt(text, index), index, within);
  }

  function passString(start: number): number {
    const end = stringEnd(text, start + 1);
    const body = unescaped(text.slice(start + 1, end < 0 ? ~end : end - 1));
    const isKey = isKeyExpected(expect);
    // What there is of a value may have broken a limit before it went wrong.
    if (end < 0 && !isKey) guard.unfinished(body);
    if (end < 0) refuse(...flawInString(text, ~end));
    if (isKey) guard.key(body);
    else guard.value(body);
    expect = isKey ? KEY_COLON : SEPARATOR;
    return end;
  }

  function passScalar(start: number, first: number): number {
    const end = scalarEnd(text, start);
    if (end < 0) refuse(~end, ~end === start ? undefined : restOfScalar(first));
    const token = text.slice(start, end);
    if (literalStartingWith(first) === undefined) guard.number(token);
    else guard.value(token === "null" ? null : token === "true");
    expect = SEPARATOR;
    return end;
  }

  for (let index = 0;;) {
    const start = guard.tokenStart = whitespaceEnd(text, index);
    const code = codeAt(text, start);
    index = start + 1;
    frame = frameOf(path.at(-1));
    if (expect === ROOT && code !== END) expect = VALUE;
    const mayClose = expect === SEPARATOR || expect === FIRST_ITEM || expect === FIRST_KEY;
    if (expect === SEPARATOR && frame === NO_FRAME) return code === END ? undefined : refuse(start);
    if (mayClose && code === closerOf(frame)) {
      guard.close(frame === ARRAY);
      expect = SEPARATOR;
    } else if (expect === SEPARATOR && code === COMMA) {
      if (frame === ARRAY) (path[path.length - 1] as number)++;
      expect = afterComma(frame);
    } else if (expect === KEY_COLON && code === COLON) expect = VALUE;
    else if (!isValueExpected(expect) && !(isKeyExpected(expect) && code === QUOTE)) refuse(start);
    else if (code === QUOTE) index = passString(start);
    else if (!isJsonOpener(code)) index = passScalar(start, code);
    else {
      guard.open(code === OPEN_BRACKET);
      expect = code === OPEN_BRACKET ? FIRST_ITEM : FIRST_KEY;
    }
  }
}

function frameOf(step: string | number | undefined): Frame {
  return step === undefined ? NO_FRAME : typeof step === "number" ? ARRAY : OBJECT;
}
