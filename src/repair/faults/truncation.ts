/** The end of the input, and whatever it leaves unfinished. */

import { supplyClosers } from "./brackets.ts";
import { CERTAIN, GUESS } from "../edits.ts";
import { dropPendingComma, supplyValue } from "./punctuation.ts";
import { KEY_COLON, ROOT, type Scan, VALUE } from "../scan.ts";
import { CALL, IMPLIED_OBJECT, isImplied } from "../../scan/stack.ts";

/** Flags the input as cut off, or refuses it if the caller asked for that. */
export function noteTruncation(scan: Scan, end: number = scan.source.end): void {
  scan.truncated = true;
  if (scan.options.truncated === "error") throw cutOff(scan, end);
}

function cutOff(scan: Scan, end: number): Error {
  return scan.error("TRUNCATED", "The input is cut off", end);
}

/** Removes the unfinished member or item, up to `end`. */
export function dropTail(scan: Scan, end: number = scan.source.end): void {
  const { stack, edits } = scan;
  const dropsContainers = scan.options.truncated === "drop";
  // The first root is all that there is to give, but a later one can go as a whole.
  const outermost = scan.roots > 1 && dropsContainers
    ? 0
    : stack.levels.findIndex((level, depth) => depth > 0 && level.frame !== CALL);
  if (outermost < 0 || outermost > stack.depth) throw cutOff(scan, end);
  // Under "drop", a container in which nothing was finished is part of the tail.
  let dropsImpliedObject = false;
  while (dropsContainers && stack.depth > outermost && stack.top.openedAt >= scan.valueEnd) {
    dropsImpliedObject = isImplied(stack.levels[stack.depth--].frame);
  }
  const from = stack.depth === 0 && scan.options.multiple === "lines"
    ? scan.rootStart
    : scan.anchor;
  const endsWith = (text: string): boolean =>
    edits.at(-1)?.from === from && edits.at(-1)!.inserted === text;
  while (edits.length > 0 && edits.at(-1)!.to > from) edits.pop();
  if (dropsImpliedObject && endsWith("{")) edits.pop();
  if (endsWith(",")) edits.pop();
  if (end > from) scan.edit("truncation", from, end, "", GUESS);
  scan.finishValue(end);
}

/** Closes all that is open, where the input or its code fence ends. */
export function closeAll(scan: Scan): void {
  const { stack, expect } = scan;
  if (stack.depth === 0 && expect !== VALUE) return;
  const lacksValue = expect === KEY_COLON || expect === VALUE;
  const lacksOnlyBraces = stack.depth === 1 && stack.top.frame === IMPLIED_OBJECT;
  if (lacksOnlyBraces && scan.needsClosingBrace) throw scan.notJson();
  if (lacksValue || !lacksOnlyBraces) noteTruncation(scan, scan.position);
  if (scan.options.truncated === "drop" && (lacksValue || scan.isEmpty)) {
    dropTail(scan, scan.position);
  } else if (lacksValue) supplyValue(scan, "truncation");
  dropPendingComma(scan, lacksOnlyBraces ? "trailing-comma" : "truncation");
  supplyClosers(scan, stack.depth, lacksOnlyBraces ? "missing-bracket" : "truncation");
}

export function finishInput(scan: Scan): void {
  if (scan.expect === ROOT && !scan.options.allowsEmpty) throw scan.noJson();
  closeAll(scan);
  dropPendingComma(scan);
  if (scan.roots > 1 && scan.options.multiple === "array") {
    scan.edit("multiple-roots", scan.valueEnd, scan.valueEnd, "]", CERTAIN);
  }
  scan.finished = true;
}
