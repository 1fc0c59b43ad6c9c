/** Lays valid JSON text out anew, without touching a digit or an escape. */

import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  isHighSurrogate,
  LINE_FEED,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} from "../text/chars.ts";
import { escapeAsAsked, unicodeEscape } from "./escape.ts";
import { indentText, type LayoutOptions } from "./options.ts";
import { withSortedKeys } from "./sort_keys.ts";
import { Squeezer } from "./squeeze.ts";

/** Text is taken in pieces this long, so that the buffers stay small and warm. */
const PIECE_LENGTH = 1 << 15;
const MOST_BYTES_PER_UNIT = 3;
const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
let input: Uint8Array | undefined;
let inputWords: DataView | undefined;
let output = new Uint8Array(0);

/** All of a text, laid out. */
export function layOut(json: string, options: LayoutOptions, hasOneRoot: boolean = true): string {
  if (options.sortKeys) json = withSortedKeys(new Layout({}, hasOneRoot).write(json));
  return new Layout(options, hasOneRoot).write(json);
}

/** Takes the text in pieces. It works on bytes, which are far quicker to move one by one. */
export class Layout {
  /** How many containers are open. */
  depth = 0;
  readonly #options: LayoutOptions;
  readonly #indent: string;
  /** Where no line will ever start, this does the work faster. */
  readonly #squeezer: Squeezer | undefined;
  #inString = false;
  #isEscaped = false;
  /** The next token starts a line: it is the first in its container, or follows a comma. */
  #owesLine = false;
  #isEmpty = false;
  #hasRoot = false;
  #rootHasEnded = false;
  #halfPair = "";

  constructor(options: LayoutOptions, hasOneRoot: boolean = false) {
    this.#options = options;
    this.#indent = indentText(options.indent);
    this.#squeezer = hasOneRoot && this.#indent === "" ? new Squeezer() : undefined;
  }

  write(json: string): string {
    let text = "";
    for (let start = 0; start < json.length; start += PIECE_LENGTH) {
      let piece = this.#halfPair + json.slice(start, start + PIECE_LENGTH);
      this.#halfPair = isHighSurrogate(piece.charCodeAt(piece.length - 1)) ? piece.slice(-1) : "";
      if (this.#halfPair !== "") piece = piece.slice(0, -1);
      text += this.#layPiece(piece);
    }
    return escapeAsAsked(text, this.#options);
  }

  #layPiece(piece: string): string {
    input ??= new Uint8Array((PIECE_LENGTH + 1) * 2 * MOST_BYTES_PER_UNIT);
    // UTF-8 has no lone surrogates, but an escape says the same.
    if (!piece.isWellFormed?.()) piece = piece.replace(/\p{Cs}/gu, unicodeEscape);
    const { written } = encoder.encodeInto(piece, input);
    if (this.#squeezer === undefined) {
      const length = this.#layBytes(input, written);
      return decoder.decode(output.subarray(0, length));
    }
    const kept = this.#squeezer.squeeze(input, inputWords ??= new DataView(input.buffer), written);
    return kept === written ? piece : decoder.decode(input.subarray(0, kept));
  }

  #layBytes(bytes: Uint8Array, length: number): number {
    const indents = this.#indent.length > 0;
    let out = reserve(2 * length, 0);
    let written = 0;
    for (let read = 0; read < length;) {
      if (this.#inString) {
        if (this.#isEscaped) out[written++] = bytes[read++];
        let byte = 0;
        while (
          read < length && (byte = out[written++] = bytes[read++]) !== QUOTE && byte !== BACKSLASH
        );
        this.#isEscaped = byte === BACKSLASH;
        this.#inString = byte !== QUOTE;
        continue;
      }
      const byte = bytes[read++];
      if (byte <= SPACE) {
        if (this.depth === 0) this.#rootHasEnded = this.#hasRoot;
        while (read < length && bytes[read] <= SPACE) read++;
        continue;
      }
      const closes = byte === CLOSE_BRACE || byte === CLOSE_BRACKET;
      if (closes) this.depth--;
      if (this.#rootHasEnded || (indents && (closes ? !this.#isEmpty : this.#owesLine))) {
        out = reserve(
          written + this.depth * this.#indent.length + 2 * (length - read + 2),
          written,
        );
        written = this.#startLine(out, written);
      }
      out[written++] = byte;
      this.#isEmpty = byte === OPEN_BRACE || byte === OPEN_BRACKET;
      this.#owesLine = this.#isEmpty || byte === COMMA;
      this.#hasRoot = true;
      this.#rootHasEnded = closes && this.depth === 0;
      if (this.#isEmpty) this.depth++;
      else if (byte === QUOTE) this.#inString = true;
      else if (byte === COLON && indents) out[written++] = SPACE;
    }
    return written;
  }

  #startLine(out: Uint8Array, written: number): number {
    const indent = this.#indent;
    out[written++] = LINE_FEED;
    for (let level = 0; level < this.depth; level++) {
      for (let index = 0; index < indent.length; index++) out[written++] = indent.charCodeAt(index);
    }
    return written;
  }
}

/** The output buffer, with room for `size` bytes and its first `kept` as they were. */
function reserve(size: number, kept: number): Uint8Array {
  if (size <= output.length) return output;
  const larger = new Uint8Array(2 * size);
  larger.set(output.subarray(0, kept));
  return output = larger;
}
