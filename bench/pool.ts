// The worker pool, beside inline calls and a naive pool that returns values by structured clone.
// Usage: pool [quick] [stall] [repairs] [threshold] [server]     (without a part, all of them)
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { execFile } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { type Input, parse } from "jsonmend";
import { createPool } from "jsonmend/pool";
import { writeDamaged } from "./support/damage.ts";
import { messages } from "./support/documents.ts";
import type { LoadReport } from "./support/load.ts";
import {
  flatten,
  formatSize,
  formatTime,
  measure,
  median,
  printTable,
  runtimeName,
  sink,
} from "./support/measure.ts";
import { NaivePool } from "./support/naive_pool.ts";
import { createRandom } from "./support/random.ts";
import { documentOfSize } from "./support/records.ts";

type Parse = (input: Input, options?: { repair: boolean }) => unknown;

const NAMES = ["inline", "naive pool", "pool"] as const;
type Name = typeof NAMES[number];

const SEED = 1;
const WORKERS = 2;
const MIN_STALL_GAIN = 10;
const STALL_SIZE = 40e6;
const MAX_TOTAL_TO_INLINE = 2;
const MIN_THROUGHPUT_GAIN = 1.25;
const CONCURRENT_REPAIRS = 16;
const SIZES = [1e3, 4e3, 16e3, 32e3, 64e3, 128e3, 256e3, 1e6];
const DEFAULT_THRESHOLD = 64 * 1024;
const LARGE_REQUEST = 8e6;
const THREAD_CLOCK = "/proc/thread-self/schedstat";

const args = process.argv.slice(2);
/** Only shows that the benchmark works. */
const isQuick = args.includes("quick");
const ROUNDS = isQuick ? 1 : 7;
const LOAD_TIME = isQuick ? 600 : 8000;

const pool = createPool({ size: WORKERS });
const naive = new NaivePool(WORKERS);
const PARSERS: Record<Name, Parse> = {
  inline: parse,
  "naive pool": (input, options) => naive.parse(input, options),
  pool: pool.parse,
};

function byName<T>(make: (name: Name) => T): Record<Name, T> {
  return Object.fromEntries(NAMES.map((name) => [name, make(name)])) as Record<Name, T>;
}

function validText(bytes: number): string {
  return flatten(JSON.stringify(documentOfSize(bytes, SEED)));
}

function brokenText(bytes: number): string {
  const damages = ["unquoted keys", "single quotes", "trailing commas"] as const;
  const document = documentOfSize(bytes, SEED);
  return flatten(writeDamaged(document, damages, "minified", createRandom(SEED))!);
}

function judged(ratio: number, bound: "at least" | "at most", target: number): string {
  const isMet = bound === "at least" ? ratio >= target : ratio <= target;
  return `${ratio.toFixed(2)}× (${bound} ${target}×: ${isMet ? "met" : "missed"})`;
}

/** The time that some work takes, and the longest that a timer had to wait meanwhile. */
async function watch(work: () => unknown): Promise<{ total: number; stall: number }> {
  let stall = 0;
  let last = performance.now();
  function tick(): void {
    stall = Math.max(stall, performance.now() - last);
    last = performance.now();
  }
  const start = last;
  const timer = setInterval(tick, 1);
  sink.result = await work();
  tick();
  clearInterval(timer);
  sink.result = undefined;
  return { total: last - start, stall };
}

/** Documents of about `STALL_SIZE`, in the shapes that are hard to cut or to put together. */
const SHAPES: Record<string, () => unknown> = {
  "records": () => documentOfSize(STALL_SIZE, SEED),
  "CJK and emoji": () => messages(STALL_SIZE / 177),
  "a wide flat object": () =>
    Object.fromEntries(
      Array.from({ length: STALL_SIZE / 60 }, (_, id) => [`key-${id}`, `é ${id} `.repeat(4)]),
    ),
  "long strings": () =>
    Array.from({ length: 8 }, () => 'A line of "text" — 日本\n'.repeat(STALL_SIZE / 8 / 32)),
  "numbers": () => Array.from({ length: STALL_SIZE / 19 }, (_, index) => Math.sin(index) * 1000),
};

