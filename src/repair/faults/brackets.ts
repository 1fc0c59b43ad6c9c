/** Brackets that are missing, extra, wrong or swapped. What follows decides which it is. */

import { CLOSE_BRACE, CLOSE_PAREN, isOpener } from "../../text/chars.ts";
import { BRACKETS as COST, CONTINUATION, HOPELESS } from "../weigh/costs.ts";
import { CERTAIN, GUESS } from "../edits.ts";
import { hasLineBreak, NEAR, spacesEnd } from "./fillers.ts";
import { costOfNesting, type Supposition } from "../weigh/look_ahead.ts";
import { shortTokenEnd } from "../peek.ts";
import {
  beginNext,
  dropPendingComma,
  dropSuppliedComma,
  supplyComma,
  supplyValue,
} from "./punctuation.ts";
import type { RepairKind } from "../report.ts";
import {
  FIRST_ITEM,
  FIRST_KEY,
  ITEM,
  KEY,
  KEY_COLON,
  LOOK_BEHIND,
  type Scan,
  SEPARATOR,
  VALUE,
} from "../scan.ts";
import {
  ARRAY,
  BRACKETED_OBJECT,
  CALL,
  closerOf,
  holdsItems,
  holdsMembers,
  IMPLIED_OBJECT,
  isImplied,
  jsonCloserOf,
  OBJECT,
  TEMPLATE_OBJECT,
} from "../../scan/stack.ts";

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
  const { stack, anchor } = scan;
  dropSuppliedComma(scan);
  let closers = "";
  for (; count > 0; count--) closers += jsonCloserOf(stack.levels[stack.depth--].frame);
  if (closers !== "") scan.edit(kind, anchor, anchor, closers, GUESS);
  scan.valueEnd = anchor;
  scan.closerAt = -1;
  scan.expect = SEPARATOR;
}

export function readCloser(scan: Scan, code: number): void {
  const { frame } = scan.stack.top;
  if (scan.expect === KEY_COLON || scan.expect === VALUE) return supplyValue(scan);
  if (code === closerOf(frame)) return close(scan);
  if (isImplied(frame) || frame === CALL) {
    if (scan.stack.depth === 1 && scan.needsClosingBrace) throw scan.notJson();
    dropPendingComma(scan);
    return supplyClosers(scan, 1);
  }
  if (!applyBest(scan, remediesForCloser(scan, code), Infinity)) throw scan.unexpected();
}

/** Leaves the open container at the closer that it expects. */
function close(scan: Scan): void {
  const { source, position, stack } = scan;
  const { frame } = stack.top;
  const isDoubled = frame === TEMPLATE_OBJECT && source.at(position + 1) === CLOSE_BRACE;
  const closer = jsonCloserOf(frame);
  dropPendingComma(scan);
  if (isDoubled) scan.edit("template-braces", position + 1, position + 2, "", CERTAIN);
  else if (frame === CALL) scan.edit("wrapper", position, position + 1, "", CERTAIN);
  else if (closerOf(frame) !== closer.charCodeAt(0)) {
    scan.edit("bracket-style", position, position + 1, closer, CERTAIN);
  } else if (!scan.isEmpty) scan.closerAt = position;
  stack.depth--;
  scan.finishValue(position + (isDoubled ? 2 : 1));
}

function replaceCloser(scan: Scan, at: number): void {
  const { stack } = scan;
  dropPendingComma(scan);
  scan.edit("wrong-bracket", at, at + 1, jsonCloserOf(stack.top.frame), GUESS);
  stack.depth--;
  scan.finishValue(at + 1);
}

