/** Brackets that are missing, extra, wrong or swapped. What follows decides which it is. */

import { LOOK_BEHIND } from "../../scan/cursor.ts";
import {
  afterComma,
  ARRAY,
  closerOf,
  FIRST_ITEM,
  holdsItems,
  holdsMembers,
  ITEM,
  KEY,
  KEY_COLON,
  OBJECT,
  SEPARATOR,
  VALUE,
} from "../../scan/stack.ts";
import { CLOSE_BRACE, CLOSE_PAREN, isOpener } from "../../text/chars.ts";
import { CERTAIN, GUESS } from "../edits.ts";
import { closerEnd, shortTokenEnd } from "../extents.ts";
import { BRACKETED_OBJECT, CALL, IMPLIED_OBJECT, isImplied, jsonCloserOf } from "../frames.ts";
import type { RepairKind } from "../report.ts";
import type { Scan } from "../scan.ts";
import { BRACKETS, CONTINUATION, HOPELESS } from "../weigh/costs.ts";
import { costOfNesting, type Supposition } from "../weigh/look_ahead.ts";
import { hasLineBreak, spacesEnd } from "./fillers.ts";
import { dropPendingComma, dropSuppliedComma, supplyComma, supplyValue } from "./punctuation.ts";

/** How many closers in a row may be missing in the middle of a document. */
const MOST_MISSING = 4;

/** One way to mend the brackets. */
interface Remedy extends Supposition {
  readonly cost: number;
  /** The remedy is out of the question if what follows costs this much. */
  readonly ceiling?: number;
  apply(): void;
}

/** Applies the remedy that the text bears out best, and tells whether there was one. */
function applyBest(scan: Scan, remedies: readonly Remedy[], commonCeiling: number): boolean {
  let best: Remedy | undefined;
  let bestCost = Infinity;
  for (const remedy of remedies) {
    const ceiling = remedy.ceiling ?? commonCeiling;
    const rest = costOfNesting(scan, remedy, Math.min(ceiling, bestCost - remedy.cost));
    if (rest >= ceiling || remedy.cost + rest >= bestCost) continue;
    best = remedy;
    bestCost = remedy.cost + rest;
  }
  best?.apply();
  return best !== undefined;
}

/** Closes `count` containers right after their last value. A comma that followed still stands. */
export function supplyClosers(
  scan: Scan,
  count: number,
  kind: RepairKind = "missing-bracket",
): void {
  const { cursor, cursor: { depth, levels, anchor } } = scan;
  dropSuppliedComma(scan);
  let closers = "";
  for (let level = depth; level > depth - count; level--) {
    closers += jsonCloserOf(levels[level].frame);
  }
  if (closers !== "") scan.edit(kind, anchor, anchor, closers, GUESS);
  cursor.leave(depth - count, anchor);
}

export function readCloser(scan: Scan, code: number): void {
  const { frame } = scan;
  if (scan.expect === KEY_COLON || scan.expect === VALUE) return supplyValue(scan);
  if (code === closerOf(frame)) return close(scan);
  if (isImplied(frame) || frame === CALL) {
    if (scan.cursor.depth === 1 && scan.habits.needsClosingBrace) throw scan.notJson();
    dropPendingComma(scan);
    return supplyClosers(scan, 1);
  }
  if (!applyBest(scan, remediesForCloser(scan, code), Infinity)) throw scan.unexpected();
}

/** Leaves the open container at the closer that it expects. */
function close(scan: Scan): void {
  const { text, position, frame } = scan;
  const end = closerEnd(text, position, frame);
  const closer = jsonCloserOf(frame);
  const isRestyled = closerOf(frame) !== closer.charCodeAt(0);
  dropPendingComma(scan);
  if (end > position + 1) scan.edit("template-braces", position + 1, end, "", CERTAIN);
  if (isRestyled) {
    scan.edit(frame === CALL ? "wrapper" : "bracket-style", position, end, closer, CERTAIN);
  }
  scan.cursor.close(end, isRestyled || end > position + 1);
}

function replaceCloser(scan: Scan, at: number): void {
  dropPendingComma(scan);
  scan.edit("wrong-bracket", at, at + 1, jsonCloserOf(scan.frame), GUESS);
  scan.cursor.close(at + 1, true);
}

function remediesForCloser(scan: Scan, code: number): Remedy[] {
  const { text, position, expect, cursor: { depth, levels } } = scan;
  const after = { from: position + 1, expect: SEPARATOR };
  const remove = (): void => scan.replace("extra-bracket", position + 1, "", GUESS);
  const remedies: Remedy[] = [
    {
      ...after,
      cost: BRACKETS.replace,
      depth: depth - 1,
      apply: () => replaceCloser(scan, position),
    },
    {
      ...after,
      cost: BRACKETS.remove,
      depth,
      expect: expect === SEPARATOR ? expect : afterComma(scan.frame),
      apply: remove,
    },
  ];
  if (code === CLOSE_PAREN) return remedies;

  for (let count = 1; count <= MOST_MISSING && count < depth; count++) {
    if (closerOf(levels[depth - count].frame) !== code) continue;
    const apply = (): void => {
      dropPendingComma(scan);
      supplyClosers(scan, count);
    };
    remedies.unshift({ ...after, cost: BRACKETS.insert * count, depth: depth - count - 1, apply });
  }
  const second = spacesEnd(text, position + 1);
  const isSwapped = depth > 1 && closerOf(levels[depth - 1].frame) === code &&
    text.at(second) === closerOf(levels[depth].frame);
  if (isSwapped) {
    const apply = (): void => [position, second].forEach((at) => replaceCloser(scan, at));
    remedies.unshift({ ...after, from: second + 1, cost: BRACKETS.swap, depth: depth - 2, apply });
  }
  return remedies;
}

