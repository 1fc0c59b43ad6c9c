/**
 * Text on its way between threads. A string is copied in one go, which stalls both sides, so a long one
 * crosses as UTF-8, whose buffer is handed over.
 */

import { isHighSurrogate } from "../text/chars.ts";
import { decodeUtf8, unfinishedUtf8, utf8Start } from "../text/decoder.ts";

export type Crossing = string | Uint8Array;

/** Text up to this length crosses as it is, and longer text is coded this much at a time. */
export const STEP_LENGTH = 1 << 16;
const MOST_BYTES_PER_UNIT = 3;
const encoder = new TextEncoder();

/** Yields between steps. Text that would not come back the same from bytes stays text. */
export function* toCrossing(text: string): Generator<void, Crossing> {
  if (text.length <= STEP_LENGTH) return text;
  // Pages that are never written take no memory.
  const bytes = new Uint8Array(MOST_BYTES_PER_UNIT * text.length);
  let length = 0;
  for (let start = 0, end; start < text.length; start = end) {
    end = start + STEP_LENGTH + Number(isHighSurrogate(text.charCodeAt(start + STEP_LENGTH - 1)));
    const piece = text.slice(start, end);
    if (!piece.isWellFormed?.()) return text;
    length += encoder.encodeInto(piece, bytes.subarray(length)).written;
    yield;
  }
  return utf8Start(bytes) === 0 ? bytes.subarray(0, length) : text;
}

/** The same at once, on a thread that may stall. */
export function crossingOf(text: string): Crossing {
  return text.length > STEP_LENGTH && text.isWellFormed?.() ? encoder.encode(text) : text;
}

export function* fromCrossing(crossing: Crossing): Generator<void, string> {
  if (typeof crossing === "string") return crossing;
  let text = "";
  for (let start = 0; start < crossing.length;) {
    const piece = crossing.subarray(start, start + STEP_LENGTH);
    const length = piece.length - unfinishedUtf8(piece);
    text += decodeUtf8(piece.subarray(0, length));
    start += length;
    yield;
  }
  return text;
}

export function buffersOf(...crossings: (Crossing | undefined)[]): ArrayBuffer[] {
  return crossings.flatMap((each) => typeof each === "object" ? [each.buffer as ArrayBuffer] : []);
}
