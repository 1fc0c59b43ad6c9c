/** Takes the outcome of a wait. It spares the promise that each layer would otherwise make for each chunk. */
export interface Waiter<T> {
  resolve(value: T): void;
  reject(error: unknown): void;
}

/** Says that the waiter will get the outcome. */
export const LATER: unique symbol = Symbol("later");

/** A promise of what `start` gives, at once or later. */
export function promiseOf<T>(start: (waiter: Waiter<T>) => T | typeof LATER): Promise<T> {
  return new Promise((resolve, reject) => {
    const value = start({ resolve, reject });
    if (value !== LATER) resolve(value);
  });
}

/** Hands the outcome of a promise, after one more step, to a waiter. */
export function afterwards<Before, T>(
  promise: Promise<Before>,
  step: (before: Before) => T | typeof LATER,
  waiter: Waiter<T>,
): typeof LATER {
  promise.then(step).then(
    (value) => value === LATER || waiter.resolve(value),
    (error) => waiter.reject(error),
  );
  return LATER;
}
