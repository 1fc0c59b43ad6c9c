/** What a look-ahead expects of the keys and values ahead: from the schema, and from the document so far. */

import { indentEnd } from "../../scan/record_end.ts";
import { type Frame, holdsMembers } from "../../scan/stack.ts";
import { BACKSLASH, isLineBreak, LOWER_N, LOWER_T } from "../../text/chars.ts";
import type { Text } from "../../text/text.ts";
import type { Weighing } from "../scan.ts";
import { HABITS, SCHEMA } from "./costs.ts";
import { GuidedLevel, keyName } from "./guide.ts";
import type { ValueType } from "./outline.ts";

export class Prospect {
  /** The price of all that it did not expect. */
  cost = 0;
  readonly #scan: Weighing;
  /** Forks of the scan's levels by depth, and then those that the look-ahead opens. */
  readonly #levels: (GuidedLevel | undefined)[] = [];
  #depth: number;
  /** Whether the next key would stand beside the scan's current one. */
  #isBesideKey: boolean;
  #hadOddKey = false;

  constructor(scan: Weighing, depth: number, followsValue: boolean) {
    this.#scan = scan;
    this.#depth = depth;
    this.#isBesideKey = followsValue && holdsMembers(scan.frame);
  }

  get #level(): GuidedLevel | undefined {
    return this.#levels[this.#depth] ??= this.#scan.guide?.at(this.#depth).fork();
  }

  passKey(start: number, end: number): void {
    const scan = this.#scan;
    const level = this.#level;
    const name = level && keyName(scan.text.slice(start, end));
    if (this.#isBesideKey) {
      this.cost += costBesideKey(scan, start, end, level?.awaits(name!) ?? false);
    }
    this.#isBesideKey = false;
    const cost = level?.passKey(name!) ?? 0;
    this.cost += this.#hadOddKey ? cost * SCHEMA.shareForFurtherKey : cost;
    this.#hadOddKey ||= cost > 0;
  }

  passValue(type: ValueType): void {
    if (this.#depth > 0) this.cost += this.#level?.costOfValue(type) ?? 0;
  }

  open(frame: Frame): void {
    const child = this.#level?.child;
    this.#levels[++this.#depth] = child && GuidedLevel.within(child, frame);
    this.#isBesideKey = false;
  }

  close(): void {
    this.#isBesideKey = false;
    if (this.#depth === 0) return;
    this.cost += this.#level?.costOfClosing ?? 0;
    this.#depth--;
  }
}

const NOT_FIRST = -1;
const IN_STRING = Infinity;

/** The column of a token that starts its line. After an escaped line break or tab, that line is a string's. */
function indentOf(text: Text, at: number): number {
  const start = indentEnd(text, at, -1);
  const before = text.at(start - 1);
  if (isLineBreak(before)) return at - start;
  const isEscaped = (before === LOWER_N || before === LOWER_T) && text.at(start - 2) === BACKSLASH;
  return isEscaped ? IN_STRING : NOT_FIRST;
}

/** The price of a key as the next after the current one, by its layout and by the keys seen before. */
export function costBesideKey(
  scan: Weighing,
  start: number,
  end: number,
  isAwaited: boolean,
): number {
  const { text, cursor: { top } } = scan;
  if (top.keyStart < 0) return 0;
  const [own, next] = [indentOf(text, top.keyStart), indentOf(text, start)];
  // One who loses a quote may lose the indentation too, but hardly adds any.
  const layout = next === own ? 0 : next > own ? HABITS.deeperKey : HABITS.shallowerKey;
  if (isAwaited) return layout * HABITS.shareForAwaitedKey;
  const { earlierKeys } = scan;
  const isNew = earlierKeys.isInLaterRecord && !earlierKeys.has(text.slice(start, end));
  return layout + (isNew ? HABITS.newKey : 0);
}
