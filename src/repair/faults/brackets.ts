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
import { CLOSE_BRACE, CLOSE_PAREN, isOpener, OPEN_BRACKET } from "../../text/chars.ts";
import { GUESS } from "../edits.ts";
import { closerEnd, shortTokenEnd } from "../extents.ts";
import {
  BRACKETED_OBJECT,
  CALL,
  IMPLIED_OBJECT,
  isImplied,
  jsonCloserOf,
  SUPPLIED_ARRAY,
  TUPLE,
} from "../frames.ts";
import type { RepairKind } from "../report.ts";
import type { Scan } from "../scan.ts";
import { BRACKETS, CONTINUATION, HOPELESS } from "../weigh/costs.ts";
import { costOfNesting, type Supposition } from "../weigh/look_ahead.ts";
import { hasLineBreak, spacesEnd } from "./fillers.ts";
import { dropPendingComma, dropSuppliedComma, supplyComma, supplyValue } from "./punctuation.ts";

/** How many closers in a row may be missing in the middle of a document. */
const MOST_MISSING = 4;

/** The ways to mend the brackets at one place, of which the one that the text bears out best is kept. */
class Remedies {
  readonly #scan: Scan;
  #best: (() => void) | undefined;
  #bestCost = Infinity;

  constructor(scan: Scan) {
    this.#scan = scan;
  }

