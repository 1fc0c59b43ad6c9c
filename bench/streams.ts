// The speed of record streams and partial values, as ratios to others timed in the same run.
// Usage: streams [ROUNDS]
import process from "node:process";
import { Readable } from "node:stream";
import { isDeepStrictEqual } from "node:util";
import { JSONParser } from "@streamparser/json";
import {
  createPartialParser,
  parseBatches,
  parsePartial,
  parseStream,
  type StreamOptions,
} from "jsonmend/stream";
import { parse as jsonriver } from "jsonriver";
import { parse as partialJson } from "partial-json";
import { pick } from "stream-json/filters/pick.js";
import { streamArray } from "stream-json/streamers/stream-array.js";
import { writeDamaged } from "./support/damage.ts";
import {
  atLeast,
  atMost,
  type Contender,
  flatten,
  formatSize,
  formatTime,
  measure,
  printTable,
  runtimeName,
  sink,
  times,
} from "./support/measure.ts";
import { createRandom } from "./support/random.ts";
import { documentOfSize, type Json } from "./support/records.ts";

/** Reads all records, and hands each to `take`. */
type RecordReader = (take: (record: unknown) => void) => unknown;

const SEED = 1;
const RECORD_BYTES = 10e6;
const CHUNK_BYTES = 64 * 1024;
const PARTIAL_CHUNK = 4;
const [SMALL, LARGE] = [40e3, 400e3];
/** partial-json parses the whole text again for each chunk, which rules out the larger sizes. */
const REPARSED = 4e3;

const MIN_FASTER_THAN_STREAMPARSER = 2.5;
const MAX_TO_WHOLE = 1.2;
const MAX_TO_LINES = 1.05;
const MIN_FASTER_THAN_JSONRIVER = 2;
/** "Flat" allows for the collector's work on a larger value. Parsing again would give 10. */
const MAX_GROWTH = 1.25;

const rounds = Number(process.argv[2] ?? 9);
if (!Number.isInteger(rounds) || rounds < 1) throw new Error("Usage: streams [ROUNDS]");

function cut<T extends string | Uint8Array>(whole: T, size: number): T[] {
  const length = Math.ceil(whole.length / size);
  return Array.from({ length }, (_, at) => whole.slice(at * size, (at + 1) * size) as T);
}

async function* arriving<T>(chunks: T[]): AsyncGenerator<T> {
  for (const chunk of chunks) yield chunk;
}

/** A time means nothing unless the result is right. */
function check(name: string, actual: unknown, expected: unknown): void {
  if (!isDeepStrictEqual(actual, expected)) throw new Error(`${name} gives a wrong result`);
}

async function timeReaders<Name extends string>(
  readers: Record<Name, RecordReader>,
  expected: Json,
): Promise<Record<Name, number>> {
  const contenders = {} as Record<Name, Contender>;
  for (const name in readers) {
    const records: unknown[] = [];
    await readers[name]((record) => records.push(record));
    check(name, records, expected);
    contenders[name] = () => readers[name]((record) => sink.result = record);
  }
  return measure(contenders, { rounds, warmupTime: 500 });
}

function ourReaders(
  chunks: Uint8Array[],
  options?: StreamOptions,
): Record<"parseStream" | "parseBatches", RecordReader> {
  return {
    async parseStream(take): Promise<void> {
      for await (const record of parseStream(arriving(chunks), options)) take(record);
    },
    async parseBatches(take): Promise<void> {
      for await (const batch of parseBatches(arriving(chunks), options)) batch.forEach(take);
    },
  };
}

function isOurs(name: string): boolean {
  return name === "parseStream" || name === "parseBatches";
}

async function reportPath(document: Record<string, Json>): Promise<void> {
  const bytes = new TextEncoder().encode(JSON.stringify(document));
  const chunks = cut(bytes, CHUNK_BYTES);
  const time = await timeReaders({
    ...ourReaders(chunks, { path: "items.*" }),
    async "@streamparser/json"(take): Promise<void> {
      const parser = new JSONParser({ paths: ["$.items.*"], keepStack: false });
      parser.onValue = ({ value }) => take(value);
      for await (const chunk of arriving(chunks)) parser.write(chunk);
    },
    "stream-json": (take) =>
      new Promise((resolve, reject) => {
        Readable.from(chunks).pipe(pick.withParserAsStream({ filter: "items" })).on("error", reject)
          .pipe(streamArray.asStream()).on("error", reject)
          .on("data", ({ value }: { value: unknown }) => take(value)).on("end", resolve);
      }),
    "whole file": (take) => JSON.parse(new TextDecoder().decode(bytes)).items.forEach(take),
  }, document.items);
  const rows = Object.entries(time).map(([name, own]) => {
    const [faster, toWhole] = [time["@streamparser/json"] / own, own / time["whole file"]];
    return [
      name,
      formatTime(own),
      isOurs(name) ? atLeast(faster, MIN_FASTER_THAN_STREAMPARSER) : times(faster),
      isOurs(name) ? atMost(toWhole, MAX_TO_WHOLE) : times(toWhole),
    ];
  });
  const title = `Records at items.*, ${formatSize(bytes.length)}`;
  printTable([title, "Time", "Faster than @streamparser/json", "Time ÷ whole file"], rows);
}

