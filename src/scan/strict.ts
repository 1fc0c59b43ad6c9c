/** The scan that repairs nothing: it names the first fault and what was expected in its place. */

import { BACKSLASH, END, OPEN_BRACE, OPEN_BRACKET, QUOTE } from "../text/chars.ts";
import { codeAt, escapeEnd, literalStartingWith, scalarEnd, stringEnd } from "./lexemes.ts";
import { passPlainRun } from "../repair/plain_run.ts";
import {
  FIRST_ITEM,
  FIRST_KEY,
  ITEM,
  KEY,
  ROOT,
  type Scan,
  SEPARATOR,
  STRING_REST,
  VALUE,
} from "../repair/scan.ts";

/**
 * Scans all that has arrived, and throws the syntax error for the first fault in it. Tells whether
 * it stopped at a pause, and not for want of input.
 */
export function scanStrictly(scan: Scan): boolean {
  const { source, stack } = scan;
  source.reach(scan.position);
  for (;;) {
    if (scan.expect === STRING_REST) {
      if (!passStringRest(scan)) return false;
      if (stack.depth <= scan.pauseDepth) return true;
    }
    if (passPlainRun(scan)) return true;
    const code = codeAt(source.text, scan.position - source.base);
    const isAfterRoot = scan.expect === SEPARATOR && stack.depth === 0;
    if (code === END) {
      if (source.ended && !isAfterRoot) throw scan.unexpected();
      scan.finished = source.ended;
      return false;
    }
    if (isAfterRoot && scan.options.multiple === "lines") scan.expect = ROOT;
    else if (code === QUOTE && expectsValue(scan)) {
      scan.position++;
      scan.expect = STRING_REST;
    } else {
      refuseToken(scan, code);
      return false;
    }
  }
}

export function expectsValue({ expect }: Scan): boolean {
  return expect === ROOT || expect === FIRST_ITEM || expect === ITEM || expect === VALUE;
}

/** Reads on in a string value, and tells whether it reached the end. */
function passStringRest(scan: Scan): boolean {
  const { text, base } = scan.source;
  const end = stringEnd(text, scan.position - base);
  if (end >= 0) {
    scan.finishValue(base + end);
    return true;
  }
  scan.position = base + ~end;
  refuseString(scan, ~end);
  return false;
}

/** Says what is wrong with the token that stopped the run, unless it is merely unfinished. */
function refuseToken(scan: Scan, code: number): void {
  const { text, base } = scan.source;
  const index = scan.position - base;
  if (code === QUOTE && (scan.expect === KEY || scan.expect === FIRST_KEY)) {
    return refuseString(scan, ~stringEnd(text, index + 1));
  }
  if (!expectsValue(scan)) throw scan.unexpected();
  if (code === OPEN_BRACE || code === OPEN_BRACKET) throw scan.tooDeep();
  const end = scalarEnd(text, index);
  if (end >= 0) return;
  if (~end === index) throw scan.unexpected();
  const literal = literalStartingWith(code);
  refuseAt(scan, ~end, literal === undefined ? "a digit" : `"${literal}"`);
}

function refuseString(scan: Scan, index: number): void {
  const { text } = scan.source;
  const code = codeAt(text, index);
  if (code === BACKSLASH) refuseAt(scan, ~escapeEnd(text, index), "a valid escape");
  else refuseAt(scan, index, code === END ? "a closing quote" : "a closing quote or an escape");
}

function refuseAt(scan: Scan, index: number, expected: string): void {
  const { text, base, ended } = scan.source;
  if (index < text.length || ended) throw scan.unexpected(base + index, expected);
}
