// Runs the real command, with the runtime that runs the tests.
import assert from "node:assert/strict";
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { type Files, inFolder } from "./folder.ts";

const DENO_FLAGS = ["run", "--allow-read", "--allow-write", "--allow-env", "--no-check"];
/** Only so that a test that would hang fails instead. */
const PATIENCE = 30_000;

export const RUNTIME: string[] = [process.execPath, ...process.versions.deno ? DENO_FLAGS : []];
export const JSONMEND: string[] = [...RUNTIME, fileURLToPath(import.meta.resolve("jsonmend/cli"))];

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

export interface Context {
  cwd?: string;
  env?: Record<string, string>;
}

export interface Running {
  readonly child: ChildProcessWithoutNullStreams;
  /** What it has printed so far. */
  readonly seen: Outcome;
  readonly ended: Promise<Outcome>;
}

export function start([program, ...args]: string[], { cwd, env }: Context = {}): Running {
  const { NO_COLOR: _, FORCE_COLOR: __, ...inherited } = process.env;
  const child = spawn(program, args, { cwd, env: { ...inherited, ...env } });
  const seen: Outcome = { status: null, stdout: "", stderr: "" };
  const timer = setTimeout(() => child.kill("SIGKILL"), PATIENCE);
  child.stdout.setEncoding("utf8").on("data", (text) => seen.stdout += text);
  child.stderr.setEncoding("utf8").on("data", (text) => seen.stderr += text);
  // The command need not read all of its input.
  child.stdin.on("error", () => {});
  const ended = new Promise<Outcome>((resolve, reject) => {
    child.on("error", reject).on("close", (status) => resolve({ ...seen, status }));
  }).finally(() => {
    clearTimeout(timer);
    child.stdin.destroy();
  });
  return { child, seen, ended };
}

export function finish(
  { child, ended }: Running,
  input: string | Uint8Array = "",
): Promise<Outcome> {
  child.stdin.end(input);
  return ended;
}

function wordsOf(line: string): string[] {
  return [...JSONMEND, ...line.split(" ").filter((word) => word !== "")];
}

/** Starts the command, and leaves its standard input open. `line` is split at spaces. */
export function launch(line: string, context?: Context): Running {
  return start(wordsOf(line), context);
}

export function run(
  line: string,
  input?: string | Uint8Array,
  context?: Context,
): Promise<Outcome> {
  return finish(launch(line, context), input);
}

/** Runs among these files, and also gives the text of all the files that are there afterwards. */
export function runAmong(
  files: Files,
  line: string,
  input?: string,
): Promise<Outcome & { files: Record<string, string> }> {
  return inFolder(files, async ({ root, names, read }) => ({
    ...await run(line, input, { cwd: root }),
    files: Object.fromEntries(names().map((name) => [name, read(name)])),
  }));
}

export function quoted(words: string[]): string {
  return words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
}

/** A script for `sh` in which `jsonmend` is the command. */
export function withCommand(script: string): string {
  return `jsonmend() { ${quoted(JSONMEND)} "$@"; }; ${script}`;
}

export function shell(script: string, context?: Context): Promise<Outcome> {
  return finish(start(["sh", "-c", withCommand(script)], context));
}

export async function until(isSo: () => boolean): Promise<void> {
  for (const deadline = Date.now() + PATIENCE; !isSo(); await sleep(10)) {
    assert.ok(Date.now() < deadline, `It never came to pass: ${isSo}`);
  }
}

/** Checks cases side by side, as most of their time goes into starting a process. */
export async function each<T>(
  cases: readonly T[],
  check: (item: T) => Promise<void>,
): Promise<void> {
  const waiting = [...cases];
  const work = async (): Promise<void> => {
    while (waiting.length > 0) await check(waiting.shift()!);
  };
  for (const result of await Promise.allSettled([work(), work(), work()])) {
    if (result.status === "rejected") throw result.reason;
  }
}

/** Asserts that each command line succeeds on its input, and prints just that. */
export function assertPrints(
  cases: [line: string, input: string | Uint8Array, stdout: string][],
  context?: Context,
): Promise<void> {
  return each(cases, async ([line, input, expected]) => {
    const { status, stdout, stderr } = await run(line, input, context);
    assert.deepEqual(
      { line, status, stdout },
      { line, status: 0, stdout: expected },
      stderr || undefined,
    );
  });
}

/** Asserts that each command line refuses its input, prints no data, and says why. */
export function assertRefuses(
  cases: [line: string, input: string | Uint8Array, stderr: RegExp][],
  context?: Context,
): Promise<void> {
  return each(cases, async ([line, input, reason]) => {
    const { status, stdout, stderr } = await run(line, input, context);
    assert.match(stderr, reason);
    assert.deepEqual({ line, status, stdout }, { line, status: 1, stdout: "" });
  });
}
