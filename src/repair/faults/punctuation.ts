/** Commas and colons that are missing, surplus or spelled another way. */

import { COLON, COMMA, EQUALS, GREATER_THAN, isCloser, isOpener } from "../../text/chars.ts";
import { CERTAIN, GUESS } from "../edits.ts";
import { hasLineBreak, spacesEnd } from "./fillers.ts";
import { ellipsisEnd } from "../peek.ts";
import type { RepairKind } from "../report.ts";
import { ITEM, KEY, KEY_COLON, type Scan, SEPARATOR, VALUE } from "../scan.ts";
import { CALL, holdsItems, holdsMembers } from "../../scan/stack.ts";

export function readComma(scan: Scan, code: number): void {
  const { position, expect, stack: { top } } = scan;
  if (expect === KEY_COLON || expect === VALUE) return supplyValue(scan);
  if (expect !== SEPARATOR) {
    // In an array, a doubled comma may stand for a lost item.
    return scan.replace("extra-comma", position + 1, "", holdsItems(top.frame) && expect === ITEM);
  }
  if (top.frame === CALL) throw scan.unexpected(position, '")"');
  if (code !== COMMA) scan.edit("separator-style", position, position + 1, ",", CERTAIN);
  scan.commaAt = scan.position++;
  beginNext(scan);
}

/** Takes back a comma that was supplied for a token which then proved to be no member or item. */
export function dropSuppliedComma({ edits, expect, commaAt, valueEnd }: Scan): void {
  if (commaAt >= 0 || (expect !== KEY && expect !== ITEM)) return;
  for (let index = edits.length - 1; index >= 0 && edits[index].from >= valueEnd; index--) {
    if (edits[index].kind === "missing-comma") edits.splice(index, 1);
  }
}

export function dropPendingComma(scan: Scan, kind: RepairKind = "trailing-comma"): void {
  const { commaAt, edits } = scan;
  if (commaAt < 0) return dropSuppliedComma(scan);
  // A semicolon or full-width comma has been respelled already.
  for (let index = edits.length - 1; index >= 0 && edits[index].from >= commaAt; index--) {
    if (edits[index].from === commaAt && edits[index].to > commaAt) edits.splice(index, 1);
  }
  scan.edit(kind, commaAt, commaAt + 1, "", kind === "truncation");
  scan.commaAt = -1;
}

/** Moves on to the next member or item of the open container. */
export function beginNext(scan: Scan): void {
  const { top } = scan.stack;
  top.index++;
  scan.expect = holdsMembers(top.frame) ? KEY : ITEM;
}

export function supplyComma(scan: Scan, code: number): void {
  const { source, valueEnd, position, stack: { top } } = scan;
  if (top.frame === CALL) throw scan.unexpected(position, '")"');
  // `[1 000]` and `["a" "b"]` may each be one item.
  const mayBeOneItem = holdsItems(top.frame) && !isOpener(code) &&
    !isCloser(source.at(valueEnd - 1)) && !hasLineBreak(source, valueEnd, position);
  scan.edit("missing-comma", valueEnd, valueEnd, ",", mayBeOneItem);
  beginNext(scan);
}

export function readColon(scan: Scan, code: number): void {
  const { source, position, expect } = scan;
  if (expect === VALUE && code === COLON && scan.colonEnd === position && scan.stack.depth > 0) {
    scan.colonEnd++;
    return scan.replace("separator-style", position + 1, "", GUESS);
  }
  if (expect !== KEY_COLON) throw scan.unexpected();
  const isArrow = code === EQUALS && source.at(position + 1) === GREATER_THAN;
  scan.replace("separator-style", position + (isArrow ? 2 : 1), ":", CERTAIN);
  scan.colonEnd = scan.position;
  scan.expect = VALUE;
}

export function supplyColon(scan: Scan): void {
  const { keyEnd } = scan.stack.top;
  scan.edit("missing-colon", keyEnd, keyEnd, ":", GUESS);
  scan.colonEnd = keyEnd;
  scan.expect = VALUE;
}

/** Gives `null` to a key that has no value. */
export function supplyValue(scan: Scan, kind: RepairKind = "missing-value"): void {
  const { position } = scan;
  const hasColon = scan.expect === VALUE;
  const at = hasColon ? scan.colonEnd : scan.stack.top.keyEnd;
  scan.edit(kind, at, at, hasColon ? "null" : ":null", GUESS);
  scan.finishValue(at);
  scan.position = position;
}

/** Removes `...` where it stands for items or members left out, and tells whether it did. */
export function removeEllipsis(scan: Scan): boolean {
  const { source, position, expect } = scan;
  let end = ellipsisEnd(source, position);
  if (end === position) return false;
  if (expect !== VALUE && expect !== SEPARATOR && expect !== KEY_COLON) {
    const next = spacesEnd(source, end, end + 2);
    if (source.at(next) === COMMA) end = next + 1;
  }
  scan.replace("ellipsis", end, "", expect === VALUE || expect === KEY_COLON);
  return true;
}
