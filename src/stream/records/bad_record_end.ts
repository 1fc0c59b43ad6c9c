/**
 * Follows a bad record to its end, by the rule of scan/record_end.ts and by indentation. Each search
 * can be resumed after the input has starved it.
 */

import type { Budget } from "../../repair/weigh/budget.ts";
import { indentEnd, isAtRecordBoundary, Nesting, startsRecord } from "../../scan/record_end.ts";
import {
  CARRIAGE_RETURN,
  COMMA,
  END,
  isJsonCloser,
  isJsonOpener,
  isWhitespace,
  LINE_FEED,
  NUL,
  RECORD_SEPARATOR,
} from "../../text/chars.ts";
import type { Fault } from "../../text/fault.ts";
import type { Text } from "../../text/text.ts";

export interface BadRecord {
  readonly start: number;
  /** Where the strict scan failed, and how far it had read. */
  readonly faultAt: number;
  readonly readTo: number;
  /** The text up to here must not be read again. */
  readonly notBefore: number;
  /** It only broke a limit, so its brackets may well be sound, and they say where it ends. */
  readonly mayBeValid: boolean;
  readonly budget: Budget;
}

export function isPastLimit({ code }: Fault): boolean {
  return code === "TOO_DEEP" || code === "TOO_LARGE";
}

export interface EndOfRecordSearch {
  /** The search needs no text before this offset. */
  readonly readingAt: number;
  /** The end of the bad record, which is where reading resumes. */
  findEnd(): number;
}

/** Whether a line that starts with an opener may be a record, though a string is open. */
export type MayBeRecord = (at: number) => boolean;

/** For a root whose string may go on over lines of any kind. */
export function longStringSearch(
  text: Text,
  root: BadRecord,
  mayBeRecord: MayBeRecord,
): EndOfRecordSearch {
  return new RootEndSearch(text, root, true, mayBeRecord);
}

/** With `joinsText`, lines of plain text belong to it, as they do after a raw line break in a string. */
export function rootEndSearch(
  text: Text,
  root: BadRecord,
  joinsText: boolean,
  separator: string | undefined,
): EndOfRecordSearch {
  if (separator === undefined) return new RootEndSearch(text, root, joinsText);
  return {
    readingAt: Math.max(root.start, root.notBefore),
    findEnd(this: { readingAt: number }): number {
      while (text.at(this.readingAt) !== END && !text.startsWith(separator, this.readingAt)) {
        this.readingAt++;
      }
      return this.readingAt;
    },
  };
}

/** The indentation of a value that starts its line; -1 for one that does not. */
function indentOf(text: Text, start: number): number {
  const at = indentEnd(text, start, -1);
  return text.at(at - 1) === END || text.at(at - 1) === LINE_FEED ? start - at : -1;
}

/** A bad root ends with its line, unless the lines after it read as its continuation. */
class RootEndSearch implements EndOfRecordSearch {
  readingAt: number;
  readonly #text: Text;
  readonly #root: BadRecord;
  readonly #indent: number;
  readonly #mayBeRecord: MayBeRecord | undefined;
  /** The end of the last line that is known to belong to the record; -1 within the first. */
  #end = -1;
  #atLineStart = false;
  readonly #nesting = new Nesting();
  /** The current line's first visible character, and how many it has. */
  #first = END;
  #length = 0;
  #joinsText: boolean;
  #hasIndentedLine = false;
  #hasNestedLine = false;
  #isLastLine = false;

  constructor(text: Text, root: BadRecord, joinsText: boolean, mayBeRecord?: MayBeRecord) {
    this.#mayBeRecord = mayBeRecord;
    this.readingAt = root.start;
    this.#text = text;
    this.#root = root;
    this.#indent = Math.max(indentOf(text, root.start), 0);
    this.#joinsText = joinsText;
  }

  findEnd(): number {
    for (;;) {
      const end = this.#atLineStart ? this.#startLine() : this.#finishLine();
      if (end >= 0) return end;
    }
  }

