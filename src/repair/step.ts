/** The tolerant step: it takes over wherever the plain run stops, and hands each fault on. */

import {
  CLOSE_BRACKET,
  END,
  isCloser,
  isColonLike,
  isCommaLike,
  isOpener,
  isWordPart,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
} from "../text/chars.ts";
import { mendKeyAsValue, readCloser, realign, supplyClosers } from "./faults/brackets.ts";
import { CONTINUATION } from "./weigh/costs.ts";
import { CERTAIN } from "./edits.ts";
import { gapEnd, hasLineBreak, removeFiller } from "./faults/fillers.ts";
import { readKey } from "./faults/keys.ts";
import { startsNextRecord } from "./lines.ts";
import { findLoneClosingQuote, readStringWithoutStart } from "./faults/lost_quote.ts";
import { isFence, isFinalFence, isKeyAt, wordEnd } from "./peek.ts";
import {
  dropPendingComma,
  readColon,
  readComma,
  removeEllipsis,
  supplyColon,
  supplyComma,
  supplyValue,
} from "./faults/punctuation.ts";
import { startsString } from "./faults/quotes.ts";
import { endsEmbeddedRoot, readBetweenRoots } from "./faults/roots.ts";
import { readScalar } from "./faults/scalars.ts";
import { isScalar } from "./faults/spellings.ts";
import { FIRST_ITEM, FIRST_KEY, KEY, KEY_COLON, type Scan, SEPARATOR, VALUE } from "./scan.ts";
import { ARRAY, holdsItems, holdsMembers, OBJECT, TUPLE } from "../scan/stack.ts";
import { readString } from "./faults/strings.ts";
import { closeAll, finishInput } from "./faults/truncation.ts";
import { phraseEnd, readUnquotedString } from "./faults/unquoted.ts";
import {
  enterCall,
  readPlaceholder,
  removeInnerFence,
  removeTypeLabel,
} from "./faults/wrappers.ts";

/** Mends one thing at the current position, which is not whitespace. */
export function mend(scan: Scan): void {
  const { source, position, expect } = scan;
  const code = source.at(position);
  if (code === END) return finishInput(scan);
  if (scan.options.isEmbedded && endsEmbeddedRoot(scan)) return finishInput(scan);
  if (removeFiller(scan, code)) return;
  if (scan.stack.depth === 0) {
    return expect === VALUE ? readValue(scan, code) : readBetweenRoots(scan, code);
  }
  if (isCloser(code)) return readCloser(scan, code);
  if (isCommaLike(code)) {
    if (expect === KEY_COLON && !isMemberOrEnd(scan, position + 1)) throw scan.unexpected();
    return readComma(scan, code);
  }
  if (isColonLike(code) && (expect !== VALUE || position === scan.colonEnd)) {
    return readColon(scan, code);
  }
  if (removeInnerFence(scan)) return;
  if (isFinalFence(source, position)) return closeAll(scan);
  if (expect !== VALUE && isFence(source, position)) {
    if (scan.inFence) return closeAll(scan);
    throw scan.unexpected();
  }
  if (removeEllipsis(scan)) return;
  if (expect === KEY_COLON) return supplyColon(scan);
  if (mendMisplacedToken(scan, code)) return;
  if (expect === SEPARATOR) {
    if (isStrayText(scan, code)) throw scan.unexpected();
    return supplyComma(scan, code);
  }
  if (expect === KEY || expect === FIRST_KEY) return readKey(scan, code);
  readValue(scan, code);
}

/** A key without a value is believable only before another member or the end. */
function isMemberOrEnd(scan: Scan, from: number): boolean {
  const next = gapEnd(scan.source, from);
  const code = scan.source.at(next);
  return code === END || isCloser(code) || isKeyAt(scan, next);
}

/** Mends the brackets if the token belongs in another kind of container than the open one. */
function mendMisplacedToken(scan: Scan, code: number): boolean {
  const { position, expect, stack } = scan;
  if (isOpener(code) && startsNextRecord(scan)) {
    if (expect === VALUE) supplyValue(scan);
    dropPendingComma(scan);
    supplyClosers(scan, stack.depth);
    return true;
  }
  if (holdsItems(stack.top.frame)) {
    if (expect === FIRST_ITEM && readPlaceholder(scan)) return true;
    if (expect === FIRST_ITEM && isBracketedProse(scan)) throw scan.notJson();
    if (expect === VALUE || !isKeyAt(scan, position)) return false;
    const lostItsQuote = isWordPart(code) && findLoneClosingQuote(scan) >= 0;
    return !lostItsQuote && realign(scan, true);
  }
  if (!holdsMembers(stack.top.frame) || expect === FIRST_KEY) return false;
  if (expect === VALUE) return isKeyAt(scan, position) && mendKeyAsValue(scan);
  if (isOpener(code)) return realign(scan, false, CONTINUATION.extraBracket / 2);
  if (!startsString(scan.source, position) && scan.hasBareKeys) return false;
  const followsArray = scan.canReopen && holdsItems(stack.levels[stack.depth + 1].frame);
  return followsArray && !isKeyAt(scan, position) && realign(scan, false, CONTINUATION.cutOff / 2);
}

/** `[citation needed]` and `(see below)` are not arrays of one string. */
function isBracketedProse(scan: Scan): boolean {
  const { source, position } = scan;
  if (scan.stack.depth > 1 || !isWordPart(source.at(position))) return false;
  if (isScalar(source.slice(position, wordEnd(source, position, Infinity, false)))) return false;
  const end = phraseEnd(scan);
  const text = source.slice(position, end);
  const next = source.at(gapEnd(source, end));
  const [first] = text.split(" ", 1);
  return (first !== text || next !== CLOSE_BRACKET) && (isCloser(next) || next === END) &&
    !/["'(]|: [\d[{]/.test(text) && (next !== END || first !== text);
}

/** Words after a finished value are prose, unless the items are unquoted and stand one a line. */
function isStrayText(scan: Scan, code: number): boolean {
  const { source, position, valueEnd } = scan;
  if (holdsMembers(scan.stack.top.frame) || isOpener(code)) return false;
  if (startsString(source, position)) return false;
  const end = wordEnd(source, position, Infinity, false);
  if (isScalar(source.slice(position, end)) || source.at(end) === OPEN_PAREN) return false;
  return !hasLineBreak(source, valueEnd, position) || !isWordPart(source.at(valueEnd - 1));
}

function readValue(scan: Scan, code: number): void {
  const { source, position } = scan;
  if (startsString(source, position)) return readString(scan, false);
  if (code === OPEN_PAREN) {
    scan.open(TUPLE, position + 1, FIRST_ITEM);
    return scan.edit("bracket-style", position, position + 1, "[", CERTAIN);
  }
  if (code === OPEN_BRACE) return scan.open(OBJECT, position + 1, FIRST_KEY);
  if (code === OPEN_BRACKET) return scan.open(ARRAY, position + 1, FIRST_ITEM);
  if (readScalar(scan) || (scan.stack.depth > 0 && readStringWithoutStart(scan))) return;
  if (removeTypeLabel(scan, code) || enterCall(scan)) return;
  if (scan.stack.depth > 0) return readUnquotedString(scan);
  if (scan.roots === 1 || !isCloser(source.at(scan.valueEnd - 1))) throw scan.notJson();
  throw scan.unexpected(position, "the end of the input");
}
