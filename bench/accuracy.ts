// How often each library restores a damaged record exactly.
// Usage: accuracy [SEED [COUNT_PER_ROW]] [--show ROW]     (ROW may be "all")
import { createRequire } from "node:module";
import process from "node:process";
import { isDeepStrictEqual, parseArgs } from "node:util";
import { createContext, Script } from "node:vm";
import { parse, safeParse } from "jsonmend";
import { jsonrepair } from "jsonrepair";
import { damagedSamples, ROWS, type Sample } from "./support/damage.ts";
import { printTable, runtimeName } from "./support/measure.ts";

type Library = (text: string) => unknown;
type Outcome = "exact" | "wrong" | "refused";

interface Verdict {
  row: string;
  /** By library name. */
  outcomes: Record<string, Outcome>;
  isUnmarkedWrong: boolean;
}

const OUTCOMES: readonly Outcome[] = ["exact", "wrong", "refused"];
const TARGET_PERCENT = { exact: 98, wrong: 1 };
const PEER_TIME_LIMIT_MS = 500;

// dirty-json ships no type declarations.
const dirtyJson: { parse: Library } = createRequire(import.meta.url)("dirty-json");

const LIBRARIES: Record<string, Library> = {
  "jsonmend": (text) => parse(text, { repair: true }),
  "jsonrepair": guarded((text) => JSON.parse(jsonrepair(text))),
  "dirty-json": guarded((text) => dirtyJson.parse(text)),
};

/** Silences a peer and makes it throw when it takes too long: only `vm` can stop a busy loop. */
function guarded(library: Library): Library {
  const context = createContext({ library, text: "" });
  const script = new Script("library(text)");
  return (text) => {
    context.text = text;
    return silently(() => script.runInContext(context, { timeout: PEER_TIME_LIMIT_MS }));
  };
}

function silently(work: () => unknown): unknown {
  const { log, warn, error } = console;
  console.log = console.warn = console.error = (): void => {};
  try {
    return work();
  } finally {
    Object.assign(console, { log, warn, error });
  }
}

function outcomeOf(library: Library, { text, original }: Sample): Outcome {
  try {
    return isDeepStrictEqual(library(text), original) ? "exact" : "wrong";
  } catch {
    return "refused";
  }
}

/** Also lets a crash of jsonmend end the run, where it would otherwise pass for a refusal. */
function marksAGuess({ text }: Sample): boolean {
  return safeParse(text, { repair: true }).repairs.some((repair) => repair.guess);
}

function judge(sample: Sample): Verdict {
  const outcomes = Object.fromEntries(
    Object.entries(LIBRARIES).map(([name, library]) => [name, outcomeOf(library, sample)]),
  );
  const isUnmarkedWrong = !marksAGuess(sample) && outcomes.jsonmend === "wrong";
  return { row: sample.damage, outcomes, isUnmarkedWrong };
}

function percent(verdicts: Verdict[], library: string, outcome: Outcome): number {
  return 100 * verdicts.filter(({ outcomes }) => outcomes[library] === outcome).length /
    verdicts.length;
}

function countUnmarked(verdicts: Verdict[]): number {
  return verdicts.filter((verdict) => verdict.isUnmarkedWrong).length;
}

function tableRow(label: string, verdicts: Verdict[]): string[] {
  const shares = Object.keys(LIBRARIES).map((library) =>
    OUTCOMES.map((outcome) => percent(verdicts, library, outcome).toFixed(1).padStart(5)).join(" /")
  );
  return [label, ...shares, String(countUnmarked(verdicts))];
}

function printTargets(verdicts: Verdict[]): void {
  const exact = percent(verdicts, "jsonmend", "exact");
  const wrong = percent(verdicts, "jsonmend", "wrong");
  const unmarked = countUnmarked(verdicts);
  const targets: [string, string, boolean][] = [
    [
      `at least ${TARGET_PERCENT.exact}% exact`,
      `${exact.toFixed(2)}%`,
      exact >= TARGET_PERCENT.exact,
    ],
    [
      `at most ${TARGET_PERCENT.wrong}% wrong`,
      `${wrong.toFixed(2)}%`,
      wrong <= TARGET_PERCENT.wrong,
    ],
    ["no wrong value without a guess", String(unmarked), unmarked === 0],
  ];
  printTable(
    ["Target", "jsonmend", "Result"],
    targets.map(([target, figure, isMet]) => [target, figure, isMet ? "met" : "missed"]),
  );
}

function printScores(seed: number, count: number): void {
  const verdicts = Array.from(damagedSamples(seed, count), judge);
  console.log(`## Accuracy on ${runtimeName()}\n`);
  console.log(`Seed ${seed}, ${count} samples a row. Cells are % exact / wrong / refused.\n`);
  printTable(["Damage", ...Object.keys(LIBRARIES), "jsonmend wrong, no guess"], [
    ...ROWS.map((row) => tableRow(row, verdicts.filter((verdict) => verdict.row === row))),
    tableRow("**total**", verdicts),
  ]);
  printTargets(verdicts);
}

function printIfFailed(sample: Sample): void {
  const result = safeParse(sample.text, { repair: true });
  if (result.ok && isDeepStrictEqual(result.value, sample.original)) return;
  const repairs = result.repairs.map(({ kind, guess }) => guess ? `${kind} (guess)` : kind);
  console.log(`--- ${sample.parts.join(" + ")}\n${sample.text}`);
  console.log(`expected: ${JSON.stringify(sample.original)}`);
  if (result.ok) console.log(`got:      ${JSON.stringify(result.value)}`);
  else console.log(`refused:  ${result.error.message}`);
  console.log(`repairs:  ${[...new Set(repairs)].join(", ")}\n`);
}

function printFailures(seed: number, count: number, row: string): void {
  if (row !== "all" && !ROWS.includes(row)) fail(`--show takes one of: all, ${ROWS.join(", ")}`);
  for (const sample of damagedSamples(seed, count)) {
    if (row === "all" || row === sample.damage) printIfFailed(sample);
  }
}

function fail(message: string): never {
  console.error(message);
  process.exit(2);
}

const { values: { show }, positionals } = parseArgs({
  args: process.argv.slice(2),
  options: { show: { type: "string" } },
  allowPositionals: true,
});
const [seed = 1, count = 200] = positionals.map(Number);
if (!Number.isInteger(seed) || !Number.isInteger(count) || count < 1) {
  fail("Usage: accuracy [SEED [COUNT_PER_ROW]] [--show ROW]");
}

if (show === undefined) printScores(seed, count);
else printFailures(seed, count, show);
