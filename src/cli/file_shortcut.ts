/**
 * `check` and `select` on a large file, whose bytes are read straight into the kernel and never decoded.
 * Where that stops, the command takes the usual way from the start, past what has been printed.
 */

import { closeSync, openSync, readSync } from "node:fs";
import type { FormatSettings } from "../calls/format.ts";
import { guardingTask, guardsText } from "../guard/shortcut.ts";
import { type Kernel, newKernel, type Task } from "../scan/kernel/kernel.ts";
import * as map from "../scan/kernel/memory_map.ts";
import { verdictOf } from "../scan/kernel/whole.ts";
import { startsAlike } from "../scan/record_end.ts";
import { aborted } from "../stream/intake.ts";
import { routeTask } from "../stream/records/kernel_route.ts";
import { isJsonOpener, LINE_FEED } from "../text/chars.ts";
import { decodeUtf8, utf8Start } from "../text/decoder.ts";
import { TextWindow } from "../text/window.ts";
import { escapeAsAsked } from "../write/escape.ts";
import type { Job } from "./job.ts";
import { isRecordWise, printsMinified, type Request } from "./request.ts";

/** Output is passed on, and progress is told, after this many windows. */
const WINDOWS_PER_BATCH = 16;
/** In bytes, the longest start by which two records are compared. */
const LONGEST_HEAD = 512;

interface Progress {
  bytes: number;
  /** Whether the whole file has passed. */
  isDone: boolean;
}

/** The output of the kernel's way through a file, and then what the usual way adds to that. */
export async function* afterShortcut(
  { source, request, settings, inputReport, bar, signal }: Job,
  usual: AsyncIterable<string>,
): AsyncGenerator<string> {
  let given = 0;
  const progress: Progress = { isDone: false, bytes: 0 };
  for (const lines of passFile(source.file, request, settings, progress)) {
    if (signal.aborted) throw aborted(signal);
    bar.update(inputReport.bytesRead = progress.bytes);
    given += lines.length;
    yield lines;
  }
  if (progress.isDone) return;
  for await (const piece of usual) {
    if (piece.length > given) yield piece.slice(given);
    given = Math.max(given - piece.length, 0);
  }
}

function taskFor(request: Request, settings: FormatSettings): Task | undefined {
  const { command, flags, path } = request;
  const isBounded = flags["max-bytes"] !== undefined;
  if (isBounded || (settings.encoding ?? "utf-8") !== "utf-8" || settings.schema) return undefined;
  const task = command === "check"
    ? guardingTask(settings)
    : printsMinified(request) && !guardsText(settings)
    ? routeTask({ ...settings, path }, LINE_FEED)
    : undefined;
  const lines = isRecordWise(request) ? map.TAKES_LINES | map.WATCHES_LINES : 0;
  return task && { ...task, flags: (task.flags ?? 0) | lines };
}

/** Yields the command's output, as far as the kernel gets. */
function* passFile(
  file: string,
  request: Request,
  settings: FormatSettings,
  progress: Progress,
): Generator<string> {
  const task = taskFor(request, settings);
  const kernel = task && newKernel();
  if (!kernel?.begin(task!)) return;
  const descriptor = openSync(file, "r");
  try {
    const reader = new FileReader(descriptor, kernel, isRecordWise(request), settings.maxBytes);
    while (!reader.isDone && !reader.hasStopped) {
      const lines = reader.readBatch();
      progress.bytes = reader.offset;
      progress.isDone = reader.isDone;
      yield escapeAsAsked(lines, settings);
    }
  } finally {
    closeSync(descriptor);
  }
}

class FileReader {
  offset = 0;
  isDone = false;
  hasStopped = false;
  readonly #descriptor: number;
  readonly #kernel: Kernel;
  readonly #isRecordWise: boolean;
  readonly #maxBytes: number;
  /** The start of a record that has yet to end. */
  #unfinished = "";
  /** No record or token that is still open started before this offset. */
  #openSince = 0;

  constructor(descriptor: number, kernel: Kernel, isRecordWise: boolean, maxBytes: number) {
    this.#descriptor = descriptor;
    this.#kernel = kernel;
    this.#isRecordWise = isRecordWise;
    this.#maxBytes = maxBytes;
    kernel.registers[map.MAY_BE_LINE] = Number(isRecordWise);
    const head = kernel.window.subarray(0, readSync(descriptor, kernel.window, 0, 4, 0));
    this.offset = utf8Start(head);
    this.hasStopped = this.offset < 0;
  }

  /** The whole lines of output from the next windows. One in which the kernel stops gives none. */
  readBatch(): string {
    let output = "";
    for (let count = 0; count < WINDOWS_PER_BATCH && !this.isDone && !this.hasStopped; count++) {
      const text = this.#readWindow() ?? "";
      const end = text.lastIndexOf("\n") + 1;
      if (end > 0) output += this.#unfinished + text.slice(0, end);
      this.#unfinished = end > 0 ? text.slice(end) : this.#unfinished + text;
    }
    return output;
  }

  #readWindow(): string | undefined {
    const kernel = this.#kernel;
    const { registers, window } = kernel;
    const count = readSync(this.#descriptor, window, 0, window.length, this.offset);
    const isTooLong = this.offset + count - this.#openSince > this.#maxBytes;
    this.hasStopped = isTooLong || !kernel.takeBytes(count, count < window.length);
    if (this.hasStopped) return undefined;
    kernel.setAt(0, map.CHILD_START, this.offset === 0 ? 0 : -1);
    while (kernel.run() || this.#passesLineStart());
    const verdict = verdictOf(kernel);
    this.isDone = verdict === "valid";
    this.hasStopped = verdict !== undefined && !this.isDone;
    if (this.hasStopped) return undefined;
    const output = decodeUtf8(kernel.takeOutput());
    if (!this.#isStillOpen(output)) this.#openSince = this.offset;
    this.offset += this.isDone ? count : registers[map.POSITION];
    return output;
  }

  /** Whether one thing that `maxBytes` bounds has been open all through the window. */
  #isStillOpen(output: string): boolean {
    const kernel = this.#kernel;
    const { registers } = kernel;
    if (registers[map.ROUTE_DEPTH] >= 0) {
      return registers[map.IS_COPYING] === 1 && !output.includes("\n");
    }
    return this.#isRecordWise
      ? kernel.getAt(0, map.CHILD_START) < 0
      : registers[map.EXPECT] === map.STRING_REST;
  }

  /** Lets the kernel go on past an opener that starts a line, if that cannot be the next record. */
  #passesLineStart(): boolean {
    const { registers, window } = this.#kernel;
    const [rootStart, stop] = [this.#kernel.getAt(0, map.CHILD_START), registers[map.STOPPED_AT]];
    if (!registers[map.MAY_BE_LINE] || rootStart < 0 || !isJsonOpener(window[stop])) return false;
    const before = decodeUtf8(window.subarray(rootStart, stop)).trimStart();
    const text = TextWindow.of(before + decodeUtf8(window.subarray(stop, stop + LONGEST_HEAD)));
    const isSecondLine = before.indexOf("\n") === before.length - 1;
    if (
      isSecondLine &&
      (stop + LONGEST_HEAD > registers[map.LENGTH] || startsAlike(text, 0, before.length))
    ) {
      return false;
    }
    registers[map.MAY_BE_LINE] = 0;
    return true;
  }
}
