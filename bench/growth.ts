// Time and memory at one size and at ten times that size: `growth [SIZE [FILTER]]`.
// Each row runs in a process of its own, so that its peak memory is its own.
import { execFileSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { JsonError, safeParse } from "jsonmend";
import { coerce, jsonSchema, validate } from "jsonmend/schema";
import { createPartialParser, parseBatches } from "jsonmend/stream";
import * as typed from "jsonmend/typed";
import { type Awkward, AWKWARD_TEXTS } from "./support/awkward.ts";
import { flatten, formatTime, printTable, runtimeName, sink } from "./support/measure.ts";

interface Row {
  input: Awkward;
  work(text: string): unknown;
}

const FACTOR = 10;
/** Caches and the collector make ten times the input cost somewhat more; quadratic work costs 100×. */
const MOST_GROWTH = 25;
/** Below this, in milliseconds, a time says more about the clock than about the work. */
const LEAST_TELLING_TIME = 2;
const CHUNK = 64;
const MEGABYTE = 1e6;

async function stream(text: string): Promise<void> {
  for await (const batch of parseBatches(text, { repair: true, onError() {} })) sink.result = batch;
}

function partial(text: string): unknown {
  const parser = createPartialParser({ repair: true });
  for (let at = 0; at < text.length; at += CHUNK) parser.push(text.slice(at, at + CHUNK));
  return parser.end();
}

const READERS: Record<string, Row["work"]> = {
  repair: (text) => safeParse(text, { repair: true }),
  extraction: (text) => safeParse(text, { extract: true }),
  stream,
  partial,
};

const list = (item: string): Awkward => (size) =>
  `[${Array(Math.ceil(size / (item.length + 1))).fill(item)}]`;
const tree = {
  anyOf: [{ type: "number" }, { type: "array", items: { $ref: "#" } }, {
    type: "object",
    additionalProperties: { $ref: "#" },
  }],
};
const coerced = (text: string): unknown => validate(JSON.parse(text), coerce(jsonSchema(tree)));
const typedText = (item: (index: number) => unknown): Awkward => (size) =>
  typed.stringify(Array.from({ length: size / 50 }, (_, index) => item(index)));
const shared = {};
const limited = (options: object): Row["work"] => (text) =>
  safeParse(text, { repair: true, ...options });

const ROWS: Record<string, Row> = {
  ...Object.fromEntries(
    Object.entries(READERS).flatMap(([reader, work]) =>
      Object.entries(AWKWARD_TEXTS).map(([name, input]) => [`${reader}: ${name}`, { input, work }])
    ),
  ),
  "coercion: numerals in a union": { input: list('"12"'), work: coerced },
  "coercion: nested unions": { input: list('[[[{"a":["1"]}]]]'), work: coerced },
  "typed: dates": { input: typedText((index) => new Date(index)), work: typed.parse },
  "typed: shared references": { input: typedText(() => shared), work: typed.parse },
  "limit: maxBytes": { input: list("{}"), work: limited({ maxBytes: 1000 }) },
  "limit: maxDepth": {
    input: (size) => "[".repeat(size / 2) + "]".repeat(size / 2),
    work: limited({}),
  },
  "limit: maxItems": { input: list("{}"), work: limited({ maxItems: 1000 }) },
  "limit: repair.max": { input: AWKWARD_TEXTS.repairs, work: limited({ repair: { max: 1000 } }) },
};

async function timeOf({ input, work }: Row, size: number): Promise<number> {
  const text = flatten(input(size));
  const start = performance.now();
  try {
    sink.result = await work(text);
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
  }
  return performance.now() - start;
}

/** Prints the two times, and the peak memory after each beyond that of the idle process. */
async function measureRow(row: Row, size: number): Promise<void> {
  const peak = (): number => process.resourceUsage().maxRSS * 1024;
  const idle = peak();
  await timeOf(row, size);
  const small = [await timeOf(row, size), peak() - idle];
  console.log(JSON.stringify([small, [await timeOf(row, size * FACTOR), peak() - idle]]));
}

function reportRow(name: string, size: number): string[] {
  const runner = "Deno" in globalThis ? ["run", "-A", "--no-check"] : [];
  const args = [...runner, fileURLToPath(import.meta.url), String(size), name, "--measure"];
  const [[small, smallPeak], [large, largePeak]] = JSON.parse(
    execFileSync(process.execPath, args, { encoding: "utf8" }),
  );
  const growth = large / Math.max(small, LEAST_TELLING_TIME);
  const memory = `${(smallPeak / MEGABYTE).toFixed(0)} → ${(largePeak / MEGABYTE).toFixed(0)} MB`;
  return [
    name,
    formatTime(small),
    formatTime(large),
    `${growth.toFixed(1)}× (${growth <= MOST_GROWTH ? "met" : "missed"})`,
    memory,
  ];
}

const [sizeArgument = "300000", filter = "", mode] = process.argv.slice(2);
const size = Number(sizeArgument);
if (mode === "--measure") await measureRow(ROWS[filter], size);
else {
  console.log(`## Growth on ${runtimeName()}\n`);
  const names = Object.keys(ROWS).filter((name) => name.includes(filter));
  const header = [
    "Work",
    `${size} characters`,
    `${size * FACTOR}`,
    `Growth (at most ${MOST_GROWTH}×)`,
    "Peak memory",
  ];
  printTable(header, names.map((name) => reportRow(name, size)));
}