async function stallRow(title: string, make: () => Input): Promise<string[]> {
  const parsers = {
    inline: parse,
    pool: (input: Input) => pool.parse(input, { transfer: true }),
  };
  const runs = { inline: [], pool: [] } as Record<string, { total: number; stall: number }[]>;
  for (let round = 0; round < Math.min(ROUNDS, 5); round++) {
    for (const [name, parser] of Object.entries(parsers)) {
      const input = make();
      // The pause lets the last run's garbage go, and the small call starts a worker.
      await sleep(200);
      await parser(validText(2 * DEFAULT_THRESHOLD));
      runs[name].push(await watch(() => parser(input)));
    }
  }
  const [inline, pooled] = [runs.inline, runs.pool].map((each) => ({
    stall: median(each.map(({ stall }) => stall)),
    total: median(each.map(({ total }) => total)),
  }));
  return [
    title,
    formatTime(inline.stall),
    formatTime(pooled.stall),
    judged(inline.stall / pooled.stall, "at least", MIN_STALL_GAIN),
    judged(pooled.total / inline.total, "at most", MAX_TOTAL_TO_INLINE),
  ];
}

async function reportStall(): Promise<void> {
  const rows: string[][] = [];
  for (const [shape, make] of Object.entries(SHAPES)) {
    const text = flatten(JSON.stringify(make()));
    rows.push(await stallRow(`${shape}, as text`, () => text));
    rows.push(
      await stallRow(`${shape}, as transferred bytes`, () => new TextEncoder().encode(text)),
    );
  }
  printTable(
    [formatSize(STALL_SIZE), "Stall inline", "In the pool", "Shorter", "Total ÷ inline"],
    rows,
  );
}

async function reportRepairs(): Promise<void> {
  const texts = Array<string>(CONCURRENT_REPAIRS).fill(brokenText(500e3));
  const contenders = byName((name) => () =>
    Promise.all(texts.map((text) => PARSERS[name](text, { repair: true })))
  );
  const expected = documentOfSize(500e3, SEED);
  const time = byName(() => 0);
  // One after another: in Deno, the pool's workers would end while the others had their turn.
  for (const name of NAMES) {
    assert.deepEqual((await contenders[name]())[0], expected);
    const options = { rounds: ROUNDS, warmupTime: isQuick ? 500 : 2000 };
    time[name] = (await measure({ batch: contenders[name] }, options)).batch;
  }
  printTable(
    [`${CONCURRENT_REPAIRS} × 500 KB, repaired`, "Time", "Throughput ÷ inline"],
    NAMES.map((name) => [
      name,
      formatTime(time[name]),
      name === "inline" ? "" : judged(time.inline / time[name], "at least", MIN_THROUGHPUT_GAIN),
    ]),
  );
}

/** The milliseconds that this thread has spent on a core. */
function threadTime(): number {
  return parseInt(readFileSync(THREAD_CLOCK, "utf8")) / 1e6;
}

/** What a call costs the caller's thread, without its waiting. Only Linux tells. */
async function ownTime(call: () => Promise<unknown>): Promise<string> {
  if (!existsSync(THREAD_CLOCK)) return "unknown";
  const start = threadTime();
  let calls = 0;
  for (const end = performance.now() + 50 * ROUNDS; performance.now() < end; calls++) {
    sink.result = await call();
  }
  return formatTime((threadTime() - start) / calls);
}

