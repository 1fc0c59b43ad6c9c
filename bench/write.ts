// What `stringify` and `minify` cost next to the native calls.
import assert from "node:assert/strict";
import { minify, stringify } from "jsonmend";
import {
  atMost,
  flatten,
  formatSize,
  formatTime,
  measure,
  printTable,
  runtimeName,
} from "./support/measure.ts";
import { documentOfSize } from "./support/records.ts";

const SEED = 1;
const SIZES = [1e3, 100e3, 2e6];
const MAX_STRINGIFY = 1.15;
const MAX_MINIFY = 1.2;

async function rowOf(
  job: string,
  limit: number,
  native: () => string,
  ours: () => string,
): Promise<string[]> {
  assert.equal(ours(), native());
  const time = await measure({ native, ours });
  return [
    job,
    formatTime(time.native),
    formatTime(time.ours),
    atMost(time.ours / time.native, limit),
  ];
}

function minifyRow(job: string, json: string): Promise<string[]> {
  const text = flatten(json);
  return rowOf(job, MAX_MINIFY, () => JSON.stringify(JSON.parse(text)), () => minify(text));
}

console.log(`## Writing on ${runtimeName()}\n`);
const rows: string[][] = [];
for (const bytes of SIZES) {
  const value = documentOfSize(bytes, SEED);
  const size = formatSize(bytes);
  rows.push(
    await rowOf(
      `stringify, ${size}`,
      MAX_STRINGIFY,
      () => JSON.stringify(value),
      () => stringify(value),
    ),
    await minifyRow(`minify indented, ${size}`, JSON.stringify(value, null, 2)),
    await minifyRow(`minify minified, ${size}`, JSON.stringify(value)),
  );
}
printTable(["Job", "Native", "jsonmend", "Ratio"], rows);
