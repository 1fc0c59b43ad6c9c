/** Which commands, flags and inputs go together. */

import type { Command } from "./flags.ts";
import { type Request, STANDARD_INPUT, UsageError } from "./request.ts";

const ONLY_READING: readonly Command[] = ["check", "select", "logs"];
const KEEPING_COMMENTS: readonly Command[] = ["repair", "format", "minify"];

export function checkCombination({ command, path, files, flags, inPlace }: Request): void {
  const readsStandardInput = files.includes(STANDARD_INPUT);
  const hasOutput = flags.output !== undefined;
  const keepsComments = flags["keep-comments"];
  const faults: [applies: unknown, message: string][] = [
    [command === "select" && path === undefined, "select needs a path, such as items.*.id"],
    [inPlace && hasOutput, "--in-place and --output exclude each other"],
    [flags.diff && hasOutput, "--diff and --output exclude each other"],
    [inPlace && readsStandardInput, "--in-place needs a file"],
    [(inPlace || flags.diff) && ONLY_READING.includes(command), `${command} does not change files`],
    [hasOutput && files.length > 1, "--output takes one input; for several, use --in-place"],
    [hasOutput && command === "check", "check has no output"],
    [flags.watch && readsStandardInput, "--watch needs a file"],
    [flags.coerce && flags.schema === undefined, "--coerce needs --schema"],
    [flags.schema !== undefined && command === "logs", "logs takes no --schema"],
    [
      flags.all && (command !== "extract" || flags.lines),
      "--all belongs to extract, without --lines",
    ],
    [flags.stats && command !== "minify", "--stats belongs to minify"],
    [flags.raw && command !== "select", "--raw belongs to select"],
    [
      keepsComments && !KEEPING_COMMENTS.includes(command),
      "--keep-comments belongs to repair, format and minify",
    ],
    [keepsComments && flags["sort-keys"], "--keep-comments and --sort-keys exclude each other"],
    [!["text", "json", undefined].includes(flags.report), '--report must be "text" or "json"'],
  ];
  const fault = faults.find(([applies]) => applies);
  if (fault !== undefined) throw new UsageError(fault[1]);
}
