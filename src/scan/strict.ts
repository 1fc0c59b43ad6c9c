/** The scan that changes nothing: it names the first fault and what was expected in its place. */

import {
  BACKSLASH,
  BYTE_ORDER_MARK,
  END,
  isHighSurrogate,
  isJsonOpener,
  QUOTE,
} from "../text/chars.ts";
import { quoteExcerpt } from "../text/display.ts";
import { Fault } from "../text/fault.ts";
import { type Course, type Cursor, type Lexicon, tooDeep } from "./cursor.ts";
import { passValid } from "./kernel/leap.ts";
import { codeAt, escapeEnd, literalStartingWith, scalarEnd, stringEnd } from "./lexemes.ts";
import {
  FIRST_ITEM,
  FIRST_KEY,
  holdsMembers,
  isKeyExpected,
  isValueExpected,
  KEY,
  KEY_COLON,
  ROOT,
  SEPARATOR,
  STRING_REST,
} from "./stack.ts";

export const NO_PAUSE = -1;

export class StrictScanner implements Lexicon {
  readonly #cursor: Cursor;
  readonly #takesSeveralRoots: boolean;

  constructor(cursor: Cursor, takesSeveralRoots: boolean = false) {
    this.#cursor = cursor;
    this.#takesSeveralRoots = takesSeveralRoots;
  }

  /** Scans all that has arrived, or up to a pause as in `passTokens`. Tells whether it paused. */
  run(pauseDepth: number = NO_PAUSE): boolean {
    const cursor = this.#cursor;
    const { window } = cursor;
    for (;;) {
      if (cursor.expect === STRING_REST) {
        if (!this.#passStringRest()) return false;
        if (cursor.depth <= pauseDepth) return true;
      }
      if (passValid(cursor, this, pauseDepth)) return true;
      const { expect, position } = cursor;
      const code = codeAt(window.text, position - window.base);
      const isAfterRoot = expect === SEPARATOR && cursor.depth === 0;
      if (code === END && (isAfterRoot || !window.ended)) return false;
      const startsRoot = expect === ROOT || (isAfterRoot && this.#takesSeveralRoots);
      if (code !== END && startsRoot) cursor.beginRoot();
      else if (code === QUOTE && isValueExpected(expect)) cursor.beginString();
      else return this.#refuseToken(code);
    }
  }

  keyEnd(text: string, index: number, code: number): number {
    return code === QUOTE ? stringEnd(text, index + 1) : -1;
  }

  valueEnd(text: string, index: number, code: number): number {
    if (code === QUOTE) return stringEnd(text, index + 1);
    const end = scalarEnd(text, index);
    // A number at the end of what has arrived may yet grow; a literal cannot.
    const mayGrow = end === text.length && !this.#cursor.window.ended && !literalStartingWith(code);
    return mayGrow ? -1 : end;
  }

  mayOpen(): boolean {
    return true;
  }

  mayCloseAfterComma(): boolean {
    return false;
  }

  course(floor: number): Course {
    return { task: {}, floor, mayBeLine: false, needsProof: false };
  }

  /** Reads on in a string value, and tells whether it reached the end. */
  #passStringRest(): boolean {
    const cursor = this.#cursor;
    cursor.window.reach(cursor.position);
    const { text, base } = cursor.window;
    const end = stringEnd(text, cursor.position - base);
    if (end >= 0) cursor.finishValue(base + end);
    else cursor.skipTo(base + ~end);
    return end >= 0 || this.#refuseString(~end);
  }

  /** Says what is wrong with the token that stopped the run, unless it is merely unfinished. */
  #refuseToken(code: number): false {
    const cursor = this.#cursor;
    const { window: { text, base }, position, expect } = cursor;
    const index = position - base;
    if (code === QUOTE && isKeyExpected(expect)) {
      return this.#refuseString(~stringEnd(text, index + 1));
    }
    if (code === END || !isValueExpected(expect)) throw unexpected(cursor);
    if (isJsonOpener(code)) throw tooDeep(cursor.maxDepth, position, cursor.path());
    const end = scalarEnd(text, index);
    if (~end === index) throw unexpected(cursor);
    const literal = literalStartingWith(code);
    return end < 0 && this.#refuseAt(~end, literal === undefined ? "a digit" : `"${literal}"`);
  }

  #refuseString(index: number): false {
    const { text } = this.#cursor.window;
    const code = codeAt(text, index);
    if (code === BACKSLASH) return this.#refuseAt(~escapeEnd(text, index), "a valid escape");
    return this.#refuseAt(index, code === END ? "a closing quote" : "a closing quote or an escape");
  }

  #refuseAt(index: number, expected: string): false {
    const { text, base, ended } = this.#cursor.window;
    if (index < text.length || ended) throw unexpected(this.#cursor, base + index, expected);
    return false;
  }
}

/** The syntax error for what stands at `offset`. */
export function unexpected(
  cursor: Cursor,
  offset: number = cursor.position,
  expected: string = expectedAt(cursor),
): Fault {
  const code = cursor.window.at(offset);
  if (code === END) {
    return cursor.expect === ROOT
      ? new Fault("NO_JSON", "Expected JSON but the input ends", offset)
      : new Fault("TRUNCATED", `Expected ${expected} but the input ends`, offset, cursor.path());
  }
  const found = code === BYTE_ORDER_MARK
    ? "a byte-order mark"
    : isHighSurrogate(code)
    ? "another character"
    : quoteExcerpt(String.fromCharCode(code));
  const topic = cursor.depth === 0 && cursor.expect === SEPARATOR ? "text after root" : undefined;
  const cause = `Expected ${expected} but found ${found}`;
  return new Fault("INVALID_JSON", cause, offset, cursor.path(), topic);
}

function expectedAt({ expect, depth, top }: Cursor): string {
  if (expect === FIRST_ITEM) return 'a value or "]"';
  if (expect === FIRST_KEY) return 'a quoted key or "}"';
  if (expect === KEY) return "a quoted key";
  if (expect === KEY_COLON) return '":"';
  if (expect !== SEPARATOR) return "a value";
  return depth === 0 ? "the end of the input" : `"," or "${holdsMembers(top.frame) ? "}" : "]"}"`;
}
