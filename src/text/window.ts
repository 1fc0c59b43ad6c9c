import type { JsonError } from "../errors.ts";
import { END, LINE_FEED } from "./chars.ts";
import { SNIPPET_REACH, snippetOf } from "./display.ts";
import { Fault, type Place } from "./fault.ts";
import { Shelf } from "./shelf.ts";
import { STARVED, Text } from "./text.ts";

/** A token shorter than this is simply read again with each chunk. */
const SHORT_TOKEN = 256;
/** A longer one is read again only when it has grown by this share, which keeps time linear. */
const REGROWTH = 1 / 8;

/**
 * The input as it arrives.
 *
 * Reading happens in a flat window. Text that is behind the reader but may still be needed waits
 * on a shelf, so that appending to the window never copies a long token again.
 */
export class TextWindow extends Text {
  /** The window. */
  text = "";
  /** The offset of the window's first character. */
  base: number;
  /** Whether the input is all here. */
  ended = false;
  /** Whether snippets show text past a fault. In a stream, that would depend on the chunking. */
  showsAhead = false;

  /** The UTF-8 that a text which is all there was decoded from, if that is at hand. */
  bytes: Uint8Array | undefined = undefined;

  #shelf: Shelf | undefined;
  #retryAt = 0;
  /** Lines are counted lazily, and only once. These describe the offset counted up to. */
  #countedTo: number;
  #line: number;
  #lineStart: number;
  /** The start of the line that the oldest text still held is part of. */
  #oldestLineStart: number;

  /** It may hold only the rest of an input, from the start of a line on. */
  constructor(offset: number = 0, line: number = 1) {
    super();
    this.base =
      this.#countedTo =
      this.#lineStart =
      this.#oldestLineStart =
        offset;
    this.#line = line;
  }

  /** A text that is all there. */
  static of(text: string, offset: number = 0): TextWindow {
    const window = new TextWindow(offset);
    window.text = text;
    window.ended = window.showsAhead = true;
    return window;
  }

  /** The offset just past what has arrived. */
  get end(): number {
    return this.base + this.text.length;
  }

  /** The offset of the oldest text still held. */
  get start(): number {
    return this.#shelf?.start ?? this.base;
  }

  /** Takes more input, and tells whether it is worth reading on. */
  append(chunk: string): boolean {
    this.text += chunk;
    return this.end >= this.#retryAt;
  }

  at(offset: number): number {
    const index = offset - this.base;
    return index >= 0 && index < this.text.length
      ? this.text.charCodeAt(index)
      : this.#outsideWindow(offset);
  }

  slice(from: number, to: number): string {
    const { base } = this;
    if (from >= base) return this.text.slice(from - base, Math.max(to - base, 0));
    return (this.#shelf?.slice(from, to) ?? "") + this.text.slice(0, Math.max(to - base, 0));
  }

  /** Makes the window start no later than `offset`. */
  reach(offset: number): void {
    if (offset >= this.base || this.#shelf === undefined) return;
    this.text = this.#shelf.takeFrom(offset) + this.text;
    this.base = this.#shelf.end;
  }

  /** Says that the next attempt has to repeat work worth so many characters. */
  putOff(repeated: number): void {
    if (repeated >= SHORT_TOKEN) {
      this.#retryAt = Math.max(this.#retryAt, this.end + repeated * REGROWTH);
    }
  }

  /** Moves the window up to where the reader waits. Earlier text stays readable, at a price. */
  waitAt(offset: number): void {
    this.putOff(this.end - offset);
    const count = offset - this.base;
    if (count <= 0) return;
    (this.#shelf ??= new Shelf(this.base)).add(this.text.slice(0, count));
    this.text = this.text.slice(count);
    this.base = offset;
  }

  /** Forgets the text before `offset`. */
  release(offset: number): void {
    if (offset <= this.start) return;
    this.lineOf(offset);
    this.#oldestLineStart = this.#lineStart;
    if (offset <= this.base) this.#shelf!.dropBefore(offset);
    else {
      this.#shelf = undefined;
      this.text = this.text.slice(offset - this.base);
      this.base = offset;
    }
  }

  lineOf(offset: number): number {
    // In two steps, the shelf and the window need not be joined.
    if (this.#countedTo < this.base && this.base < offset) this.lineOf(this.base);
    const from = Math.min(offset, this.#countedTo);
    const between = this.slice(from, Math.max(offset, this.#countedTo));
    let count = 0;
    let last = -1;
    for (let at = between.indexOf("\n"); at >= 0; at = between.indexOf("\n", at + 1)) {
      count++;
      last = at;
    }
    if (count > 0 && offset > from) {
      this.#line += count;
      this.#lineStart = from + last + 1;
    } else if (count > 0) {
      let start = offset;
      while (start > this.start && this.at(start - 1) !== LINE_FEED) start--;
      this.#line -= count;
      this.#lineStart = start > this.start ? start : this.#oldestLineStart;
    }
    this.#countedTo = offset;
    return this.#line;
  }

  /** Whether no line feed stands between two offsets, of which the first may be long released. */
  isOneLine(from: number, to: number): boolean {
    this.lineOf(to);
    return this.#lineStart <= from;
  }

  placeOf(offset: number): Place {
    const line = this.lineOf(offset);
    return { offset, line, column: offset - this.#lineStart + 1 };
  }

  /** The error for a fault in this text. Its snippet shows nothing from `visibleTo` on. */
  errorFor(fault: Fault, visibleTo?: number): JsonError {
    const { offset } = fault;
    if (offset === undefined) return fault.toError();
    const reach = offset + (this.showsAhead || visibleTo !== undefined ? SNIPPET_REACH : 1);
    const after = this.slice(offset, Math.min(visibleTo ?? reach, reach));
    const snippet = snippetOf(this.slice(offset - SNIPPET_REACH, offset), after);
    const { line, column } = this.placeOf(offset);
    return fault.toError({ offset, line, column, snippet });
  }

  /** What a caller should see of something that was thrown while this text was read. */
  placed(thrown: unknown): unknown {
    return thrown instanceof Fault ? this.errorFor(thrown) : thrown;
  }

  #outsideWindow(offset: number): number {
    if (offset >= this.end) {
      if (this.ended) return END;
      throw STARVED;
    }
    return offset < this.start ? END : this.#shelf!.at(offset);
  }
}
