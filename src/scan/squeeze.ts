/**
 * Removes all whitespace between the tokens of valid JSON. Tokens are short, so the walker, which
 * branches on them, spends its time on wrong predictions. This looks each byte up in a table.
 */

import { BACKSLASH, isHighSurrogate, QUOTE, SPACE } from "../text/chars.ts";

/** A state is the shift that brings its own step to the low end of an entry of the table. */
const OUTSIDE = 0;
const IN_STRING = 8;
const ESCAPED = 16;
/** A step is the next state, and this bit if the byte stays. A shift ignores all but the state. */
const KEPT_BIT = 5;
const KEPT = 1 << KEPT_BIT;

function stepsOn(byte: number): number {
  const outside = (byte === QUOTE ? IN_STRING : OUTSIDE) | (byte > SPACE ? KEPT : 0);
  const inString = (byte === QUOTE ? OUTSIDE : byte === BACKSLASH ? ESCAPED : IN_STRING) | KEPT;
  return outside << OUTSIDE | inString << IN_STRING | (IN_STRING | KEPT) << ESCAPED;
}

const STEPS = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) => stepsOn(byte));

/** Text is taken in pieces this long, so that the buffer stays small and warm. */
const PIECE_LENGTH = 1 << 15;
const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
let buffer: { readonly bytes: Uint8Array; readonly words: DataView } | undefined;

/** The text must have no lone surrogates. */
export function squeezed(json: string): string {
  const bytes = buffer?.bytes ?? new Uint8Array(3 * PIECE_LENGTH);
  const { words } = buffer ??= { bytes, words: new DataView(bytes.buffer) };
  const squeezer = new Squeezer();
  let text = "";
  for (let start = 0, end; start < json.length; start = end) {
    end = start + PIECE_LENGTH -
      (isHighSurrogate(json.charCodeAt(start + PIECE_LENGTH - 1)) ? 1 : 0);
    const piece = json.slice(start, end);
    const { written } = encoder.encodeInto(piece, bytes);
    const kept = squeezer.squeeze(bytes, words, written);
    text += kept === written ? piece : decoder.decode(bytes.subarray(0, kept));
  }
  return text;
}

class Squeezer {
  #step = OUTSIDE;

  /** Moves the bytes that stay to the front, and tells how many. `words` views the same bytes. */
  squeeze(bytes: Uint8Array, words: DataView, length: number): number {
    const steps = STEPS;
    let step = this.#step;
    let written = 0;
    let read = 0;
    // Four bytes to a read is twice as fast on V8.
    for (; read + 4 <= length; read += 4) {
      const word = words.getInt32(read, true);
      step = steps[bytes[written] = word & 0xff] >> step;
      written += step >> KEPT_BIT & 1;
      step = steps[bytes[written] = word >> 8 & 0xff] >> step;
      written += step >> KEPT_BIT & 1;
      step = steps[bytes[written] = word >> 16 & 0xff] >> step;
      written += step >> KEPT_BIT & 1;
      step = steps[bytes[written] = word >>> 24] >> step;
      written += step >> KEPT_BIT & 1;
    }
    for (; read < length; read++) {
      step = steps[bytes[written] = bytes[read]] >> step;
      written += step >> KEPT_BIT & 1;
    }
    this.#step = step;
    return written;
  }
}
