/**
 * Maps the window before it is read. The end of a token is then the next bit in a map, which is found
 * in half the time that a vector takes, and every token has to wait for the one before.
 */

import { LENGTH, NOT_BLANK, NOT_DIGIT, STRING_STOPS } from "../memory_map.ts";
import {
  BACKSLASH,
  CARRIAGE_RETURN,
  each,
  get,
  LANES,
  lanesAt,
  LINE_FEED,
  QUOTE,
  SPACE,
  TAB,
  ZERO,
} from "./memory.ts";

/** A word of a map that is read at any bit has this many bits that count, at least. */
const BITS_PER_READ = 56;
const LEAST_SIGNED = 0x80;

/** Tells whether all its bytes are ASCII. */
export function mapWindow(): bool {
  const length = get(LENGTH);
  const backslash = each(BACKSLASH);
  // This swaps the quote and the space, and leaves each control character one.
  const swap = each(QUOTE ^ SPACE);
  const space = each(SPACE);
  // The four kinds of whitespace differ in their low four bits, so each has a lane of its own.
  const lowBits = each(LANES - 1);
  const blanks = i8x16(
    SPACE as i8,
    0,
    0,
    0,
    0,
    0,
    0,
    0,
    0,
    TAB as i8,
    LINE_FEED as i8,
    0,
    0,
    CARRIAGE_RETURN as i8,
    0,
    0,
  );
  // Moved by this, the digits are the least of all signed bytes.
  const shift = each(LEAST_SIGNED - ZERO);
  const nine = each(LEAST_SIGNED + 9);
  let all = each(0);
  for (let index = 0; index <= length; index += LANES) {
    const lanes = lanesAt(index);
    const stops = v128.or(i8x16.eq(lanes, backslash), i8x16.le_u(v128.xor(lanes, swap), space));
    const blank = i8x16.eq(lanes, v128.swizzle(blanks, v128.and(lanes, lowBits)));
    store<u16>(index >>> 3, i8x16.bitmask(stops), STRING_STOPS);
    store<u16>(index >>> 3, ~i8x16.bitmask(blank), NOT_BLANK);
    store<u16>(index >>> 3, i8x16.bitmask(i8x16.gt_s(i8x16.add(lanes, shift), nine)), NOT_DIGIT);
    all = v128.or(all, lanes);
  }
  return i8x16.bitmask(all) == 0;
}

/** A map is named by a type of its size, which makes its address a constant in each use. */
type StringStops = u8;
type NotBlank = u16;
type NotDigit = u32;

function bitsAt<Map>(index: i32): u64 {
  const address = index >>> 3;
  if (sizeof<Map>() == sizeof<StringStops>()) {
    return load<u64>(address, STRING_STOPS) >>> (index & 7);
  }
  if (sizeof<Map>() == sizeof<NotBlank>()) return load<u64>(address, NOT_BLANK) >>> (index & 7);
  return load<u64>(address, NOT_DIGIT) >>> (index & 7);
}

/** The first index from `index` on whose bit is set. The zero after the window has it set in every map. */
function nextIn<Map>(index: i32): i32 {
  let bits = inline.always(bitsAt<Map>(index));
  if (bits == 0) {
    do bits = inline.always(bitsAt<Map>(index += BITS_PER_READ)); while (bits == 0);
  }
  return index + (ctz(bits) as i32);
}

/** The next quote, backslash or control character. */
export function nextStringStop(index: i32): i32 {
  return inline.always(nextIn<StringStops>(index));
}

export function nextNotBlank(index: i32): i32 {
  return inline.always(nextIn<NotBlank>(index));
}

export function digitsEnd(index: i32): i32 {
  return inline.always(nextIn<NotDigit>(index));
}
