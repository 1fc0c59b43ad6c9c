/** Copies tokens to the output. Those with nothing between them go in one stretch. */

import { COPY_FROM, INDENT_LENGTH, LINE_START, OUTPUT, WINDOW, WRITTEN } from "../memory_map.ts";
import { COLON, get, LANES, set, SPACE } from "./memory.ts";

function append(address: i32, length: i32): void {
  const target = get(WRITTEN);
  v128.store(target, v128.load(address), OUTPUT);
  for (let done = LANES; done < length; done += LANES) {
    v128.store(target + done, v128.load(address + done), OUTPUT);
  }
  set(WRITTEN, target + length);
}

export function appendByte(byte: i32): void {
  store<u8>(get(WRITTEN), byte, OUTPUT);
  set(WRITTEN, get(WRITTEN) + 1);
}

/** Writes what is due before `end`, and leaves out all from there to `next`. */
export function copyUpTo(end: i32, next: i32): void {
  inline.always(append(WINDOW + get(COPY_FROM), end - get(COPY_FROM)));
  set(COPY_FROM, next);
}

/** Lays out the whitespace between two indexes, before a child or a closer that stands at `depth`. */
export function layOutGap(start: i32, end: i32, depth: i32, breaksLine: bool): void {
  const indent = breaksLine ? get(INDENT_LENGTH) : 0;
  if (start == end && indent == 0) return;
  inline.always(copyUpTo(start, end));
  if (indent > 0) inline.always(append(LINE_START, 1 + indent * depth));
}

/** Lays out what stands between a key and its value. */
export function layOutColon(keyEnd: i32, valueStart: i32): void {
  const isSpaced = get(INDENT_LENGTH) > 0;
  if (valueStart == keyEnd + 1 && !isSpaced) return;
  inline.always(copyUpTo(keyEnd, valueStart));
  store<u16>(get(WRITTEN), COLON | SPACE << 8, OUTPUT);
  set(WRITTEN, get(WRITTEN) + 1 + i32(isSpaced));
}