  /** Judges a line by its start. The answer is the record's end, or -1 to read on. */
  #startLine(): number {
    const start = indentEnd(this.#text, this.readingAt);
    const code = this.#text.at(start);
    if (code === END || code === RECORD_SEPARATOR) return this.#end;
    if (isWhitespace(code)) {
      this.readingAt = start + 1;
      return -1;
    }
    if (start - this.readingAt > this.#indent) this.#hasIndentedLine = true;
    else if (start < this.#root.notBefore) this.#hasNestedLine = true;
    else if (isJsonCloser(code)) this.#isLastLine = this.#hasIndentedLine && !this.#mayBeRecord;
    else if (isJsonOpener(code)) {
      if (this.#startsRecord(start)) return this.#end;
      this.#hasNestedLine = true;
    } else if (code !== COMMA && !this.#joinsText) return this.#end;
    this.readingAt = start;
    this.#length = 0;
    this.#atLineStart = false;
    return -1;
  }

  #startsRecord(at: number): boolean {
    const { start, faultAt } = this.#root;
    if (!isAtRecordBoundary(this.#text, at) && this.#mayBeRecord?.(at) === false) return false;
    const awaitsValue = this.#nesting.awaitsValue && at !== faultAt;
    // Once one line has proved an item, so are those like it.
    if (awaitsValue && this.#hasNestedLine) return false;
    return startsRecord(this.#text, at, { start, awaitsValue, isDamaged: true });
  }

  #finishLine(): number {
    const text = this.#text;
    const nesting = this.#nesting;
    const { start, notBefore, mayBeValid } = this.#root;
    let code = text.at(this.readingAt);
    for (; code !== END; code = text.at(++this.readingAt)) {
      if (code === LINE_FEED && !(mayBeValid && nesting.goesOn(text, start, this.readingAt))) break;
      const startsNext = code === RECORD_SEPARATOR || (nesting.last === NUL && isJsonOpener(code));
      if (startsNext && this.#length > 0) return this.readingAt;
      if (!isWhitespace(code) && this.#length++ === 0) this.#first = code;
      nesting.pass(code);
    }
    const isFirstLine = this.#end < 0;
    const isOver = mayBeValid && this.readingAt >= notBefore;
    this.#end = this.readingAt - (text.at(this.readingAt - 1) === CARRIAGE_RETURN ? 1 : 0);
    if (code === END || this.#isLastLine || isOver) return this.#end;
    if (isFirstLine && !this.#joinsText && this.readingAt >= notBefore) {
      const opens = isJsonOpener(this.#first);
      this.#joinsText = isJsonOpener(nesting.last) && (this.#length <= 2 || !opens);
      if (!this.#joinsText && (!opens || isJsonCloser(nesting.last))) return this.#end;
    }
    this.readingAt++;
    nesting.pass(LINE_FEED);
    this.#atLineStart = true;
    return -1;
  }
}

/** A bad item ends at its comma or its container's closer, or where the indentation says so. */
export class ItemEndSearch implements EndOfRecordSearch {
  readingAt: number;
  /** What the search stopped at. */
  stop: "punctuation" | "next item" | "end of root" = "punctuation";
  readonly #text: Text;
  readonly #indent: number;
  readonly #rootIsOneLine: boolean;
  readonly #item: BadRecord;
  readonly #nesting = new Nesting();

  constructor(text: Text, item: BadRecord, rootIsOneLine: boolean) {
    this.readingAt = item.start;
    this.#item = item;
    this.#text = text;
    this.#indent = indentOf(text, item.start);
    this.#rootIsOneLine = rootIsOneLine;
  }

  findEnd(): number {
    const nesting = this.#nesting;
    for (;; this.readingAt++) {
      const code = this.#text.at(this.readingAt);
      if (code === END) this.stop = "end of root";
      if (code === END || (code === LINE_FEED && this.#endsAtLineFeed())) return this.readingAt;
      const isOutside = nesting.depth === 0 && !nesting.inString;
      if (isOutside && (code === COMMA || isJsonCloser(code))) return this.readingAt;
      nesting.pass(code);
    }
  }

  #endsAtLineFeed(): boolean {
    const { start: itemStart, notBefore, mayBeValid } = this.#item;
    if (mayBeValid && this.#nesting.goesOn(this.#text, itemStart, this.readingAt)) return false;
    const lineStart = this.readingAt + 1;
    const start = indentEnd(this.#text, lineStart);
    const code = this.#text.at(start);
    const indent = start - lineStart;
    if (isWhitespace(code) || lineStart < notBefore) return false;
    if (this.#rootIsOneLine && indent === 0 && !isJsonCloser(code)) this.stop = "end of root";
    else if (indent > this.#indent) return false;
    else if (!isJsonCloser(code) && code !== COMMA) this.stop = "next item";
    else return indent < this.#indent;
    return true;
  }
}
