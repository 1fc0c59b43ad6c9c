/** Commas and colons that are missing, surplus or spelled another way, and ellipses. */

import { indentEnd } from "../../scan/record_end.ts";
import {
  closerOf,
  FIRST_ITEM,
  holdsItems,
  holdsMembers,
  ITEM,
  KEY,
  KEY_COLON,
  keyOf,
  SEPARATOR,
  VALUE,
} from "../../scan/stack.ts";
import {
  APOSTROPHE,
  COLON,
  COMMA,
  DOT,
  ELLIPSIS,
  END,
  EQUALS,
  GREATER_THAN,
  isCloser,
  isColonLike,
  isCommaLike,
  isWordPart,
  LINE_FEED,
  OPEN_BRACE,
  OPEN_BRACKET,
  SEMICOLON,
  SLASH,
  SPACE,
} from "../../text/chars.ts";
import type { Text } from "../../text/text.ts";
import { GUESS } from "../edits.ts";
import { isKeyAt } from "../extents.ts";
import { CALL } from "../frames.ts";
import type { RepairKind } from "../report.ts";
import type { Scan } from "../scan.ts";
import { type Spot, type Token, tokenOf } from "../token.ts";
import { gapEnd, hasLineBreak, NEAR, spacesEnd, startsComment } from "./fillers.ts";

export function punctuationAt({ text, position }: Spot, code: number): Token | undefined {
  if (isCloser(code)) return tokenOf("closer", position + 1);
  const kind = code === COMMA || code === COLON ? undefined : "separator-style";
  if (isCommaLike(code)) return tokenOf("comma", position + 1, kind, ",");
  if (!isColonLike(code)) return undefined;
  const isArrow = code === EQUALS && text.at(position + 1) === GREATER_THAN;
  return tokenOf("colon", position + (isArrow ? 2 : 1), kind, ":");
}

/** A colon after a member's value, where its comma or nothing should be. */
export function trailingColonAt(spot: Spot): Token | undefined {
  const { text, position, expect, frame } = spot;
  if (expect !== SEPARATOR || !holdsMembers(frame)) return undefined;
  const next = spacesEnd(text, position + 1, position + NEAR);
  const code = text.at(next);
  const isLast = code === closerOf(frame) || code === COMMA;
  return isLast ? tokenOf("filler", position + 1, "separator-style", "", GUESS) : undefined;
}

export function readComma(scan: Scan, comma: Token): void {
  const { position, expect, frame } = scan;
  if (expect === KEY_COLON && !isMemberOrEnd(scan, comma.end)) throw scan.unexpected();
  if (expect === KEY_COLON || expect === VALUE) return supplyValue(scan);
  // At the start of a line, a semicolon may begin a comment.
  const isSemicolon = scan.text.at(position) === SEMICOLON;
  const mayBeComment = isSemicolon &&
    scan.text.at(indentEnd(scan.text, position, -1) - 1) === LINE_FEED;
  if (expect !== SEPARATOR) {
    return scan.replace("extra-comma", comma.end, "", mayBeComment || mayBeHole(scan));
  }
  if (frame === CALL) throw scan.unexpected(position, '")"');
  // Beside commas, as in `[1,5; 2,5]`, another separator parts rows or decimal numbers.
  const mayPartRows = comma.kind !== undefined && holdsItems(frame) && hasCommaNear(scan);
  const isGuess = mayBeComment || mayPartRows || (isSemicolon && mayRepeatItem(scan));
  scan.take(isGuess ? { ...comma, guess: GUESS } : comma);
}

/** It is read for each separator, so a dense list must be able to pay for it. */
const LONGEST_ROW = 16;

/** In an array, a doubled comma may stand for a lost item, and so may one that starts a row. */
function mayBeHole({ text, position, expect, cursor }: Scan): boolean {
  if (expect !== FIRST_ITEM) return expect === ITEM;
  const row = text.restOfLine(position + 1, NEAR, "]");
  return row.includes(",") || (cursor.depth > 1 && text.at(position - 1) === OPEN_BRACKET);
}

/** In Rust, `[0; 5]` is five zeros. */
function mayRepeatItem({ text, position, frame, cursor: { top } }: Scan): boolean {
  return holdsItems(frame) && top.index === 0 &&
    /^; ?\d+ ?\]/.test(text.restOfLine(position, LONGEST_ROW));
}

function hasCommaNear({ text, position, cursor: { top } }: Scan): boolean {
  const before = text.slice(Math.max(position - LONGEST_ROW, top.openedAt), position);
  return /\d ?,/.test(before + text.restOfLine(position, LONGEST_ROW, "]"));
}

/** A key without a value is believable only before another member or the end. */
function isMemberOrEnd(scan: Scan, from: number): boolean {
  const next = gapEnd(scan.text, from);
  const code = scan.text.at(next);
  return code === END || isCloser(code) || isKeyAt(scan, next);
}

/** Takes back a comma that was supplied for a token which then proved to be no member or item. */
export function dropSuppliedComma({ edits, cursor: { expect, commaAt, valueEnd } }: Scan): void {
  if (commaAt >= 0 || (expect !== KEY && expect !== ITEM)) return;
  for (let index = edits.length - 1; index >= 0 && edits[index].from >= valueEnd; index--) {
    if (edits[index].kind === "missing-comma") edits.splice(index, 1);
  }
}

