/**
 * The grammar of valid JSON, over the window. It takes a child's key and first token together. A run
 * stops before the first child, comma or closer that does not fit, runs out or needs thought.
 */

import {
  CHECKS_REPEATS,
  CHILD,
  CHILD_START,
  CLOSER,
  COPY_FROM,
  DEEPEST,
  DEPTH,
  EXPECT,
  FLAGS,
  FLOOR,
  INDEX,
  IS_COPYING,
  LENGTH,
  MAX_DEPTH,
  MAX_STRING,
  OPENED_AT,
  ORIGIN,
  OUTPUT_BATCH,
  POSITION,
  ROUTE_DEPTH,
  SEPARATOR,
  STOPPED_AT,
  STRING_LENGTH,
  STRING_REST,
  WRITTEN,
} from "../memory_map.ts";
import {
  pausesAfter,
  takesComma,
  takesKey,
  takesNumber,
  takesOpener,
  takesRoot,
  takesString,
} from "./checks.ts";
import { beginKeys } from "./keys.ts";
import {
  byteAt,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  get,
  getAt,
  has,
  LOWER_CASE_BIT,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  set,
  setAt,
} from "./memory.ts";
import { copyUpTo, layOutColon, layOutGap } from "./output.ts";
import { beginValue, endValue } from "./route.ts";
import { colonEnd, literalEnd, numberEnd, stringEnd, whitespaceEnd } from "./tokens.ts";

export { mapWindow } from "./bitmaps.ts";
export { isUtf8, unitsBetween } from "./utf8.ts";

const LONGEST_ESCAPE = 6;
/** In place of a key's end. */
const NO_KEY = 0;

/** Tells whether it only paused, and so can go on in the same window. */
export function run(): bool {
  set(COPY_FROM, get(POSITION));
  const isPaused = get(EXPECT) == STRING_REST ? passStringRest() : pass();
  if (get(IS_COPYING)) copyUpTo(get(POSITION), get(POSITION));
  return isPaused;
}

function stop(position: i32, expect: i32, depth: i32, stoppedAt: i32): bool {
  set(POSITION, position);
  set(EXPECT, expect);
  set(DEPTH, depth);
  set(STOPPED_AT, stoppedAt);
  return false;
}

function pause(position: i32, expect: i32, depth: i32): bool {
  return !stop(position, expect, depth, position);
}

/** Tokens any deeper than this need nothing but the grammar. */
function depthToWatch(): i32 {
  if (get(IS_COPYING)) return DEEPEST;
  return get(ROUTE_DEPTH) >= 0 || get(FLAGS) == 0 ? get(ROUTE_DEPTH) : DEEPEST;
}

function pass(): bool {
  let watched = depthToWatch();
  let position = get(POSITION);
  let depth = get(DEPTH);
  let closer = getAt(depth, CLOSER);
  let isAfterValue = get(EXPECT) == SEPARATOR;

  while (true) {
    let first = inline.always(whitespaceEnd(position));

    if (isAfterValue) {
      if (byteAt(first) == closer) {
        if (depth == get(FLOOR)) return stop(position, SEPARATOR, depth, first);
        closer = getAt(--depth, CLOSER);
        if (depth <= watched) {
          inline.always(noteCloser(position, first, depth));
          if (get(WRITTEN) >= OUTPUT_BATCH) return pause(first + 1, SEPARATOR, depth);
          watched = inline.always(depthToWatch());
        }
        position = first + 1;
        continue;
      }
      if (depth == 0) {
        if (!inline.always(takesRoot(position, first))) {
          return stop(position, SEPARATOR, depth, first);
        }
      } else {
        if (byteAt(first) != COMMA) return stop(position, SEPARATOR, depth, first);
        if (depth <= watched) {
          if (!inline.always(takesComma(first, depth, closer))) {
            return stop(position, SEPARATOR, depth, first);
          }
          if (first > position && get(IS_COPYING)) inline.always(copyUpTo(position, first));
          if (inline.always(pausesAfter(first, depth))) return pause(first + 1, CHILD, depth);
        }
        position = first + 1;
        first = inline.always(whitespaceEnd(position));
      }
    }

    let start = first;
    let keyEnd = NO_KEY;
    if (closer == CLOSE_BRACE) {
      if (byteAt(first) != QUOTE) return stop(position, CHILD, depth, first);
      keyEnd = inline.always(stringEnd(first + 1));
      if (keyEnd < 0) return stop(position, CHILD, depth, ~keyEnd);
      start = inline.always(colonEnd(keyEnd));
      if (start < 0) return stop(position, CHILD, depth, ~start);
    }

    const byte = byteAt(start);
    let end = start + 1;
    isAfterValue = true;
    if (byte == QUOTE) {
      end = inline.always(stringEnd(end));
      if (end < 0) return stopInString(position, first, keyEnd, start, ~end, depth);
      if (depth <= watched && !inline.always(takesString(start, end))) {
        return stop(position, CHILD, depth, start);
      }
    } else if (byte < COLON) {
      end = inline.always(numberEnd(start));
      // At the window's end, it may yet grow.
      if ((end as u32) >= (get(LENGTH) as u32)) {
        return stop(position, CHILD, depth, end < 0 ? ~end : end);
      }
      if (depth <= watched && !inline.always(takesNumber(start, end))) {
        return stop(position, CHILD, depth, start);
      }
    } else if ((byte | LOWER_CASE_BIT) == OPEN_BRACE) {
      if (depth >= get(MAX_DEPTH)) return stop(position, CHILD, depth, start);
      if (depth <= watched && !inline.always(takesOpener(start, depth))) {
        return stop(position, CHILD, depth, start);
      }
      // An empty container is one token.
      const next = inline.always(whitespaceEnd(end));
      if (next == get(LENGTH)) return stop(position, CHILD, depth, next);
      if (byteAt(next) == closerFor(byte)) end = next + 1;
      else isAfterValue = false;
    } else {
      end = inline.always(literalEnd(start));
      if (end < 0) return stop(position, CHILD, depth, ~end);
    }

    if (depth <= watched) {
      if (get(WRITTEN) >= OUTPUT_BATCH) return pause(position, CHILD, depth);
      if (keyEnd != NO_KEY && !inline.always(takesKey(first, keyEnd, depth))) {
        return stop(position, CHILD, depth, first);
      }
      inline.always(noteChild(position, first, keyEnd, start, depth, !isAfterValue));
      if (isAfterValue) inline.always(noteWholeValue(start, end, depth));
      else inline.always(noteOpener(start, depth + 1));
      watched = inline.always(depthToWatch());
    }
    if (!isAfterValue) setAt(++depth, CLOSER, closer = closerFor(byte));
    position = end;
  }
}

