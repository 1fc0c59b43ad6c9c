/** From the names on the command line to the inputs that they stand for. */

import { realpathSync, type Stats, statSync } from "node:fs";
import { STANDARD_INPUT } from "./request.ts";

const PATTERN_MARK = /[*?[{]/;
const LINES_NAME = /\.(?:jsonl|ndjson)(?:\.gz)?$/i;

export interface Input {
  readonly name: string;
  readonly isFromFolder?: boolean;
  /** Why a folder or a pattern gives no file. It is reported in its turn. */
  readonly failure?: Error;
}

/** Nothing if the system will not say. Whoever opens the file then learns why. */
export function statsOf(file: string): Stats | undefined {
  try {
    return statSync(file);
  } catch {
    return undefined;
  }
}

/** Differs after any write. A writer can set the time of modification back, but not that of change. */
export function versionOf(stats: Stats | undefined): string | undefined {
  return stats && `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}

/** Whether an output would replace an input. Another hard link would not be replaced. */
export function isSameFile(input: string, output: string | undefined): boolean {
  if (output === undefined || input === STANDARD_INPUT || !statsOf(input)?.isFile()) return false;
  const real = realNameOf(input);
  return real !== undefined && real === realNameOf(output);
}

function realNameOf(file: string): string | undefined {
  try {
    return realpathSync.native(file);
  } catch {
    return undefined;
  }
}

export function isNamedAsLines(file: string): boolean {
  return LINES_NAME.test(file);
}

/** Whether the file has such a name, or is a link to one that has. */
export function leadsToLines(file: string): boolean {
  return isNamedAsLines(file) || isNamedAsLines(realNameOf(file) ?? "");
}

/** A name that exists is never a pattern. */
export async function inputsFor(names: readonly string[], takesJsonc: boolean): Promise<Input[]> {
  const groups: Input[][] = [];
  const seen = new Set(names);
  for (const name of names) {
    const stats = name === STANDARD_INPUT ? undefined : statsOf(name);
    if (stats === undefined ? !PATTERN_MARK.test(name) : !stats.isDirectory()) {
      groups.push([{ name }]);
      continue;
    }
    const { inFolder, matching } = await import("./search.ts");
    const found = await (stats === undefined ? matching : inFolder)(name, takesJsonc);
    groups.push(
      found.filter(({ name, failure }) => failure || (!seen.has(name) && seen.add(name))),
    );
  }
  return groups.flat();
}
