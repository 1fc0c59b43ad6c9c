import { JsonError, type JsonErrorCode } from "../errors.ts";
import { formatPath, type Path } from "../path.ts";
import { END, isHighSurrogate, isLineBreak } from "./chars.ts";
import { SNIPPET_REACH, snippetOf } from "./display.ts";

/**
 * Thrown by a read past the text that has arrived. The scanner catches it and repeats the step
 * when there is more, so a step must do all its reading before it changes anything.
 */
export const STARVED: unique symbol = Symbol("starved");

/** Where a text starts within a larger input. */
export interface Position {
  readonly offset: number;
  readonly line: number;
  readonly column: number;
}

export const START: Position = { offset: 0, line: 1, column: 1 };

/**
 * The input as it arrives, addressed by offsets from its very start.
 *
 * Reading happens in a flat window. Text that is behind the reader but may still be needed waits
 * on a shelf, so that appending to the window never copies a long token again.
 */
export class Source {
  /** The window. */
  text = "";
  /** The offset of the window's first character. */
  base = 0;
  /** Whether the input is all here. */
  ended = false;

  #cameWhole = false;
  #shelf = "";
  readonly #origin: Position;
  /** Line feeds are counted lazily, and only once: up to this offset. */
  #countedTo = 0;
  #line = 1;
  /** The start of the line that the oldest text still held is part of. */
  #oldestLineStart = 0;

  constructor(origin: Position = START) {
    this.#origin = origin;
  }

  /** A source whose text is all there. */
  static of(text: string, origin?: Position): Source {
    const source = new Source(origin);
    source.text = text;
    source.ended = source.#cameWhole = true;
    return source;
  }

  /** The offset just past what has arrived. */
  get end(): number {
    return this.base + this.text.length;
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
    if (offset < this.base) this.#unshelve();
  }

  /** Text that has arrived and has not been released. */
  slice(from: number, to: number): string {
    this.reach(from);
    return this.text.slice(Math.max(from - this.base, 0), to - this.base);
  }

  /** The rest of the line, up to `limit` characters. */
  restOfLine(from: number, limit: number): string {
    let to = from;
    while (to < from + limit && this.at(to) !== END && !isLineBreak(this.at(to))) to++;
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

  /** Forgets shelved text before `offset`. */
  release(offset: number): void {
    const oldest = this.base - this.#shelf.length;
    const count = Math.min(offset, this.base) - oldest;
    if (count <= 0) return;
    if (this.#countedTo < oldest + count) {
      this.#line += countLineFeeds(this.#shelf.slice(this.#countedTo - oldest, count));
      this.#countedTo = oldest + count;
    }
    const lastFeed = this.#shelf.lastIndexOf("\n", count - 1);
    if (lastFeed >= 0) this.#oldestLineStart = oldest + lastFeed + 1;
    this.#shelf = this.#shelf.slice(count);
  }

  lineOf(offset: number): number {
    if (offset > this.#countedTo) this.#line += countLineFeeds(this.slice(this.#countedTo, offset));
    if (offset < this.#countedTo) this.#line -= countLineFeeds(this.slice(offset, this.#countedTo));
    this.#countedTo = offset;
    return this.#line;
  }

  /** An error that names the place. `cause` is a sentence without its full stop. */
  errorAt(offset: number, code: JsonErrorCode, cause: string, path?: Path): JsonError {
    this.#unshelve();
    const before = this.slice(this.base, offset);
    const lastFeed = before.lastIndexOf("\n");
    const lineStart = lastFeed >= 0 ? this.base + lastFeed + 1 : this.#oldestLineStart;
    const line = this.lineOf(offset) + this.#origin.line - 1;
    const column = offset - lineStart + (lineStart === 0 ? this.#origin.column : 1);
    const within = path?.length ? ` in ${formatPath(path)}` : "";
    return new JsonError(code, `${cause} at line ${line}, column ${column}${within}`, {
      offset: offset + this.#origin.offset,
      line,
      column,
      snippet: snippetOf(before, this.#textAfter(offset)),
      path,
    });
  }

  /** The same error, at another place. */
  relocate(error: JsonError, offset: number): JsonError {
    const cause = error.message.split(" at line ", 1)[0];
    return this.errorAt(offset, error.code, cause, error.path);
  }

  /** In a stream, what follows a fault may not have arrived, and errors must not depend on that. */
  #textAfter(offset: number): string {
    const ahead = this.slice(offset, offset + SNIPPET_REACH);
    if (this.#cameWhole) return ahead;
    return isHighSurrogate(ahead.charCodeAt(0)) ? "" : ahead.slice(0, 1);
  }

  #outsideWindow(offset: number): number {
    if (offset >= this.end) {
      if (this.ended) return END;
      throw STARVED;
    }
    this.#unshelve();
    return offset < this.base ? END : this.text.charCodeAt(offset - this.base);
  }

  #unshelve(): void {
    this.text = this.#shelf + this.text;
    this.base -= this.#shelf.length;
    this.#shelf = "";
  }
}

function countLineFeeds(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}
