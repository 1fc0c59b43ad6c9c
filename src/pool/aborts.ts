/** Many tasks may share a signal. They share one listener too, as Node warns of more than ten. */

import { aborted } from "../stream/intake.ts";
import { isThenable } from "../thenable.ts";

const watchers = new WeakMap<AbortSignal, Set<() => void>>();

function tellWatchers(this: AbortSignal): void {
  for (const callback of watchers.get(this)!) callback();
}

/** Calls back on an abort, until the function that it returns is called. */
export function watchAbort(signal: AbortSignal | undefined, callback: () => void): () => void {
  if (signal === undefined) return () => {};
  const callbacks = watchers.get(signal) ?? new Set();
  if (callbacks.size === 0) signal.addEventListener("abort", tellWatchers);
  watchers.set(signal, callbacks.add(callback));
  return () => {
    callbacks.delete(callback);
    if (callbacks.size === 0) signal.removeEventListener("abort", tellWatchers);
  };
}

/** Work on the caller's thread cannot be stopped, but nobody has to wait for it. */
export function unlessAborted<T>(
  work: T | Promise<T>,
  signal: AbortSignal | undefined,
): T | Promise<T> {
  if (signal === undefined || !isThenable(work)) return work;
  return new Promise<T>((resolve, reject) => {
    const onAbort = (): void => reject(aborted(signal));
    Promise.resolve(work).finally(watchAbort(signal, onAbort)).then(resolve, reject);
    if (signal.aborted) onAbort();
  });
}