async function sizeRows(kind: string, write: (bytes: number) => string): Promise<string[][]> {
  const eager = createPool({ size: 1, threshold: 0 });
  const options = { repair: true };
  const rows: string[][] = [];
  for (const bytes of SIZES) {
    const text = write(bytes);
    const pooled = (): Promise<unknown> => eager.parse(text, options);
    const time = await measure(
      { inline: () => parse(text, options), pooled, naive: () => naive.parse(text, options) },
      { rounds: ROUNDS, warmupTime: isQuick ? 10 : 300 },
    );
    rows.push([
      `${kind}, ${formatSize(bytes)}`,
      formatTime(time.inline),
      formatTime(time.pooled),
      await ownTime(pooled),
      formatTime(time.naive),
    ]);
  }
  await eager.close();
  return rows;
}

async function reportThreshold(): Promise<void> {
  printTable(
    ["Input", "Inline", "Pool, round trip", "Pool, caller's own time", "Naive pool, round trip"],
    [...await sizeRows("valid", validText), ...await sizeRows("broken", brokenText)],
  );
  const fresh = createPool();
  const workers: number[] = [];
  for (const bytes of [DEFAULT_THRESHOLD - 1, DEFAULT_THRESHOLD]) {
    await fresh.parse("0".padEnd(bytes));
    workers.push(fresh.stats().workers);
  }
  await fresh.close();
  const verdict = workers[0] === 0 && workers[1] === 1 ? "met" : "missed";
  console.log(`No worker under ${DEFAULT_THRESHOLD} bytes, and one from there on: ${verdict}\n`);
}

/** The load comes from a second process, which the server's stalls cannot hold up. */
async function load(port: number): Promise<LoadReport> {
  const extension = import.meta.url.endsWith(".ts") ? "ts" : "js";
  const script = fileURLToPath(new URL(`support/load.${extension}`, import.meta.url));
  const flags = process.versions.deno === undefined ? [] : ["run", "-A", "--no-check"];
  const { stdout } = await promisify(execFile)(
    process.execPath,
    [...flags, script, ...[port, LOAD_TIME, LARGE_REQUEST].map(String)],
    { timeout: LOAD_TIME + 60_000 },
  );
  return JSON.parse(stdout);
}

async function serveUnderLoad(parseBody: Parse): Promise<LoadReport> {
  const server = createServer(async (request, response) => {
    const chunks: Buffer[] = [];
    for await (const chunk of request) chunks.push(chunk);
    const { id } = await parseBody(Buffer.concat(chunks)) as { id: unknown };
    response.end(JSON.stringify({ id }));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  try {
    return await load((server.address() as AddressInfo).port);
  } finally {
    server.close();
  }
}

function p99(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * 0.99) - 1];
}

async function reportServer(): Promise<void> {
  // The naive pool gets the same threshold, so that only the way back differs.
  const parserOf = (name: Name): Parse => (body) =>
    PARSERS[(body as Buffer).length < DEFAULT_THRESHOLD ? "inline" : name](body);
  const rows: string[][] = [];
  let inlineTail = 0;
  for (const name of NAMES) {
    const { small, large } = await serveUnderLoad(name === "pool" ? pool.parse : parserOf(name));
    inlineTail ||= p99(small);
    rows.push([
      name,
      `${small.length} + ${large.length}`,
      ...[median(large), median(small), p99(small)].map(formatTime),
      name === "inline" ? "" : judged(inlineTail / p99(small), "at least", 1),
    ]);
  }
  const title = `Server, ${formatSize(LARGE_REQUEST)} among small`;
  printTable(
    [title, "Requests", "Large p50", "Small p50", "Small p99", "Shorter than inline"],
    rows,
  );
}

const PARTS = {
  stall: reportStall,
  repairs: reportRepairs,
  threshold: reportThreshold,
  server: reportServer,
};
const asked = Object.entries(PARTS).filter(([name]) => args.includes(name));

console.log(`## The pool on ${runtimeName()}, with ${WORKERS} workers\n`);
for (const [, report] of asked.length > 0 ? asked : Object.entries(PARTS)) await report();
await Promise.all([pool.close(), naive.close()]);
