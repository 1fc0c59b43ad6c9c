/** The keys of the records before this one. They are gathered only when a string has to be weighed. */

import { type Cursor, LOOK_BEHIND } from "../../scan/cursor.ts";

const KEY = /(?<!\\)"[^"\\\n]{1,64}"(?= ?:)/g;
const MOST_KEYS = 1024;

export class EarlierKeys {
  /** Whether an earlier object had the current key, and so says which keys this one will have. */
  isInLaterRecord = false;
  /** For each key, the offset where it first stood. */
  readonly #offsets = new Map<string, number>();
  #gatheredTo = 0;

  has(written: string): boolean {
    return this.#offsets.has(written);
  }

  /** Reads what lies just behind the string that starts at `start`. */
  gather({ window, top }: Cursor, start: number): void {
    const from = Math.max(this.#gatheredTo, start - LOOK_BEHIND, window.start);
    for (const { 0: key, index } of window.slice(from, start).matchAll(KEY)) {
      if (!this.#offsets.has(key) && this.#offsets.size < MOST_KEYS) {
        this.#offsets.set(key, from + index);
      }
    }
    this.#gatheredTo = Math.max(start, this.#gatheredTo);
    const first = top.keyStart < 0
      ? undefined
      : this.#offsets.get(window.slice(top.keyStart, top.keyEnd));
    this.isInLaterRecord = first !== undefined && first < top.openedAt;
  }

  /** What looks like a key in a string that had to be weighed is none. */
  skipTo(offset: number): void {
    this.#gatheredTo = offset;
  }
}
