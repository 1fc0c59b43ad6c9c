/** What the user has asked for, and what follows from it. */

import type { FormatSettings } from "../calls/format.ts";
import { indentText } from "../write/options.ts";
import type { Command, Flags } from "./flags.ts";

export const STANDARD_INPUT = "-";

export class UsageError extends Error {}

export interface Request {
  readonly command: Command;
  /** The path of `select`, in the library's grammar. */
  readonly path: string | undefined;
  readonly files: readonly string[];
  readonly flags: Flags;
  /** Whether the output is to take the input's place. With `--diff`, that is only shown. */
  readonly inPlace: boolean;
  readonly settings: FormatSettings;
  /** Whether the output gets a new layout, and does not keep the input's. */
  readonly laysOut: boolean;
}

export function isRecordWise({ command, flags }: Request): boolean {
  return command === "select" || command === "logs" || flags.lines === true;
}

/** Whether each record is printed as its tokens, on one line. */
export function printsMinified({ command, settings }: Request): boolean {
  return command === "select" && !settings.sortKeys && indentText(settings.indent) === "";
}

/** The same request for a file that is JSON Lines, and has to stay so whatever the indent. */
export function asLines(request: Request): Request {
  const { command, flags, settings } = request;
  if (command === "select" || command === "logs") return request;
  return {
    ...request,
    flags: { ...flags, lines: !flags.all },
    settings: { ...settings, indent: 0 },
  };
}
