/** Takes one input through its command, to wherever the output goes. */

import { withSchema } from "../calls/settings.ts";
import type { StandardSchema } from "../calls/standard_schema.ts";
import { JsonError } from "../errors.ts";
import { isSystemError } from "../fs/names.ts";
import { adviceFor, suggestRepair } from "./advice.ts";
import { isTerminal } from "./channels.ts";
import { InputReport } from "./input_report.ts";
import { type Input, isSameFile, leadsToLines, statsOf } from "./inputs.ts";
import { Incomplete, type Job } from "./job.ts";
import { outputOf } from "./output.ts";
import { ProgressBar } from "./progress.ts";
import { asLines, isRecordWise, type Request, STANDARD_INPUT } from "./request.ts";
import { otherNotation } from "./select_path.ts";
import { Source } from "./source.ts";
import { forTerminal, print } from "./terminal.ts";

/** This much of a document is kept back, so that a small one that fails prints nothing. */
const HELD_OUTPUT = 1 << 20;
const STANDARD_OUTPUT: readonly unknown[] = ["-", "/dev/stdout"];

/** Tells whether all went well. */
export async function runOn(
  input: Input,
  request: Request,
  schema: StandardSchema | undefined,
  signal: AbortSignal,
): Promise<boolean> {
  const job = jobFor(input.name, requestFor(input, request), schema, signal);
  try {
    if (input.failure !== undefined) throw input.failure;
    await deliver(job).finally(() => job.bar.clear());
    noteSuccess(job);
  } catch (error) {
    reportFailure(error, job);
  }
  job.inputReport.finish(request.command === "check");
  return job.inputReport.errorCount === 0;
}

/** The request, as it applies to one of its inputs. */
function requestFor({ name, isFromFolder }: Input, request: Request): Request {
  const { output, diff } = request.flags;
  const inPlace = request.inPlace || diff === true || isSameFile(name, output);
  const own = { ...request, inPlace };
  return (inPlace || isFromFolder) && leadsToLines(name) ? asLines(own) : own;
}

function jobFor(
  file: string,
  request: Request,
  schema: StandardSchema | undefined,
  signal: AbortSignal,
): Job {
  const { flags, command, inPlace } = request;
  const isPrinted = flags.diff || STANDARD_OUTPUT.includes(flags.output);
  const target = isPrinted ? undefined : flags.output ?? (inPlace ? file : undefined);
  const source = new Source(file, request);
  const inputReport = new InputReport(file === STANDARD_INPUT ? "stdin" : file, flags);
  const showsData = target === undefined && command !== "check" && isTerminal("stdout");
  const bar = new ProgressBar(
    file.endsWith(".gz") ? undefined : source.stats?.size,
    !flags.quiet && command !== "logs" && !showsData,
  );
  const settings = {
    ...schema === undefined ? request.settings : withSchema(request.settings, schema),
    onRepair: inputReport.addRepair.bind(inputReport),
  };
  return { request, settings, source, target, inputReport, bar, signal };
}

async function deliver(job: Job): Promise<void> {
  const { request, target } = job;
  const pieces = outputOf(job);
  if (target !== undefined) {
    return (await import("./file_output.ts")).writeOutput(target, pieces, job);
  }
  const shown = request.flags.diff ? (await import("./diff/mod.ts")).diffOf(job, pieces) : pieces;
  await printAll(shown, request);
}

async function printAll(pieces: AsyncIterable<string>, request: Request): Promise<void> {
  const toTerminal = isTerminal("stdout");
  let room = isRecordWise(request) || request.flags.all ? 0 : HELD_OUTPUT;
  let held = "";
  let endsLine = true;
  for await (const piece of pieces) {
    // `logs` has seen to that itself, before it added its colours.
    held += toTerminal && request.command !== "logs" ? forTerminal(piece) : piece;
    if (piece !== "") endsLine = piece.endsWith("\n");
    if ((room -= piece.length) > 0 || held === "") continue;
    await print(held);
    held = "";
  }
  // A repair keeps the input's last line as it is, unless a prompt or another document follows.
  if (!endsLine && (toTerminal || request.files.length > 1)) held += "\n";
  if (held !== "") await print(held);
}

function noteSuccess({ request: { command, path, inPlace, flags }, inputReport }: Job): void {
  const { commentsRemoved: count, hasOutput } = inputReport;
  if (inPlace && !flags.diff && count > 0) {
    const comments = count === 1 ? "1 comment" : `${count} comments`;
    const where = command === "extract" ? " in repair" : "";
    inputReport.addNote(`removed ${comments}; to keep comments, use --keep-comments${where}`);
  }
  if (inputReport.losesComments && (inPlace || flags["keep-comments"])) {
    inputReport.addNote(
      "comments in text that was dropped or joined are gone, as --keep-comments cannot keep those",
    );
  }
  if (inPlace && inputReport.dropsText) {
    inputReport.addNote("removed the text between the pieces, with any comments in it");
  }
  const notation = path === undefined || hasOutput ? undefined : otherNotation(path);
  if (notation !== undefined) inputReport.addNote(`nothing matched; ${notation}`);
}

function reportFailure(error: unknown, job: Job): void {
  const { request, target, inputReport } = job;
  if (target !== undefined && statsOf(target)?.isFile() !== false) inputReport.bytesWritten = 0;
  if (error instanceof Incomplete) {
    if (target !== undefined && inputReport.bytesWritten === 0) inputReport.addUnwritten(target);
    return;
  }
  const isAboutInput = error instanceof JsonError ? error.code !== "ABORTED" : isSystemError(error);
  if (!isAboutInput) throw error;
  const advice = adviceFor(error, request);
  inputReport.addError(error as Error, advice);
  if (advice === "") suggestRepair(error as Error, job);
  if (target !== undefined && isRecordWise(request) && inputReport.bytesWritten === 0) {
    inputReport.addUnwritten(target);
  }
}
