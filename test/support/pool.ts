import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { JsonError, type Result } from "jsonmend";
import { createPool, type Pool, type PoolOptions } from "jsonmend/pool";

export const IS_DENO = process.versions.deno !== undefined;

/** The URL of a module in this folder. Node runs a compiled copy. */
export function supportUrl(name: string): URL {
  return new URL(`${name}.${import.meta.url.endsWith(".ts") ? "ts" : "js"}`, import.meta.url);
}

/** A pool that sends everything to its workers. */
export function eagerPool(options?: PoolOptions): Pool {
  return createPool({ size: 2, threshold: 0, schemas: supportUrl("pool_schemas"), ...options });
}

export async function withPool(
  options: PoolOptions,
  test: (pool: Pool, folder: string) => Promise<void>,
): Promise<void> {
  const pool = eagerPool(options);
  await withFolder((folder) => test(pool, folder));
  // Not after a failure, which may have left a task that never ends.
  await pool.close();
}

export async function withFolder(test: (folder: string) => Promise<void>): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "jsonmend-"));
  try {
    await test(folder);
  } finally {
    rmSync(folder, { recursive: true, maxRetries: 3 });
  }
}

/** Far longer than anything takes. It only turns a hang into a failure. */
export const PATIENCE = 30_000;

export async function until(isTrue: () => boolean | Promise<boolean>): Promise<void> {
  for (const end = Date.now() + PATIENCE; !await isTrue(); await sleep(2)) {
    assert.ok(Date.now() < end, `Never true: ${isTrue}`);
  }
}

/** Waits until a number has stopped changing, and returns it. */
export async function settled(read: () => number): Promise<number> {
  await until(async () => read() === await sleep(60).then(read));
  return read();
}

/** All that a caller can see of an error, without its stack. */
export function factsOf(error: unknown): object {
  assert.ok(error instanceof Error);
  return { ...error, isJsonError: error instanceof JsonError, text: String(error) };
}

export async function outcomeOf(call: () => unknown): Promise<object> {
  try {
    return { value: await call() };
  } catch (error) {
    return { error: factsOf(error) };
  }
}

export function comparable(result: Result<unknown>): object {
  return result.ok ? result : { ...result, error: factsOf(result.error) };
}

/** Equal with keys in the same order. The report is short, as the values may be huge. */
export function assertSame(actual: unknown, expected: unknown): void {
  const [found, wanted] = [actual, expected].map((value) => JSON.stringify(value, exactly));
  if (found === wanted) return;
  let at = 0;
  while (found[at] === wanted[at]) at++;
  const [from, to] = [Math.max(at - 200, 0), at + 300];
  assert.equal(found.slice(from, to), wanted.slice(from, to));
}

/** Spells out what `JSON.stringify` would blur. */
function exactly(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const original = this[key];
  if (original instanceof Date) return `<Date ${value}>`;
  if (Object.is(value, -0)) return "<-0>";
  const isLost = value === undefined || typeof value === "bigint" ||
    (typeof value === "number" && !Number.isFinite(value));
  return isLost ? `<${typeof value} ${value}>` : value;
}
