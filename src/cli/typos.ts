/** Refuses a mistyped command or flag, and says what may have been meant. */

import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { quoteExcerpt } from "../text/display.ts";
import { COMMANDS, OPTIONS } from "./flags.ts";
import { UsageError } from "./request.ts";

/** What other tools call the same things. */
const COMMAND_SYNONYMS: Readonly<Record<string, string>> = {
  fix: "repair",
  mend: "repair",
  lint: "check",
  validate: "check",
  query: "select",
  fmt: "format",
  pretty: "format",
  compact: "minify",
  version: "--version",
  diff: "--diff",
};
const FLAG_SYNONYMS: Readonly<Record<string, string>> = {
  "write": "in-place",
  "dry-run": "diff",
  "fix": "repair",
  "jsonl": "lines",
  "ndjson": "lines",
  "jsonc": "keep-comments",
  "comments": "keep-comments",
  "raw-output": "raw",
};

const BARE_WORD = /^[a-z][a-z-]*$/i;
const SHORTEST_ABBREVIATION = 3;
const LETTERS_PER_SLIP = 3;

/**
 * For a line that names no command, where a mistyped one would pass for a missing file, and the
 * files after it would be repaired.
 */
export function refuseMistypedCommand(words: readonly string[], inPlace: boolean): void {
  for (const [index, word] of words.entries()) {
    if (!BARE_WORD.test(word) || existsSync(word)) continue;
    if (COMMANDS.some((command) => command === word)) {
      throw new UsageError(`The command comes first: jsonmend ${word} FILE...`);
    }
    const meant = nearest(word, COMMANDS, COMMAND_SYNONYMS);
    const unknown = `${quoteExcerpt(word)} is neither a command nor a file`;
    if (meant !== undefined) throw new UsageError(`${unknown}. Did you mean ${meant}?`);
    if (index === 0 && inPlace && words.length > 1) {
      throw new UsageError(`${unknown}. The commands are ${COMMANDS.join(", ")}.`);
    }
  }
}

/** A flag whose dashes were lost, or made long by a word processor, would pass for a missing file. */
export function refuseDashlessFlag(files: readonly string[]): void {
  for (const word of files) {
    const [, dashes, name] = /^([–—−]-?)?([a-z][a-z-]*)$/.exec(word) ?? [];
    if (!(dashes || Object.hasOwn(OPTIONS, name)) || existsSync(word)) continue;
    const meant = nearest(name, Object.keys(OPTIONS), FLAG_SYNONYMS);
    const flag = meant === undefined ? `-${name}` : `--${meant}`;
    throw new UsageError(
      `${quoteExcerpt(word)} is neither an option nor a file. Did you mean ${flag}?`,
    );
  }
}

export function refuseMistypedFlags(args: string[]): void {
  const { tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const [written] = (args[token.index] ?? token.rawName).split("=");
    const name = written.replace(/^-+/, "");
    // `-overwrite` would otherwise write to the file `verwrite`.
    const lacksDash = written === `-${name}` && Object.hasOwn(OPTIONS, name);
    if (Object.hasOwn(OPTIONS, token.name) && !lacksDash) continue;
    const meant = nearest(name, Object.keys(OPTIONS), FLAG_SYNONYMS);
    const command = COMMANDS.find((command) => command === name);
    const suggestion = meant !== undefined ? `--${meant}` : command && `the command ${command}`;
    throw new UsageError(
      `Unknown option ${written}.${suggestion ? ` Did you mean ${suggestion}?` : ""}`,
    );
  }
}

/** The name that a word is short for, or a few slips of the hand away from. */
function nearest(
  written: string,
  names: readonly string[],
  synonyms: Readonly<Record<string, string>>,
): string | undefined {
  const word = written.toLowerCase();
  if (Object.hasOwn(synonyms, word)) return synonyms[word];
  const slips = names.map((name) =>
    word.length >= SHORTEST_ABBREVIATION && name.startsWith(word) ? 0 : slipsBetween(word, name)
  );
  const fewest = Math.min(...slips);
  return fewest <= word.length / LETTERS_PER_SLIP ? names[slips.indexOf(fewest)] : undefined;
}

/** A slip adds, drops or changes a letter, or swaps two neighbours. */
function slipsBetween(word: string, name: string): number {
  const rows = [Array.from({ length: name.length + 1 }, (_, column) => column)];
  for (let row = 1; row <= word.length; row++) {
    rows.push([row]);
    for (let column = 1; column <= name.length; column++) {
      const isSwap = row > 1 && column > 1 && word[row - 1] === name[column - 2] &&
        word[row - 2] === name[column - 1];
      rows[row][column] = Math.min(
        rows[row - 1][column] + 1,
        rows[row][column - 1] + 1,
        rows[row - 1][column - 1] + Number(word[row - 1] !== name[column - 1]),
        isSwap ? rows[row - 2][column - 2] + 1 : Infinity,
      );
    }
  }
  return rows[word.length][name.length];
}
