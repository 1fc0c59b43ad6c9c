// Timing and reporting shared by the benchmarks.
import process from "node:process";
import { Bench } from "tinybench";

/** One call of the work to time. It returns its result, or a promise that is awaited. */
export type Contender = () => unknown;

export interface MeasureOptions {
  rounds?: number;
  /** Milliseconds for each contender in each round; a slower call still runs once. */
  roundTime?: number;
  warmupTime?: number;
}

interface Batch {
  calls: number;
  isAsync: boolean;
  run: () => void | Promise<void>;
}

/** Fast calls are timed in batches this long, so that reading the clock does not count. */
const BATCH_MILLISECONDS = 1;

/** Every result is stored here, where the compiler cannot prove it unused. */
export const sink: { result: unknown } = { result: undefined };

/**
 * The median milliseconds per call of each contender. They take turns in short rounds, each
 * round started by the next in line, so that a busy spell on the machine hits all of them alike.
 */
export async function measure<Name extends string>(
  contenders: Record<Name, Contender>,
  { rounds = 15, roundTime = 25, warmupTime = 150 }: MeasureOptions = {},
): Promise<Record<Name, number>> {
  const entrants: { name: string; batch: Batch; times: number[] }[] = [];
  for (const [name, contender] of Object.entries<Contender>(contenders)) {
    entrants.push({ name, batch: await warmUp(contender, warmupTime), times: [] });
  }
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < entrants.length; turn++) {
      const { batch, times } = entrants[(round + turn) % entrants.length];
      times.push(await timeRound(batch, roundTime));
    }
  }
  const medians = entrants.map(({ name, times }) => [name, median(times)]);
  return Object.fromEntries(medians) as Record<Name, number>;
}

/** Runs a contender until it is compiled, and sizes its batch by the pace it showed. */
async function warmUp(contender: Contender, time: number): Promise<Batch> {
  const start = performance.now();
  let calls = 0;
  let isAsync = false;
  do {
    sink.result = contender();
    isAsync = sink.result instanceof Promise;
    if (isAsync) await sink.result;
    calls++;
  } while (performance.now() - start < time);
  const callsPerMillisecond = calls / (performance.now() - start);
  return batchOf(contender, Math.ceil(callsPerMillisecond * BATCH_MILLISECONDS), isAsync);
}

function batchOf(contender: Contender, calls: number, isAsync: boolean): Batch {
  function runSync(): void {
    for (let call = 0; call < calls; call++) sink.result = contender();
  }
  async function runAsync(): Promise<void> {
    for (let call = 0; call < calls; call++) sink.result = await contender();
  }
  return { calls, isAsync, run: isAsync ? runAsync : runSync };
}

async function timeRound({ calls, isAsync, run }: Batch, time: number): Promise<number> {
  const bench = new Bench({ time, iterations: 1, warmup: false, throws: true });
  bench.add("batch", run, { async: isAsync });
  const [{ result }] = isAsync ? await bench.run() : bench.runSync();
  if (result.state !== "completed") throw new Error(`A round ended as "${result.state}"`);
  return result.latency.p50 / calls;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** A copy in one piece, as if read from a file: joined or sliced strings are slower to scan. */
export function flatten(text: string): string {
  return new TextDecoder().decode(new TextEncoder().encode(text));
}

/** For example "Deno 2.9.6". Node comes last because the others also claim a Node version. */
export function runtimeName(): string {
  const { deno, bun, node } = process.versions;
  if (deno) return `Deno ${deno}`;
  return bun ? `Bun ${bun}` : `Node ${node}`;
}

export function formatTime(milliseconds: number): string {
  const [amount, unit] = milliseconds < 1 ? [milliseconds * 1000, "µs"] : [milliseconds, "ms"];
  return `${Number(amount.toPrecision(3))} ${unit}`;
}

export function formatSize(bytes: number): string {
  if (bytes < 950) return `${bytes} B`;
  return bytes < 950e3 ? `${Math.round(bytes / 1e3)} KB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

export function times(ratio: number): string {
  return `${ratio.toFixed(2)}×`;
}

export function atMost(ratio: number, limit: number): string {
  return `${times(ratio)} (at most ${limit}×: ${ratio <= limit ? "met" : "missed"})`;
}

export function atLeast(ratio: number, limit: number): string {
  return `${times(ratio)} (at least ${limit}×: ${ratio >= limit ? "met" : "missed"})`;
}

/** Prints a Markdown table, padded so that it also reads well in a terminal. */
export function printTable(header: readonly string[], rows: readonly (readonly string[])[]): void {
  const widths = header.map((title, column) =>
    Math.max(3, title.length, ...rows.map((row) => row[column].length))
  );
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  const rule = widths.map((width) => "-".repeat(width));
  console.log(`${[header, rule, ...rows].map(line).join("\n")}\n`);
}
