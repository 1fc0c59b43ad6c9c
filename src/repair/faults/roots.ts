/** The space before, between and after root values. */

import { whitespaceEnd } from "../../scan/lexemes.ts";
import { endsItsLine, isAtSecondLine, startsRecord } from "../../scan/record_end.ts";
import { holdsItems, holdsMembers, ITEM, KEY, ROOT, SEPARATOR, VALUE } from "../../scan/stack.ts";
import {
  CLOSE_BRACKET,
  CLOSE_PAREN,
  COMMA,
  isCloser,
  isCommaLike,
  isJsonCloser,
  isJsonOpener,
  isOpener,
  OPEN_BRACKET,
} from "../../text/chars.ts";
import { CERTAIN, GUESS } from "../edits.ts";
import { isKeyAt } from "../extents.ts";
import { IMPLIED_OBJECT, KEYWORD_CALL } from "../frames.ts";
import type { Scan } from "../scan.ts";
import { tokenOf } from "../token.ts";
import { BRACKETS, HOPELESS } from "../weigh/costs.ts";
import { costOfNesting } from "../weigh/look_ahead.ts";
import { openImpliedObject, realign, supplyClosers } from "./brackets.ts";
import { removeOuterFence } from "./fences.ts";
import { gapEnd, hasLineBreak, NEAR, visibleBefore } from "./fillers.ts";
import { dropPendingComma, supplyValue } from "./punctuation.ts";
import { startsString } from "./quotes.ts";
import { removeDocumentWrapper } from "./wrappers.ts";

/** Takes one step where no container is open and no value has been announced. */
export function readBetweenRoots(scan: Scan, code: number): void {
  const { cursor } = scan;
  if (isJsonOpener(code) && scan.expect === ROOT) return scan.beginRoot();
  if (scan.options.isKeywordCall && scan.expect === ROOT) return beginKeywordCall(scan);
  if (removeOuterFence(scan, code) || removeDocumentWrapper(scan, code)) return;
  if (scan.expect === ROOT) return beginFirstRoot(scan, code);
  // In `[1, 2]0, 30]`, the numbers are what is left of an older and longer file.
  if (isCloser(code) && scan.roots > 1 && !isCloser(scan.text.at(cursor.valueEnd - 1))) {
    throw scan.unexpected();
  }
  if (isCloser(code)) return scan.replace("extra-bracket", scan.position + 1, "", GUESS);
  if (isCommaLike(code)) {
    // The parentheses were dropped, and may have been those of a tuple too long to tell.
    if (scan.habits.wrapperEnd === CLOSE_PAREN) scan.doubt();
    if (code === COMMA && scan.cursor.commaAt < 0) cursor.passComma();
    else scan.replace("extra-comma", scan.position + 1, "", CERTAIN);
    return;
  }
  if (scan.position > cursor.valueEnd && endsItsLine(scan.text, cursor.valueEnd)) cursor.seal();
  if (!isOpener(code) && isKeyAt(scan, scan.position)) {
    if (scan.cursor.canReopen && realign(scan, true)) return;
    throw scan.unexpected();
  }
  if (wasClosedEarly(scan) && realign(scan, false)) return;
  separateRoots(scan);
  scan.beginRoot();
}

function beginKeywordCall(scan: Scan): void {
  scan.beginRoot();
  scan.habits.bareKeyEnd = scan.position;
  scan.take(tokenOf("call", scan.position + 1, "bracket-style", "{", CERTAIN, KEYWORD_CALL));
}

function beginFirstRoot(scan: Scan, code: number): void {
  const { text, position } = scan;
  if (isCloser(code) || isCommaLike(code)) throw scan.notJson();
  const start = { from: position, expect: KEY, depth: 0, opened: IMPLIED_OBJECT };
  const lacksBrace = !isOpener(code) && isKeyAt(scan, position) &&
    costOfNesting(scan, start, HOPELESS) < HOPELESS;
  const needsClosingBrace = lacksBrace && !startsString(text, position);
  scan.beginRoot();
  scan.habits.needsClosingBrace = needsClosingBrace;
  if (lacksBrace) openImpliedObject(scan);
}

