// Searches for slow inputs: `slowest [SECONDS [READER [SEED]]]`. It breeds the slowest that it has
// found for each reader, and prints them in the end. Those worth keeping go to support/awkward.ts.
import process from "node:process";
import { AWKWARD_TEXTS, type Shape, textOf } from "./support/awkward.ts";
import { printTable, runtimeName } from "./support/measure.ts";
import { ordinaryCost } from "./support/ordinary.ts";
import { createRandom } from "./support/random.ts";
import { outcomeOf, type Reader, READERS } from "./support/readers.ts";
import { TOKENS } from "./support/tokens.ts";

const SIZE = 12_000;
/** The slowest are timed again at this size, where growth that is not linear stands out. */
const FINAL_SIZE = 200_000;
const KEPT = 12;
const SHOWN = 2;
const LONGEST_PART = 6000;

const [seconds = "120", filter = "", seed = String(Date.now() % 2 ** 30)] = process.argv.slice(2);
const random = createRandom(Number(seed));
const ordinary = ordinaryCost();

async function timesOrdinary(read: Reader, shape: Shape, size: number): Promise<number> {
  const text = textOf(shape, size);
  const start = performance.now();
  await outcomeOf(read, text);
  return (performance.now() - start) / text.length / ordinary;
}

function mutatedPart(part: string): string {
  const at = random.int(0, part.length);
  const [before, after] = [part.slice(0, at), part.slice(at)];
  return random.pick([
    () => before + random.pick(TOKENS) + after,
    () => before + random.pick(TOKENS) + after.slice(1),
    () => before + after.slice(random.int(1, 3)),
    () => before + random.pick(TOKENS).repeat(random.pick([3, 30, 250, 500])) + after,
    () => random.list(1, 4, () => random.pick(TOKENS)).join(""),
  ])().slice(0, LONGEST_PART);
}

function mutated(shape: Shape): Shape {
  const parts = [...shape];
  for (let count = random.int(1, 3); count > 0; count--) {
    const index = random.pick([0, 1, 1, 1, 2, 3]);
    parts[index] = mutatedPart(parts[index] ?? "");
  }
  return [parts[0] ?? "", parts[1] || " ", parts[2], parts[3]];
}

async function search(read: Reader, milliseconds: number): Promise<[Shape, number][]> {
  const starts = Object.values(AWKWARD_TEXTS);
  const slowest: [Shape, number][] = [];
  for (const deadline = performance.now() + milliseconds; performance.now() < deadline;) {
    const isBred = slowest.length === KEPT && random.chance(0.6);
    const shape = mutated(isBred ? random.pick(slowest)[0] : random.pick(starts));
    const least = slowest[KEPT - 1]?.[1] ?? 0;
    let cost = Infinity;
    // One slow run may be the collector's doing.
    for (let run = 0; run < 3 && cost > least; run++) {
      cost = Math.min(cost, await timesOrdinary(read, shape, SIZE));
    }
    slowest.push([shape, cost]);
    slowest.sort((a, b) => b[1] - a[1]).splice(KEPT);
  }
  for (const entry of slowest) entry[1] = await timesOrdinary(read, entry[0], FINAL_SIZE);
  return slowest.sort((a, b) => b[1] - a[1]).slice(0, SHOWN);
}

/** Long runs of one token are written as a count. */
function describe(shape: Shape): string {
  return JSON.stringify(shape).replace(
    /(.{1,12}?)\1{9,}/g,
    (run, unit) => `‹${unit}×${run.length / unit.length}›`,
  );
}

const readers = Object.entries(READERS).filter(([name]) => new RegExp(filter).test(name));
const rows: string[][] = [];
for (const [name, read] of readers) {
  for (const [shape, cost] of await search(read, Number(seconds) * 1000 / readers.length)) {
    rows.push([name, cost.toFixed(0), describe(shape)]);
  }
}
console.log(`## The slowest inputs on ${runtimeName()}, seed ${seed}\n`);
console.log(`An ordinary literal takes ${(ordinary * 1e6).toFixed(0)} ns a character.\n`);
printTable(["Reader", "Times that", "Start, repeated, middle, repeated"], rows);
