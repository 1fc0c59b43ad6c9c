// The `schemas` module of the pool's tests. Most of these misbehave on purpose.
import { existsSync, openSync, writeSync } from "node:fs";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import type { StandardSchema } from "jsonmend";
import * as v from "valibot";

function mapping(map: (value: never) => unknown): StandardSchema {
  return v.pipe(v.any(), v.transform((value) => map(value as never)));
}

function awaiting(map: (value: never) => Promise<unknown>): StandardSchema {
  return v.pipeAsync(v.any(), v.transformAsync((value) => map(value as never)));
}

const never = new Promise(() => {});

export const row = v.object({ id: v.number(), name: v.string() });
export const rows = v.array(row);
export const evenRow = v.pipeAsync(
  row,
  v.checkAsync(({ id }) => Promise.resolve(id % 2 === 0), "The id is odd"),
);

export class Money {
  cents = 5;
}

export const rich = mapping((items: { id: number }[]) =>
  items.map(({ id }) => ({
    id: BigInt(id),
    at: new Date(id),
    ["__proto__"]: { tags: new Set([id]) },
    odd: [undefined, NaN, -0, Infinity, new Map([[id, Uint8Array.of(1)]])],
    missing: undefined,
  }))
);
export const unchanged = mapping((value) => value);
export const nothing = mapping(() => undefined);
export const money = mapping(() => ({ price: new Money() }));
export const aFunction = mapping(() => ({ call() {} }));
export const circular = mapping((value: Record<string, unknown>) =>
  Object.assign(value, { left: value, right: value })
);
export const throwing = mapping((value: { id: number }) => {
  if (value.id === 1500) throw new RangeError("Out of range");
  return value;
});
export const notASchema = 1;

/** Differs between threads, as each loads the module anew. */
export const THREAD = Math.random();
export const thread = mapping(() => THREAD);

/** The input names a file, which grows for as long as it exists and the worker lives. */
export const spin = mapping((file: string) => {
  for (const descriptor = openSync(file, "a"); existsSync(file);) {
    writeSync(descriptor, ".");
    for (const end = Date.now() + 2; Date.now() < end;);
  }
});
/** The same, but the worker's event loop turns. */
export const pulse = awaiting(async (file: string) => {
  for (const descriptor = openSync(file, "a"); existsSync(file); await sleep(2)) {
    writeSync(descriptor, ".");
  }
});
/** The input names a file, and the task ends once that exists. */
export const gate = awaiting(async (file: string) => {
  while (!existsSync(file)) await sleep(2);
  return "passed";
});
export const busyFor = mapping((milliseconds: number) => {
  for (const end = Date.now() + milliseconds; Date.now() < end;);
});
export const hang = awaiting(() => never);
export const hangAt1500 = awaiting(async (value: { id: number }) =>
  value.id === 1500 ? await never : value
);

export const exit = mapping(() => process.exit(3));
export const close = awaiting(() => {
  const scope = globalThis as { close?(): void };
  if (scope.close === undefined) process.exit(3);
  scope.close();
  return never;
});
export const uncaught = awaiting(() => {
  setTimeout(() => {
    throw new Error("A crash on purpose");
  });
  return never;
});
export const unhandled = awaiting(() => {
  Promise.reject(new Error("A crash on purpose"));
  return never;
});
export const exitLater = mapping(() => void setTimeout(() => process.exit(3), 20));
