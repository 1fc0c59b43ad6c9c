/** The worker's side of the protocol. */

import {
  blamingInput,
  isWorthParsing,
  mendAndTell,
  needsNoGuard,
  picksPayload,
  readInput,
  readValue,
} from "../calls/document.ts";
import { finishValueAsync } from "../calls/finish.ts";
import { formatInput } from "../calls/format.ts";
import { repairInput } from "../calls/repair.ts";
import { type Settings, withSchema } from "../calls/settings.ts";
import { JsonError } from "../errors.ts";
import { guardedValue, guardingTask } from "../guard/shortcut.ts";
import type { Repair } from "../repair/report.ts";
import { Report } from "../result.ts";
import { parseNatively } from "../scan/native.ts";
import type { StreamSettings } from "../stream/options.ts";
import { Queue } from "../stream/queue.ts";
import { selectFrom } from "../stream/records/select.ts";
import { Splitter } from "../stream/records/splitter.ts";
import { utf8Start } from "../text/decoder.ts";
import { undecoded } from "../text/input.ts";
import { TextWindow } from "../text/window.ts";
import { type Crossing, crossingOf } from "./crossing.ts";
import { loadPiscina } from "./node_threads.ts";
import { packBytes, type PackedValue, packText, packValue } from "./packed_value.ts";
import {
  type BlockReply,
  type BlockTask,
  buffersIn,
  type DocumentReply,
  type DocumentTask,
  type LastWords,
  packError,
  type PortableSettings,
  type Task,
  type WorkerAnswer,
} from "./protocol.ts";
import { loadSchemas, type SchemaModule, schemaNamed } from "./schemas.ts";
import { cutsByKernel } from "./slices.ts";

let schemas: SchemaModule = {};

/** Never rejects: an error that is thrown is a reply too, and leaves the worker in service. */
async function answerTo(message: unknown): Promise<WorkerAnswer> {
  const task = message as Task;
  try {
    if (task.kind === "hello") schemas = await loadSchemas(task.schemas);
    const reply = task.kind === "hello" ||
      await (task.kind === "block" ? readBlock(task) : readDocument(task));
    return { reply };
  } catch (thrown) {
    return { thrown };
  }
}

/** The same for piscina, which hands buffers over only for a value that it has marked. */
export async function answer(message: unknown): Promise<unknown> {
  const workerAnswer = await answerTo(message);
  const buffers = buffersIn(workerAnswer);
  // A bundled worker may not find it, and then they are copied.
  const piscina = buffers.length === 0 ? undefined : await loadPiscina().catch(() => undefined);
  return piscina?.move({
    [piscina.transferableSymbol]: buffers,
    [piscina.valueSymbol]: workerAnswer,
  }) ??
    workerAnswer;
}

interface WorkerScope {
  onmessage: (event: { data: unknown }) => void;
  postMessage?(message: unknown, transfer?: ArrayBuffer[]): void;
  addEventListener(type: "unload", listener: () => void): void;
  close?(): void;
}

export function listenIfWebWorker(): void {
  const scope = globalThis as unknown as WorkerScope;
  if (scope.postMessage === undefined) return;
  const giveUp = (fatal: string): void => scope.postMessage!({ fatal } satisfies LastWords);
  scope.onmessage = async ({ data }) => {
    const workerAnswer = await answerTo(data);
    try {
      scope.postMessage!(workerAnswer, buffersIn(workerAnswer));
    } catch (error) {
      giveUp(String(error));
    }
  };
  beforeEnd(scope, () => giveUp("The worker ended"));
}

/** Deno and browsers do not tell the parent of a worker that ends itself, so the worker has to. */
function beforeEnd(scope: WorkerScope, callback: () => void): void {
  scope.addEventListener("unload", callback);
  const { close } = scope;
  if (close === undefined) return;
  scope.close = () => {
    callback();
    close.call(scope);
  };
}

