import assert from "node:assert/strict";
import { type Input, JsonError } from "jsonmend";
import { parseStream, type Source, type StreamOptions } from "jsonmend/stream";
import type { Random } from "../../bench/support/random.ts";
import { encode } from "./bytes.ts";

type Whole = string | Uint8Array;

/** The input in single units, then in two at every point. Text is cut as UTF-8 bytes as well. */
export function* everySplit(input: Whole): Generator<Whole[]> {
  yield Array.from({ length: input.length }, (_, at) => input.slice(at, at + 1));
  for (let at = 0; at < input.length; at++) yield [input.slice(0, at), input.slice(at)];
  if (typeof input === "string") yield* everySplit(encode(input));
}

export function randomSplit(input: Whole, random: Random): Whole[] {
  const longest = random.pick([2, 9, 60]);
  const chunks: Whole[] = [];
  for (let at = 0; at < input.length;) chunks.push(input.slice(at, at += random.int(0, longest)));
  return chunks;
}

export function streamOf<T>(chunks: Iterable<T>): ReadableStream<T> {
  const iterator = chunks[Symbol.iterator]();
  return new ReadableStream<T>({
    pull(controller): void {
      const { done, value } = iterator.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
}

export async function collect<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

/** All that a caller can see of an error, in a form that compares alike on every runtime. */
export function factsOf(error: unknown): Partial<JsonError> {
  if (!(error instanceof JsonError)) throw error;
  const { code, message, offset, line, column, path } = error;
  return { code, message, offset, line, column, path };
}

export interface Reading {
  records: unknown[];
  /** What `onError` was given, and how many records had been delivered by then. */
  bad: (Partial<JsonError> & { rawText: string; after: number })[];
  failure?: Partial<JsonError>;
}

export type ReadingOptions = StreamOptions<unknown, unknown> & { resumes?: boolean };

export async function read(
  source: Source,
  { resumes, ...options }: ReadingOptions = {},
): Promise<Reading> {
  const reading: Reading = { records: [], bad: [] };
  const onError = (error: JsonError, rawText: string): unknown =>
    reading.bad.push({ ...factsOf(error), rawText, after: reading.records.length });
  try {
    for await (const record of parseStream(source, resumes ? { ...options, onError } : options)) {
      reading.records.push(record);
    }
  } catch (error) {
    reading.failure = factsOf(error);
  }
  return reading;
}

/** The reading of an input, after asserting that every split of it gives the same. */
export async function readEverySplit(input: Whole, options?: ReadingOptions): Promise<Reading> {
  const whole = await read(input, options);
  for (const chunks of everySplit(input)) assert.deepEqual(await read(chunks, options), whole);
  return whole;
}

export async function assertRecords(
  input: Whole,
  records: unknown[],
  options?: ReadingOptions,
): Promise<void> {
  assert.deepEqual(await readEverySplit(input, options), { records, bad: [] });
}

/** A source that tells how often it was pulled, and whether it was let go. */
export interface Watched {
  source: Source;
  pulls: number;
  isReleased: boolean;
}

/** A Web stream that gives `count` copies of a chunk, and then stalls without ending. */
export function watchedStream(
  chunk: Input,
  count: number = Infinity,
): Watched & { source: ReadableStream<Input> } {
  const source = new ReadableStream<Input>({
    pull(controller): void {
      if (watched.pulls++ < count) controller.enqueue(chunk);
    },
    cancel(): void {
      watched.isReleased = true;
    },
  }, { highWaterMark: 0 });
  const watched = { source, pulls: 0, isReleased: false };
  return watched;
}

/** Lets everything run that is able to, by giving the event loop a few turns. */
export async function settle(): Promise<void> {
  for (let turn = 0; turn < 5; turn++) await new Promise((resolve) => setTimeout(resolve, 0));
}
