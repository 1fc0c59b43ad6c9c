/** Timers, and turns of the event loop in the midst of long work, which awaiting alone never gives. */

type Timer = ReturnType<typeof setTimeout>;

interface Globals {
  setImmediate?(callback: () => void): unknown;
  Deno?: { unrefTimer(timer: Timer): void };
}

const globals = globalThis as Globals;
const LONGEST_DELAY = 2 ** 31 - 1;

/** `setTimeout`, except that a delay too long for it means never, and not at once. */
export function after(delay: number, callback: () => void): Timer | undefined {
  return delay > LONGEST_DELAY ? undefined : setTimeout(callback, delay);
}

/** Lets the process end before the timer fires. */
export function unref(timer: Timer | undefined): void {
  if (typeof timer === "number") globals.Deno?.unrefTimer(timer);
  else (timer as { unref?(): void } | undefined)?.unref?.();
}

/** Deno serves no socket for as long as one immediate follows another, but a timer costs a millisecond. */
const TURNS_PER_TIMER = globals.Deno === undefined ? Infinity : 4;
let turns = 0;

export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (globals.setImmediate === undefined || ++turns % TURNS_PER_TIMER === 0) {
      setTimeout(resolve, 0);
    } else globals.setImmediate(resolve);
  });
}

export class Pacer {
  readonly #longestStretch: number;
  #stretchStart: number | undefined;
  #turn: Promise<void> | undefined;

  /** `longestStretch` is the milliseconds of work after which a turn is due. */
  constructor(longestStretch: number) {
    this.#longestStretch = longestStretch;
  }

  /** A promise of the next turn if one is due, and nothing otherwise. */
  turnIfDue(): Promise<void> | undefined {
    const now = performance.now();
    if (now - (this.#stretchStart ??= now) < this.#longestStretch) return undefined;
    return this.#turn ??= nextTurn().then(() => {
      this.#stretchStart = performance.now();
      this.#turn = undefined;
    });
  }
}
