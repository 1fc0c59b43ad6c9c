/**
 * The quick test that spares most tokens any weighing: does what follows plainly continue the open
 * containers? It always says so on valid JSON, which is why valid JSON is never changed.
 */

import {
  APOSTROPHE,
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  END,
  isDigit,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} from "../text/chars.ts";
import { STARVED } from "../text/window.ts";
import { codeAt, nameEnd, scalarEnd, whitespaceEnd } from "../scan/lexemes.ts";
import type { Scan } from "./scan.ts";
import { closerOf, holdsItems, holdsMembers } from "../scan/stack.ts";

export type Glance = number;
const DOUBTFUL: Glance = 0;
export const PLAIN: Glance = 1;
/** The text runs out before anything speaks against it. */
const UNDECIDED: Glance = 2;

/** The same test for a step, which waits for more input rather than stay undecided. */
export function endsPlainly(scan: Scan, end: number, isKey: boolean): boolean {
  scan.source.reach(end);
  const { text, base, ended } = scan.source;
  const index = end - base;
  const glance = isKey ? glanceAfterKey(text, index) : glanceAfterString(scan, text, index);
  if (glance === UNDECIDED && !ended) throw STARVED;
  return glance !== DOUBTFUL;
}

/** Looks past a string value, as far as the next key or item. `index` is into the window. */
export function glanceAfterString(scan: Scan, text: string, index: number): Glance {
  const { levels } = scan.stack;
  for (let { depth } = scan.stack; depth > 0; depth--) {
    const { frame } = levels[depth];
    let code = codeAt(text, index);
    if (code <= SPACE) code = codeAt(text, index = whitespaceEnd(text, index));
    if (code === COMMA) {
      code = codeAt(text, ++index);
      if (code <= SPACE) code = codeAt(text, index = whitespaceEnd(text, index));
      if (code !== closerOf(frame) && code !== END) {
        if (holdsMembers(frame)) return glanceAtKey(text, index, code, scan.hasBareKeys);
        return holdsItems(frame) ? glanceAtItem(text, index, code) : DOUBTFUL;
      }
    }
    if (code !== closerOf(frame)) return code === END ? UNDECIDED : DOUBTFUL;
    index++;
  }
  if (scan.options.isEmbedded) return codeAt(text, index) === QUOTE ? DOUBTFUL : PLAIN;
  const next = whitespaceEnd(text, index);
  if (text.slice(index, next).includes("\n")) return PLAIN;
  return next === text.length ? UNDECIDED : DOUBTFUL;
}

export function glanceAfterKey(text: string, index: number): Glance {
  let code = codeAt(text, index);
  if (code <= SPACE) code = codeAt(text, whitespaceEnd(text, index));
  return code === COLON ? PLAIN : code === END ? UNDECIDED : DOUBTFUL;
}

/** Looks past a number or literal. In an object, `1,5` is one number. */
export function glanceAfterScalar(text: string, index: number, inObject: boolean): Glance {
  let code = codeAt(text, index);
  if (code === COMMA && inObject) {
    const after = codeAt(text, index + 1);
    return after === END ? UNDECIDED : isDigit(after) ? DOUBTFUL : PLAIN;
  }
  if (code <= SPACE) code = codeAt(text, whitespaceEnd(text, index));
  if (code === COMMA || code === CLOSE_BRACE || code === CLOSE_BRACKET) return PLAIN;
  return code === END ? UNDECIDED : DOUBTFUL;
}

function glanceAtKey(text: string, index: number, quote: number, mayBeBare: boolean): Glance {
  if (quote === QUOTE || quote === APOSTROPHE) {
    for (index++; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code === quote) return glanceAfterKey(text, index + 1);
      if (code === BACKSLASH) index++;
    }
    return UNDECIDED;
  }
  const end = mayBeBare ? nameEnd(text, index) : -1;
  return end < 0 ? DOUBTFUL : glanceAfterKey(text, end);
}

function glanceAtItem(text: string, index: number, code: number): Glance {
  if (code === QUOTE || code === APOSTROPHE || code === OPEN_BRACE || code === OPEN_BRACKET) {
    return PLAIN;
  }
  const end = scalarEnd(text, index);
  if (end >= 0) return glanceAfterScalar(text, end, false);
  return ~end === text.length ? UNDECIDED : DOUBTFUL;
}
