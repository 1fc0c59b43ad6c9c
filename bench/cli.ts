// The command's start and speed next to jsonrepair's, and its peak memory, on generated files.
// Usage: cli [MEGABYTES FOR MEMORY] [MEGABYTES FOR SPEED]     (default 1000 and 100)
//        cli start                                            (only the start)
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { writeDamaged } from "./support/damage.ts";
import { messages } from "./support/documents.ts";
import {
  atLeast,
  atMost,
  formatSize,
  formatTime,
  measure,
  median,
  printTable,
  runtimeName,
} from "./support/measure.ts";
import { createRandom } from "./support/random.ts";
import { documentOfSize, type Json } from "./support/records.ts";

const SEED = 1;
/** The target holds for 1 GB on Node. */
const MAX_PEAK = 150e6;
const TARGET_MEGABYTES = 1000;
const MAX_START_TO_JSONREPAIR = 1;
const START_ROUNDS = 60;
const MIN_CHECK_TO_JQ = 8;
const MIN_SELECT_TO_JQ = 6;

const RUN = process.versions.deno ? ["run", "-A", "--no-check"] : [];
const JSONMEND = fileURLToPath(import.meta.resolve("jsonmend/cli"));
/** Node runs a compiled copy, whose files end in `.js`. */
const MEASURED = fileURLToPath(
  import.meta.url.replace(/cli(?=\.[jt]s$)/, "support/measured_command"),
);
const JSONREPAIR = "node_modules/jsonrepair/bin/cli.js";

const onlyStart = process.argv[2] === "start";
const [memoryMegabytes = TARGET_MEGABYTES, speedMegabytes = 100] = onlyStart
  ? []
  : process.argv.slice(2).map(Number);
if (!(memoryMegabytes > 0 && speedMegabytes > 0)) {
  throw new Error("Usage: cli [MEGABYTES] [MEGABYTES], or cli start");
}

const jqMegabytes = 2 * speedMegabytes;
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

function timed(program: string, words: string[]): { stdout: string; time: number } {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, words, {
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  assert.equal(status, 0, stderr);
  return { stdout, time: performance.now() - start };
}

/** A run on a small file is nearly all start. The contenders take turns, one run at a time. */
async function startRow(name: string, text: string, args: string[] = []): Promise<string[]> {
  const empty = join(folder, "empty.mjs");
  writeFileSync(empty, "");
  writeFileSync(input, text);
  const runOf = (script: string) => () => timed(process.execPath, [...RUN, script, input, ...args]);
  const { bare, theirs, ours } = await measure(
    { bare: runOf(empty), theirs: runOf(JSONREPAIR), ours: runOf(JSONMEND) },
    { rounds: START_ROUNDS, roundTime: 0, warmupTime: 0 },
  );
  const ratio = atMost(ours / theirs, MAX_START_TO_JSONREPAIR);
  return [name, formatTime(bare), formatTime(theirs), formatTime(ours), ratio];
}

/** Each item has an id, which is the small part to select. */
function jqRows(name: string, records: Json[]): string[][] {
  generate(records.map((record, id) => JSON.stringify({ id, record })), "array", jqMegabytes);
  const jobs = [
    { ours: ["check"], theirs: ["empty"], target: MIN_CHECK_TO_JQ },
    { ours: ["select", "*.id"], theirs: ["-c", ".[].id | values"], target: MIN_SELECT_TO_JQ },
  ];
  const rows: string[][] = [];
  for (const { ours, theirs, target } of jobs) {
    const runs = [1, 2, 3].map(() => timed(process.execPath, [...RUN, JSONMEND, ...ours, input]));
    // It takes too long to run more than once.
    const jq = timed("jq", [...theirs, input]);
    assert.ok(runs[0].stdout === jq.stdout, "The outputs differ");
    const time = { ours: median(runs.map(({ time }) => time)), theirs: jq.time };
    const peak = timed(process.execPath, [...RUN, MEASURED, ...ours, input]).stdout.trimEnd().split(
      "\n",
    )
      .at(-1);
    const speedUp = atLeast(time.theirs / time.ours, target);
    rows.push([
      `${ours[0]}, ${name}`,
      formatTime(time.theirs),
      formatTime(time.ours),
      speedUp,
      formatSize(Number(peak)),
    ]);
  }
  return rows;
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

async function printLargeFiles(): Promise<void> {
  if (spawnSync("jq", ["--version"]).status === 0) {
    printTable([`${jqMegabytes} MB`, "jq", "jsonmend", "Speed-up", "Peak RSS"], [
      ...jqRows("records", items),
      ...jqRows("CJK and emoji", messages(1000)),
    ]);
  }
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
}

// Node reads these certificates at every start, which would hide the difference.
delete process.env.NODE_EXTRA_CA_CERTS;

try {
  console.log(`## The command on ${runtimeName()}\n`);
  printTable(["One record", "An empty script", "jsonrepair", "jsonmend", "Ratio"], [
    await startRow("valid", valid[0]),
    await startRow("damaged", damaged[0]),
    await startRow("damaged, to a file", damaged[0], ["-o", output]),
  ]);
  if (!onlyStart) await printLargeFiles();
} finally {
  rmSync(folder, { recursive: true });
}