function remediesForCloser(scan: Scan, code: number): Remedy[] {
  const { source, position, expect, stack: { depth, levels } } = scan;
  const after = { from: position + 1, expect: SEPARATOR };
  const remove = (): void => scan.replace("extra-bracket", position + 1, "", GUESS);
  const remedies: Remedy[] = [
    { ...after, cost: COST.replace, depth: depth - 1, apply: () => replaceCloser(scan, position) },
    {
      ...after,
      cost: COST.remove,
      depth,
      expect: expect === SEPARATOR ? expect : nextOf(scan, depth),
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
    remedies.unshift({ ...after, cost: COST.insert * count, depth: depth - count - 1, apply });
  }
  const second = spacesEnd(source, position + 1, position + NEAR);
  const isSwapped = depth > 1 && closerOf(levels[depth - 1].frame) === code &&
    source.at(second) === closerOf(levels[depth].frame);
  if (isSwapped) {
    const apply = (): void => [position, second].forEach((at) => replaceCloser(scan, at));
    remedies.unshift({ ...after, from: second + 1, cost: COST.swap, depth: depth - 2, apply });
  }
  return remedies;
}

function nextOf(scan: Scan, depth: number): number {
  return holdsMembers(scan.stack.levels[depth].frame) ? KEY : ITEM;
}

/**
 * Finds a place for a member that stands among items, or an item among members, or either after
 * the root. Tells whether it did.
 */
export function realign(scan: Scan, isKey: boolean, ceiling: number = HOPELESS): boolean {
  const { position: from, stack: { depth, levels } } = scan;
  const expect = isKey ? KEY : ITEM;
  const fits = isKey ? holdsMembers : holdsItems;
  const remedies: Remedy[] = [];

  for (let count = 1; count <= MOST_MISSING && count <= depth; count++) {
    const isRoot = count === depth;
    if (isRoot ? isKey || !isOpener(scan.source.at(from)) : !fits(levels[depth - count].frame)) {
      continue;
    }
    const cost = COST.insert * count + (isRoot ? CONTINUATION.nextRoot : 0);
    const apply = (): void => closeBeforeToken(scan, count);
    // An opener can be no key, so an array that awaits it is evidence enough.
    const isEvident = !isRoot && isOpener(scan.source.at(from));
    remedies.push({
      from,
      expect,
      depth: depth - count,
      cost,
      apply,
      ceiling: isEvident ? HOPELESS : ceiling,
    });
  }
  if (scan.canReopen && fits(levels[depth + 1].frame)) {
    const cost = COST.reopen + (isKey && repeatsKey(scan) ? COST.repeatedKey : 0);
    remedies.push({ from, expect, depth: depth + 1, cost, apply: () => reopen(scan) });
  }
  if (isKey && scan.expect === FIRST_ITEM && levels[depth].frame === ARRAY) {
    const start = { from, expect, depth: depth - 1, opened: BRACKETED_OBJECT };
    remedies.push({ ...start, cost: COST.arrayAsObject, apply: () => turnIntoObject(scan) });
  }
  if (isKey && depth > 0) {
    const apply = (): void => openImpliedObject(scan);
    remedies.push({ from, expect, depth, opened: IMPLIED_OBJECT, cost: COST.openObject, apply });
  }
  return applyBest(scan, remedies, ceiling);
}

function closeBeforeToken(scan: Scan, count: number): void {
  supplyClosers(scan, count);
  if (scan.commaAt >= 0 && scan.stack.depth > 0) beginNext(scan);
}

function turnIntoObject(scan: Scan): void {
  const { top } = scan.stack;
  top.frame = BRACKETED_OBJECT;
  scan.edit("wrong-bracket", top.openedAt, top.openedAt + 1, "{", GUESS);
  scan.expect = FIRST_KEY;
}

function reopen(scan: Scan): void {
  dropSuppliedComma(scan);
  scan.edit("extra-bracket", scan.closerAt, scan.closerAt + 1, "", GUESS);
  scan.stack.reopen();
  scan.closerAt = -1;
  scan.expect = SEPARATOR;
  if (scan.commaAt >= 0) beginNext(scan);
}

/** Whether the object that has just closed has the key that follows, so that another is starting. */
function repeatsKey(scan: Scan): boolean {
  const { source, stack, position, valueEnd } = scan;
  const key = source.slice(position, shortTokenEnd(scan, position));
  const { openedAt } = stack.levels[stack.depth + 1];
  return source.slice(Math.max(openedAt, valueEnd - LOOK_BEHIND), valueEnd).includes(key);
}

export function openImpliedObject(scan: Scan): void {
  const { position } = scan;
  if (scan.expect === SEPARATOR) supplyComma(scan, CLOSE_BRACE);
  scan.open(IMPLIED_OBJECT, position, FIRST_KEY);
  scan.edit("missing-bracket", position, position, "{", GUESS);
}

/** A key stands where a value should: either the value is missing or an opening brace is. */
export function mendKeyAsValue(scan: Scan): boolean {
  const { source, position: from, stack: { depth } } = scan;
  const start = { from, expect: KEY, depth };
  const withBrace = costOfNesting(scan, { ...start, opened: OBJECT }, HOPELESS);
  const withNull = costOfNesting(scan, start, HOPELESS);
  if (withBrace < CONTINUATION.cutOff / 2 && withBrace < withNull) openImpliedObject(scan);
  else if (hasLineBreak(source, scan.colonEnd, from) && withNull < HOPELESS) supplyValue(scan);
  else return false;
  return true;
}
