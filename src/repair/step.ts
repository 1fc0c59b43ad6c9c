/** The tolerant step: it takes over wherever the plain run stops, and hands each fault on. */

import {
  ARRAY,
  FIRST_ITEM,
  FIRST_KEY,
  holdsItems,
  holdsMembers,
  isKeyExpected,
  ITEM,
  KEY,
  KEY_COLON,
  OBJECT,
  SEPARATOR,
  VALUE,
} from "../scan/stack.ts";
import {
  BACKSLASH,
  END,
  GREATER_THAN,
  isCloser,
  isOpener,
  isWordPart,
  NUL,
  OPEN_PAREN,
} from "../text/chars.ts";
import { isFence, isFinalFence, isKeyAt, shortTokenEnd, wordEnd } from "./extents.ts";
import {
  mendKeyAsValue,
  readCloser,
  realign,
  realignByKey,
  realignByType,
} from "./faults/brackets.ts";
import { removeComment } from "./faults/comments.ts";
import { isConflictMarker, unresolvedConflict } from "./faults/conflicts.ts";
import { removeFencesBetween, removeInnerFence, startsFencedItem } from "./faults/fences.ts";
import { hasLineBreak, startsComment } from "./faults/fillers.ts";
import { readKey } from "./faults/keys.ts";
import { findLoneClosingQuote, readStringWithoutStart } from "./faults/lost_quote.ts";
import {
  readColon,
  readComma,
  removeEllipsis,
  supplyColon,
  supplyComma,
} from "./faults/punctuation.ts";
import { startsString } from "./faults/quotes.ts";
import { closeRecord, endsEmbeddedRoot, readBetweenRoots } from "./faults/roots.ts";
import { isScalar } from "./faults/spellings.ts";
import { readString } from "./faults/strings.ts";
import { closeAll, dropIfCut, finishInput, readCutWord } from "./faults/truncation.ts";
import { isBracketedProse, readUnquotedString, unquotedStringAt } from "./faults/unquoted.ts";
import { markAt, valueAt } from "./readers.ts";
import type { Scan } from "./scan.ts";
import type { Token } from "./token.ts";
import { CONTINUATION } from "./weigh/costs.ts";
import { keyName } from "./weigh/guide.ts";

/** Mends one thing at the current position, which is not whitespace. */
export function takeStep(scan: Scan): void {
  const { text, position, expect } = scan;
  const code = text.at(position);
  if (code === END || (scan.options.isEmbedded && endsEmbeddedRoot(scan))) return finishInput(scan);
  if (scan.cursor.depth === 0) scan.acceptEscapes();
  if (isConflictMarker(text, position)) throw unresolvedConflict(position);
  const mark = markAt(scan, code, Infinity);
  if (mark?.role === "filler") {
    scan.habits.hasStrayBackslashes ||= code === BACKSLASH;
    scan.habits.inBlockQuote ||= code === GREATER_THAN;
    // A crash leaves zeros where a block of the file was.
    if (code === NUL && scan.cursor.depth > 0 && mark.end > position + 1) scan.doubt();
    return startsComment(text, position) ? removeComment(scan, mark) : scan.take(mark);
  }
  if (scan.cursor.depth === 0) {
    return expect === VALUE ? readValue(scan, code) : readBetweenRoots(scan, code);
  }
  if (isKeyExpected(expect) && checkKeyByGuide(scan)) return;
  if (mark === undefined && checkValueByGuide(scan, code)) return;
  if (mark !== undefined && readMark(scan, mark, code)) return;
  if (isFence(text, position) && readFence(scan)) return;
  if (expect === KEY_COLON) return supplyColon(scan);
  if (mendMisplacedToken(scan, code)) return;
  if (expect === SEPARATOR) {
    if (isStrayText(scan, code)) throw scan.unexpected();
    return supplyComma(scan, code);
  }
  if (isKeyExpected(expect)) readKey(scan, code);
  else readValue(scan, code);
}

/** Tells whether the key at the position may belong elsewhere. If so, the plain run has it next. */
function checkKeyByGuide(scan: Scan): boolean {
  const { text, position, guide } = scan;
  const end = guide === undefined || position === scan.checkedAt
    ? -1
    : shortTokenEnd(scan, position);
  const name = end < 0 ? undefined : keyName(text.slice(position, end));
  if (name === undefined || guide!.depthAwaiting(name) < 0) return false;
  if (scan.expect === KEY) realignByKey(scan, name);
  scan.checkedAt = position;
  return true;
}

/** The same for a value. */
function checkValueByGuide(scan: Scan, code: number): boolean {
  const { position, expect, guide } = scan;
  const isValue = expect === VALUE || expect === ITEM || expect === FIRST_ITEM;
  if (!isValue || position === scan.checkedAt || !guide?.top.doubtsBracket(code)) return false;
  realignByType(scan, code);
  scan.checkedAt = position;
  return true;
}

