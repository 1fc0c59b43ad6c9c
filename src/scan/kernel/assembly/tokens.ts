/**
 * The tokens of JSON. As in scan/lexemes.ts, each reader returns the index past its token, or the
 * complement of the index at which it goes wrong. All are inlined, as one call would slow the whole loop.
 */

import { WINDOW } from "../memory_map.ts";
import { digitsEnd, nextNotBlank, nextStringStop } from "./bitmaps.ts";
import {
  BACKSLASH,
  byteAt,
  COLON,
  DOT,
  each,
  lanesAt,
  LOWER_A,
  LOWER_B,
  LOWER_CASE_BIT,
  LOWER_E,
  LOWER_F,
  LOWER_N,
  LOWER_R,
  LOWER_T,
  LOWER_U,
  MINUS,
  PLUS,
  QUOTE,
  SLASH,
  SPACE,
  ZERO,
} from "./memory.ts";

/** Four letters, as one little-endian word. */
const TRUE = 0x65757274;
const NULL = 0x6c6c756e;
const ALSE = 0x65736c61;

export function whitespaceEnd(index: i32): i32 {
  if (byteAt(index) > SPACE) return index;
  return inline.always(nextNotBlank(index));
}

/** The start of a member's value, past the colon after its key. */
export function colonEnd(index: i32): i32 {
  if (byteAt(index) != COLON) {
    index = inline.always(whitespaceEnd(index));
    if (byteAt(index) != COLON) return ~index;
  }
  if (byteAt(++index) > SPACE) return index;
  if (byteAt(index) == SPACE) index++;
  return inline.always(whitespaceEnd(index));
}

/** Reads on from inside a string. A bad or unfinished escape is blamed at its backslash. */
export function stringEnd(index: i32): i32 {
  index = inline.always(nextStringStop(index));
  if (byteAt(index) != QUOTE) {
    do {
      const length = inline.always(escapeLength(index));
      if (length == 0) return ~index;
      index = inline.always(nextStringStop(index + length));
    } while (byteAt(index) != QUOTE);
  }
  return index + 1;
}

/** It is 0 for anything but a valid escape. */
function escapeLength(index: i32): i32 {
  if (byteAt(index) != BACKSLASH) return 0;
  const letter = byteAt(index + 1);
  if (letter == LOWER_U) {
    const lanes = lanesAt(index + 2);
    const digits = i8x16.le_u(i8x16.sub(lanes, each(ZERO)), each(9));
    const letters = i8x16.sub(v128.or(lanes, each(LOWER_CASE_BIT)), each(LOWER_A));
    const hex = v128.or(digits, i8x16.le_u(letters, each(LOWER_F - LOWER_A)));
    if (i32x4.extract_lane(hex, 0) == -1) return 6;
  }
  const isValid = letter == QUOTE || letter == LOWER_N || letter == BACKSLASH || letter == SLASH ||
    letter == LOWER_T || letter == LOWER_R || letter == LOWER_B || letter == LOWER_F;
  if (isValid) return 2;
  return 0;
}

export function numberEnd(start: i32): i32 {
  let digits = start + i32(byteAt(start) == MINUS);
  let end = inline.always(digitsEnd(digits));
  if (end == digits) return ~end;
  if (byteAt(digits) == ZERO && end > digits + 1) return ~digits;
  if (byteAt(end) == DOT) {
    digits = end + 1;
    end = inline.always(digitsEnd(digits));
    if (end == digits) return ~end;
  }
  if ((byteAt(end) | LOWER_CASE_BIT) == LOWER_E) {
    const sign = byteAt(end + 1);
    digits = end + 1 + i32(sign == PLUS || sign == MINUS);
    end = inline.always(digitsEnd(digits));
    if (end == digits) return ~end;
  }
  return end;
}

export function literalEnd(index: i32): i32 {
  const word = load<i32>(index, WINDOW);
  if (word == TRUE || word == NULL) return index + 4;
  if (byteAt(index) == LOWER_F && load<i32>(index + 1, WINDOW) == ALSE) return index + 5;
  return ~index;
}
