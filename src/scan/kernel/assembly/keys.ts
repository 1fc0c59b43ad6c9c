/** Tells the keys that a guard need not look at. To stop at one too many only costs time. */

import {
  CHECKS_REPEATS,
  FILTER,
  FIRST_HASH,
  HASH_END,
  HASHES,
  MAX_STRING,
  MOST_HASHES,
  WINDOW,
} from "../memory_map.ts";
import { BACKSLASH, each, get, getAt, has, LANES, lanesAt, setAt } from "./memory.ts";

/** The first eight letters of `__proto__` and of `prototype`, as little-endian words. */
const PROTO: i64 = 0x5f6f746f72705f5f;
const PROTOTYPE: i64 = 0x7079746f746f7270;
const UNSAFE_LENGTH = 9;
/** An odd number whose bits are well mixed. */
const MIXER: i64 = 0x2545f4914f6cdd1d;

/** The key's text lies between `start` and `end`, without its quotes. */
export function admitsKey(start: i32, end: i32, depth: i32): bool {
  const length = end - start;
  if (length > get(MAX_STRING) || inline.always(hasEscape(start, end))) return false;
  const head = load<i64>(start, WINDOW);
  if (length == UNSAFE_LENGTH && (head == PROTO || head == PROTOTYPE)) return false;
  return !has(CHECKS_REPEATS) || inline.always(isNew(inline.always(hashOf(start, end)), depth));
}

function hasEscape(start: i32, end: i32): bool {
  for (let index = start; index < end; index += LANES) {
    const backslashes = i8x16.bitmask(i8x16.eq(lanesAt(index), each(BACKSLASH)));
    if (backslashes != 0) return index + ctz(backslashes) < end;
  }
  return false;
}

function hashOf(start: i32, end: i32): i32 {
  let hash: i64 = end - start;
  let index = start;
  for (; index + 8 <= end; index += 8) {
    hash = rotl<i64>((hash ^ load<i64>(index, WINDOW)) * MIXER, 29);
  }
  const rest = load<i64>(index, WINDOW) & (((1 as i64) << (8 * (end - index))) - 1);
  return (((hash ^ rest) * MIXER) >>> 32) as i32;
}

/** The hashes of all open objects lie on one stack. */
export function beginKeys(depth: i32): void {
  const start = getAt(depth - 1, HASH_END);
  setAt(depth, FIRST_HASH, start);
  setAt(depth, HASH_END, start);
  setAt(depth, FILTER, 0);
  setAt(depth, FILTER + 1, 0);
}

/** Adds a hash to those of the open object, unless it is there, or there is no more room. */
function isNew(hash: i32, depth: i32): bool {
  const end = getAt(depth, HASH_END);
  const word = FILTER + (hash >>> 31);
  const bit = 1 << (hash >>> 26);
  if (end == MOST_HASHES) return false;
  store<i32>(end << 2, hash, HASHES);
  if (getAt(depth, word) & bit) {
    // The hash itself, at the end, stops the search.
    for (let index = getAt(depth, FIRST_HASH);; index += 4) {
      const same = i32x4.bitmask(i32x4.eq(v128.load(index << 2, HASHES), i32x4.splat(hash)));
      if (same == 0) continue;
      if (index + ctz(same) < end) return false;
      break;
    }
  }
  setAt(depth, word, getAt(depth, word) | bit);
  setAt(depth, HASH_END, end + 1);
  return true;
}
