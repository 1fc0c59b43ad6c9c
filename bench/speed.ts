// The speed of parsing and repair, as ratios to other libraries timed in the same run.
// Usage: speed [FOLDER]     (the .json files of FOLDER replace the generated documents)
import { Buffer } from "node:buffer";
import process from "node:process";
import { isDeepStrictEqual } from "node:util";
import { parse, safeParse } from "jsonmend";
import { jsonrepair } from "jsonrepair";
import secureJson from "secure-json-parse";
import { damagedSamples, type DamageName, writeDamaged } from "./support/damage.ts";
import { type Document, readFolder } from "./support/documents.ts";
import {
  atLeast,
  atMost,
  type Contender,
  flatten,
  formatSize,
  formatTime,
  geometricMean,
  measure,
  type MeasureOptions,
  printTable,
  runtimeName,
  times,
} from "./support/measure.ts";
import { createRandom } from "./support/random.ts";
import { documentOfSize, type Json } from "./support/records.ts";

interface RepairJob {
  name: string;
  /** The size of the clean text. */
  bytes: number;
  damage: (value: Json) => string;
  /** The target, against jsonrepair followed by `JSON.parse`. */
  minSpeedUp: number;
}

const SEED = 1;
const VALID_SIZES = [100, 1e3, 10e3, 100e3, 500e3, 2e6];
const MAX_VALID_TO_NATIVE = 1.25;
const MAX_REPAIR_TO_NATIVE = 8;
/** "Level" allows for the difference that two runs of the same code show. */
const MAX_VALID_TO_SECURE = 1.03;
/** Fewer and longer rounds, because one call of jsonrepair can take a second. */
const REPAIR_ROUNDS: MeasureOptions = { rounds: 7, roundTime: 60, warmupTime: 300 };

const LITERAL: DamageName[] = ["unquoted keys", "single quotes"];

const WEIGHED: DamageName[] = ["unescaped inner quotes", "lost closing quote", "wrong closer"];
const WEIGHED_SAMPLES = 100;

const REPAIR_JOBS: RepairJob[] = [
  { name: "JavaScript literal", bytes: 1e3, damage: damagedBy(LITERAL), minSpeedUp: 3 },
  { name: "one fault at the end", bytes: 500e3, damage: withFinalComma, minSpeedUp: 4 },
  {
    name: "literal, trailing commas",
    bytes: 150e3,
    damage: damagedBy([...LITERAL, "trailing commas"]),
    minSpeedUp: 10,
  },
];

function damagedBy(names: DamageName[]): (value: Json) => string {
  return (value) => {
    const text = writeDamaged(value, names, "minified", createRandom(SEED));
    if (text === undefined) throw new Error(`The document has no place for: ${names.join(", ")}`);
    return text;
  };
}

function withFinalComma(value: Json): string {
  const text = JSON.stringify(value);
  return `${text.slice(0, -1)},${text.slice(-1)}`;
}

function generate(bytes: number): Document {
  return { name: "generated", text: flatten(JSON.stringify(documentOfSize(bytes, SEED))) };
}

/** The file nearest in minified size. A target holds for one size, so a far one will not do. */
function documentNear(bytes: number, files: Document[]): Document {
  const distance = ({ text }: Document): number => Math.abs(Math.log2(text.length / bytes));
  const [nearest] = files
    .map(({ name, text }) => ({ name, text: flatten(JSON.stringify(JSON.parse(text))) }))
    .filter((file) => distance(file) <= 1)
    .sort((a, b) => distance(a) - distance(b));
  return nearest ?? generate(bytes);
}

/** A time means nothing unless the result is right. */
function checkResults(contenders: Record<string, Contender>, clean: Document): void {
  const expected: unknown = JSON.parse(clean.text);
  for (const [name, contender] of Object.entries(contenders)) {
    if (!isDeepStrictEqual(contender(), expected)) {
      throw new Error(`${name} gives a wrong value for ${describe(clean)}`);
    }
  }
}

