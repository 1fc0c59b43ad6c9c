/** What each command does to the text of one input. Only a schema or extraction holds it whole. */

import { readInput, readJsonText, readValue } from "../calls/document.ts";
import { candidatesIn } from "../calls/extract_all.ts";
import { finishValue } from "../calls/finish.ts";
import type { FormatSettings } from "../calls/format.ts";
import type { Settings } from "../calls/settings.ts";
import { JsonError } from "../errors.ts";
import { Report, tell } from "../result.ts";
import type { ChunkDecoder } from "../stream/chunk_decoder.ts";
import { DocumentMachine } from "../stream/document_machine.ts";
import { layoutMachine } from "../stream/layout_machine.ts";
import { followedBy, type Machine } from "../stream/pump.ts";
import type { Queue } from "../stream/queue.ts";
import { recordMachine } from "../stream/records/record_machine.ts";
import { WholeText } from "../stream/whole_text.ts";
import { escapeAsAsked } from "../write/escape.ts";
import { layOut } from "../write/layout.ts";
import { indentText } from "../write/options.ts";
import type { Request } from "./arguments.ts";
import { coercedText } from "./coerced.ts";
import type { InputReport } from "./input_report.ts";
import { logsMachine } from "./logs.ts";
import type { Paint } from "./terminal.ts";

/** The first root is held up to this length, in case a second one makes an array of them. */
const LONGEST_FIRST_ROOT = 1 << 20;

export interface Job {
  readonly request: Request;
  readonly settings: FormatSettings;
  readonly inputReport: InputReport;
  readonly paint: Paint;
}

export function isRecordWise({ command, flags }: Request): boolean {
  return command === "select" || command === "logs" || flags.lines === true;
}

/** Whether each record is printed as its tokens, on one line. */
export function printsMinified({ command, settings }: Request): boolean {
  return command === "select" && !settings.sortKeys && indentText(settings.indent) === "";
}

export function machineFor(job: Job, queue: Queue, decoder: ChunkDecoder): Machine {
  const { request, settings } = job;
  const output = (text: string): void => {
    if (text !== "" && request.command !== "check") queue.items.push(text);
  };
  if (request.command === "logs") {
    return logsMachine(settings, job.paint, output, (error) => job.inputReport.addError(error));
  }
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

function records(
  { request, settings, inputReport }: Job,
  queue: Queue,
  decoder: ChunkDecoder,
): Machine {
  const lineOf = (written: string, value: unknown, isCoerced: boolean): string => {
    if (request.command === "check") return "";
    const json = isCoerced ? coercedText(written, value) : written.trim();
    const staysAsWritten = !request.laysOut && !/[\n\r]/.test(json);
    return `${staysAsWritten ? escapeAsAsked(json, settings) : layOut(json, settings)}\n`;
  };
  const onError = (error: Error): void => inputReport.addError(error);
  const presentLines = printsMinified(request)
    ? (lines: string) => escapeAsAsked(lines, settings)
    : undefined;
  return recordMachine(
    { ...settings, path: request.path, onError, present: lineOf, presentLines },
    queue,
    decoder,
    inputReport.window,
  );
}

function streamedDocument(
  { settings, inputReport }: Job,
  decoder: ChunkDecoder,
  next: Machine,
): Machine {
  const output = { text: next.write, repair: settings.onRepair };
  const machine = new DocumentMachine(
    { ...settings, longestFirstRoot: LONGEST_FIRST_ROOT },
    decoder,
    output,
    inputReport.window,
  );
  return followedBy(machine, {
    write() {},
    end: () => inputReport.truncated ||= machine.mender.scan.truncated,
  });
}

/** The JSON as it was written, which keeps its digits, unless coercion has changed the value. */
function validated(json: string, { request, settings }: Job): string {
  if (settings.schema === undefined) return json;
  const plain = { ...settings, extract: false } as const;
  const report = new Report();
  const value = finishValue(
    readInput(readValue, json, { ...plain, maxBytes: Infinity }),
    plain,
    report,
  );
  return report.repairs.length > 0 && request.command !== "check" ? coercedText(json, value) : json;
}

/** As in `extractAll`, a schema chooses among the pieces. Those passed over are not reported. */
function allPayloads(text: string, settings: Settings, report?: Report): string {
  const quiet = { ...settings, onRepair: undefined };
  const found = candidatesIn(text, quiet, report);
  if (found.length === 0) {
    const which = settings.schema === undefined ? "" : " that fits the schema";
    throw new JsonError("NO_JSON", `The text holds no JSON${which}`);
  }
  return found.map(({ start, end, value, repairs }) => {
    tell(repairs, settings, undefined);
    const json = readInput(readJsonText, text.slice(start, end), { ...quiet, schema: undefined });
    return repairs.some(({ kind }) => kind === "coercion") ? coercedText(json, value) : json;
  }).join("\n");
}

function wholeDocument(job: Job, decoder: ChunkDecoder, next: Machine): Machine {
  const { request: { flags }, settings, inputReport } = job;
  const whole = new WholeText(settings, decoder);
  return {
    write: (text) => whole.write(text),
    end(): void {
      const report = new Report();
      inputReport.window.append(whole.text);
      const json = whole.read(flags.all ? allPayloads : readJsonText, report);
      inputReport.truncated ||= report.truncated;
      next.write(flags.all ? json : validated(json, job));
    },
  };
}
