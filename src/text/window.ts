import { JsonError, type JsonErrorCode } from "../errors.ts";
import { formatPath, type Path } from "../path.ts";
import { END, isHighSurrogate, isLineBreak } from "./chars.ts";
import { SNIPPET_REACH, snippetOf } from "./display.ts";

/**
 * Thrown by a read past the text that has arrived. The scanner catches it and repeats the step
 * when there is more, so a step must do all its reading before it changes anything.
 */
export const STARVED: unique symbol = Symbol("starved");

export interface Place {
  readonly offset: number;
  readonly line: number;
  readonly column: number;
  readonly snippet?: string;
}

/** Each placed error's message without its place, for when the place changes. */
const causes = new WeakMap<JsonError, string>();

export function causeOf(error: JsonError): string {
  return causes.get(error) ?? error.message;
}

/** An error that names its place. `cause` is a sentence without its full stop. */
export function placedError(
  place: Place,
  code: JsonErrorCode,
  cause: string,
  path?: Path,
): JsonError {
  const within = path?.length ? ` in ${formatPath(path)}` : "";
  const message = `${cause} at line ${place.line}, column ${place.column}${within}`;
  const error = new JsonError(code, message, { ...place, path });
  causes.set(error, cause);
  return error;
}

/**
 * The input as it arrives, addressed by offsets from its very start.
 *
 * Reading happens in a flat window. Text that is behind the reader but may still be needed waits
 * on a shelf, so that appending to the window never copies a long token again.
 */
export class TextWindow {
  /** The window. */
  text = "";
  /** The offset of the window's first character. */
  base = 0;
  /** Whether the input is all here. */
  ended = false;
  /** Whether snippets show text past a fault. In a stream, that would depend on the chunking. */
  showsAhead = false;

  #shelf = "";
  /** Lines are counted lazily, and only once. These describe the offset counted up to. */
  #countedTo = 0;
  #line = 1;
  #lineStart = 0;
  /** The start of the line that the oldest text still held is part of. */
  #oldestLineStart = 0;

  /** A source whose text is all there. */
  static of(text: string): TextWindow {
    const source = new TextWindow();
    source.text = text;
    source.ended = source.showsAhead = true;
    return source;
  }

  /** A source for the rest of an input, from the start of a line on. */
  static startingAt(offset: number, line: number): TextWindow {
    const source = new TextWindow();
    source.base =
      source.#countedTo =
      source.#lineStart =
      source.#oldestLineStart =
        offset;
    source.#line = line;
    return source;
  }

  /** The offset just past what has arrived. */
  get end(): number {
    return this.base + this.text.length;
  }

  /** The offset of the oldest text still held. */
  get start(): number {
    return this.base - this.#shelf.length;
  }

  append(chunk: string): void {
    this.text += chunk;
  }

  /** The code unit at `offset`, or `END` outside the input. */
  at(offset: number): number {
    const index = offset - this.base;
    return index >= 0 && index < this.text.length
      ? this.text.charCodeAt(index)
      : this.#outsideWindow(offset);
  }

  /** Makes the window start no later than `offset`. */
  reach(offset: number): void {
    if (offset >= this.base) return;
    this.text = this.#shelf + this.text;
    this.base -= this.#shelf.length;
    this.#shelf = "";
  }

  /** Text that has arrived and has not been released. */
  slice(from: number, to: number): string {
    const { base } = this;
    if (from >= base) return this.text.slice(from - base, Math.max(to - base, 0));
    const { start } = this;
    return this.#shelf.slice(Math.max(from - start, 0), Math.max(to - start, 0)) +
      this.text.slice(0, Math.max(to - base, 0));
  }

  /** The rest of the line, up to `limit` characters or the first of `stops`. */
  restOfLine(from: number, limit: number, stops: string = ""): string {
    let to = from;
    for (; to < from + limit; to++) {
      const code = this.at(to);
      if (code === END || isLineBreak(code) || stops.includes(String.fromCharCode(code))) break;
    }
    return this.slice(from, to);
  }

  startsWith(prefix: string, offset: number): boolean {
    for (let i = 0; i < prefix.length; i++) {
      if (this.at(offset + i) !== prefix.charCodeAt(i)) return false;
    }
    return true;
  }

  /** Moves the window's start up to `offset`. Earlier text stays readable, at a price. */
  shelve(offset: number): void {
    const count = offset - this.base;
    if (count <= 0) return;
    this.#shelf += this.text.slice(0, count);
    this.text = this.text.slice(count);
    this.base = offset;
  }

  /** Forgets the text before `offset`. */
  release(offset: number): void {
    const { start } = this;
    if (offset <= start) return;
    this.lineOf(offset);
    this.#oldestLineStart = this.#lineStart;
    if (offset <= this.base) this.#shelf = this.#shelf.slice(offset - start);
    else {
      this.#shelf = "";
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
      const earlier = this.slice(this.start, offset).lastIndexOf("\n");
      this.#line -= count;
      this.#lineStart = earlier < 0 ? this.#oldestLineStart : this.start + earlier + 1;
    }
    this.#countedTo = offset;
    return this.#line;
  }

  placeOf(offset: number): Place {
    const line = this.lineOf(offset);
    return { offset, line, column: offset - this.#lineStart + 1 };
  }

  /** The error for a place. Its snippet shows nothing from `visibleTo` on. */
  errorAt(
    offset: number,
    code: JsonErrorCode,
    cause: string,
    path?: Path,
    visibleTo: number = this.showsAhead ? Infinity : offset + 1,
  ): JsonError {
    const before = this.slice(offset - SNIPPET_REACH, offset);
    let after = this.slice(offset, Math.min(visibleTo, offset + SNIPPET_REACH));
    if (isHighSurrogate(after.charCodeAt(after.length - 1))) after = after.slice(0, -1);
    return placedError(
      { ...this.placeOf(offset), snippet: snippetOf(before, after) },
      code,
      cause,
      path,
    );
  }

  /** The same error, at a place in this source. */
  relocate(error: JsonError, offset: number): JsonError {
    return this.errorAt(offset, error.code, causeOf(error), error.path);
  }

  #outsideWindow(offset: number): number {
    if (offset >= this.end) {
      if (this.ended) return END;
      throw STARVED;
    }
    return offset < this.start ? END : this.#shelf.charCodeAt(offset - this.start);
  }
}