function describe({ name, text }: Document): string {
  return `${name}, ${formatSize(Buffer.byteLength(text))}`;
}

async function reportValid(documents: Document[]): Promise<void> {
  const rows: string[][] = [];
  const toNative: number[] = [];
  const toSecure: number[] = [];
  for (const document of documents) {
    const { text } = document;
    const contenders = {
      jsonmend: (): unknown => parse(text),
      native: (): unknown => JSON.parse(text),
      secure: (): unknown => secureJson(text),
    };
    checkResults(contenders, document);
    const { jsonmend, native, secure } = await measure(contenders);
    toNative.push(jsonmend / native);
    toSecure.push(jsonmend / secure);
    rows.push([
      describe(document),
      formatTime(jsonmend),
      times(jsonmend / native),
      times(jsonmend / secure),
    ]);
  }
  rows.push([
    "**geometric mean**",
    "",
    atMost(geometricMean(toNative), MAX_VALID_TO_NATIVE),
    atMost(geometricMean(toSecure), MAX_VALID_TO_SECURE),
  ]);
  printTable(["Valid JSON", "jsonmend", "Time ÷ JSON.parse", "Time ÷ secure-json-parse"], rows);
}

async function repairRow(job: RepairJob, clean: Document): Promise<string[]> {
  const damaged = flatten(job.damage(JSON.parse(clean.text)));
  const contenders = {
    jsonmend: (): unknown => parse(damaged, { repair: true }),
    jsonrepair: (): unknown => JSON.parse(jsonrepair(damaged)),
    native: (): unknown => JSON.parse(clean.text),
  };
  checkResults(contenders, clean);
  const time = await measure(contenders, REPAIR_ROUNDS);
  return [
    `${job.name} (${describe(clean)})`,
    formatTime(time.jsonmend),
    atLeast(time.jsonrepair / time.jsonmend, job.minSpeedUp),
    atMost(time.jsonmend / time.native, MAX_REPAIR_TO_NATIVE),
  ];
}

async function reportRepairs(files: Document[]): Promise<void> {
  const rows: string[][] = [];
  for (const job of REPAIR_JOBS) rows.push(await repairRow(job, documentNear(job.bytes, files)));
  printTable(["Repair", "jsonmend", "Faster than jsonrepair", "Time ÷ clean JSON.parse"], rows);
}

/** Faults with several readings, in records whose text is hard. jsonrepair refuses many, and is timed all the same. */
async function reportWeighing(): Promise<void> {
  const samples = [...damagedSamples(SEED, WEIGHED_SAMPLES)];
  const rows: string[][] = [];
  for (const name of WEIGHED) {
    const chosen = samples.filter(({ damage }) => damage === name);
    const damaged = chosen.map(({ text }) => flatten(text));
    const clean = chosen.map(({ original }) => flatten(JSON.stringify(original)));
    const time = await measure({
      jsonmend: () => damaged.map((text) => safeParse(text, { repair: true })),
      jsonrepair: () => damaged.map(byJsonrepair),
      native: () => clean.map((text) => JSON.parse(text)),
    }, REPAIR_ROUNDS);
    rows.push([
      name,
      formatTime(time.jsonmend / chosen.length),
      times(time.jsonrepair / time.jsonmend),
      times(time.jsonmend / time.native),
    ]);
  }
  printTable(["Weighed", "jsonmend", "Faster than jsonrepair", "Time ÷ clean JSON.parse"], rows);
}

function byJsonrepair(text: string): unknown {
  try {
    return JSON.parse(jsonrepair(text));
  } catch (error) {
    return error;
  }
}

const [folder] = process.argv.slice(2);
const files = folder === undefined ? [] : readFolder(folder);

console.log(`## Speed on ${runtimeName()}\n`);
await reportValid(folder === undefined ? VALID_SIZES.map(generate) : files);
await reportRepairs(files);
await reportWeighing();
