/** The scan that changes nothing: it names the first fault and what was expected in its place. */

import { END, isJsonOpener, QUOTE } from "../text/chars.ts";
import type { Fault } from "../text/fault.ts";
import {
  expectedIn,
  type Flaw,
  flawInString,
  restOfScalar,
  syntaxFault,
  tooDeep,
} from "./complaints.ts";
import type { Course, Cursor, Lexicon } from "./cursor.ts";
import { passValid } from "./kernel/leap.ts";
import { codeAt, literalStartingWith, scalarEnd, stringEnd } from "./lexemes.ts";
import { isKeyExpected, isValueExpected, ROOT, SEPARATOR, STRING_REST } from "./stack.ts";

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
    return end >= 0 || this.#refuse(flawInString(text, ~end));
  }

  /** Says what is wrong with the token that stopped the run, unless it is merely unfinished. */
  #refuseToken(code: number): false {
    const cursor = this.#cursor;
    const { window: { text, base }, position, expect } = cursor;
    const index = position - base;
    if (code === QUOTE && isKeyExpected(expect)) {
      return this.#refuse(flawInString(text, ~stringEnd(text, index + 1)));
    }
    if (code === END || !isValueExpected(expect)) throw unexpected(cursor);
    if (isJsonOpener(code)) throw tooDeep(cursor.maxDepth, position, cursor.path());
    const end = scalarEnd(text, index);
    if (~end === index) throw unexpected(cursor);
    return end < 0 && this.#refuse([~end, restOfScalar(code)]);
  }

  #refuse([index, expected]: Flaw): false {
    const { text, base, ended } = this.#cursor.window;
    if (index < text.length || ended) throw unexpected(this.#cursor, base + index, expected);
    return false;
  }
}

/** The syntax error for what stands at `offset`. */
export function unexpected(
  cursor: Cursor,
  offset: number = cursor.position,
  expected: string = expectedIn(cursor.expect, cursor.top.frame),
): Fault {
  const { expect, depth, window } = cursor;
  const topic = depth === 0 && expect === SEPARATOR ? "text after root" : undefined;
  return syntaxFault(expect, expected, window.at(offset), offset, cursor.path(), topic);
}
