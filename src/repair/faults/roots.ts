/** The space before, between and after root values. */

import {
  COMMA,
  isCloser,
  isCommaLike,
  isLineBreak,
  isOpener,
  isWhitespace,
  OPEN_BRACE,
  OPEN_BRACKET,
} from "../../text/chars.ts";
import { openImpliedObject, realign } from "./brackets.ts";
import { HOPELESS } from "../weigh/costs.ts";
import { CERTAIN, GUESS } from "../edits.ts";
import { gapEnd, hasLineBreak, NEAR } from "./fillers.ts";
import { costOfNesting } from "../weigh/look_ahead.ts";
import { isKeyAt } from "../peek.ts";
import { dropPendingComma } from "./punctuation.ts";
import { startsString } from "./quotes.ts";
import { ITEM, KEY, ROOT, type Scan, SEPARATOR } from "../scan.ts";
import { holdsItems, IMPLIED_OBJECT } from "../../scan/stack.ts";
import { removeDocumentWrapper } from "./wrappers.ts";

export const LATE_SECOND_ROOT = "A second root follows one too large to wrap in an array";

/** Takes one step where no container is open and no value has been announced. */
export function readBetweenRoots(scan: Scan, code: number): void {
  const isBracket = code === OPEN_BRACE || code === OPEN_BRACKET;
  if (isBracket && scan.expect === ROOT) return scan.beginRoot();
  if (removeDocumentWrapper(scan, code)) return;
  if (scan.expect === ROOT) return beginFirstRoot(scan, code);
  if (isCloser(code)) return scan.replace("extra-bracket", scan.position + 1, "", GUESS);
  if (isCommaLike(code)) {
    if (code === COMMA && scan.commaAt < 0) scan.commaAt = scan.position++;
    else scan.replace("extra-comma", scan.position + 1, "", CERTAIN);
    return;
  }
  if (endsRecord(scan)) scan.closerAt = -1;
  if (!isOpener(code) && isKeyAt(scan, scan.position)) {
    if (scan.canReopen && realign(scan, true)) return;
    throw scan.unexpected();
  }
  if (wasClosedEarly(scan) && realign(scan, false)) return;
  separateRoots(scan);
  scan.beginRoot();
}

function beginFirstRoot(scan: Scan, code: number): void {
  const { source, position } = scan;
  if (isCloser(code) || isCommaLike(code)) throw scan.notJson();
  const start = { from: position, expect: KEY, depth: 0, opened: IMPLIED_OBJECT };
  const lacksBrace = !isOpener(code) && isKeyAt(scan, position) &&
    costOfNesting(scan, start, HOPELESS) < HOPELESS;
  scan.beginRoot();
  scan.needsClosingBrace = lacksBrace && !startsString(source, position);
  if (lacksBrace) openImpliedObject(scan);
}

/** Whether a root in other text is over. Only a comma and a quoted key show that it closed early. */
export function endsEmbeddedRoot(scan: Scan): boolean {
  const { source, position } = scan;
  if (scan.stack.depth > 0 || scan.expect !== SEPARATOR) return false;
  const key = scan.commaAt >= 0
    ? position
    : source.at(position) === COMMA
    ? gapEnd(source, position + 1)
    : -1;
  return key < 0 || !scan.canReopen || !startsString(source, key) || !isKeyAt(scan, key);
}

/** A closer between text and a line's end finishes a record of JSON Lines, whatever follows. */
export function endsRecord({ source, valueEnd, position }: Scan): boolean {
  return position > valueEnd && isLineBreak(source.at(valueEnd)) &&
    !isWhitespace(source.at(valueEnd - 2));
}

/** `[1, 2], 3]` is one array with an extra bracket, but `[1, 2], [3]` is two. */
function wasClosedEarly(scan: Scan): boolean {
  if (scan.commaAt < 0 || !scan.canReopen || !holdsItems(scan.stack.levels[1].frame)) return false;
  const { source, position, closerAt } = scan;
  const heldArrays = /]\s*$/.test(source.slice(closerAt - NEAR, closerAt));
  if (source.at(position) === OPEN_BRACKET && !heldArrays) return false;
  const start = { from: position, expect: ITEM };
  return costOfNesting(scan, { ...start, depth: 1 }, HOPELESS) <
    Math.min(costOfNesting(scan, { ...start, depth: 0 }, HOPELESS), 1);
}

function separateRoots(scan: Scan): void {
  const { source, valueEnd, position, firstRootStart: first, options: { multiple } } = scan;
  if (multiple === "error") throw scan.unexpected();
  const isOnNewLine = hasLineBreak(source, valueEnd, position);
  if (multiple === "lines") {
    dropPendingComma(scan);
    const gap = source.slice(valueEnd, position);
    // A line feed inside a block comment goes with the comment.
    if (gap.includes("\n") && !gap.includes("/*")) return;
    scan.edit(
      "multiple-roots",
      /^ +$/.test(gap) ? valueEnd : position,
      position,
      "\n",
      !isOnNewLine,
    );
    return;
  }
  if (scan.roots === 1) {
    if (!scan.mayWrapRoots) {
      throw scan.error("LIMIT_EXCEEDED", LATE_SECOND_ROOT);
    }
    const opener = { kind: "multiple-roots", from: first, to: first, inserted: "[" } as const;
    const index = scan.edits.findIndex((edit) => edit.from >= first);
    scan.edits.splice(index < 0 ? scan.edits.length : index, 0, { ...opener, guess: !isOnNewLine });
  }
  if (scan.commaAt < 0) scan.edit("multiple-roots", valueEnd, valueEnd, ",", !isOnNewLine);
}
