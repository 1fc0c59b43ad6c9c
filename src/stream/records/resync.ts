/** Where does a bad record end? Each search here can be resumed after the input has starved it. */

import { NEAR } from "../../repair/faults/fillers.ts";
import {
  BACKSLASH,
  CARRIAGE_RETURN,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  END,
  isWhitespace,
  LINE_FEED,
  NUL,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  RECORD_SEPARATOR,
  SPACE,
  TAB,
} from "../../text/chars.ts";
import type { TextWindow } from "../../text/window.ts";

export interface Resync {
  /** The search needs no text before this offset. */
  readonly readingAt: number;
  /** The end of the bad record, which is where reading resumes. */
  findEnd(): number;
}

function opens(code: number): boolean {
  return code === OPEN_BRACE || code === OPEN_BRACKET;
}

function closes(code: number): boolean {
  return code === CLOSE_BRACE || code === CLOSE_BRACKET;
}

function indentEnd(source: TextWindow, at: number): number {
  const limit = at + NEAR;
  while (at < limit && (source.at(at) === SPACE || source.at(at) === TAB)) at++;
  return at;
}

/** The indentation of a value that starts its line; -1 for one that does not. */
function indentOf(source: TextWindow, start: number): number {
  let at = start;
  while (at > start - NEAR && (source.at(at - 1) === SPACE || source.at(at - 1) === TAB)) at--;
  return at === 0 || source.at(at - 1) === LINE_FEED ? start - at : -1;
}

/** A bad record ends at the next of the caller's separators. */
export class SeparatorResync implements Resync {
  readingAt: number;
  readonly #source: TextWindow;
  readonly #separator: string;

  constructor(source: TextWindow, start: number, separator: string) {
    this.readingAt = start;
    this.#source = source;
    this.#separator = separator;
  }

  findEnd(): number {
    const source = this.#source;
    while (
      source.at(this.readingAt) !== END && !source.startsWith(this.#separator, this.readingAt)
    ) {
      this.readingAt++;
    }
    return this.readingAt;
  }
}

export interface BadRoot {
  readonly start: number;
  /** Where the strict scan failed. */
  readonly faultAt: number;
  /** Records up to here have been delivered, and must not be read again. */
  readonly notBefore: number;
  /** Lines of plain text may belong to the record, as they do after a raw line break in a string. */
  readonly joinsText: boolean;
}

/** A bad root ends with its line, unless the lines after it read as its continuation. */
export class RootResync implements Resync {
  readonly #source: TextWindow;
  readonly #root: BadRoot;
  readonly #indent: number;
  #cursor: number;
  /** The end of the last line that is known to belong to the record; -1 within the first. */
  #end = -1;
  #atLineStart = false;
  /** The current line's first and last visible characters, and how many it has. */
  #first = END;
  #last = END;
  #length = 0;
  #joinsText: boolean;
  #hasIndentedLine = false;
  #hasNestedLine = false;
  /** The current line may be the record's next item, or the next record. */
  #isOnTrial = false;
  #isLastLine = false;

  constructor(source: TextWindow, root: BadRoot) {
    this.#source = source;
    this.#root = root;
    this.#indent = Math.max(indentOf(source, root.start), 0);
    this.#cursor = root.start;
    this.#joinsText = root.joinsText;
  }

  get readingAt(): number {
    return this.#isOnTrial ? this.#end : this.#cursor;
  }

  findEnd(): number {
    for (;;) {
      const end = this.#atLineStart ? this.#startLine() : this.#finishLine();
      if (end >= 0) return end;
    }
  }

