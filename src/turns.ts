/** Lets timers and I/O run in the midst of long work, which awaiting promises alone never does. */

/** The longest stretch of work before a turn, in milliseconds. */
const LONGEST_STRETCH = 8;

const { setImmediate } = globalThis as { setImmediate?: (callback: () => void) => unknown };

export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (setImmediate !== undefined) setImmediate(resolve);
    else setTimeout(resolve, 0);
  });
}

export class Pacer {
  #stretchStart = performance.now();

  /** A promise of the next turn if one is due, and nothing otherwise. */
  turnIfDue(): Promise<void> | undefined {
    if (performance.now() - this.#stretchStart < LONGEST_STRETCH) return undefined;
    return nextTurn().then(() => {
      this.#stretchStart = performance.now();
    });
  }
}
