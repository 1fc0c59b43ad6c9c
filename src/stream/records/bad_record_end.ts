/**
 * Follows a bad record to its end, by the rule of scan/record_end.ts and by indentation. Each search
 * can be resumed after the input has starved it.
 */

import type { Budget } from "../../repair/weigh/budget.ts";
import { indentEnd, startsRecord } from "../../scan/record_end.ts";
import {
  BACKSLASH,
  CARRIAGE_RETURN,
  COLON,
  COMMA,
  END,
  isJsonCloser,
  isJsonOpener,
  isWhitespace,
  LINE_FEED,
  NUL,
  OPEN_BRACKET,
  QUOTE,
  RECORD_SEPARATOR,
  SPACE,
} from "../../text/chars.ts";
import type { Text } from "../../text/text.ts";

export interface BadRecord {
  readonly start: number;
  /** Where the strict scan failed, and how far it had read. */
  readonly faultAt: number;
  readonly readTo: number;
  /** The text up to here must not be read again. */
  readonly notBefore: number;
  readonly budget: Budget;
}

export interface EndOfRecordSearch {
  /** The search needs no text before this offset. */
  readonly readingAt: number;
  /** The end of the bad record, which is where reading resumes. */
  findEnd(): number;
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
  #isLastLine = false;

  constructor(text: Text, root: BadRecord, joinsText: boolean) {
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
    else if (isJsonCloser(code)) this.#isLastLine = this.#hasIndentedLine;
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
    const last = this.#last;
    const awaitsValue = (last === COMMA || last === OPEN_BRACKET || last === COLON) &&
      at !== faultAt;
    // Once one line has proved an item, so are those like it.
    if (awaitsValue && this.#hasNestedLine) return false;
    return startsRecord(this.#text, at, { start, awaitsValue, isDamaged: true });
  }

  #finishLine(): number {
    const text = this.#text;
    const { notBefore } = this.#root;
    let code = text.at(this.readingAt);
    for (; code !== END && code !== LINE_FEED; code = text.at(++this.readingAt)) {
      const startsNext = code === RECORD_SEPARATOR || (this.#last === NUL && isJsonOpener(code));
      if (startsNext && this.#length > 0) return this.readingAt;
      if (isWhitespace(code)) continue;
      if (this.#length++ === 0) this.#first = code;
      this.#last = code;
    }
    const isFirstLine = this.#end < 0;
    this.#end = this.readingAt - (text.at(this.readingAt - 1) === CARRIAGE_RETURN ? 1 : 0);
    if (code === END || this.#isLastLine) return this.#end;
    if (isFirstLine && !this.#joinsText && this.readingAt >= notBefore) {
      const opens = isJsonOpener(this.#first);
      this.#joinsText = isJsonOpener(this.#last) && (this.#length <= 2 || !opens);
      if (!this.#joinsText && (!opens || isJsonCloser(this.#last))) return this.#end;
    }
    this.readingAt++;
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
  readonly #notBefore: number;
  #depth = 0;
  #inString = false;

  constructor(text: Text, { start, notBefore }: BadRecord, rootIsOneLine: boolean) {
    this.readingAt = start;
    this.#notBefore = notBefore;
    this.#text = text;
    this.#indent = indentOf(text, start);
    this.#rootIsOneLine = rootIsOneLine;
  }

  findEnd(): number {
    const text = this.#text;
    for (;; this.readingAt++) {
      const code = text.at(this.readingAt);
      if (code === END || (code === LINE_FEED && this.#endsAtLineFeed())) {
        if (code === END) this.stop = "end of root";
        return this.readingAt;
      }
      if (code === QUOTE) this.#inString = !this.#inString;
      else if (code === BACKSLASH && text.at(this.readingAt + 1) > SPACE) this.readingAt++;
      else if (this.#inString) continue;
      else if (isJsonOpener(code)) this.#depth++;
      else if (this.#depth === 0 && (code === COMMA || isJsonCloser(code))) return this.readingAt;
      else if (isJsonCloser(code)) this.#depth--;
    }
  }

  #endsAtLineFeed(): boolean {
    const lineStart = this.readingAt + 1;
    const start = indentEnd(this.#text, lineStart);
    const code = this.#text.at(start);
    const indent = start - lineStart;
    this.#inString = false;
    if (isWhitespace(code) || lineStart < this.#notBefore) return false;
    if (this.#rootIsOneLine && indent === 0 && !isJsonCloser(code)) this.stop = "end of root";
    else if (indent > this.#indent) return false;
    else if (!isJsonCloser(code) && code !== COMMA) this.stop = "next item";
    else return indent < this.#indent;
    return true;
  }
}
