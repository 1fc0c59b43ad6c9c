/** Finds the files in a folder, and those that match a pattern. Links are never followed. */

import { type Dirent, readdirSync } from "node:fs";
import { join, sep } from "node:path";
import { type Input, isNamedAsLines } from "./inputs.ts";

const PACKAGES = "node_modules";
/** The folders that a pattern starts with, which are taken as they are, and the rest. */
const PATTERN_PARTS = /^((?:[^*?[{/]*\/)*)(.*)$/s;
const JSON_NAME = /\.json(?:\.gz)?$/i;
const JSONC_NAME = /\.jsonc(?:\.gz)?$/i;

export function inFolder(root: string, takesJsonc: boolean): Input[] {
  return orFailure(walk(root, takesJsonc), root, "The folder holds no JSON files");
}

export async function matching(pattern: string, takesJsonc: boolean): Promise<Input[]> {
  const { glob } = await import("tinyglobby");
  const [, base, rest] = PATTERN_PARTS.exec(pattern.replaceAll(sep, "/"))!;
  const matches = await glob(rest, {
    cwd: base || ".",
    expandDirectories: false,
    extglob: false,
    followSymbolicLinks: false,
    onlyFiles: false,
    onlyDirectories: rest.endsWith("/"),
    ignore: rest.includes(PACKAGES) ? [] : `**/${PACKAGES}/**`,
  });
  const found = matches.sort().flatMap((name) =>
    name.endsWith("/") ? walk(base + name, takesJsonc) : [{ name: base + name }]
  );
  return orFailure(found, pattern, "No file matches the pattern");
}

function walk(root: string, takesJsonc: boolean): Input[] {
  const found: Input[] = [];
  const folders = [root];
  for (const folder of folders) {
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        const name = join(folder, entry.name);
        if (isFolderToEnter(entry)) folders.push(name);
        else if (isJsonFile(entry, takesJsonc)) found.push({ name, isFromFolder: true });
      }
    } catch (error) {
      found.push({ name: folder, failure: error as Error });
    }
  }
  return found.sort((first, second) => first.name < second.name ? -1 : 1);
}

function isFolderToEnter(entry: Dirent): boolean {
  return entry.isDirectory() && entry.name !== PACKAGES && !entry.name.startsWith(".");
}

/** JSONC is left out unless its comments are welcome, as they are no fault there. */
function isJsonFile(entry: Dirent, takesJsonc: boolean): boolean {
  const { name } = entry;
  return entry.isFile() &&
    (JSON_NAME.test(name) || isNamedAsLines(name) || (takesJsonc && JSONC_NAME.test(name)));
}

function orFailure(found: Input[], name: string, message: string): Input[] {
  if (found.length > 0) return found;
  return [{ name, failure: Object.assign(new Error(message), { code: "ENOENT" }) }];
}