/** Tells whether it was a mark, and not the start of unquoted text. */
function readMark(scan: Scan, mark: Token, code: number): boolean {
  if (mark.role === "closer") readCloser(scan, code);
  else if (mark.role === "comma") readComma(scan, mark);
  else if (mark.role === "ellipsis") removeEllipsis(scan, mark);
  else if (scan.expect === VALUE && scan.position !== scan.cursor.colonEnd) return false;
  else readColon(scan, mark);
  return true;
}

/** Tells whether it was a fence, and not the start of a string. */
function readFence(scan: Scan): boolean {
  if (removeInnerFence(scan) || removeFencesBetween(scan)) return true;
  if (!isFinalFence(scan.text, scan.position)) {
    if (scan.expect === VALUE || startsFencedItem(scan)) return false;
    if (!scan.habits.inFence) throw scan.unexpected();
  }
  closeAll(scan);
  return true;
}

/** Mends the brackets if the token belongs in another kind of container than the open one. */
function mendMisplacedToken(scan: Scan, code: number): boolean {
  const { text, position, expect, frame, cursor } = scan;
  if (isOpener(code) && closeRecord(scan, code)) return true;
  if (holdsItems(frame)) {
    if (expect === FIRST_ITEM && rereadBracket(scan)) return true;
    if (expect === FIRST_ITEM && isBracketedProse(scan)) throw scan.notJson();
    if (!isKeyAt(scan, position)) return false;
    const lostItsQuote = isWordPart(code) && findLoneClosingQuote(scan) >= 0;
    return !lostItsQuote && realign(scan, true);
  }
  if (expect === FIRST_KEY) return rereadBracket(scan);
  if (!holdsMembers(frame)) return false;
  if (expect === VALUE) return isKeyAt(scan, position) && mendKeyAsValue(scan);
  if (isOpener(code)) return realign(scan, false, CONTINUATION.extraBracket / 2);
  if (!startsString(text, position) && scan.habits.hasBareKeys) return false;
  const followsArray = cursor.canReopen && holdsItems(cursor.levels[cursor.depth + 1].frame);
  return followsArray && !isKeyAt(scan, position) && realign(scan, false, CONTINUATION.cutOff / 2);
}

/** The bracket just taken for a container's may start another token, or text. Tells whether it does. */
function rereadBracket(scan: Scan): boolean {
  const { text, habits, cursor, position, frame } = scan;
  const start = position - 1;
  if ((frame !== ARRAY && frame !== OBJECT) || start !== cursor.top.openedAt) return false;
  const outer = cursor.levels[cursor.depth - 1].frame;
  const spot = { text, habits, position: start, expect: VALUE, frame: outer };
  const token = valueAt(spot, text.at(start));
  if (token?.role === "opener") return false;
  if (token?.role === "constant" && cursor.depth === 1) throw scan.notJson();
  const reread = token ?? unquotedStringAt(scan, spot);
  cursor.leave(cursor.depth - 1);
  cursor.skipTo(start);
  cursor.finishColon(start);
  scan.take(reread);
  return true;
}

/** Words after a finished value are prose, unless the items are unquoted and stand one a line. */
function isStrayText({ text, position, frame, cursor: { valueEnd } }: Scan, code: number): boolean {
  if (holdsMembers(frame) || isOpener(code) || startsString(text, position)) return false;
  const end = wordEnd(text, position, Infinity, false);
  if (isScalar(text.slice(position, end)) || text.at(end) === OPEN_PAREN) return false;
  return !hasLineBreak(text, valueEnd, position) || !isWordPart(text.at(valueEnd - 1));
}

/** `none` or `0x1F`, where the schema takes only a string. */
function isTextByGuide(scan: Scan, { role, kind, guess, inserted }: Token): boolean {
  if (role !== "scalar" || kind === undefined || (inserted === "null" && !guess)) return false;
  return scan.cursor.depth > 0 && (scan.guide?.top.takesOnly("string") ?? false);
}

function readValue(scan: Scan, code: number): void {
  const { text, position, cursor } = scan;
  if (startsString(text, position)) return readString(scan, false);
  const token = valueAt(scan, code);
  const isSure = token?.role === "scalar" || token?.role === "opener";
  if ((!isSure || text.at(token.end) === END) && readCutWord(scan)) return;
  if (!isSure && cursor.depth > 0 && readStringWithoutStart(scan)) return;
  if (token?.role === "constant" && dropIfCut(scan, token.end)) return;
  if (token !== undefined && !isTextByGuide(scan, token)) return scan.take(token);
  if (cursor.depth > 0) return readUnquotedString(scan);
  if (scan.roots === 1 || !isCloser(text.at(cursor.valueEnd - 1))) throw scan.notJson();
  throw scan.unexpected(position, "the end of the input");
}
