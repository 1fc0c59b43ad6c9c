// The speed of typed values, as ratios to superjson timed in the same run.
import assert from "node:assert/strict";
import { parse, stringify } from "jsonmend/typed";
import superjson from "superjson";
import {
  atLeast,
  flatten,
  formatSize,
  formatTime,
  measure,
  printTable,
  runtimeName,
} from "./support/measure.ts";
import { createRandom } from "./support/random.ts";

const MIN_STRINGIFY_SPEED_UP = 2.3;
const MIN_PARSE_SPEED_UP = 1;
const RECORD_COUNTS = [1, 100, 5000];
const TIMING = { rounds: 11, warmupTime: 400 };
const WORDS = ["amber", "birch", "cedar", "delta", "ember", "fjord", "grove", "heron"];

function makeRecords(count: number): unknown[] {
  const random = createRandom(count);
  const word = () => random.pick(WORDS);
  const date = () => new Date(random.int(1e9, 2e9) * 1000 + random.int(0, 999));
  const bigint = () => BigInt(random.int(1, 2 ** 31)) * BigInt(random.int(1, 2 ** 31));
  return Array.from({ length: count }, () => ({
    id: bigint(),
    name: `${word()} ${word()}`,
    active: random.chance(0.5),
    score: random.int(0, 1000) / 10,
    createdAt: date(),
    updatedAt: date(),
    tags: new Set(random.list(2, 5, word)),
    balances: new Map(random.list(2, 4, () => [word(), bigint()] as const)),
    logins: random.list(1, 3, () => ({ at: date(), from: word() })),
  }));
}

/** Engines join strings only once they are read, and that work must be timed too. */
function joined(text: string): number {
  return text.indexOf("json");
}

const rows: string[][] = [];
for (const count of RECORD_COUNTS) {
  const records = makeRecords(count);
  const text = flatten(superjson.stringify(records));
  assert.deepEqual(parse(text), records);
  assert.deepEqual(superjson.parse(stringify(records)), records);

  const jobs = [
    ["stringify", () => joined(stringify(records)), () => joined(superjson.stringify(records))],
    ["parse", () => parse(text), () => superjson.parse(text)],
  ] as const;
  for (const [job, ours, theirs] of jobs) {
    const time = await measure({ ours, theirs }, TIMING);
    const target = job === "parse" ? MIN_PARSE_SPEED_UP : MIN_STRINGIFY_SPEED_UP;
    rows.push([
      job,
      `${count} (${formatSize(text.length)})`,
      formatTime(time.ours),
      formatTime(time.theirs),
      atLeast(time.theirs / time.ours, target),
    ]);
  }
}

console.log(`Typed values on ${runtimeName()}\n`);
printTable(["Job", "Records", "jsonmend", "superjson", "Speed-up"], rows);
