// The command's speed next to jsonrepair's, and its peak memory, on generated files.
// Usage: cli [MEGABYTES FOR MEMORY] [MEGABYTES FOR SPEED]     (default 1000 and 100)
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { writeDamaged } from "./support/damage.ts";
import {
  atLeast,
  formatSize,
  formatTime,
  measure,
  printTable,
  runtimeName,
} from "./support/measure.ts";
import { createRandom } from "./support/random.ts";
import { documentOfSize, type Json } from "./support/records.ts";

const SEED = 1;
/** The target holds for 1 GB on Node. */
const MAX_PEAK = 150e6;
const TARGET_MEGABYTES = 1000;

const RUN = process.versions.deno ? ["run", "-A", "--no-check"] : [];
const JSONMEND = fileURLToPath(import.meta.resolve("jsonmend/cli"));
/** Node runs a compiled copy, whose files end in `.js`. */
const MEASURED = fileURLToPath(
  import.meta.url.replace(/cli(?=\.[jt]s$)/, "support/measured_command"),
);
const JSONREPAIR = "node_modules/jsonrepair/bin/cli.js";

const [memoryMegabytes = TARGET_MEGABYTES, speedMegabytes = 100] = process.argv.slice(2).map(
  Number,
);
if (!(memoryMegabytes > 0 && speedMegabytes > 0)) {
  throw new Error("Usage: cli [MEGABYTES] [MEGABYTES]");
}

const folder = mkdtempSync(join(tmpdir(), "jsonmend-bench-"));
const input = join(folder, "input.json");
const output = join(folder, "output.json");

const items = documentOfSize(200e3, SEED).items as Json[];
const random = createRandom(SEED);
const valid = items.map((item) => JSON.stringify(item));
const damaged = items.map((item) =>
  writeDamaged(item, ["unquoted keys", "single quotes"], "minified", random)!
);

/** Fills the input file with copies of the records, as one array or one a line. */
function generate(records: string[], form: "array" | "lines", megabytes: number): void {
  const block = new TextEncoder().encode(
    records.map((record) => record + (form === "array" ? ",\n" : "\n")).join(""),
  );
  writeFileSync(input, form === "array" ? "[" : "");
  for (let size = 0; size < megabytes * 1e6; size += block.length) appendFileSync(input, block);
  if (form === "array") appendFileSync(input, "null]");
}

/** Runs a command from the input file to the output file, and returns what it printed. */
function run(script: string, args: string[] = []): string {
  rmSync(output, { force: true });
  const words = [...RUN, script, ...args, input, "-o", output];
  const { status, stdout, stderr } = spawnSync(process.execPath, words, { encoding: "utf8" });
  assert.equal(status, 0, stderr);
  assert.ok(statSync(output).size > statSync(input).size / 2, "The output is too short");
  return stdout;
}

async function speedRow(name: string, records: string[]): Promise<string[]> {
  generate(records, "array", speedMegabytes);
  const { theirs, ours } = await measure(
    { theirs: () => run(JSONREPAIR), ours: () => run(JSONMEND) },
    { rounds: 1, roundTime: 0, warmupTime: 0 },
  );
  return [name, formatTime(theirs), formatTime(ours), atLeast(theirs / ours, 1)];
}

function memoryRow(args: string[], records: string[], form: "array" | "lines"): string[] {
  generate(records, form, memoryMegabytes);
  const start = performance.now();
  const peak = Number(run(MEASURED, args));
  const seconds = (performance.now() - start) / 1000;
  const hasTarget = runtimeName().startsWith("Node") && memoryMegabytes >= TARGET_MEGABYTES;
  const verdict = `at most ${formatSize(MAX_PEAK)}: ${peak <= MAX_PEAK ? "met" : "missed"}`;
  return [
    args.join(" "),
    `${seconds.toFixed(1)} s`,
    formatSize(peak),
    hasTarget ? verdict : "none",
  ];
}

try {
  console.log(`## The command on ${runtimeName()}\n`);
  printTable([`${speedMegabytes} MB`, "jsonrepair", "jsonmend", "Speed-up"], [
    await speedRow("valid", valid),
    await speedRow("damaged", damaged),
  ]);
  printTable([`${memoryMegabytes} MB`, "Time", "Peak RSS", "Target (1 GB, Node)"], [
    memoryRow(["repair"], damaged, "array"),
    memoryRow(["format"], valid, "array"),
    memoryRow(["select", "*"], valid, "array"),
    memoryRow(["repair", "--lines"], valid.with(0, damaged[0]), "lines"),
  ]);
} finally {
  rmSync(folder, { recursive: true });
}
