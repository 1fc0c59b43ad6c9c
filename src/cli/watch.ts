import { setTimeout as sleep } from "node:timers/promises";
import { type Input, isSameFile, statsOf, versionOf } from "./inputs.ts";

const BETWEEN_LOOKS = 150;

/**
 * Runs on each input now and after every change but the run's own, until the signal. Editors often
 * save by replacing the file, which ends a watch on it. A look at its name does not.
 */
export async function watch(
  inputs: readonly Input[],
  run: (input: Input) => Promise<boolean>,
  outputOf: (file: string) => string | undefined,
  signal: AbortSignal,
): Promise<void> {
  const versions = new Map<string, string | undefined>();
  while (!signal.aborted) {
    for (const input of inputs) {
      const { name } = input;
      const version = versionOf(statsOf(name));
      if (versions.has(name) && (version === undefined || version === versions.get(name))) continue;
      const hasReplacedIt = await run(input) && isSameFile(name, outputOf(name));
      versions.set(name, hasReplacedIt ? versionOf(statsOf(name)) : version);
    }
    await sleep(BETWEEN_LOOKS);
  }
}
