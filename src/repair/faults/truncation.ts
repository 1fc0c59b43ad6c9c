/** The end of the input, and whatever it leaves unfinished. */

import { KEY_COLON, ROOT, VALUE } from "../../scan/stack.ts";
import { END } from "../../text/chars.ts";
import type { Fault } from "../../text/fault.ts";
import { CERTAIN, GUESS } from "../edits.ts";
import { CALL, IMPLIED_OBJECT, isImplied } from "../frames.ts";
import type { Scan } from "../scan.ts";
import { tokenOf } from "../token.ts";
import { supplyClosers } from "./brackets.ts";
import { dropPendingComma, supplyValue } from "./punctuation.ts";
import { scalarTextEnd } from "./scalars.ts";
import { completeScalar } from "./spellings.ts";

/** Flags the input as cut off, or refuses it if the caller asked for that. */
export function noteTruncation(scan: Scan, end: number = scan.cursor.window.end): void {
  scan.truncated = true;
  scan.noteDamage(scan.position);
  if (scan.options.truncated === "error") throw cutOff(scan, end);
}

function cutOff(scan: Scan, end: number): Fault {
  return scan.fault("TRUNCATED", "The input is cut off", end);
}

/** Drops a value that the input ends in, if the caller asked for that. Tells whether it did. */
export function dropIfCut(scan: Scan, end: number): boolean {
  const { truncated, isDelimited } = scan.options;
  if (scan.text.at(end) !== END || truncated !== "drop" || isDelimited) return false;
  noteTruncation(scan);
  dropTail(scan);
  return true;
}

/** Handles a word that the end of the input may have cut short, and tells whether it did. */
export function readCutWord(scan: Scan): boolean {
  const { text, position, cursor } = scan;
  const end = scalarTextEnd(scan);
  if (end === position || text.at(end) !== END) return false;
  const word = text.slice(position, end);
  const completed = completeScalar(word);
  const mayGrow = cursor.depth > 0 && !/^(?:true|false|null|none)$/i.test(word);
  if (mayGrow && dropIfCut(scan, end)) return true;
  if (completed === undefined) return false;
  if (cursor.depth === 0) {
    if (completed === "" || /^[A-Z]/.test(word)) throw scan.notJson();
    if (dropIfCut(scan, end)) return true;
  }
  noteTruncation(scan);
  if (completed === "" && scan.expect !== VALUE) dropTail(scan);
  else scan.take(tokenOf("scalar", end, "truncation", completed || "null", GUESS));
  return true;
}

/** Removes the unfinished member or item, up to `end`. */
export function dropTail(scan: Scan, end: number = scan.cursor.window.end): void {
  const { cursor, edits } = scan;
  const dropsContainers = scan.options.truncated === "drop";
  // The first root is all that there is to give, but a later one can go as a whole.
  const outermost = scan.roots > 1 && dropsContainers
    ? 0
    : cursor.levels.findIndex((level, depth) => depth > 0 && level.frame !== CALL);
  if (outermost < 0 || outermost > cursor.depth) throw cutOff(scan, end);
  // Under "drop", a container in which nothing was finished is part of the tail.
  let dropsImpliedObject = false;
  while (dropsContainers && cursor.depth > outermost && cursor.top.openedAt >= cursor.valueEnd) {
    dropsImpliedObject = isImplied(scan.frame);
    cursor.leave(cursor.depth - 1);
  }
  const isLine = cursor.depth === 0 && scan.options.multiple === "lines";
  const from = isLine ? cursor.rootStart : cursor.anchor;
  const endsWith = (text: string): boolean =>
    edits.at(-1)?.from === from && edits.at(-1)!.inserted === text;
  while (edits.length > 0 && edits.at(-1)!.to > from) edits.pop();
  if (dropsImpliedObject && endsWith("{")) edits.pop();
  if (endsWith(",")) edits.pop();
  if (end > from) scan.edit("truncation", from, end, "", GUESS);
  cursor.finishValue(end);
}

/** Closes all that is open, where the input or its code fence ends. */
export function closeAll(scan: Scan): void {
  const { cursor, expect, position } = scan;
  if (cursor.depth === 0 && expect !== VALUE) return;
  const lacksValue = expect === KEY_COLON || expect === VALUE;
  const lacksOnlyBraces = cursor.depth === 1 && scan.frame === IMPLIED_OBJECT;
  if (lacksOnlyBraces && scan.habits.needsClosingBrace) throw scan.notJson();
  const isCut = lacksValue || !(lacksOnlyBraces || scan.options.isDelimited);
  if (isCut) noteTruncation(scan, position);
  const drops = isCut && scan.options.truncated === "drop" && (lacksValue || cursor.isEmpty);
  if (drops) dropTail(scan, position);
  else if (lacksValue) supplyValue(scan, "truncation");
  dropPendingComma(scan, isCut && !lacksOnlyBraces ? "truncation" : "trailing-comma");
  supplyClosers(scan, cursor.depth, isCut && !lacksOnlyBraces ? "truncation" : "missing-bracket");
}

export function finishInput(scan: Scan): void {
  if (scan.expect === ROOT && !scan.options.allowsEmpty) throw scan.unexpected();
  closeAll(scan);
  dropPendingComma(scan);
  const { valueEnd } = scan.cursor;
  if (scan.rootsOpener !== undefined) scan.edit("multiple-roots", valueEnd, valueEnd, "]", CERTAIN);
  scan.finished = true;
}
