/**
 * The scanner's hot loop: the grammar of valid JSON. A tolerant scan also takes the three habits of
 * JavaScript here, because a literal has one in almost every token.
 */

import {
  APOSTROPHE,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  isWhitespace,
  LINE_FEED,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} from "../text/chars.ts";
import { CERTAIN, IN_QUOTES } from "./edits.ts";
import { glanceAfterKey, glanceAfterScalar, glanceAfterString, PLAIN } from "./glance.ts";
import {
  codeAt,
  literalStartingWith,
  nameEnd,
  scalarEnd,
  singleQuotedEnd,
  stringEnd,
} from "../scan/lexemes.ts";
import { dropPendingComma } from "./faults/punctuation.ts";
import {
  type Expect,
  FIRST_ITEM,
  FIRST_KEY,
  ITEM,
  KEY,
  KEY_COLON,
  ROOT,
  type Scan,
  SEPARATOR,
  VALUE,
} from "./scan.ts";
import { ARRAY, holdsItems, holdsMembers, OBJECT } from "../scan/stack.ts";

/**
 * Passes over tokens that need no thought, and stops before the first that does or that has not
 * fully arrived. A tolerant scan also stops at a valid token whose surroundings put it in doubt.
 * Tells whether it stopped only to pause.
 */
export function passPlainRun(scan: Scan): boolean {
  const { source: { text, base }, stack, options: { tolerant, maxDepth }, pauseDepth } = scan;
  let isPaused = false;
  let { expect } = scan;
  let level = stack.top;
  let index = scan.position - base;

  while (index < text.length && !isPaused) {
    const code = text.charCodeAt(index);
    if (code <= SPACE) {
      if (!isWhitespace(code)) break;
      index++;
      continue;
    }

    if (code === CLOSE_BRACE || code === CLOSE_BRACKET) {
      const isBrace = code === CLOSE_BRACE;
      if (level.frame !== (isBrace ? OBJECT : ARRAY)) break;
      if (expect !== (isBrace ? FIRST_KEY : FIRST_ITEM)) {
        if (tolerant && (expect === KEY || expect === ITEM)) dropPendingComma(scan);
        else if (expect !== SEPARATOR) break;
        scan.closerAt = base + index;
      }
      level = stack.levels[--stack.depth];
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
      if (code !== QUOTE && (!tolerant || scan.hasManyEdits)) break;
      const end = code === QUOTE
        ? stringEnd(text, index + 1)
        : code === APOSTROPHE
        ? singleQuotedEnd(text, index + 1)
        : nameEnd(text, index);
      if (end < 0) break;
      const hasColon = codeAt(text, end) === COLON;
      if (!hasColon && tolerant && glanceAfterKey(text, end) !== PLAIN) break;
      if (code !== QUOTE) requote(scan, index, end, code !== APOSTROPHE);
      level.keyStart = base + index;
      level.keyEnd = base + (index = end);
      scan.commaAt = -1;
      expect = hasColon ? VALUE : KEY_COLON;
      if (hasColon) scan.colonEnd = base + ++index;
    } else if (expect === KEY_COLON) {
      if (code !== COLON) break;
      scan.colonEnd = base + ++index;
      expect = VALUE;
    } else if (expect === ROOT && tolerant) {
      break;
    } else if (code === OPEN_BRACE || code === OPEN_BRACKET) {
      if (stack.depth >= maxDepth) break;
      // In JSON Lines, a record that was cut off is followed by one that would fit right in.
      if (
        tolerant && scan.rootIsOneLine && stack.depth > 0 &&
        text.charCodeAt(index - 1) === LINE_FEED
      ) break;
      level = stack.push(code === OPEN_BRACE ? OBJECT : ARRAY, base + index++);
      scan.commaAt = -1;
      expect = code === OPEN_BRACE ? FIRST_KEY : FIRST_ITEM;
    } else {
      const end = tolerant
        ? passPlainValue(scan, text, index, code, expect)
        : validValueEnd(scan, text, index);
      if (end < 0) break;
      scan.valueEnd = base + (index = end);
      scan.commaAt = -1;
      expect = SEPARATOR;
    }
    isPaused = stack.depth <= pauseDepth;
  }
  scan.position = base + index;
  scan.expect = expect;
  return isPaused;
}

function validValueEnd(scan: Scan, text: string, index: number): number {
  const code = text.charCodeAt(index);
  if (code === QUOTE) return stringEnd(text, index + 1);
  const end = scalarEnd(text, index);
  // A number at the end of what has arrived may yet grow; a literal cannot.
  const mayGrow = end === text.length && !scan.source.ended && !literalStartingWith(code);
  return mayGrow ? -1 : end;
}

/** The end of a string or scalar that what follows leaves in no doubt; otherwise negative. */
function passPlainValue(
  scan: Scan,
  text: string,
  index: number,
  code: number,
  expect: Expect,
): number {
  if (code !== QUOTE && code !== APOSTROPHE) {
    const end = scalarEnd(text, index);
    return end >= 0 && glanceAfterScalar(text, end, expect === VALUE) === PLAIN ? end : -1;
  }
  const end = code === QUOTE ? stringEnd(text, index + 1) : singleQuotedEnd(text, index + 1);
  if (end < 0 || glanceAfterString(scan, text, end) !== PLAIN) return -1;
  if (code === APOSTROPHE) requote(scan, index, end, false);
  else if (scan.hasRawBackslashes && text.slice(index, end).includes("\\")) return -1;
  return end;
}

function requote(scan: Scan, index: number, end: number, isName: boolean): void {
  const { base } = scan.source;
  const kind = isName ? "unquoted-key" : "quote-style";
  scan.edits.push({
    kind,
    from: base + index,
    to: base + end,
    inserted: IN_QUOTES,
    guess: CERTAIN,
  });
  if (isName) scan.hasBareKeys = true;
}
