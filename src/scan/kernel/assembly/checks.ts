/** What the caller may ask a run to look out for, beyond the grammar. */

import {
  CHECKS_INTEGERS,
  CHECKS_KEYS,
  CHILD_START,
  COMMA_BEFORE,
  INDEX,
  LAST_COMMA,
  LENGTH,
  MAX_ITEMS,
  MAX_KEYS,
  MAX_NUMBER,
  MAX_STRING,
  MAY_BE_LINE,
  MAY_PAUSE,
  ORIGIN,
  PAUSE_FROM,
  ROUTE_DEPTH,
  TAKES_LINES,
  WATCHES_LINES,
} from "../memory_map.ts";
import { digitsEnd } from "./bitmaps.ts";
import { admitsKey } from "./keys.ts";
import { byteAt, CLOSE_BRACE, get, getAt, has, LINE_FEED, MINUS, set, setAt } from "./memory.ts";

const SHORTEST_BIG_INTEGER = 16;
const QUOTES = 2;

/** The key is written from `start` to `end`. A route can only be compared with one that has no escapes. */
export function takesKey(start: i32, end: i32, depth: i32): bool {
  if (!has(CHECKS_KEYS) && depth != get(ROUTE_DEPTH)) return true;
  return inline.always(admitsKey(start + 1, end - 1, depth));
}

export function takesString(start: i32, end: i32): bool {
  return end - start - QUOTES <= get(MAX_STRING);
}

export function takesNumber(start: i32, end: i32): bool {
  if (end - start > get(MAX_NUMBER)) return false;
  if (end - start < SHORTEST_BIG_INTEGER || !has(CHECKS_INTEGERS)) return true;
  return inline.always(digitsEnd(start + i32(byteAt(start) == MINUS))) != end;
}

/** An opener that starts a line may start the next record, after one that was cut off. */
export function takesOpener(start: i32, depth: i32): bool {
  if (!get(MAY_BE_LINE) || depth == 0 || start == 0) return true;
  return byteAt(start - 1) != LINE_FEED;
}

/** Counts one more child after a comma, unless that is one too many. */
export function takesComma(comma: i32, depth: i32, closer: i32): bool {
  const index = getAt(depth, INDEX) + 1;
  if (index >= get(closer == CLOSE_BRACE ? MAX_KEYS : MAX_ITEMS)) return false;
  setAt(depth, INDEX, index);
  setAt(depth, CHILD_START, get(ORIGIN) + comma + 1);
  return true;
}

/** With a route, only a comma on it will do. */
export function pausesAfter(comma: i32, depth: i32): bool {
  if (!has(MAY_PAUSE) || (depth as u32) > (get(ROUTE_DEPTH) as u32)) return false;
  set(COMMA_BEFORE, get(LAST_COMMA));
  set(LAST_COMMA, comma);
  return comma >= get(PAUSE_FROM);
}

/** Begins another root at `start`, if a line feed stands in the gap before it. */
export function takesRoot(gap: i32, start: i32): bool {
  if (!has(TAKES_LINES) || start == get(LENGTH)) return false;
  while (gap < start && byteAt(gap) != LINE_FEED) gap++;
  if (gap == start) return false;
  setAt(0, CHILD_START, get(ORIGIN) + start);
  set(MAY_BE_LINE, i32(has(WATCHES_LINES)));
  return true;
}
