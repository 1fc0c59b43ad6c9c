/** From the words of a command line to a checked request. */

import { parseArgs } from "node:util";
import { FORMAT_CHECKS, type FormatSettings, MINIFY_DEFAULTS } from "../calls/format.ts";
import { resolve } from "../calls/settings.ts";
import { parsePattern } from "../path.ts";

export class UsageError extends Error {}

const COMMANDS = ["repair", "check", "extract", "select", "format", "minify", "logs"] as const;
export type Command = typeof COMMANDS[number];

const LIMITS = {
  "max-bytes": "maxBytes",
  "max-depth": "maxDepth",
  "max-string-length": "maxStringLength",
  "max-number-length": "maxNumberLength",
  "max-items": "maxItems",
  "max-keys": "maxKeys",
} as const;

const FLAG = { type: "boolean" } as const;
const TEXT = { type: "string" } as const;
const OPTIONS = {
  "help": { ...FLAG, short: "h" },
  "version": { ...FLAG, short: "v" },
  "output": { ...TEXT, short: "o" },
  "in-place": { ...FLAG, short: "i" },
  "quiet": { ...FLAG, short: "q" },
  "overwrite": FLAG,
  "buffer": TEXT,
  "watch": FLAG,
  "indent": TEXT,
  "sort-keys": FLAG,
  "ascii": FLAG,
  "report": TEXT,
  "lines": FLAG,
  "repair": FLAG,
  "safe": FLAG,
  "truncated": TEXT,
  "schema": TEXT,
  "coerce": FLAG,
  "encoding": TEXT,
  "all": FLAG,
  "stats": FLAG,
  ...Object.fromEntries(Object.keys(LIMITS).map((name) => [name, TEXT])) as Record<
    keyof typeof LIMITS,
    typeof TEXT
  >,
} as const;

export type Flags = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>["values"];

export const STANDARD_INPUT = "-";

export interface Request {
  readonly command: Command;
  /** The path of `select`. */
  readonly path: string | undefined;
  readonly files: readonly string[];
  readonly flags: Flags;
  readonly inPlace: boolean;
  readonly settings: FormatSettings;
  /** Whether the output gets a new layout, and does not keep the input's. */
  readonly laysOut: boolean;
}

/** Runs work that looks only at the user's words, so that its `TypeError` is wrong usage. */
function asUsage<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new UsageError(
      error.message.replace(/^Option "(\w+)"/, "--$1").replace(/\. To specify a positional.*/s, ""),
    );
  }
}

export function parseArguments(args: string[]): Request {
  const { values: flags, positionals } = asUsage(() =>
    parseArgs({ args, options: OPTIONS, allowPositionals: true })
  );
  const named = COMMANDS.find((name) => name === positionals[0]);
  const command = named ?? "repair";
  const words = positionals.slice(named === undefined ? 0 : 1);
  const path = command === "select" ? words.shift() : undefined;
  const files = words.length > 0 ? words : [STANDARD_INPUT];
  const inPlace = Boolean(flags["in-place"] || flags.overwrite);
  const laysOut = command !== "repair" ||
    Boolean(flags.indent ?? flags["sort-keys"] ?? flags.coerce);
  const request = {
    command,
    path,
    files,
    flags,
    inPlace,
    laysOut,
    settings: settingsOf(command, flags),
  };
  if (!flags.help && !flags.version) checkCombination(request);
  return request;
}

function settingsOf(command: Command, flags: Flags): FormatSettings {
  const repairs = flags.repair || command === "repair" || command === "extract";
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
  return asUsage(() => resolve(options, MINIFY_DEFAULTS, FORMAT_CHECKS));
}

function amountOf(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const [, digits, unit] = /^(\d+)(?:([KMG])i?B?)?$/i.exec(text) ?? [];
  if (digits === undefined) throw new UsageError(`--${flag} must be a whole number`);
  return Number(digits) * 1024 ** (unit === undefined ? 0 : "KMG".indexOf(unit.toUpperCase()) + 1);
}

function checkCombination({ command, path, files, flags, inPlace }: Request): void {
  const readsStandardInput = files.includes(STANDARD_INPUT);
  const faults: [unknown, string][] = [
    [command === "select" && path === undefined, "select needs a path, such as items.*.id"],
    [inPlace && flags.output !== undefined, "--in-place and --output exclude each other"],
    [inPlace && readsStandardInput, "--in-place needs a file"],
    [inPlace && ["check", "select", "logs"].includes(command), `${command} does not change files`],
    [
      flags.output !== undefined && files.length > 1,
      "--output takes one input; for several, use --in-place",
    ],
    [flags.output !== undefined && command === "check", "check has no output"],
    [flags.watch && readsStandardInput, "--watch needs a file"],
    [flags.coerce && flags.schema === undefined, "--coerce needs --schema"],
    [flags.schema !== undefined && command === "logs", "logs takes no --schema"],
    [
      flags.all && (command !== "extract" || flags.lines),
      "--all belongs to extract, without --lines",
    ],
    [flags.stats && command !== "minify", "--stats belongs to minify"],
    [!["text", "json", undefined].includes(flags.report), '--report must be "text" or "json"'],
  ];
  const fault = faults.find(([applies]) => applies);
  if (fault !== undefined) throw new UsageError(fault[1]);
  asUsage(() => parsePattern(path ?? []));
}