export function dropPendingComma(scan: Scan, kind: RepairKind = "trailing-comma"): void {
  const { cursor: { commaAt }, edits } = scan;
  if (commaAt < 0) return dropSuppliedComma(scan);
  // A semicolon or full-width comma has been respelled already.
  for (let index = edits.length - 1; index >= 0 && edits[index].from >= commaAt; index--) {
    if (edits[index].from === commaAt && edits[index].to > commaAt) edits.splice(index, 1);
  }
  scan.edit(kind, commaAt, commaAt + 1, "", kind === "truncation");
  scan.cursor.forgetComma();
}

/** Lines such as `1,20,500` may be rows, or grouped numbers. */
function endsRow(text: Text, end: number): boolean {
  return /\d,[\d.]+$/.test(text.slice(end - LONGEST_ROW, end));
}

/** With no comma either, a key in a new style, or of several words, may be a stray line or a value's end. */
function partsUnlikeKeys({ text, position, habits, cursor }: Scan, code: number): boolean {
  if (!isWordPart(code)) return habits.bareKeyEnd === cursor.top.keyEnd;
  return !habits.hasBareKeys || /\w \w/.test(text.restOfLine(position, NEAR, ":={["));
}

export function supplyComma(scan: Scan, code: number): void {
  const { text, position, frame, cursor: { valueEnd } } = scan;
  if (frame === CALL) throw scan.unexpected(position, '")"');
  // `[1 000]`, `["a" "b"]` and `{"a": "Note" time: 5}` may each hold one value.
  const last = text.at(valueEnd - 1);
  const isOnOneLine = !hasLineBreak(text, valueEnd, position);
  // Python and C join strings with nothing between them, on one line or on two.
  const mayJoin = code === last && (last === APOSTROPHE || text.at(valueEnd - 2) === SPACE);
  const mayBeOneValue = holdsItems(frame)
    ? mayJoin || endsRow(text, valueEnd) || (isOnOneLine && code !== OPEN_BRACE && !isCloser(last))
    : partsUnlikeKeys(scan, code);
  scan.edit("missing-comma", valueEnd, valueEnd, ",", mayBeOneValue);
  scan.cursor.beginNext();
}

export function readColon(scan: Scan, colon: Token): void {
  const isAssignment = scan.text.at(scan.position) === EQUALS;
  scan.habits.hasAssignments ||= isAssignment;
  if (scan.expect === KEY_COLON) {
    return scan.take(isAssignment && meansMore(scan, colon) ? { ...colon, guess: GUESS } : colon);
  }
  if (scan.expect !== VALUE || colon.kind !== undefined) throw scan.unexpected();
  scan.take(tokenOf("colon", colon.end, "separator-style", "", GUESS));
}

const OWN_STRING_RULES = /^ *(?:\[\[[^\],]*\]\]|"""|'''|"[^"]*?(?:[$#%]\{|\$[a-z_]|#[@$]|`))/i;

/** Notations with `=` nest dotted keys, put types before names, and have their own rules for strings. */
function meansMore({ text, cursor, habits }: Scan, { end }: Token): boolean {
  return (habits.hasBareKeys && /[. !@]/.test(keyOf(cursor.top, cursor.window))) ||
    OWN_STRING_RULES.test(text.restOfLine(end, NEAR, "="));
}

export function supplyColon(scan: Scan): void {
  const { keyEnd } = scan.cursor.top;
  scan.edit("missing-colon", keyEnd, keyEnd, ":", GUESS);
  scan.cursor.finishColon(keyEnd);
}

/** Gives `null` to a key that has no value. */
export function supplyValue(scan: Scan, kind: RepairKind = "missing-value"): void {
  const { cursor } = scan;
  const hasColon = cursor.expect === VALUE;
  const at = hasColon ? cursor.colonEnd : cursor.top.keyEnd;
  scan.edit(kind, at, at, hasColon ? "null" : ":null", GUESS);
  cursor.finishValue(at);
}

const LONGEST_REMARK = 64;
const ELLIPSIS_AND_REMARK =
  /^(?:\.{3,}|…+)(?: +(?:\d+ *)?[a-z][a-z \d]*(?:\.{3}|…)?(?=[,\]})]|$))?/i;

/** The end of `...` or `... 3 more items`; `start` if there is no ellipsis. */
export function ellipsisEnd(text: Text, start: number, first: number): number {
  if (first !== ELLIPSIS && !(first === DOT && text.startsWith("...", start))) return start;
  const end = start + ELLIPSIS_AND_REMARK.exec(text.restOfLine(start, LONGEST_REMARK))![0].length;
  return isWordPart(text.at(end)) || text.at(end) === SLASH && !startsComment(text, end)
    ? start
    : end;
}

/** It says that data was left out, so dropping it is always a guess. */
export function ellipsisAt({ text, position }: Spot, code: number): Token | undefined {
  const end = ellipsisEnd(text, position, code);
  return end > position ? tokenOf("ellipsis", end, "ellipsis", "", GUESS) : undefined;
}

/** Where it stands for items or members left out, its comma goes with it. */
export function removeEllipsis(scan: Scan, ellipsis: Token): void {
  const { text, expect } = scan;
  const { end } = ellipsis;
  const keepsComma = expect === VALUE || expect === KEY_COLON || expect === SEPARATOR;
  const next = keepsComma ? -1 : spacesEnd(text, end, end + 2);
  scan.take(next >= 0 && text.at(next) === COMMA ? { ...ellipsis, end: next + 1 } : ellipsis);
}