  /** The remedy is out of the question if what follows it costs as much as `ceiling`. */
  offer(cost: number, after: Supposition, apply: () => void, ceiling: number = Infinity): void {
    const rest = costOfNesting(this.#scan, after, Math.min(ceiling, this.#bestCost - cost));
    if (rest >= ceiling || cost + rest >= this.#bestCost) return;
    this.#best = apply;
    this.#bestCost = cost + rest;
  }

  /** Tells whether there was one. */
  applyBest(): boolean {
    this.#best?.();
    return this.#best !== undefined;
  }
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
  remediesForCloser(scan, code).applyBest();
}

/** Leaves the open container at the closer that it expects. */
function close(scan: Scan): void {
  const { text, position, frame } = scan;
  const end = closerEnd(text, position, frame);
  const closer = jsonCloserOf(frame);
  const isRestyled = closerOf(frame) !== closer.charCodeAt(0);
  dropPendingComma(scan);
  if (isRestyled) {
    // `(1)` is no tuple, though it was too long to tell at its start.
    const isGuess = frame === TUPLE && scan.expect === SEPARATOR && scan.cursor.top.index === 0;
    scan.edit(frame === CALL ? "wrapper" : "bracket-style", position, end, closer, isGuess);
  } else if (end > position + 1) {
    scan.edit("template-braces", position + 1, end, "", hasBracesInText(scan));
  }
  scan.cursor.close(end, isRestyled || end > position + 1);
}

/** A template engine would halve or fill in the braces in the root's strings, which are left as they are. */
function hasBracesInText({ cursor: { window, depth, top, valueEnd } }: Scan): boolean {
  const from = Math.max(top.openedAt + "{{".length, valueEnd - LOOK_BEHIND);
  return depth === 1 && /\{ ?[\w.]+ ?\}|: ?"[^"]*[{}]/.test(window.slice(from, valueEnd));
}

function replaceCloser(scan: Scan, at: number): void {
  dropPendingComma(scan);
  scan.edit("wrong-bracket", at, at + 1, jsonCloserOf(scan.frame), GUESS);
  scan.cursor.close(at + 1, true);
}

function remediesForCloser(scan: Scan, code: number): Remedies {
  const { text, position, cursor: { depth, levels } } = scan;
  const remedies = new Remedies(scan);
  const from = position + 1;
  const closes = (level: number): boolean =>
    code !== CLOSE_PAREN && level > 0 && closerOf(levels[level].frame) === code;
  const second = closes(depth - 1) ? spacesEnd(text, from) : -1;
  if (second >= 0 && text.at(second) === closerOf(scan.frame)) {
    const swap = (): void => [position, second].forEach((at) => replaceCloser(scan, at));
    remedies.offer(BRACKETS.swap, { from: second + 1, expect: SEPARATOR, depth: depth - 2 }, swap);
  }
  for (let count = MOST_MISSING; count > 0; count--) {
    if (!closes(depth - count)) continue;
    remedies.offer(
      BRACKETS.insert * count,
      { from, expect: SEPARATOR, depth: depth - count - 1 },
      () => {
        dropPendingComma(scan);
        supplyClosers(scan, count);
      },
    );
  }
  const replace = (): void => replaceCloser(scan, position);
  remedies.offer(BRACKETS.replace, { from, expect: SEPARATOR, depth: depth - 1 }, replace);
  const expect = scan.expect === SEPARATOR ? SEPARATOR : afterComma(scan.frame);
  const remove = (): void => scan.replace("extra-bracket", from, "", GUESS);
  remedies.offer(BRACKETS.remove, { from, expect, depth }, remove);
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
  const atOpener = isOpener(scan.text.at(from));
  const remedies = new Remedies(scan);

  for (let count = 1; count <= MOST_MISSING && count <= depth; count++) {
    const isRoot = count === depth;
    if (isRoot ? isKey || !atOpener : !fits(levels[depth - count].frame)) continue;
    const cost = BRACKETS.insert * count + (isRoot ? CONTINUATION.nextRoot : 0);
    const close = (): void => closeBeforeToken(scan, count);
    // An opener can be no key, so an array that awaits it is evidence enough.
    remedies.offer(
      cost,
      { from, expect, depth: depth - count },
      close,
      !isRoot && atOpener ? HOPELESS : ceiling,
    );
  }
  if (scan.cursor.canReopen && fits(levels[depth + 1].frame)) {
    const isRepeated = isKey && repeatsKey(scan);
    const cost = BRACKETS.reopen + (isRepeated ? BRACKETS.repeatedKey : 0);
    // After the root, that is what is left of an older and longer file.
    if (!isRepeated || depth > 0) {
      remedies.offer(cost, { from, expect, depth: depth + 1 }, () => reopen(scan), ceiling);
    }
  }
  if (isKey && scan.expect === FIRST_ITEM && scan.frame === ARRAY) {
    const after = { from, expect, depth: depth - 1, opened: BRACKETED_OBJECT };
    remedies.offer(BRACKETS.arrayAsObject, after, () => turnIntoObject(scan), ceiling);
  }
  if (isKey && depth > 0) {
    const after = { from, expect, depth, opened: IMPLIED_OBJECT };
    remedies.offer(BRACKETS.openObject, after, () => openImpliedObject(scan), ceiling);
  }
  return remedies.applyBest();
}

/**
 * Whether the text ahead is unsound as it stands, and better with other brackets. Valid JSON gets
 * here too: it is sound, and must never use the budget up.
 */
function isSounder(scan: Scan, other: Supposition): boolean {
  const { position: from, expect, cursor: { depth }, unguided, budget } = scan;
  if (budget.reserve < 1) return false;
  const ceiling = costOfNesting(unguided, { from, expect, depth }, HOPELESS) -
    CONTINUATION.cutOff / 2;
  return ceiling >= 0 && costOfNesting(unguided, other, HOPELESS) <= ceiling;
}

/** Mends the brackets before a key that the schema awaits in another object than the open one. */
export function realignByKey(scan: Scan, name: string): void {
  const { position: from, cursor: { depth }, guide } = scan;
  const target = guide!.depthAwaiting(name);
  if (!isSounder(scan, { from, expect: KEY, depth: target })) return;
  if (target > depth) reopen(scan);
  else closeBeforeToken(scan, depth - target);
}

/** Mends the brackets before a list where the schema takes none, or another value where it takes one. */
export function realignByType(scan: Scan, code: number): void {
  const { position: from, expect, cursor, cursor: { depth, levels } } = scan;
  if (code !== OPEN_BRACKET) {
    if (!isSounder(scan, { from, expect: FIRST_ITEM, depth, opened: ARRAY })) return;
    cursor.open(SUPPLIED_ARRAY, from);
    scan.edit("missing-bracket", from, from, "[", GUESS);
  } else if (expect === ITEM && holdsItems(levels[depth - 1].frame)) {
    if (isSounder(scan, { from, expect, depth: depth - 1 })) closeBeforeToken(scan, 1);
  } else if (isSounder(scan, { from: from + 1, expect, depth })) {
    scan.replace("extra-bracket", from + 1, "", GUESS);
  }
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
  const { text, position, cursor: { levels, depth, valueEnd, window } } = scan;
  const key = text.slice(position, shortTokenEnd(scan, position));
  const { openedAt } = levels[depth + 1];
  // The search is native, and so short that it costs no more than a token.
  return window.slice(Math.max(openedAt, valueEnd - LOOK_BEHIND), valueEnd).includes(key);
}

export function openImpliedObject(scan: Scan): void {
  const { position } = scan;
  if (scan.expect === SEPARATOR) supplyComma(scan, CLOSE_BRACE);
  scan.cursor.open(IMPLIED_OBJECT, position);
  scan.edit("missing-bracket", position, position, "{", GUESS);
}

/** A key stands where a value should: the value is missing, or a brace is, or the key came twice. */
export function mendKeyAsValue(scan: Scan): boolean {
  const { text, position: from, cursor: { depth, top } } = scan;
  const withBrace = costOfNesting(scan, { from, expect: KEY, depth, opened: OBJECT }, HOPELESS);
  const withNull = costOfNesting(scan, { from, expect: KEY, depth }, HOPELESS);
  const keyEnd = shortTokenEnd(scan, from);
  const isRepeated = text.slice(from, keyEnd) === text.slice(top.keyStart, top.keyEnd);
  const repeatedKeyEnd = isRepeated ? spacesEnd(text, keyEnd) + 1 : -1;
  if (withBrace < CONTINUATION.cutOff / 2 && withBrace < withNull) openImpliedObject(scan);
  else if (repeatedKeyEnd >= 0) scan.replace("separator-style", repeatedKeyEnd, "", GUESS);
  else if (hasLineBreak(text, scan.cursor.colonEnd, from) && withNull < HOPELESS) supplyValue(scan);
  else return false;
  return true;
}
