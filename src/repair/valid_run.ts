/** The grammar of valid JSON: the scanner's hot loop, and all that a strict scan needs. */

import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  END,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
} from "../text/chars.ts";
import { glanceAfterKey, glanceAfterScalar, glanceAfterString, PLAIN } from "./glance.ts";
import {
  codeAt,
  escapeEnd,
  literalStartingWith,
  scalarEnd,
  stringEnd,
  whitespaceEnd,
} from "./lexemes.ts";
import {
  FIRST_ITEM,
  FIRST_KEY,
  ITEM,
  KEY,
  KEY_COLON,
  ROOT,
  type Scan,
  SEPARATOR,
  STRING_REST,
  VALUE,
} from "./scan.ts";
import { ARRAY, holdsItems, holdsMembers, OBJECT } from "./stack.ts";

/**
 * Passes over tokens that need no repair, and stops before the first that does or that has not
 * fully arrived. A tolerant scan also stops at a valid token whose surroundings put it in doubt.
 */
export function passValidRun(scan: Scan): void {
  const { source: { text, base }, stack, options: { tolerant, maxDepth } } = scan;
  let { expect } = scan;
  let level = stack.top;
  let index = scan.position - base;

  while ((index = whitespaceEnd(text, index)) < text.length) {
    const code = text.charCodeAt(index);

    if (code === CLOSE_BRACE || code === CLOSE_BRACKET) {
      const isBrace = code === CLOSE_BRACE;
      if (level.frame !== (isBrace ? OBJECT : ARRAY)) break;
      if (expect !== SEPARATOR && expect !== (isBrace ? FIRST_KEY : FIRST_ITEM)) break;
      level = stack.levels[--stack.depth];
      if (expect === SEPARATOR) scan.closerAt = base + index;
      scan.valueEnd = base + ++index;
      scan.commaAt = -1;
      expect = SEPARATOR;
    } else if (expect === SEPARATOR) {
      if (code !== COMMA) break;
      if (holdsMembers(level.frame)) expect = KEY;
      else if (holdsItems(level.frame)) expect = ITEM;
      else break;
      level.index++;
      scan.commaAt = base + index++;
    } else if (expect === KEY || expect === FIRST_KEY) {
      if (code !== QUOTE) break;
      const end = stringEnd(text, index + 1);
      if (end < 0 || (tolerant && glanceAfterKey(text, end) !== PLAIN)) break;
      level.keyStart = base + index;
      level.keyEnd = base + (index = end);
      scan.commaAt = -1;
      expect = KEY_COLON;
    } else if (expect === KEY_COLON) {
      if (code !== COLON) break;
      scan.colonEnd = base + ++index;
      expect = VALUE;
    } else if (expect === ROOT && tolerant) {
      break;
    } else if (code === OPEN_BRACE || code === OPEN_BRACKET) {
      if (stack.depth >= maxDepth) break;
      level = stack.push(code === OPEN_BRACE ? OBJECT : ARRAY, base + index++);
      scan.commaAt = -1;
      expect = code === OPEN_BRACE ? FIRST_KEY : FIRST_ITEM;
    } else {
      const end = code === QUOTE ? stringEnd(text, index + 1) : scalarEnd(text, index);
      if (end < 0) break;
      if (tolerant) {
        const glance = code === QUOTE
          ? glanceAfterString(scan, text, end)
          : glanceAfterScalar(text, end, expect === VALUE);
        if (glance !== PLAIN) break;
        if (scan.hasRawBackslashes && text.slice(index, end).includes("\\")) break;
      } else if (end === text.length && code !== QUOTE && !isWhole(scan, code)) break;
      scan.valueEnd = base + (index = end);
      scan.commaAt = -1;
      expect = SEPARATOR;
    }
  }
  scan.position = base + index;
  scan.expect = expect;
}

/** A number at the end of what has arrived may yet grow; a literal cannot. */
function isWhole(scan: Scan, firstCode: number): boolean {
  return scan.source.ended || literalStartingWith(firstCode) !== undefined;
}

/** Scans all that has arrived, and throws the syntax error for the first fault in it. */
export function scanStrictly(scan: Scan): void {
  const { source } = scan;
  while (scan.expect !== STRING_REST || passStringRest(scan)) {
    passValidRun(scan);
    const code = codeAt(source.text, scan.position - source.base);
    if (code === END) {
      if (!source.ended) return;
      if (scan.expect !== SEPARATOR || scan.stack.depth > 0) throw scan.unexpected();
      scan.finished = true;
      return;
    }
    if (code !== QUOTE || !expectsValue(scan)) return refuseToken(scan, code);
    scan.position++;
    scan.expect = STRING_REST;
  }
}

function expectsValue({ expect }: Scan): boolean {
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
