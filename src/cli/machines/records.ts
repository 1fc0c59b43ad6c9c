/** Records, each of which stands or falls alone: `--lines` and `select`. */

import { applyEdits } from "../../repair/edits.ts";
import type { ChunkDecoder } from "../../stream/chunk_decoder.ts";
import type { StreamSettings } from "../../stream/options.ts";
import { followedBy, type Machine } from "../../stream/pump.ts";
import type { Queue } from "../../stream/queue.ts";
import { recordMachine } from "../../stream/records/record_machine.ts";
import { escapeAsAsked } from "../../write/escape.ts";
import { layOut } from "../../write/layout.ts";
import { suggestRepair } from "../advice.ts";
import { coercionEdits } from "../coercion_edits.ts";
import { RecordComments } from "../comments/records.ts";
import type { Job } from "../job.ts";
import { printsMinified } from "../request.ts";

export function recordsMachine(job: Job, queue: Queue, decoder: ChunkDecoder): Machine {
  const { request, settings, inputReport } = job;
  const comments = request.flags["keep-comments"]
    ? new RecordComments(inputReport.window, settings)
    : undefined;
  const recordSettings: StreamSettings = {
    ...comments?.settings ?? settings,
    path: request.path,
    onError(error, rawText): void {
      inputReport.addError(error);
      suggestRepair(error, job, rawText);
    },
    present(written, value, isCoerced, start): string {
      if (request.command === "check") return "";
      const json = isCoerced ? applyEdits(written, coercionEdits(written, value)) : written;
      const line = lineOf(json.trim(), job);
      return comments?.around(line, start) ?? `${line}\n`;
    },
    presentLines: printsMinified(request) ? (lines) => escapeAsAsked(lines, settings) : undefined,
  };
  const machine = recordMachine(recordSettings, queue, decoder, inputReport.window);
  return comments === undefined
    ? machine
    : followedBy(machine, { write() {}, end: () => queue.items.push(comments.rest()) });
}

function lineOf(json: string, { request, settings }: Job): string {
  const staysAsWritten = !request.laysOut && !/[\n\r]/.test(json);
  return staysAsWritten ? escapeAsAsked(json, settings) : layOut(json, settings);
}
