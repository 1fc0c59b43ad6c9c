/** One command line, from its words to its exit status. */

import process from "node:process";
import { printable } from "../text/display.ts";
import { parseArguments } from "./arguments.ts";
import { isTerminal } from "./channels.ts";
import { checkCombination } from "./combinations.ts";
import { type Input, inputsFor } from "./inputs.ts";
import { type Request, UsageError } from "./request.ts";
import { runOn } from "./run.ts";
import { ClosedPipe, print, warn } from "./terminal.ts";

const SUCCESS = 0;
const BAD_INPUT = 1;
const WRONG_USAGE = 2;
/** What shells report for a process that these signals end. */
const SIGNAL_STATUS = { SIGINT: 130, SIGTERM: 143 } as const;

/** An interrupted write gets to remove its temporary file. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const [name, status] of Object.entries(SIGNAL_STATUS)) {
    process.once(name, () => controller.abort(status));
  }
  return controller.signal;
}

/** Resolves to the exit status. */
export async function runCommand(args: string[]): Promise<number> {
  try {
    return await obey(args);
  } catch (error) {
    if (error instanceof ClosedPipe) return SUCCESS;
    if (!(error instanceof UsageError)) throw error;
    warn(`jsonmend: ${printable(error.message)}\nSee jsonmend --help.`);
    return WRONG_USAGE;
  }
}

async function obey(args: string[]): Promise<number> {
  const request = parseArguments(args);
  const { command, flags, files } = request;
  if (command === "help" || flags.version || (args.length === 0 && isTerminal("stdin"))) {
    const { HELP, VERSION } = await import("./help.ts");
    await print(flags.version ? `${VERSION}\n` : HELP);
    return SUCCESS;
  }
  const inputs = await inputsFor(files, flags["keep-comments"] === true);
  const expanded: Request = { ...request, files: inputs.map(({ name }) => name) };
  checkCombination(expanded);
  return await runAll(inputs, expanded);
}

async function runAll(inputs: readonly Input[], request: Request): Promise<number> {
  const { flags, inPlace } = request;
  const schema = flags.schema === undefined
    ? undefined
    : await (await import("./schema_file.ts")).readSchema(flags.schema, flags.coerce === true);
  const signal = inPlace || flags.output !== undefined
    ? interruption()
    : new AbortController().signal;
  const run = (input: Input): Promise<boolean> => runOn(input, request, schema, signal);
  let status = SUCCESS;
  try {
    if (flags.watch) {
      const { watch } = await import("./watch.ts");
      await watch(inputs, run, (file) => inPlace ? file : flags.output, signal);
    } else for (const input of inputs) if (!await run(input)) status = BAD_INPUT;
  } catch (error) {
    if (!signal.aborted && !(error instanceof ClosedPipe)) throw error;
  }
  return signal.aborted ? signal.reason : status;
}
