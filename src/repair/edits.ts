/** Changes to the input, and the text that results from them. */

import { LAST_ASCII, QUOTE } from "../text/chars.ts";
import { decodeUtf8 } from "../text/decoder.ts";
import type { RepairKind } from "./report.ts";

export const GUESS = true;
export const CERTAIN = false;

/**
 * In place of an edit's text: the token as it is, between double quotes. A JavaScript literal needs
 * this for nearly every token, and building each string would double the time of its repair.
 */
export const IN_QUOTES = undefined;

/** A change to the input that has not been emitted yet. */
export interface Edit {
  readonly kind: RepairKind;
  readonly from: number;
  readonly to: number;
  readonly inserted: string | typeof IN_QUOTES;
  readonly guess: boolean;
}

/** How many characters at each end of an `IN_QUOTES` edit are quotes to drop. */
function oldQuotes(edit: Edit): number {
  return edit.kind === "unquoted-key" ? 0 : 1;
}

/** The text that an edit puts in the place of `removed`. */
export function insertedText(edit: Edit, removed: string): string {
  return edit.inserted ?? `"${oldQuotes(edit) === 0 ? removed : removed.slice(1, -1)}"`;
}

/** Applies edits, which are in text order, to a text whose first character is at `base`. */
export function applyEdits(text: string, edits: readonly Edit[], base: number = 0): string {
  const isDense = edits.length >= FEWEST_DENSE && edits.length * WIDEST_SPACING > text.length;
  return (isDense ? applyToAscii(text, edits, base) : undefined) ?? applyToText(text, edits, base);
}

function applyToText(text: string, edits: readonly Edit[], base: number): string {
  let output = "";
  let copied = 0;
  for (const edit of edits) {
    const from = edit.from - base;
    const to = edit.to - base;
    output += text.slice(copied, from) +
      (edit.inserted ?? insertedText(edit, text.slice(from, to)));
    copied = to;
  }
  return output + text.slice(copied);
}

const FEWEST_DENSE = 12;
const WIDEST_SPACING = 48;
const KEPT_BUFFER = 1 << 19;
/** Jest's jsdom has none. */
const encoder = typeof TextEncoder === "function" ? new TextEncoder() : undefined;
let keptBuffer: Uint8Array | undefined;

/**
 * Where edits are close together, moving bytes beats joining many short strings. The text is put at
 * the far end of one buffer and the output grows from its start, so the two never meet.
 */
function applyToAscii(text: string, edits: readonly Edit[], base: number): string | undefined {
  if (encoder === undefined) return undefined;
  let start = 0;
  for (const { inserted } of edits) start += inserted === IN_QUOTES ? 2 : inserted.length;
  const size = start + text.length;
  const bytes = size > KEPT_BUFFER
    ? new Uint8Array(size)
    : keptBuffer ??= new Uint8Array(KEPT_BUFFER);
  if (encoder.encodeInto(text, bytes.subarray(start, size)).read < text.length) return undefined;

  const shift = start - base;
  let read = start;
  let written = 0;
  for (const edit of edits) {
    const { inserted } = edit;
    for (const end = edit.from + shift; read < end;) bytes[written++] = bytes[read++];
    if (inserted === IN_QUOTES) {
      const quotes = oldQuotes(edit);
      bytes[written++] = QUOTE;
      read += quotes;
      for (const end = edit.to + shift - quotes; read < end;) bytes[written++] = bytes[read++];
      bytes[written++] = QUOTE;
    } else if (inserted !== "") {
      for (let index = 0; index < inserted.length; index++) {
        const code = inserted.charCodeAt(index);
        if (code > LAST_ASCII) return undefined;
        bytes[written++] = code;
      }
    }
    read = edit.to + shift;
  }
  bytes.copyWithin(written, read, size);
  return decodeUtf8(bytes.subarray(0, written + size - read));
}
