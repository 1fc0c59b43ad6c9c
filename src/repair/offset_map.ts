import type { Repair } from "./report.ts";

/** Traces offsets in repaired text back to the input. */
export class OffsetMap {
  /** For each repair: where its text starts and ends in the output, and in the input. */
  #spans: { from: number; to: number; inputFrom: number; inputTo: number }[] = [];
  /** How far the input is ahead of the output, before the first span and after the last. */
  readonly #firstShift: number;
  #lastShift: number;

  /** The output starts at `start` in the input. */
  constructor(start: number = 0) {
    this.#firstShift = this.#lastShift = start;
  }

  static of(repairs: readonly Repair[], start: number = 0): OffsetMap {
    const map = new OffsetMap(start);
    for (const repair of repairs) map.add(repair);
    return map;
  }

  add({ offset, removed, inserted }: Repair): void {
    const from = offset - this.#lastShift;
    this.#spans.push({
      from,
      to: from + inserted.length,
      inputFrom: offset,
      inputTo: offset + removed.length,
    });
    this.#lastShift += removed.length - inserted.length;
  }

  original(offset: number): number {
    const count = this.#countUpTo(offset);
    if (count === 0) return offset + this.#firstShift;
    const span = this.#spans[count - 1];
    return offset < span.to ? span.inputFrom : span.inputTo + offset - span.to;
  }

  /** The same for the end of something, which takes in no change that comes right after it. */
  originalEnd(offset: number): number {
    const span = this.#spans[this.#countUpTo(offset - 1) - 1];
    if (span === undefined) return offset + this.#firstShift;
    return span.inputTo + Math.max(offset - span.to, 0);
  }

  forgetBefore(offset: number): void {
    const count = this.#countUpTo(offset) - 1;
    if (count > 0) this.#spans = this.#spans.slice(count);
  }

  /** How many spans start at or before `offset`. */
  #countUpTo(offset: number): number {
    let low = 0;
    for (let high = this.#spans.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.#spans[middle].from <= offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
