/** `instanceof Promise` misses the promises of another realm, and all native ones under zone.js. */
export function isThenable<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as PromiseLike<T> | undefined)?.then === "function";
}
