/** Access to the registers, the levels and the window, and the characters of JSON. */

import { FLAGS, LEVEL_SIZE, LEVELS, VECTORS, WINDOW } from "../memory_map.ts";

export const LANES = 16;

export const TAB = 0x09;
export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const DOT = 0x2e;
export const SLASH = 0x2f;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;
export const LOWER_A = 0x61;
export const LOWER_B = 0x62;
export const LOWER_E = 0x65;
export const LOWER_F = 0x66;
export const LOWER_N = 0x6e;
export const LOWER_R = 0x72;
export const LOWER_T = 0x74;
export const LOWER_U = 0x75;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;
/** It also turns a bracket into a brace. */
export const LOWER_CASE_BIT = 0x20;

export function get(register: i32): i32 {
  return load<i32>(register << 2);
}

export function set(register: i32, value: i32): void {
  store<i32>(register << 2, value);
}

export function has(flag: i32): bool {
  return (get(FLAGS) & flag) != 0;
}

export function getAt(depth: i32, word: i32): i32 {
  return load<i32>(depth * LEVEL_SIZE + (word << 2), LEVELS);
}

export function setAt(depth: i32, word: i32, value: i32): void {
  store<i32>(depth * LEVEL_SIZE + (word << 2), value, LEVELS);
}

export function byteAt(index: i32): i32 {
  return load<u8>(index, WINDOW);
}

export function lanesAt(index: i32): v128 {
  return v128.load(index, WINDOW);
}

export function each(byte: i32): v128 {
  return v128.load((byte & 0xff) * LANES, VECTORS);
}

for (let byte = 0; byte <= 0xff; byte++) v128.store(byte * LANES, i8x16.splat(byte as i8), VECTORS);
