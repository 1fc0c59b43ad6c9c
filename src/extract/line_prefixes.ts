/** A value printed over many lines of a log, each with a time stamp or a name before it. */

import type { Rewritten } from "../repair/mend_text.ts";
import type { Repair } from "../repair/report.ts";
import { indentEnd, Nesting } from "../scan/record_end.ts";
import { END, isDigit, isLineBreak, LINE_FEED } from "../text/chars.ts";
import type { Text } from "../text/text.ts";

const LONGEST_PREFIX = 200;
/** The number in `web-1` is part of a name, and so must not differ. */
const PIECES = /\d+|[^\S\n]+|\p{L}+(?:[-_]\d+(?=[ |]))?|[^\n]/gu;
/** Quotes and braces are the document's own, and repair knows the marks of a block quote. */
const NO_PREFIX = /["'{]|^[\s>]*$/;
const ENDS_IN_MARK = /[|:>\]+#*/-]$/;

/** Numbers and padding may differ from line to line. */
function shapeOf(piece: string): string {
  return isDigit(piece.charCodeAt(0)) ? "0" : piece.trim();
}

/** The pieces that the text before the opener has in common with the start of the next line. */
function sharedShape(lead: string, line: string): string[] {
  const [first, second] = [lead, line].map((text) => text.trimStart().match(PIECES) ?? []);
  let count = 0;
  while (
    count < first.length && count < second.length &&
    shapeOf(first[count]) === shapeOf(second[count])
  ) count++;
  // It ends with a whole word or a mark, so that it takes no part of the value.
  for (; count > 0; count--) {
    const isWhole = second[count]?.trim() === "" || ENDS_IN_MARK.test(second[count - 1]);
    if (isWhole && second[count - 1].trim() !== "") break;
  }
  return NO_PREFIX.test(second.slice(0, count).join("")) ? [] : second.slice(0, count).map(shapeOf);
}

/** The length of the prefix of this shape on a line, or -1. */
function prefixLength(line: string, shape: readonly string[]): number {
  const head = line.slice(0, LONGEST_PREFIX).trimStart();
  let length = Math.min(line.length, LONGEST_PREFIX) - head.length;
  let count = 0;
  for (const piece of head.match(PIECES) ?? []) {
    if (shapeOf(piece) !== shape[count]) break;
    length += piece.length;
    if (++count === shape.length) return length;
  }
  return -1;
}

/** The shape of the prefix that the line of this opener shares with the next. It may be empty. */
export function prefixShapeAt(text: Text, start: number): string[] {
  // Most openers start their line, or have their value on it.
  if (isLineBreak(text.at(start - 1))) return [];
  const lineEnd = indentEnd(text, start + (text.startsWith("[{", start) ? 2 : 1));
  if (!isLineBreak(text.at(lineEnd))) return [];
  const before = text.slice(Math.max(start - LONGEST_PREFIX, 0), start);
  const lead = before.slice(before.lastIndexOf("\n") + 1);
  if (lead.trim() === "") return [];
  return sharedShape(lead, text.restOfLine(nextLine(text, lineEnd), LONGEST_PREFIX));
}

/** The value that opens at `start` without its prefixes, if its lines have any. Offsets count from `start`. */
export function withoutLinePrefixes(text: Text, start: number): Rewritten | undefined {
  const shape = prefixShapeAt(text, start);
  if (shape.length === 0) return undefined;
  const nesting = new Nesting();
  const repairs: Repair[] = [];
  let json = "";
  for (let from = start;;) {
    let end = from;
    let endsInString = false;
    for (let code; (code = text.at(end)) !== END;) {
      endsInString = nesting.inString;
      nesting.pass(code);
      end++;
      if (nesting.depth === 0 || code === LINE_FEED) break;
    }
    json += text.slice(from, end);
    const line = nesting.depth > 0 ? text.restOfLine(end, LONGEST_PREFIX) : "";
    const length = prefixLength(line, shape);
    // One line that starts alike may be chance.
    if (length < 0) {
      return repairs.length > (nesting.depth === 0 ? 0 : 1) ? { json, repairs } : undefined;
    }
    const removed = line.slice(0, length);
    repairs.push({
      kind: "surrounding-text",
      offset: end - start,
      removed,
      inserted: "",
      // The padding after a prefix cannot be told from the spaces of a string.
      guess: endsInString || !follows(removed, repairs.at(-1)?.removed ?? removed),
    });
    from = end + length;
  }
}

const TIMES = /\d+(?:[:.,/-]\d+)+|\d{9,}/g;

/** Apart from times, each number stays or counts up. Otherwise lines are missing, or are another writer's. */
function follows(prefix: string, previous: string): boolean {
  const [now, then] = [prefix, previous].map((text) => text.replace(TIMES, "").match(/\d+/g) ?? []);
  return now.every((digits, index) => [0, 1].includes(Number(digits) - Number(then[index])));
}

function nextLine(text: Text, lineEnd: number): number {
  return lineEnd + (text.startsWith("\r\n", lineEnd) ? 2 : 1);
}