async function reportLines(items: Json[]): Promise<void> {
  const bytes = new TextEncoder().encode(items.map((item) => `${JSON.stringify(item)}\n`).join(""));
  const chunks = cut(bytes, CHUNK_BYTES);
  const time = await timeReaders({
    ...ourReaders(chunks),
    async "split and JSON.parse"(take): Promise<void> {
      const decoder = new TextDecoder();
      let rest = "";
      for await (const chunk of arriving(chunks)) {
        const lines = (rest + decoder.decode(chunk, { stream: true })).split("\n");
        rest = lines.pop()!;
        for (const line of lines) take(JSON.parse(line));
      }
    },
  }, items);
  const rows = Object.entries(time).map(([name, own]) => {
    const ratio = own / time["split and JSON.parse"];
    return [name, formatTime(own), isOurs(name) ? atMost(ratio, MAX_TO_LINES) : times(ratio)];
  });
  printTable([`JSON Lines, ${formatSize(bytes.length)}`, "Time", "Time ÷ splitting"], rows);
}

async function last(values: AsyncIterable<unknown>): Promise<unknown> {
  let latest: unknown;
  for await (const value of values) latest = value;
  return latest;
}

function pushAll(chunks: string[], repair: boolean): unknown {
  const parser = createPartialParser({ repair });
  for (const chunk of chunks) sink.result = parser.push(chunk);
  const result = parser.end();
  if (!result.ok) throw result.error;
  return result.value;
}

function reparseAll(chunks: string[]): unknown {
  let text = "";
  for (const chunk of chunks) sink.result = partialJson(text += chunk);
  return sink.result;
}

/** jsonriver updates one value in place, so the target is for the two ways that do the same. */
async function reportPartial(bytes: number): Promise<void> {
  const value = documentOfSize(bytes, SEED);
  const chunks = cut(flatten(JSON.stringify(value)), PARTIAL_CHUNK);
  const live: Record<string, Contender> = {
    "push": () => pushAll(chunks, false),
    "parsePartial, live": () => last(parsePartial(arriving(chunks), { live: true })),
  };
  const contenders: Record<string, Contender> = {
    ...live,
    "parsePartial, snapshots": () => last(parsePartial(arriving(chunks))),
    "jsonriver": () => last(jsonriver(arriving(chunks))),
    ...bytes <= REPARSED && { "partial-json": () => reparseAll(chunks) },
  };
  for (const [name, run] of Object.entries(contenders)) check(name, await run(), value);
  const time = await measure(contenders, { rounds });
  const rows = Object.entries(time).map(([name, own]) => {
    const faster = time.jsonriver / own;
    const verdict = name in live
      ? atLeast(faster, name === "push" ? MIN_FASTER_THAN_JSONRIVER : 1)
      : times(faster);
    return [name, formatTime(own / chunks.length), verdict];
  });
  printTable([`Partial values, ${formatSize(bytes)}`, "Per chunk", "Faster than jsonriver"], rows);
}

function longString(bytes: number): Json {
  const sentence = 'She said "go on", and so it went on.\n';
  return { text: sentence.repeat(bytes / JSON.stringify(sentence).length) };
}

function damaged(value: Json): string {
  const faults = ["unquoted keys", "single quotes", "trailing commas"] as const;
  return writeDamaged(value, faults, "minified", createRandom(SEED))!;
}

async function growthRow(
  name: string,
  make: (bytes: number) => Json,
  write: (value: Json) => string,
  repair: boolean,
): Promise<string[]> {
  const [small, large] = [SMALL, LARGE].map((bytes) => {
    const value = make(bytes);
    const chunks = cut(flatten(write(value)), PARTIAL_CHUNK);
    check(name, pushAll(chunks, repair), value);
    return chunks;
  });
  const contenders = { small: () => pushAll(small, repair), large: () => pushAll(large, repair) };
  const time = await measure(contenders, { rounds });
  const [before, after] = [time.small / small.length, time.large / large.length];
  return [name, formatTime(before), formatTime(after), atMost(after / before, MAX_GROWTH)];
}

async function reportGrowth(): Promise<void> {
  const records = (bytes: number): Json => documentOfSize(bytes, SEED);
  printTable(["Cost of a push", formatSize(SMALL), formatSize(LARGE), "Growth"], [
    await growthRow("records", records, JSON.stringify, false),
    await growthRow("one long string", longString, JSON.stringify, false),
    await growthRow("damaged records", records, damaged, true),
    await growthRow("one long string, damaged", longString, damaged, true),
  ]);
}

console.log(`## Streams on ${runtimeName()}\n`);
const document = documentOfSize(RECORD_BYTES, SEED);
await reportPath(document);
await reportLines(document.items as Json[]);
for (const bytes of [REPARSED, SMALL, LARGE]) await reportPartial(bytes);
await reportGrowth();
