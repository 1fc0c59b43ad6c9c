/** `extract --all`. Unlike `extractAll`, it reports a piece that it cannot read. */

import type { TextReader } from "../../calls/document.ts";
import { finishValue } from "../../calls/finish.ts";
import { JsonError } from "../../errors.ts";
import { findCandidates } from "../../extract/extract.ts";
import { type Find, mendFind } from "../../extract/find.ts";
import { guardedValue } from "../../guard/shortcut.ts";
import { applyEdits } from "../../repair/edits.ts";
import { OffsetMap } from "../../repair/offset_map.ts";
import { Budget } from "../../repair/weigh/budget.ts";
import { Report, tell } from "../../result.ts";
import type { ChunkDecoder } from "../../stream/chunk_decoder.ts";
import type { Machine } from "../../stream/pump.ts";
import type { Queue } from "../../stream/queue.ts";
import { Fault } from "../../text/fault.ts";
import { TextWindow } from "../../text/window.ts";
import { coercionEdits } from "../coercion_edits.ts";
import { leadsToLines } from "../inputs.ts";
import type { Job } from "../job.ts";
import { heldMachine } from "./held.ts";
import { documentOutput } from "./streamed.ts";
import { harmTo, wrecksBetween } from "./wrecks.ts";

export function piecesMachine(job: Job, queue: Queue, decoder: ChunkDecoder): Machine {
  const { settings, inputReport } = job;
  const read: TextReader<string[]> = (text, _, report) => piecesIn(text, job, report!);
  return heldMachine(job, decoder, read, (pieces) => {
    if (pieces.length > 0) {
      const output = documentOutput(job, queue);
      output.write(pieces.join("\n"));
      output.end();
    } else if (inputReport.errorCount === 0) {
      const which = settings.schema === undefined ? "" : " that fits the schema";
      throw new JsonError("NO_JSON", `The text holds no JSON${which}`);
    }
  });
}

function piecesIn(text: string, job: Job, report: Report): string[] {
  const { request, settings, inputReport } = job;
  const finds = findCandidates(text, settings);
  const budget = new Budget();
  const pieces: string[] = [];
  const replacesLines = request.inPlace && leadsToLines(job.source.file);
  const faults = request.inPlace ? wrecksBetween(text, finds, settings, replacesLines) : [];
  inputReport.dropsText =
    finds.some(({ start }, index) => /\S/.test(text.slice(finds[index - 1]?.end ?? 0, start))) ||
    /\S/.test(text.slice(finds.at(-1)?.end ?? 0));
  for (const find of finds) {
    const piece = Fault.or(() => readPiece(text, find, job, budget, report));
    if (piece instanceof Fault) {
      faults.push(piece.movedTo(piece.offset ?? find.start));
      continue;
    }
    if (piece !== undefined) pieces.push(piece);
    const isDeleted = request.inPlace && piece === undefined;
    const harm = isDeleted || replacesLines ? harmTo(text, find, isDeleted) : undefined;
    if (harm !== undefined) faults.push(harm);
  }
  const unfit = finds.length - pieces.length;
  if (request.inPlace && unfit > 0 && faults.length === 0 && pieces.length > 0) {
    inputReport.addNote(`the schema leaves out ${unfit} of the ${finds.length} pieces`);
  }
  const window = TextWindow.of(text);
  faults.sort((first, second) => first.offset! - second.offset!);
  for (const fault of faults) inputReport.addError(window.errorFor(fault));
  return pieces;
}

/** The valid JSON of a find, or nothing if the schema passes it over. */
function readPiece(
  text: string,
  find: Find,
  { settings }: Job,
  budget: Budget,
  report: Report,
): string | undefined {
  const { json, repairs, truncated, fault, value: parsed } = mendFind(text, find, settings, budget);
  if (fault !== undefined) throw fault;
  const value = Fault.or(() => guardedValue(json, settings, parsed));
  if (value instanceof Fault) {
    throw value.movedTo(OffsetMap.of(repairs, find.start).original(value.offset!));
  }
  const fit = Report.of((own) => finishValue(value, { ...settings, onRepair: undefined }, own));
  if (!fit.ok && fit.error.code === "SCHEMA_MISMATCH") return undefined;
  if (!fit.ok) throw fit.error;
  report.truncated ||= truncated;
  tell([...repairs, ...fit.repairs], settings, undefined);
  return fit.repairs.length > 0 ? applyEdits(json, coercionEdits(json, fit.value)) : json;
}
