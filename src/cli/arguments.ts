/** From the words of a command line to a checked request. */

import { parseArgs } from "node:util";
import type { FormatSettings } from "../calls/format.ts";
import { DEFAULTS, PARSE_CHECKS, resolve } from "../calls/settings.ts";
import { LAYOUT_CHECKS } from "../write/options.ts";
import { checkCombination } from "./combinations.ts";
import { type Command, COMMANDS, type Flags, LIMITS, OPTIONS } from "./flags.ts";
import { type Request, STANDARD_INPUT, UsageError } from "./request.ts";
import { libraryPath } from "./select_path.ts";
import { refuseDashlessFlag, refuseMistypedCommand, refuseMistypedFlags } from "./typos.ts";

/** Runs work that looks only at the user's words, so that its `TypeError` is wrong usage. */
function asUsage<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new UsageError(error.message.replace(/^Option "(\w+)"/, "--$1").replaceAll("\n", " "));
  }
}

function split(args: string[]): { values: Flags; positionals: string[] } {
  // Most runs have no flag, and need not wait for the parser to be compiled.
  if (!args.some((word) => word.startsWith("-"))) return { values: {}, positionals: args };
  refuseMistypedFlags(args);
  return asUsage(() => parseArgs({ args, options: OPTIONS, allowPositionals: true }));
}

export function parseArguments(args: string[]): Request {
  const { values: flags, positionals } = split(args);
  const named = COMMANDS.find((name) => name === positionals[0]);
  const command = named ?? "repair";
  const words = positionals.slice(named === undefined ? 0 : 1);
  const path = command === "select" ? words.shift() : undefined;
  const request: Request = {
    command: flags.help ? "help" : command,
    path,
    files: words.length > 0 ? words : [STANDARD_INPUT],
    flags,
    inPlace: Boolean(flags["in-place"] || flags.overwrite),
    laysOut: command !== "repair" || Boolean(flags.indent ?? flags["sort-keys"] ?? flags.coerce),
    settings: settingsOf(command, flags),
  };
  if (request.command === "help" || flags.version) return request;
  if (named === undefined) refuseMistypedCommand(words, request.inPlace);
  refuseDashlessFlag(words);
  checkCombination(request);
  return { ...request, path: path && asUsage(() => libraryPath(path)) };
}

function settingsOf(command: Command, flags: Flags): FormatSettings {
  const repairs = flags.repair || flags["keep-comments"] || command === "repair" ||
    command === "extract";
  const isPretty = command === "format" || command === "logs" ||
    (command === "repair" && (flags["sort-keys"] || flags.coerce));
  const options: Record<string, unknown> = {
    repair: flags.safe ? "safe" : repairs,
    extract: command === "extract" && !flags.all,
    truncated: flags.truncated,
    encoding: flags.encoding,
    unsafeKeys: command === "check" ? "error" : "keep",
    indent: flags.indent === "tab"
      ? "\t"
      : amountOf("indent", flags.indent) ?? (isPretty && !flags.lines ? 2 : 0),
    sortKeys: flags["sort-keys"],
    ascii: flags.ascii,
  };
  for (const [flag, option] of Object.entries(LIMITS)) {
    options[option] = amountOf(flag, flags[flag as keyof typeof LIMITS]);
  }
  return asUsage(() => resolve(options, DEFAULTS, { ...PARSE_CHECKS, ...LAYOUT_CHECKS }));
}

function amountOf(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const [, digits, unit] = /^(\d+)(?:([KMG])i?B?)?$/i.exec(text) ?? [];
  if (digits === undefined) throw new UsageError(`--${flag} must be a whole number`);
  return Number(digits) * 1024 ** (unit === undefined ? 0 : "KMG".indexOf(unit.toUpperCase()) + 1);
}
