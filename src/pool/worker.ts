/** The worker's side of the protocol. */

import {
  blamingInput,
  finishValueAsync,
  isWorthParsing,
  mendAndTell,
  readDecoded,
  readInput,
  readValue,
} from "../calls/document.ts";
import { formatInput } from "../calls/format.ts";
import { repairInput } from "../calls/repair.ts";
import { type Settings, withSchema } from "../calls/settings.ts";
import { JsonError } from "../errors.ts";
import { guardedValue, guardIsIdle } from "../guard/shortcut.ts";
import type { Repair } from "../repair/report.ts";
import { Report } from "../result.ts";
import { looksBroken, parseNatively } from "../scan/native.ts";
import type { StreamSettings } from "../stream/options.ts";
import { Queue } from "../stream/queue.ts";
import { selectFrom } from "../stream/records/select.ts";
import { Splitter } from "../stream/records/splitter.ts";
import { decodeInput } from "../text/input.ts";
import { TextWindow } from "../text/window.ts";
import { type PackedValue, packText, packValue } from "./packed_value.ts";
import {
  type BlockReply,
  type BlockTask,
  type DocumentReply,
  type DocumentTask,
  type LastWords,
  packError,
  type PortableSettings,
  type Task,
  type WorkerAnswer,
} from "./protocol.ts";
import { loadSchemas, type SchemaModule, schemaNamed } from "./schemas.ts";
import { planFor } from "./slices.ts";

let schemas: SchemaModule = {};

/** Never rejects: an error that is thrown is a reply too, and leaves the worker in service. */
export async function answer(message: unknown): Promise<unknown> {
  const task = message as Task;
  try {
    if (task.kind === "hello") schemas = await loadSchemas(task.schemas);
    const reply = task.kind === "hello" ||
      await (task.kind === "block" ? readBlock(task) : readDocument(task));
    return { reply } satisfies WorkerAnswer;
  } catch (thrown) {
    return { thrown } satisfies WorkerAnswer;
  }
}

interface WorkerScope {
  onmessage: (event: { data: unknown }) => void;
  postMessage?(message: unknown): void;
  addEventListener(type: "unload", listener: () => void): void;
  close?(): void;
}

export function listenIfWebWorker(): void {
  const scope = globalThis as unknown as WorkerScope;
  if (scope.postMessage === undefined) return;
  const giveUp = (fatal: string): void => scope.postMessage!({ fatal } satisfies LastWords);
  scope.onmessage = async ({ data }) => {
    const workerAnswer = await answer(data);
    try {
      scope.postMessage!(workerAnswer);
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
  if (kind === "repair") return { text: repairInput(input, settings, report) };
  if (kind === "format") return { text: formatInput(input, settings, report) };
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
function packedValueOf(task: DocumentTask, settings: Settings, report?: Report): PackedValue {
  const decoded = decodeInput(task.input, settings);
  const read = (text: string, _: Settings, report?: Report): PackedValue => {
    const seemsValid = task.mayTrust && !looksBroken(text) && isWorthParsing(text, settings);
    // Whether a cut character is the error to report depends on the text, so that cannot wait.
    const isTrusted = seemsValid && decoded.cutCharacter === undefined;
    return (isTrusted ? packIfHarmless(text, settings) : undefined) ??
      packChecked(text, seemsValid ? parseNatively(text) : undefined, settings, report);
  };
  const packed = readDecoded(read, decoded, settings, report);
  return packed.json === task.input ? { ...packed, json: undefined } : packed;
}

/** Packs a text if the guard would have nothing to say about it. */
function packIfHarmless(json: string, settings: Settings): PackedValue | undefined {
  if (!guardIsIdle(json, settings)) return undefined;
  const plan = planFor(json);
  const isTooDeep = plan.deepest === Infinity || plan.deepest > settings.maxDepth;
  return isTooDeep ? undefined : packText(json, plan);
}

/** As `readValue`. `value` is that of the text if it has proved valid. */
function packChecked(
  text: string,
  value: unknown,
  settings: Settings,
  report?: Report,
): PackedValue {
  const json = value === undefined ? mendAndTell(text, settings, report).json : text;
  const harmless = value === undefined ? packIfHarmless(json, settings) : undefined;
  if (harmless !== undefined) return harmless;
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
