#!/usr/bin/env node
/**
 * The `jsonmend` command. Run it with `--help` to see what it does.
 *
 * @module
 */

import process from "node:process";
import { readJsonFile } from "../fs/read.ts";
import type { StandardSchema } from "../calls/standard_schema.ts";
import { printable } from "../text/display.ts";
import { type Flags, parseArguments, UsageError } from "./arguments.ts";
import { HELP, VERSION } from "./help.ts";
import { runOn } from "./run.ts";
import { ClosedPipe, print, warn } from "./terminal.ts";
import { watch } from "./watch.ts";

const SUCCESS = 0;
const BAD_INPUT = 1;
const WRONG_USAGE = 2;
/** What shells report for a process that these signals end. */
const SIGNAL_STATUS = { SIGINT: 130, SIGTERM: 143 } as const;

async function schemaOf(
  { schema: file, coerce: coerces }: Flags,
): Promise<StandardSchema | undefined> {
  if (file === undefined) return undefined;
  const { coerce, jsonSchema } = await import("../schema/mod.ts");
  try {
    const schema = jsonSchema(await readJsonFile<object>(file, { repair: "safe" }));
    return coerces ? coerce(schema) : schema;
  } catch (error) {
    throw new UsageError(`--schema: ${(error as Error).message}`);
  }
}

/** An interrupted write gets to remove its temporary file. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const [name, status] of Object.entries(SIGNAL_STATUS)) {
    process.once(name, () => controller.abort(status));
  }
  return controller.signal;
}

async function main(args: string[]): Promise<number> {
  const request = parseArguments(args);
  const { flags, files, inPlace } = request;
  if (flags.help || flags.version || (args.length === 0 && process.stdin.isTTY)) {
    await print(flags.version ? `${VERSION}\n` : HELP);
    return SUCCESS;
  }
  const schema = await schemaOf(flags);
  const signal = inPlace || flags.output !== undefined
    ? interruption()
    : new AbortController().signal;
  const run = (file: string): Promise<boolean> => runOn(file, request, schema, signal);
  let status = SUCCESS;
  try {
    if (flags.watch) {
      await watch(files, run, (file) => inPlace ? file : flags.output, signal);
    } else for (const file of files) if (!await run(file)) status = BAD_INPUT;
  } catch (error) {
    if (!signal.aborted && !(error instanceof ClosedPipe)) throw error;
  }
  return signal.aborted ? signal.reason : status;
}

// A failed write is dealt with where it is made.
process.stdout.on("error", () => {});
process.stderr.on("error", () => {});

main(process.argv.slice(2)).catch((error: unknown) => {
  if (error instanceof ClosedPipe) return SUCCESS;
  if (!(error instanceof UsageError)) throw error;
  warn(`jsonmend: ${printable(error.message)}\nSee jsonmend --help.`);
  return WRONG_USAGE;
}).then((status) => {
  // Standard input may still be open, and must not keep the process waiting.
  process.stderr.write("", () => process.exit(status));
});