  /** Judges a line by its start. The answer is the record's end, or -1 to read on. */
  #startLine(): number {
    const start = indentEnd(this.#source, this.#cursor);
    const code = this.#source.at(start);
    if (code === END || code === RECORD_SEPARATOR) return this.#end;
    if (isWhitespace(code)) {
      this.#cursor = start + 1;
      return -1;
    }
    const isIndented = start - this.#cursor > this.#indent;
    if (isIndented) this.#hasIndentedLine = true;
    else if (start < this.#root.notBefore) this.#hasNestedLine = true;
    else if (closes(code)) this.#isLastLine = this.#hasIndentedLine;
    else if (opens(code)) {
      const awaitsValue = this.#last === COMMA || this.#last === OPEN_BRACKET ||
        this.#last === COLON;
      if (!awaitsValue || start === this.#root.faultAt) return this.#end;
      this.#isOnTrial = !this.#hasNestedLine;
    } else if (code !== COMMA && !this.#joinsText) return this.#end;
    this.#cursor = start;
    this.#length = 0;
    this.#atLineStart = false;
    return -1;
  }

  #finishLine(): number {
    const source = this.#source;
    let code = source.at(this.#cursor);
    for (; code !== END && code !== LINE_FEED; code = source.at(++this.#cursor)) {
      const startsRecord = code === RECORD_SEPARATOR || (this.#last === NUL && opens(code));
      if (startsRecord && this.#length > 0) return this.#isOnTrial ? this.#end : this.#cursor;
      if (isWhitespace(code)) continue;
      if (this.#length++ === 0) this.#first = code;
      this.#last = code;
    }
    if (this.#isOnTrial && !this.#provesNested(code)) return this.#end;
    const isFirstLine = this.#end < 0;
    this.#hasNestedLine ||= this.#isOnTrial;
    this.#isOnTrial = false;
    this.#end = this.#cursor - (source.at(this.#cursor - 1) === CARRIAGE_RETURN ? 1 : 0);
    if (code === END || this.#isLastLine) return this.#end;
    if (isFirstLine && !this.#joinsText && this.#cursor >= this.#root.notBefore) {
      const isPrettyStart = opens(this.#last) && (this.#length <= 2 || !opens(this.#first));
      if (!isPrettyStart && (!opens(this.#first) || closes(this.#last))) return this.#end;
      this.#joinsText = isPrettyStart;
    }
    this.#cursor++;
    this.#atLineStart = true;
    return -1;
  }

  /** An item has a comma after it, or more lines, or the closer of its array on the next line. */
  #provesNested(lineEnd: number): boolean {
    if (this.#last === COMMA || opens(this.#last)) return true;
    return lineEnd !== END && closes(this.#source.at(indentEnd(this.#source, this.#cursor + 1)));
  }
}

/** A bad item ends at its comma or its container's closer, or where the indentation says so. */
export class ItemResync implements Resync {
  readingAt: number;
  /** What the search stopped at. */
  stop: "punctuation" | "next item" | "end of root" = "punctuation";
  readonly #source: TextWindow;
  readonly #indent: number;
  readonly #rootIsOneLine: boolean;
  #depth = 0;
  #inString = false;

  constructor(source: TextWindow, start: number, rootIsOneLine: boolean) {
    this.readingAt = start;
    this.#source = source;
    this.#indent = indentOf(source, start);
    this.#rootIsOneLine = rootIsOneLine;
  }

  findEnd(): number {
    const source = this.#source;
    for (;; this.readingAt++) {
      const code = source.at(this.readingAt);
      if (code === END || (code === LINE_FEED && this.#endsAtLineFeed())) {
        if (code === END) this.stop = "end of root";
        return this.readingAt;
      }
      if (code === QUOTE) this.#inString = !this.#inString;
      else if (code === BACKSLASH && source.at(this.readingAt + 1) > SPACE) this.readingAt++;
      else if (this.#inString) continue;
      else if (opens(code)) this.#depth++;
      else if (this.#depth === 0 && (code === COMMA || closes(code))) return this.readingAt;
      else if (closes(code)) this.#depth--;
    }
  }

  #endsAtLineFeed(): boolean {
    const lineStart = this.readingAt + 1;
    const start = indentEnd(this.#source, lineStart);
    const code = this.#source.at(start);
    const indent = start - lineStart;
    this.#inString = false;
    if (isWhitespace(code)) return false;
    if (this.#rootIsOneLine && indent === 0 && !closes(code)) this.stop = "end of root";
    else if (indent > this.#indent) return false;
    else if (!closes(code) && code !== COMMA) this.stop = "next item";
    else return indent < this.#indent;
    return true;
  }
}
