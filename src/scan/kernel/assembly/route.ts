/** Follows a path to its records, and has each copied to the output. */

import {
  ANY_KEY,
  CLOSER,
  COPY_FROM,
  INDEX,
  IS_COPYING,
  LAST_RECORD_END,
  ROUTE_DEPTH,
  ROUTE_LENGTH,
  STEP_INDEX,
  STEP_KEY,
  STEP_KEY_LENGTH,
  STEP_SIZE,
  STEPS,
  TERMINATOR,
} from "../memory_map.ts";
import { byteAt, CLOSE_BRACKET, get, getAt, set } from "./memory.ts";
import { appendByte, copyUpTo } from "./output.ts";

/** Whether a child of the last container on the route leads on. Its key, if any, has no escapes. */
function leadsOn(keyStart: i32, keyEnd: i32, depth: i32): bool {
  if (depth == 0) return true;
  const step = STEPS + (depth - 1) * STEP_SIZE;
  const length = load<i32>(step + 4 * STEP_KEY_LENGTH);
  if (length == ANY_KEY) return true;
  if (getAt(depth, CLOSER) == CLOSE_BRACKET) {
    return load<i32>(step + 4 * STEP_INDEX) == getAt(depth, INDEX);
  }
  if (length != keyEnd - keyStart) return false;
  for (let index = 0; index < length; index++) {
    if (load<u8>(step + index, STEP_KEY) != byteAt(keyStart + index)) return false;
  }
  return true;
}

/** For a value that starts in the last container on the route. */
export function beginValue(keyStart: i32, keyEnd: i32, start: i32, depth: i32, opens: bool): void {
  if (!inline.always(leadsOn(keyStart, keyEnd, depth))) return;
  if (depth == get(ROUTE_LENGTH)) {
    set(IS_COPYING, 1);
    set(COPY_FROM, start);
  } else if (opens) set(ROUTE_DEPTH, depth + 1);
}

/** For a value that ends in a container on the route. */
export function endValue(end: i32, depth: i32): void {
  set(ROUTE_DEPTH, depth);
  if (!get(IS_COPYING)) return;
  inline.always(copyUpTo(end, end));
  appendByte(get(TERMINATOR));
  set(IS_COPYING, 0);
  set(LAST_RECORD_END, end);
}
