/**
 * Finds the lines that two texts share. The shortest diff takes quadratic time, so it is sought only
 * in small pieces, between the lines that occur once in each text.
 */

import { diffArrays } from "diff";

export const NO_PARTNER = -1;
/** The most lines, of both texts together, that are compared closely at a time. */
const PIECE = 128;
/** A `Map` takes only so many keys. Any further lines are no landmarks. */
const MOST_KINDS = 1 << 23;
const REPEATED = -2;

/** A stretch of the old lines, and the stretch of the new lines that it has become. */
export interface Stretch {
  readonly oldStart: number;
  readonly oldEnd: number;
  readonly newStart: number;
  readonly newEnd: number;
}

/** For each old line, the index of the new line that it stays as. These rise. */
export function partnersOf(before: readonly string[], after: readonly string[]): Int32Array {
  const pairing = new Pairing(before, after);
  const twins = uniqueTwins(before, after);
  let [oldStart, newStart] = [0, 0];
  for (const oldEnd of longestRise(twins)) {
    const newEnd = pairing.partners[oldEnd] = twins[oldEnd];
    pairing.pair({ oldStart, oldEnd, newStart, newEnd });
    [oldStart, newStart] = [oldEnd + 1, newEnd + 1];
  }
  pairing.pair({ oldStart, oldEnd: before.length, newStart, newEnd: after.length });
  return pairing.partners;
}

/** For each old line that occurs once in each text, its index in the new one. Others are negative. */
function uniqueTwins(before: readonly string[], after: readonly string[]): Int32Array {
  const oldIndexes = new Map<string, number>();
  for (const [index, line] of before.entries()) {
    if (oldIndexes.has(line)) oldIndexes.set(line, REPEATED);
    else if (oldIndexes.size < MOST_KINDS) oldIndexes.set(line, index);
  }
  const twins = new Int32Array(before.length).fill(NO_PARTNER);
  for (const [index, line] of after.entries()) {
    const old = oldIndexes.get(line) ?? REPEATED;
    if (old !== REPEATED) twins[old] = twins[old] === NO_PARTNER ? index : REPEATED;
  }
  return twins;
}

/** The indexes of the longest rising sequence among the numbers that are not negative. */
function longestRise(numbers: Int32Array): number[] {
  /** For each length, where the rise of that length with the lowest end ends. */
  const ends: number[] = [];
  const previous = new Int32Array(numbers.length);
  for (const [index, number] of numbers.entries()) {
    if (number < 0) continue;
    let low = 0;
    for (let high = ends.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (numbers[ends[middle]] < number) low = middle + 1;
      else high = middle;
    }
    previous[index] = low === 0 ? NO_PARTNER : ends[low - 1];
    ends[low] = index;
  }
  const rise: number[] = [];
  for (let at = ends.at(-1) ?? NO_PARTNER; at !== NO_PARTNER; at = previous[at]) rise.push(at);
  return rise.reverse();
}

class Pairing {
  readonly partners: Int32Array;
  readonly #before: readonly string[];
  readonly #after: readonly string[];

  constructor(before: readonly string[], after: readonly string[]) {
    this.partners = new Int32Array(before.length).fill(NO_PARTNER);
    this.#before = before;
    this.#after = after;
  }

  pair(stretch: Stretch): void {
    const { oldStart, oldEnd, newStart, newEnd } = this.#withoutSameEnds(stretch);
    const [oldCount, newCount] = [oldEnd - oldStart, newEnd - newStart];
    if (oldCount === newCount) {
      // Most repairs change a line where it stands.
      for (let step = 0; step < oldCount; step++) {
        this.#pairIfSame(oldStart + step, newStart + step);
      }
      return;
    }
    const pieces = Math.ceil((oldCount + newCount) / PIECE);
    const cut = (count: number, piece: number): number => Math.floor(count * piece / pieces);
    for (let piece = 0; piece < pieces; piece++) {
      this.#pairClosely({
        oldStart: oldStart + cut(oldCount, piece),
        oldEnd: oldStart + cut(oldCount, piece + 1),
        newStart: newStart + cut(newCount, piece),
        newEnd: newStart + cut(newCount, piece + 1),
      });
    }
  }

  #withoutSameEnds({ oldStart, oldEnd, newStart, newEnd }: Stretch): Stretch {
    const hasLines = (): boolean => oldStart < oldEnd && newStart < newEnd;
    for (; hasLines() && this.#pairIfSame(oldStart, newStart); oldStart++) newStart++;
    for (; hasLines() && this.#pairIfSame(oldEnd - 1, newEnd - 1); oldEnd--) newEnd--;
    return { oldStart, oldEnd, newStart, newEnd };
  }

  #pairIfSame(oldIndex: number, newIndex: number): boolean {
    const isSame = this.#before[oldIndex] === this.#after[newIndex];
    if (isSame) this.partners[oldIndex] = newIndex;
    return isSame;
  }

  /** Lines that only one side has are left out first, as they are most of the work. */
  #pairClosely({ oldStart, oldEnd, newStart, newEnd }: Stretch): void {
    const [before, after] = [this.#before, this.#after];
    const oldIndexes = indexesOfShared(before, oldStart, oldEnd, after.slice(newStart, newEnd));
    const newIndexes = indexesOfShared(after, newStart, newEnd, before.slice(oldStart, oldEnd));
    const changes = diffArrays(
      oldIndexes.map((index) => before[index]),
      newIndexes.map((index) => after[index]),
    );
    let [oldAt, newAt] = [0, 0];
    for (const { added, removed, count } of changes) {
      for (let step = 0; step < count && !added && !removed; step++) {
        this.partners[oldIndexes[oldAt + step]] = newIndexes[newAt + step];
      }
      if (!added) oldAt += count;
      if (!removed) newAt += count;
    }
  }
}

function indexesOfShared(
  lines: readonly string[],
  start: number,
  end: number,
  others: readonly string[],
): number[] {
  const shared = new Set(others);
  const indexes: number[] = [];
  for (let index = start; index < end; index++) if (shared.has(lines[index])) indexes.push(index);
  return indexes;
}
