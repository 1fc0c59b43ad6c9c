// Paths are relative to the working directory, because Node runs a compiled copy of the tests.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";

export interface Case {
  id: string;
  op: "repair" | "extract" | "guided" | "schema" | "tools" | "stream" | "completion";
  input: string;
  schema?: object;
  /** The JSON Schema of each tool, by its name. */
  tools?: Record<string, object>;
  expected?: unknown;
  refuse?: true;
  /** What is accepted as well: a refusal, or besides that any value that comes with a guess. */
  or?: "refusal" | "guess";
  /** It must come with no guess. */
  certain?: true;
  /** Repair is known to get this one wrong, or to refuse it. */
  missed?: true;
}

export interface CorpusFile {
  name: string;
  bytes: Uint8Array;
}

const CASES = "test/cases";

/** The folder of public test suites, if this machine has them. */
export const CORPUS: string = process.env.CORPUS ?? "";

export function readCases(op: Case["op"]): Case[] {
  const cases = readdirSync(CASES).filter((name) => name.endsWith(".jsonl")).sort()
    .flatMap((name) => readFileSync(join(CASES, name), "utf8").trim().split("\n"))
    .map((line): Case => JSON.parse(line))
    .filter((each) => each.op === op);
  assert.notEqual(cases.length, 0, `No ${op} cases in ${CASES}`);
  return cases;
}

export function readCorpus(suite: string, pattern: RegExp): CorpusFile[] {
  const folder = join(CORPUS, suite);
  const names = readdirSync(folder).filter((name) => pattern.test(name)).sort();
  assert.notEqual(names.length, 0, `Nothing in ${folder} matches ${pattern}`);
  return names.map((name) => ({ name, bytes: readFileSync(join(folder, name)) }));
}