/** Whether a root in other text is over. Only a comma and a quoted key show that it closed early. */
export function endsEmbeddedRoot(scan: Scan): boolean {
  const { text, position } = scan;
  if (scan.cursor.depth > 0 || scan.expect !== SEPARATOR) return false;
  const key = scan.cursor.commaAt >= 0
    ? position
    : text.at(position) === COMMA
    ? gapEnd(text, position + 1)
    : -1;
  return key < 0 || !scan.cursor.canReopen || !startsString(text, key) || !isKeyAt(scan, key);
}

/** Closes all that is open if the opener at the position starts the next record. Tells whether it did. */
export function closeRecord(scan: Scan, code: number): boolean {
  if (!isAtSecondLine(scan.cursor) || !startsNextRecord(scan, code)) return false;
  if (scan.expect === VALUE) supplyValue(scan);
  dropPendingComma(scan);
  supplyClosers(scan, scan.cursor.depth);
  return true;
}

function startsNextRecord(scan: Scan, code: number): boolean {
  const { text, position: from, expect, frame, cursor: { depth, commaAt, rootStart } } = scan;
  if (expect !== SEPARATOR || !holdsItems(frame)) {
    const awaitsValue = !holdsMembers(frame) || (expect !== SEPARATOR && commaAt < 0);
    return startsRecord(text, from, { start: rootStart, awaitsValue, isDamaged: false });
  }
  // The array awaits no value either, unless it has only lost a comma.
  if (depth === 1 && code !== OPEN_BRACKET) return false;
  const asRecord = costOfNesting(scan, { from, expect: ITEM, depth: 0 }, HOPELESS);
  const asItem = costOfNesting(scan, { from, expect: ITEM, depth }, HOPELESS);
  return asRecord < asItem + (depth > 1 ? BRACKETS.insert : -BRACKETS.insert);
}

/** `[1, 2], 3]` is one array with an extra bracket, but `[1, 2], [3]` is two. */
function wasClosedEarly(scan: Scan): boolean {
  if (
    scan.cursor.commaAt < 0 || !scan.cursor.canReopen || !holdsItems(scan.cursor.levels[1].frame)
  ) return false;
  const { text, position, cursor: { valueEnd } } = scan;
  const heldArrays = visibleBefore(text, valueEnd - 1, valueEnd - NEAR) === CLOSE_BRACKET;
  if (text.at(position) === OPEN_BRACKET && !heldArrays) return false;
  const costAt = (depth: number): number =>
    costOfNesting(scan, { from: position, expect: ITEM, depth }, HOPELESS);
  return costAt(1) < Math.min(costAt(0), 1);
}

function separateRoots(scan: Scan): void {
  const { text, position, cursor: { valueEnd }, options: { multiple } } = scan;
  if (multiple === "error") throw scan.unexpected();
  const isOnNewLine = hasLineBreak(text, valueEnd, position);
  if (multiple === "lines") {
    dropPendingComma(scan);
    const gap = text.slice(valueEnd, position);
    // A line feed inside a block comment goes with the comment.
    if (gap.includes("\n") && !gap.includes("/*")) return;
    const areApart = whitespaceEnd(gap, 0) === gap.length &&
      (gap !== "" || isJsonCloser(text.at(valueEnd - 1)));
    if (areApart && scan.options.rootsAreRecords) return;
    const from = /^ +$/.test(gap) ? valueEnd : position;
    return scan.edit("multiple-roots", from, position, "\n", !isOnNewLine);
  }
  if (scan.roots === 1) {
    const cause = "A second root follows one too large to wrap in an array";
    if (!scan.mayWrapRoots) throw scan.fault("LIMIT_EXCEEDED", cause, position, "late second root");
    scan.rootsOpener = { guess: !isOnNewLine };
  }
  if (scan.cursor.commaAt < 0) scan.edit("multiple-roots", valueEnd, valueEnd, ",", !isOnNewLine);
}
