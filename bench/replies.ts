// How often each library reads a real reply rightly.
// Usage: replies FOLDER [--show]     (its .jsonl files hold one {"id", "input"} a line)
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { parseArgs } from "node:util";
import { safeParse } from "jsonmend";
import { jsonrepair } from "jsonrepair";
import { printTable, runtimeName } from "./support/measure.ts";
import { type Label, labelOf, type Miss, missOf } from "./support/reply_labels.ts";

interface Reply {
  id: string;
  input: string;
}

interface Reading {
  value: unknown;
  isMarked: boolean;
}

type Outcome = Miss | "right" | "refused";

const OUTCOMES: readonly Outcome[] = [
  "right",
  "refused",
  "no answer",
  "wrong answer",
  "reasoning not whole",
  "LaTeX lost",
];

function ours(input: string): Reading | undefined {
  const result = safeParse(input, { extract: true });
  if (!result.ok) return undefined;
  return { value: result.value, isMarked: result.repairs.some(({ guess }) => guess) };
}

/** jsonrepair does not extract, so it gets the outermost braces, as its users give it. */
function theirs(input: string): Reading | undefined {
  const [start, end] = [input.indexOf("{"), input.lastIndexOf("}")];
  try {
    const text = input.slice(Math.max(start, 0), end > start ? end + 1 : undefined);
    return { value: JSON.parse(jsonrepair(text)), isMarked: false };
  } catch {
    return undefined;
  }
}

function outcomeOf(reading: Reading | undefined, label: Label): Outcome {
  return reading === undefined ? "refused" : missOf(reading.value, label) ?? "right";
}

function readReplies(folder: string): Reply[] {
  return readdirSync(folder).filter((name) => name.endsWith(".jsonl"))
    .flatMap((name) => readFileSync(join(folder, name), "utf8").trim().split("\n"))
    .map((line) => JSON.parse(line));
}

const { values: { show }, positionals: [folder] } = parseArgs({
  args: process.argv.slice(2),
  options: { show: { type: "boolean" } },
  allowPositionals: true,
});
if (folder === undefined) {
  console.error("Usage: replies FOLDER [--show]");
  process.exit(2);
}

const replies = readReplies(folder);
const labelled = replies.flatMap((reply) => {
  const label = labelOf(reply.input);
  return label === undefined ? [] : [{ ...reply, label }];
});

function rowOf(name: string, read: (input: string) => Reading | undefined): string[] {
  const verdicts = labelled.map(({ input, label }) => {
    const reading = read(input);
    return { outcome: outcomeOf(reading, label), isMarked: reading?.isMarked ?? true };
  });
  const counts = OUTCOMES.map((each) => verdicts.filter(({ outcome }) => outcome === each).length);
  const unmarked = verdicts.filter(({ outcome, isMarked }) => outcome !== "right" && !isMarked);
  const share = `${(100 * counts[0] / labelled.length).toFixed(1)}%`;
  return [name, share, ...counts.map(String), String(unmarked.length)];
}

if (show) {
  for (const { id, input, label } of labelled) {
    const outcome = outcomeOf(ours(input), label);
    if (outcome !== "right") console.log(`--- ${id}: ${outcome}\n${input}\n`);
  }
} else {
  console.log(`## Real replies on ${runtimeName()}\n`);
  console.log(`${labelled.length} of ${replies.length} have a label.\n`);
  printTable(["Library", "Share right", ...OUTCOMES, "wrong, no guess"], [
    rowOf("jsonmend", ours),
    rowOf("jsonrepair", theirs),
  ]);
}
