/**
 * The one rule for where a record ends. A record is a root, and ends where its value does. One that
 * is left open ends before the first line that starts another. Repair, record streams and the pool
 * all ask here, and for text not known to be damaged no answer ever falls inside a valid value.
 */

import {
  BACKSLASH,
  BYTE_ORDER_MARK,
  COLON,
  COMMA,
  END,
  isDigit,
  isJsonCloser,
  isJsonOpener,
  isLineBreak,
  isWhitespace,
  LINE_FEED,
  MINUS,
  NUL,
  OPEN_BRACKET,
  QUOTE,
  RECORD_SEPARATOR,
  SPACE,
  TAB,
} from "../text/chars.ts";
import type { Text } from "../text/text.ts";
import { type Cursor, LOOK_BEHIND } from "./cursor.ts";
import { literalStartingWith, scalarEnd, stringEnd } from "./lexemes.ts";

/** A closer ends a line and an opener starts the next, so no value can follow: the plainest case. */
export const RECORD_BOUNDARY = /[}\]]\r?\n(?=[{[])/g;

/** Whether the opener at `at` ends such a boundary. */
export function isAtRecordBoundary(text: Text, at: number): boolean {
  return text.slice(Math.max(at - "}\r\n".length, 0), at + 1).search(RECORD_BOUNDARY) >= 0;
}

const LONGEST_LINE = 1 << 16;
const LONGEST_INDENT = 256;
const RECORD_HEAD = /^(?:\[(?!\s*$)|\{[^:]{0,128}:)/;

/** The record before a line that starts with an opener. */
export interface OpenRecord {
  readonly start: number;
  /** Whether its last token lets a value follow. */
  readonly awaitsValue: boolean;
  /** Whether it is known not to be valid, so that the line gets no benefit of the doubt. */
  readonly isDamaged: boolean;
}

/** Whether the opener at `at`, the first character of its line, starts the next record. */
export function startsRecord(text: Text, at: number, record: OpenRecord): boolean {
  if (!record.awaitsValue) return true;
  if (!record.isDamaged && !startsAlike(text, record.start, at)) return false;
  const line = new Nesting();
  for (let offset = at; offset < at + LONGEST_LINE; offset++) {
    const code = text.at(offset);
    if (code === END || code === LINE_FEED) {
      if (!record.isDamaged) return isJsonCloser(line.last) && text.at(offset + 1) === text.at(at);
      // An item has a comma after it, or more lines, or the closer of its array on the next line.
      if (line.last === COMMA || isJsonOpener(line.last)) return false;
      return !isJsonCloser(text.at(indentEnd(text, offset + 1)));
    }
    if (code === RECORD_SEPARATOR) break;
    line.pass(code);
    // A line that closes more than it opens closes the record, and so is part of it.
    if (line.depth < 0) return false;
  }
  return record.isDamaged;
}

/** Follows the brackets and strings of text that may be damaged. No string outlasts its line. */
export class Nesting {
  depth = 0;
  inString = false;
  /** The last character that is no whitespace. */
  last = END;
  #isEscaped = false;

  get awaitsValue(): boolean {
    return this.last === COMMA || this.last === OPEN_BRACKET || this.last === COLON;
  }

  pass(code: number): void {
    const wasEscaped = this.#isEscaped;
    this.#isEscaped = code === BACKSLASH && !wasEscaped;
    if (code === LINE_FEED) this.inString = false;
    if (!isWhitespace(code)) this.last = code;
    if (wasEscaped) return;
    if (code === QUOTE) this.inString = !this.inString;
    else if (!this.inString && isJsonOpener(code)) this.depth++;
    else if (!this.inString && isJsonCloser(code)) this.depth--;
  }

  /** Whether a value that may well be valid goes on past the line feed at `at`. */
  goesOn(text: Text, start: number, at: number): boolean {
    if (this.depth <= 0 || this.inString) return false;
    const record = { start, awaitsValue: this.awaitsValue, isDamaged: false };
    return !isJsonOpener(text.at(at + 1)) || !startsRecord(text, at + 1, record);
  }
}

/** Records of one kind start with the same key, and not with a bracket on a line of its own. */
export function startsAlike(text: Text, recordStart: number, at: number): boolean {
  if (at - recordStart >= LOOK_BEHIND) return true;
  const head = RECORD_HEAD.exec(text.restOfLine(recordStart, LOOK_BEHIND))?.[0];
  return head !== undefined && text.startsWith(head, at);
}

/** Whether the cursor stands at the start of the second line of a root that is still open. */
export function isAtSecondLine({ window, position, rootStart, depth }: Cursor): boolean {
  return depth > 0 && window.at(position - 1) === LINE_FEED &&
    window.isOneLine(rootStart, position - 1);
}

/** Whether a root that ends at `end` is final: between text and a line's end, whatever follows. */
export function endsItsLine(text: Text, end: number): boolean {
  return isLineBreak(text.at(end)) && !isWhitespace(text.at(end - 2));
}

/** The end of the spaces and tabs at `at`, or with a `step` of -1 their start. */
export function indentEnd(text: Text, at: number, step: 1 | -1 = 1): number {
  for (const limit = at + step * LONGEST_INDENT; at !== limit; at += step) {
    const code = text.at(step > 0 ? at : at - 1);
    if (code !== SPACE && code !== TAB) break;
  }
  return at;
}

const LONGEST_GAP = 64;

/**
 * The offset of text after a valid root that shows its record to go on; otherwise -1. `404 Not
 * Found` holds no record, and where `mayGoOn`, the rest of a line may change even a container.
 */
export function textAfterRoot(
  text: Text,
  { rootStart, position: end }: Cursor,
  mayGoOn: boolean,
  separator: string | undefined,
): number {
  const first = text.at(rootStart);
  if (isJsonOpener(first) && !mayGoOn) return -1;
  let at = end;
  // Only a line feed ends a line of records.
  while (at < end + LONGEST_GAP && isWhitespace(text.at(at)) && text.at(at) !== LINE_FEED) at++;
  const code = text.at(at);
  if (code === END || code === LINE_FEED || at === end + LONGEST_GAP) return -1;
  if (isJsonOpener(code) || code === BYTE_ORDER_MARK) return -1;
  if (separator !== undefined && text.startsWith(separator.trim() || "\n", at)) return -1;
  if (isJsonOpener(first)) return code === RECORD_SEPARATOR || isLoneScalar(text, at) ? -1 : at;
  // RFC 7464: a number that no whitespace ends may have been cut short.
  if ((first === MINUS || isDigit(first)) && at === end && code !== QUOTE) return at;
  const literal = literalStartingWith(code);
  if (literal !== undefined) return text.startsWith(literal, at) ? -1 : at;
  const startsValue = code === QUOTE || code === MINUS || isDigit(code);
  return startsValue || code === RECORD_SEPARATOR || code === NUL ? -1 : at;
}

/** Whether a valid string or other scalar starts at `at`, with no punctuation after it. */
function isLoneScalar(text: Text, at: number): boolean {
  const isString = text.at(at) === QUOTE;
  let end = at + 1;
  for (let code; (code = text.at(end)) > (isString ? LINE_FEED : SPACE); end++) {
    if (end - at > LONGEST_LINE) return false;
    if (code === BACKSLASH) end++;
    else if (isString && code === QUOTE) break;
  }
  const token = text.slice(at, isString ? ++end : end);
  if ((isString ? stringEnd(token, 1) : scalarEnd(token, 0)) !== token.length) return false;
  if (text.at(end) > SPACE) return false;
  const next = text.at(indentEnd(text, end));
  return next !== COLON && next !== COMMA && !isJsonCloser(next);
}