function closerFor(opener: i32): i32 {
  return opener + (CLOSE_BRACKET - OPEN_BRACKET);
}

/** A child begins at `first` after a gap, and its value at `start`. */
function noteChild(gap: i32, first: i32, keyEnd: i32, start: i32, depth: i32, opens: bool): void {
  if (get(IS_COPYING)) {
    inline.always(layOutGap(gap, first, depth, depth > 0));
    if (keyEnd != NO_KEY) inline.always(layOutColon(keyEnd, start));
  } else if (depth == get(ROUTE_DEPTH)) {
    inline.always(beginValue(first + 1, keyEnd - 1, start, depth, opens));
  }
}

function noteWholeValue(start: i32, end: i32, depth: i32): void {
  if (!get(IS_COPYING)) return;
  const hasBlankInside = (byteAt(start) | LOWER_CASE_BIT) == OPEN_BRACE && end > start + 2;
  if (hasBlankInside) inline.always(copyUpTo(start + 1, end - 1));
  if (depth == get(ROUTE_DEPTH)) inline.always(endValue(end, depth));
}

function noteOpener(start: i32, depth: i32): void {
  setAt(depth, INDEX, 0);
  setAt(depth, OPENED_AT, get(ORIGIN) + start);
  setAt(depth, CHILD_START, get(ORIGIN) + start + 1);
  if (has(CHECKS_REPEATS)) inline.always(beginKeys(depth));
}

/** `depth` is what it leaves. */
function noteCloser(gap: i32, closer: i32, depth: i32): void {
  if (get(IS_COPYING)) inline.always(layOutGap(gap, closer, depth, true));
  if (depth <= get(ROUTE_DEPTH)) inline.always(endValue(closer + 1, depth));
}

/** A string value that fills the window is passed in pieces. Any other is left for the next window. */
function stopInString(gap: i32, first: i32, keyEnd: i32, start: i32, end: i32, depth: i32): bool {
  if (gap > 0 || end + LONGEST_ESCAPE <= get(LENGTH)) return stop(gap, CHILD, depth, end);
  const isTaken = takesString(start, end + 1) &&
    (keyEnd == NO_KEY || takesKey(first, keyEnd, depth));
  if (!isTaken) return stop(gap, CHILD, depth, first);
  noteChild(gap, first, keyEnd, start, depth, false);
  setAt(depth + 1, OPENED_AT, get(ORIGIN) + start);
  set(STRING_LENGTH, end - start - 1);
  return stop(end, STRING_REST, depth, end);
}

/** It pauses where the string ends. */
function passStringRest(): bool {
  const from = get(POSITION);
  const depth = get(DEPTH);
  const end = stringEnd(from);
  const bodyEnd = end < 0 ? ~end : end - 1;
  if (bodyEnd - from > get(MAX_STRING) - get(STRING_LENGTH)) {
    return stop(from, STRING_REST, depth, from);
  }
  set(STRING_LENGTH, get(STRING_LENGTH) + bodyEnd - from);
  if (end < 0) return stop(bodyEnd, STRING_REST, depth, bodyEnd);
  if (depth == get(ROUTE_DEPTH)) endValue(end, depth);
  return pause(end, SEPARATOR, depth);
}
