/** Takes one input through its command, to wherever the output goes. */

import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import process from "node:process";
import { withSchema } from "../calls/settings.ts";
import type { StandardSchema } from "../calls/standard_schema.ts";
import { JsonError } from "../errors.ts";
import { replaceFile } from "../fs/atomic.ts";
import { isSystemError } from "../fs/names.ts";
import { unzipped } from "../fs/unzipped.ts";
import { aborted } from "../stream/intake.ts";
import { Pump } from "../stream/pump.ts";
import { Fault } from "../text/fault.ts";
import { tooLarge, utf8Length } from "../text/size.ts";
import { type Request, STANDARD_INPUT } from "./arguments.ts";
import { InputReport } from "./input_report.ts";
import { isRecordWise, type Job, machineFor } from "./machines.ts";
import { ProgressBar } from "./progress.ts";
import { forTerminal, painterFor, print } from "./terminal.ts";

/** This much of a document is kept back, so that a small one that fails prints nothing. */
const HELD_OUTPUT = 1 << 20;
/** A smaller one is read before the kernel would have been compiled. */
const LARGE_FILE = 1 << 18;
const STANDARD_OUTPUT: readonly unknown[] = ["-", "/dev/stdout"];

/** Ends the writing of a file when some of its records were bad. Those have been reported. */
class Incomplete extends Error {}

/** Tells whether all went well. */
export async function runOn(
  file: string,
  request: Request,
  schema: StandardSchema | undefined,
  signal: AbortSignal,
): Promise<boolean> {
  const { flags, command } = request;
  const isStandardInput = file === STANDARD_INPUT;
  const target = request.inPlace
    ? file
    : STANDARD_OUTPUT.includes(flags.output)
    ? undefined
    : flags.output;
  const toTerminal = target === undefined && process.stdout.isTTY;
  const inputReport = new InputReport(isStandardInput ? "stdin" : file, flags);
  const size = isStandardInput || file.endsWith(".gz")
    ? undefined
    : await stat(file).then(({ size }) => size, () => undefined);
  const wantsBar = !flags.quiet && command !== "logs" && (!toTerminal || command === "check");
  const bar = new ProgressBar(size, wantsBar);
  const settings = {
    ...schema === undefined ? request.settings : withSchema(request.settings, schema),
    onRepair: inputReport.addRepair.bind(inputReport),
  };
  const job = { request, settings, inputReport, paint: painterFor(toTerminal) };
  try {
    const usual = outputOf(
      unzipped(
        isStandardInput
          ? process.stdin
          : { [Symbol.asyncIterator]: () => createReadStream(file)[Symbol.asyncIterator]() },
      ),
      job,
      bar,
      signal,
    );
    const mayBeQuick = (command === "check" || command === "select") && (size ?? 0) >= LARGE_FILE;
    const pieces = mayBeQuick ? afterShortcut(file, usual, job, bar, signal) : usual;
    await (target === undefined
      ? printAll(pieces, request, toTerminal)
      : replaceFile(target, pieces, { beforeReplacing: () => signal.throwIfAborted() })).finally(
        () => bar.clear(),
      );
  } catch (error) {
    const isAboutInput = error instanceof JsonError
      ? error.code !== "ABORTED"
      : isSystemError(error);
    if (isAboutInput) inputReport.addError(error as Error, adviceFor(error, request));
    else if (!(error instanceof Incomplete)) throw error;
  }
  inputReport.finish(command === "check");
  return inputReport.errorCount === 0;
}

/** The output of the kernel's way through a file, and then what the usual way adds to that. */
async function* afterShortcut(
  file: string,
  usual: AsyncGenerator<string>,
  { request, settings, inputReport }: Job,
  bar: ProgressBar,
  signal: AbortSignal,
): AsyncGenerator<string> {
  const { passFile } = await import("./file_shortcut.ts");
  let given = 0;
  const progress = { isDone: false, bytes: 0 };
  for (const lines of passFile(file, request, settings, progress)) {
    if (signal.aborted) throw aborted(signal);
    bar.update(inputReport.bytesRead = progress.bytes);
    inputReport.bytesWritten += utf8Length(lines);
    given += lines.length;
    yield lines;
  }
  if (progress.isDone) return;
  inputReport.bytesWritten = 0;
  for await (const piece of usual) {
    if (piece.length > given) yield piece.slice(given);
    given = Math.max(given - piece.length, 0);
  }
}

async function* outputOf(
  bytes: AsyncIterable<Uint8Array>,
  job: Job,
  bar: ProgressBar,
  signal: AbortSignal,
): AsyncGenerator<string> {
  const { request, settings, inputReport } = job;
  const limit = request.flags["max-bytes"] === undefined || isRecordWise(request)
    ? Infinity
    : settings.maxBytes;
  const onProgress = ({ bytes }: { bytes: number }): void =>
    bar.update(inputReport.bytesRead = bytes);
  const pump = new Pump<string>(
    limit === Infinity ? bytes : atMost(limit, bytes),
    { ...settings, signal, onProgress },
    (queue, decoder) => machineFor(job, queue, decoder),
  );
  try {
    for (let batch; (batch = await pump.next()) !== undefined;) {
      const text = batch.join("");
      inputReport.bytesWritten += utf8Length(text);
      yield text;
    }
  } finally {
    await pump.close();
  }
  if (inputReport.errorCount > 0) throw new Incomplete();
}

async function* atMost(
  limit: number,
  bytes: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const chunk of bytes) {
    if ((size += chunk.length) > limit) throw tooLarge(limit);
    yield chunk;
  }
}

async function printAll(
  pieces: AsyncIterable<string>,
  request: Request,
  toTerminal: boolean,
): Promise<void> {
  let room = isRecordWise(request) ? 0 : HELD_OUTPUT;
  let held = "";
  let endsLine = true;
  for await (const piece of pieces) {
    held += toTerminal ? forTerminal(piece) : piece;
    if (piece !== "") endsLine = piece.endsWith("\n");
    if ((room -= piece.length) > 0 || held === "") continue;
    await print(held);
    held = "";
  }
  // A repair keeps the input's last line as it is, unless a prompt or another document follows.
  if (!endsLine && (toTerminal || request.files.length > 1)) held += "\n";
  if (held !== "") await print(held);
}

function adviceFor(error: unknown, request: Request): string {
  if (!(error instanceof JsonError)) return "";
  const { code } = error;
  const topic = Fault.behind(error)?.topic;
  const { command, flags, settings } = request;
  if (topic === "late second root") return "; use --lines";
  if (code === "AMBIGUOUS") return "; use --all or --schema";
  if (code === "TOO_LARGE" && flags["max-bytes"] === undefined) {
    return "; it has to be held whole, so raise --max-bytes, or use --lines or select";
  }
  if (topic === "other text" && command === "repair") {
    return "; to look for JSON in it, use extract";
  }
  return topic === "text after root" && !settings.tolerant ? "; for JSON Lines, use --lines" : "";
}