/**
 * Finds a place for a member that stands among items, or an item among members, or either after
 * the root. Tells whether it did.
 */
export function realign(scan: Scan, isKey: boolean, ceiling: number = HOPELESS): boolean {
  const { position: from, cursor: { depth, levels } } = scan;
  const expect = isKey ? KEY : ITEM;
  const fits = isKey ? holdsMembers : holdsItems;
  const remedies: Remedy[] = [];

  for (let count = 1; count <= MOST_MISSING && count <= depth; count++) {
    const isRoot = count === depth;
    if (isRoot ? isKey || !isOpener(scan.text.at(from)) : !fits(levels[depth - count].frame)) {
      continue;
    }
    const cost = BRACKETS.insert * count + (isRoot ? CONTINUATION.nextRoot : 0);
    const apply = (): void => closeBeforeToken(scan, count);
    // An opener can be no key, so an array that awaits it is evidence enough.
    const isEvident = !isRoot && isOpener(scan.text.at(from));
    remedies.push({
      from,
      expect,
      depth: depth - count,
      cost,
      apply,
      ceiling: isEvident ? HOPELESS : ceiling,
    });
  }
  if (scan.cursor.canReopen && fits(levels[depth + 1].frame)) {
    const cost = BRACKETS.reopen + (isKey && repeatsKey(scan) ? BRACKETS.repeatedKey : 0);
    remedies.push({ from, expect, depth: depth + 1, cost, apply: () => reopen(scan) });
  }
  if (isKey && scan.expect === FIRST_ITEM && levels[depth].frame === ARRAY) {
    const start = { from, expect, depth: depth - 1, opened: BRACKETED_OBJECT };
    remedies.push({ ...start, cost: BRACKETS.arrayAsObject, apply: () => turnIntoObject(scan) });
  }
  if (isKey && depth > 0) {
    const apply = (): void => openImpliedObject(scan);
    remedies.push({
      from,
      expect,
      depth,
      opened: IMPLIED_OBJECT,
      cost: BRACKETS.openObject,
      apply,
    });
  }
  return applyBest(scan, remedies, ceiling);
}

function closeBeforeToken(scan: Scan, count: number): void {
  supplyClosers(scan, count);
  if (scan.cursor.commaAt >= 0 && scan.cursor.depth > 0) scan.cursor.beginNext();
}

function turnIntoObject(scan: Scan): void {
  const { openedAt } = scan.cursor.top;
  scan.edit("wrong-bracket", openedAt, openedAt + 1, "{", GUESS);
  scan.cursor.recast(BRACKETED_OBJECT);
}

function reopen(scan: Scan): void {
  dropSuppliedComma(scan);
  const { cursor } = scan;
  scan.edit("extra-bracket", cursor.valueEnd - 1, cursor.valueEnd, "", GUESS);
  cursor.reopen();
  if (cursor.commaAt >= 0) cursor.beginNext();
}

/** Whether the object that has just closed has the key that follows, so that another is starting. */
function repeatsKey(scan: Scan): boolean {
  const { text, position, cursor: { levels, depth, valueEnd } } = scan;
  const key = text.slice(position, shortTokenEnd(scan, position));
  const { openedAt } = levels[depth + 1];
  return text.slice(Math.max(openedAt, valueEnd - LOOK_BEHIND), valueEnd).includes(key);
}

export function openImpliedObject(scan: Scan): void {
  const { position } = scan;
  if (scan.expect === SEPARATOR) supplyComma(scan, CLOSE_BRACE);
  scan.cursor.open(IMPLIED_OBJECT, position);
  scan.edit("missing-bracket", position, position, "{", GUESS);
}

/** A key stands where a value should: either the value is missing or an opening brace is. */
export function mendKeyAsValue(scan: Scan): boolean {
  const { text, position: from, cursor: { depth } } = scan;
  const start = { from, expect: KEY, depth };
  const withBrace = costOfNesting(scan, { ...start, opened: OBJECT }, HOPELESS);
  const withNull = costOfNesting(scan, start, HOPELESS);
  if (withBrace < CONTINUATION.cutOff / 2 && withBrace < withNull) openImpliedObject(scan);
  else if (hasLineBreak(text, scan.cursor.colonEnd, from) && withNull < HOPELESS) supplyValue(scan);
  else return false;
  return true;
}
