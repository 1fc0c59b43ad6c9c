/** What each command does to the text of one input. Only a schema or extraction holds it whole. */

import { JsonError } from "../errors.ts";
import { finishValue, readJsonText, readValue } from "../parse/document.ts";
import { candidatesIn } from "../parse/extract_all.ts";
import type { FormatSettings } from "../parse/format.ts";
import { IGNORE_VALUES } from "../parse/guard.ts";
import { Report } from "../parse/result.ts";
import { guardsText } from "../parse/screen.ts";
import type { Settings } from "../parse/settings.ts";
import type { ChunkDecoder } from "../stream/chunk_decoder.ts";
import { DocumentMachine } from "../stream/document_machine.ts";
import { followedBy, layoutMachine } from "../stream/format_stream.ts";
import type { Machine } from "../stream/pump.ts";
import type { Queue } from "../stream/queue.ts";
import { recordMachine } from "../stream/record_machine.ts";
import { WholeText } from "../stream/whole_text.ts";
import { escapeAsAsked } from "../write/escape.ts";
import { layOut } from "../write/layout.ts";
import { stringify } from "../write/stringify.ts";
import type { Account } from "./account.ts";
import type { Request } from "./arguments.ts";
import { logsMachine } from "./logs.ts";
import type { Paint } from "./terminal.ts";

/** The first root is held up to this length, in case a second one makes an array of them. */
const LONGEST_FIRST_ROOT = 1 << 21;

export interface Job {
  readonly request: Request;
  readonly settings: FormatSettings;
  readonly account: Account;
  readonly paint: Paint;
}

export function isRecordWise({ command, flags }: Request): boolean {
  return command === "select" || command === "logs" || flags.lines === true;
}

export function machineFor(job: Job, queue: Queue, decoder: ChunkDecoder): Machine {
  const { request, settings } = job;
  const output = (text: string): void => {
    if (text !== "" && request.command !== "check") queue.items.push(text);
  };
  if (request.command === "logs") return logsMachine(settings, job.paint, output);
  if (isRecordWise(request)) return records(job, queue, decoder);
  const next = request.laysOut && request.command !== "check"
    ? followedBy(layoutMachine(settings, output), { write() {}, end: () => output("\n") })
    : { write: (json: string) => output(escapeAsAsked(json, settings)), end() {} };
  const holdsAll = request.command === "extract" || settings.schema !== undefined;
  return followedBy(
    holdsAll ? wholeDocument(job, decoder, next) : streamedDocument(job, decoder, next),
    next,
  );
}

/** The JSON as it was written, which keeps its digits, unless coercion has changed the value. */
function textOf(json: string, finish: (report: Report) => unknown): string {
  const report = new Report();
  const value = finish(report);
  return report.repairs.length > 0 ? stringify(value) : json;
}

function records(
  { request, settings, account }: Job,
  queue: Queue,
  decoder: ChunkDecoder,
): Machine {
  const lineOf = (json: string, value: unknown, isCoerced: boolean): string =>
    request.command === "check" ? "" : `${layOut(isCoerced ? stringify(value) : json, settings)}\n`;
  const onError = (error: Error): void => account.addError(error);
  return recordMachine(
    { ...settings, path: request.path, onError, present: lineOf },
    queue,
    decoder,
    account.source,
  );
}

function streamedDocument(
  { settings, account }: Job,
  decoder: ChunkDecoder,
  next: Machine,
): Machine {
  const output = {
    text: next.write,
    repair: settings.onRepair,
    values: guardsText(settings) ? IGNORE_VALUES : undefined,
  };
  const machine = new DocumentMachine(
    { ...settings, longestFirstRoot: LONGEST_FIRST_ROOT } as FormatSettings,
    decoder,
    output,
    account.source,
  );
  return followedBy(machine, {
    write() {},
    end: () => account.truncated ||= machine.mender.scanner.scan.truncated,
  });
}

function allPayloads(text: string, settings: Settings, report?: Report): string[] {
  const found = candidatesIn(text, { ...settings, schema: undefined }, report);
  const quiet = { ...settings, schema: undefined, onRepair: undefined };
  const texts = found.map(({ start, end }) => readJsonText(text.slice(start, end), quiet));
  if (texts.length === 0) throw new JsonError("NO_JSON", "The text holds no JSON");
  return texts;
}

function wholeDocument(
  { request, settings, account }: Job,
  decoder: ChunkDecoder,
  next: Machine,
): Machine {
  const whole = new WholeText(settings, decoder);
  return {
    write: (text) => whole.write(text),
    end(): void {
      const report = new Report();
      account.source.append(whole.text);
      const texts = request.flags.all
        ? whole.read(allPayloads, report)
        : [whole.read(readJsonText, report)];
      account.truncated ||= report.truncated;
      if (settings.schema === undefined) return next.write(texts.join("\n"));
      const plain = { ...settings, extract: false } as const;
      next.write(
        texts.map((json) =>
          textOf(json, (report) => finishValue(readValue(json, plain), plain, report))
        ).join("\n"),
      );
    },
  };
}
