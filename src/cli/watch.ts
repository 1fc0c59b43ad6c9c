import { realpath, stat } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";

const BETWEEN_LOOKS = 150;

/** Editors often save by replacing the file, which ends a watch on it. A look at its name does not. */
async function stateOf(file: string): Promise<string | undefined> {
  const stats = await stat(file).catch(() => undefined);
  return stats && `${stats.ino} ${stats.size} ${stats.mtimeMs}`;
}

async function isSameFile(file: string, other: string | undefined): Promise<boolean> {
  if (other === undefined) return false;
  const [first, second] = await Promise.all(
    [file, other].map((path) => realpath(path).catch(() => path)),
  );
  return first === second;
}

/** Runs on each file now and after every change but the run's own, until the signal. */
export async function watch(
  files: readonly string[],
  run: (file: string) => Promise<unknown>,
  outputOf: (file: string) => string | undefined,
  signal: AbortSignal,
): Promise<void> {
  const states = new Map<string, string | undefined>();
  while (!signal.aborted) {
    for (const file of files) {
      const state = await stateOf(file);
      if (states.has(file) && (state === undefined || state === states.get(file))) continue;
      await run(file);
      states.set(file, await isSameFile(file, outputOf(file)) ? await stateOf(file) : state);
    }
    await sleep(BETWEEN_LOOKS);
  }
}
