// Time and memory at one size and at ten times that size: `growth [SIZE [FILTER]]`.
// FILTER is a regular expression for the names of the rows.
// Each row runs in a process of its own, so that its peak memory is its own.
import { execFileSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { safeParse } from "jsonmend";
import { coerce, jsonSchema, validate } from "jsonmend/schema";
import * as typed from "jsonmend/typed";
import { AWKWARD_TEXTS, textOf } from "./support/awkward.ts";
import { flatten, formatTime, printTable, runtimeName, sink } from "./support/measure.ts";
import { FREE_TIME, MOST_TIMES_ORDINARY, ordinaryCost } from "./support/ordinary.ts";
import { outcomeOf, READERS } from "./support/readers.ts";

type Awkward = (size: number) => string;

interface Row {
  input: Awkward;
  work(text: string): unknown;
}

const FACTOR = 10;
/** Caches and the collector make ten times the input cost somewhat more; quadratic work costs 100×. */
const MOST_GROWTH = 25;
/** Below this, in milliseconds, a time says more about the clock than about the work. */
const LEAST_TELLING_TIME = 2;
const MEGABYTE = 1e6;

const list = (item: string): Awkward => (size) =>
  `[${Array(Math.ceil(size / (item.length + 1))).fill(item)}]`;
const tree = {
  anyOf: [{ type: "number" }, { type: "array", items: { $ref: "#" } }, {
    type: "object",
    additionalProperties: { $ref: "#" },
  }],
};
const operation = (op: string): object => ({
  type: "object",
  properties: { op: { const: op }, arg: { $ref: "#/items" } },
});
const expressions = jsonSchema({ items: { anyOf: ["neg", "abs", "sqrt"].map(operation) } });
const coerced = (text: string): unknown => validate(JSON.parse(text), coerce(jsonSchema(tree)));
const typedText = (item: (index: number) => unknown): Awkward => (size) =>
  typed.stringify(Array.from({ length: size / 50 }, (_, index) => item(index)));
const shared = {};
const limited = (options: object): Row["work"] => (text) =>
  safeParse(text, { repair: true, ...options });

const ROWS: Record<string, Row> = {
  ...Object.fromEntries(
    Object.entries(READERS).flatMap(([reader, work]) =>
      Object.entries(AWKWARD_TEXTS).map((
        [name, shape],
      ) => [`${reader}: ${name}`, { input: (size: number) => textOf(shape, size), work }])
    ),
  ),
  "coercion: numerals in a union": { input: list('"12"'), work: coerced },
  "coercion: nested unions": { input: list('[[[{"a":["1"]}]]]'), work: coerced },
  "coercion: numerals far down": {
    input: (size) => "[".repeat(200) + list('"1"')(size) + "]".repeat(200),
    work: coerced,
  },
  "JSON Schema: a recursive union": {
    input: list('{"op":"neg","arg":'.repeat(100) + '{"op":"abs"}' + "}".repeat(100)),
    work: (text) => safeParse(text, { schema: expressions }),
  },
  "partial values: a wide object": {
    input: (size) => `{${Array.from({ length: size / 11 }, (_, index) => `"k${index}":1`)}}`,
    work: READERS.parsePartial,
  },
  "typed: regular expressions": {
    input: typedText((index) => new RegExp(`[\\p{L}\\p{N}]\\P{Lu}\\p{S}${index}`, "iu")),
    work: typed.parse,
  },
  "typed: dates": { input: typedText((index) => new Date(index)), work: typed.parse },
  "typed: shared references": { input: typedText(() => shared), work: typed.parse },
  "limit: maxBytes": { input: list("{}"), work: limited({ maxBytes: 1000 }) },
  "limit: maxDepth": {
    input: (size) => "[".repeat(size / 2) + "]".repeat(size / 2),
    work: limited({}),
  },
  "limit: maxItems": { input: list("{}"), work: limited({ maxItems: 1000 }) },
  "limit: repair.max": {
    input: (size) => textOf(AWKWARD_TEXTS.repairs, size),
    work: limited({ repair: { max: 1000 } }),
  },
};

async function timeOf({ input, work }: Row, size: number): Promise<number> {
  const text = flatten(input(size));
  const start = performance.now();
  sink.result = await outcomeOf(work, text);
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

function reportRow(name: string, size: number, ordinary: number): string[] {
  const runner = "Deno" in globalThis ? ["run", "-A", "--no-check"] : [];
  const args = [...runner, fileURLToPath(import.meta.url), String(size), name, "--measure"];
  const [[small, smallPeak], [large, largePeak]] = JSON.parse(
    execFileSync(process.execPath, args, { encoding: "utf8" }),
  );
  const growth = large / Math.max(small, LEAST_TELLING_TIME);
  const cost = Math.max(large - FREE_TIME, 0) / (size * FACTOR) / ordinary;
  const memory = `${(smallPeak / MEGABYTE).toFixed(0)} → ${(largePeak / MEGABYTE).toFixed(0)} MB`;
  return [
    name,
    formatTime(small),
    formatTime(large),
    `${growth.toFixed(1)}× (${growth <= MOST_GROWTH ? "met" : "missed"})`,
    `${cost.toFixed(0)}× (${cost <= MOST_TIMES_ORDINARY ? "met" : "missed"})`,
    memory,
  ];
}

const [sizeArgument = "50000", filter = "", mode] = process.argv.slice(2);
const size = Number(sizeArgument);
if (mode === "--measure") await measureRow(ROWS[filter], size);
else {
  console.log(`## Growth on ${runtimeName()}\n`);
  const names = Object.keys(ROWS).filter((name) => new RegExp(filter).test(name));
  const header = [
    "Work",
    `${size} characters`,
    `${size * FACTOR}`,
    `Growth (at most ${MOST_GROWTH}×)`,
    `Cost a character (at most ${MOST_TIMES_ORDINARY}× an ordinary literal)`,
    "Peak memory",
  ];
  const ordinary = ordinaryCost();
  printTable(header, names.map((name) => reportRow(name, size, ordinary)));
}