/** The settings with what could not be sent as it was. */
function restored({ schemaName, sentOutline, ...settings }: PortableSettings): StreamSettings {
  return schemaName === undefined
    ? { ...settings, outline: () => sentOutline }
    : withSchema(settings, schemaNamed(schemaName, schemas));
}

async function readDocument(task: DocumentTask): Promise<DocumentReply> {
  const report = task.reports ? new Report() : undefined;
  let outcome: DocumentReply["outcome"];
  try {
    outcome = await outcomeOf(task, restored(task.settings), report);
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    outcome = { error: packError(error) };
  }
  return {
    outcome,
    repairs: packValue(report?.repairs ?? []),
    truncated: report?.truncated ?? false,
  };
}

async function outcomeOf(
  task: DocumentTask,
  settings: Settings,
  report: Report | undefined,
): Promise<DocumentReply["outcome"]> {
  const { kind, input, path } = task;
  if (kind === "repair") return { text: crossingOf(repairInput(input, settings, report)) };
  if (kind === "format") return { text: crossingOf(formatInput(input, settings, report)) };
  if (kind === "select") return { value: packValue(selectFrom(input, path, settings, report)) };
  if (settings.schema === undefined) return { value: packedValueOf(task, settings, report) };
  const value = await finishValueAsync(
    readInput(readValue, input, settings, report),
    settings,
    report,
  );
  return { value: packValue(value) };
}

/** The caller has to build the value in any case, so the worker builds it only if the guard must. */
function packedValueOf({ input }: DocumentTask, settings: Settings, report?: Report): PackedValue {
  return packedAsItCame(input, settings) ?? readInput(packChecked, input, settings, report);
}

/** Valid bytes that the guard has nothing to say about go back without ever being decoded here. */
function packedAsItCame(input: Crossing, settings: Settings): PackedValue | undefined {
  const [source, task] = [undecoded(input, settings), guardingTask(settings, true)];
  if (typeof source !== "object" || task === undefined || picksPayload(settings)) return undefined;
  const start = utf8Start(source);
  const bytes = source.subarray(start);
  const cuts = start < 0 ? undefined : cutsByKernel(bytes, task);
  return cuts && packBytes(bytes, cuts);
}

/** As `readValue`. */
function packChecked(
  text: string,
  settings: Settings,
  report?: Report,
  bytes?: Uint8Array,
): PackedValue {
  const value = isWorthParsing(text, settings) ? parseNatively(text) : undefined;
  const mended = value === undefined ? mendAndTell(text, settings, report, bytes) : undefined;
  if (mended !== undefined && needsNoGuard(mended, settings)) return packText(mended.json);
  const json = mended?.json ?? text;
  const parsed = value ?? JSON.parse(json);
  const guard = (): unknown => guardedValue(json, settings, parsed);
  const guarded = value === undefined ? blamingInput(text, settings, guard) : guard();
  return guarded === parsed ? packText(json) : packValue(guarded);
}

async function readBlock(task: BlockTask): Promise<BlockReply> {
  const values: unknown[] = [];
  const spans: number[] = [];
  const repairs: Repair[] = [];
  const failures: BlockReply["failures"][number][] = [];
  const fail = (error: JsonError, rawText: string): void =>
    void failures.push({ index: values.length, error: packError(error), rawText });
  const settings = {
    ...restored(task.settings),
    onError: task.resumes ? fail : undefined,
    onRepair: task.reports ? (repair: Repair) => void repairs.push(repair) : undefined,
  };
  const queue = new Queue();
  const window = new TextWindow(task.offset, task.line);
  queue.failAfter(() =>
    new Splitter(settings, queue, {
      window,
      origin: undefined,
      decoder: task.decoder,
      canWait: true,
      spans,
    }).write(task.text)
  );
  let ending: BlockReply["ending"];
  try {
    while (!queue.isEmpty) for (const value of await queue.take()) values.push(value);
  } catch (thrown) {
    if (thrown instanceof JsonError) fail(thrown, "");
    else ending = { thrown };
  }
  return { values: packValue(values), spans, failures, ending, repairs: packValue(repairs) };
}
