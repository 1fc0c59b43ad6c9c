/** One document that has to be held: for extraction, for a schema, or to keep its comments. */

import { readInput, readJsonText, readValue } from "../../calls/document.ts";
import { finishValue } from "../../calls/finish.ts";
import type { FormatSettings } from "../../calls/format.ts";
import { applyEdits } from "../../repair/edits.ts";
import { Report } from "../../result.ts";
import type { ChunkDecoder } from "../../stream/chunk_decoder.ts";
import type { Machine } from "../../stream/pump.ts";
import type { Queue } from "../../stream/queue.ts";
import { escapeAsAsked } from "../../write/escape.ts";
import { coercionEdits, type TextEdit } from "../coercion_edits.ts";
import { commentsIn, movedBy, sparingComments, withComments } from "../comments/kept.ts";
import { laidOutWithComments } from "../comments/layout.ts";
import type { Job } from "../job.ts";
import { heldMachine } from "./held.ts";
import { documentOutput } from "./streamed.ts";

export function wholeMachine(job: Job, queue: Queue, decoder: ChunkDecoder): Machine {
  const { request: { flags, laysOut }, inputReport } = job;
  const settings = flags["keep-comments"] ? sparingComments(job.settings) : job.settings;
  return heldMachine({ settings, inputReport }, decoder, readJsonText, (mended, report, text) => {
    const edits = editsToFit(mended, job);
    const json = applyEdits(mended, edits);
    const comments = flags["keep-comments"] ? movedBy(edits, commentsIn(report.repairs)) : [];
    if (comments.length === 0) {
      const output = documentOutput(job, queue);
      output.write(json);
      return output.end();
    }
    const jsonc = laysOut
      ? laidOutWithComments(json, comments, text, settings)
      : withComments(json, comments);
    queue.items.push(escapeAsAsked(jsonc, settings));
  });
}

/** Validates the document, and gives what coercion has changed in it. */
function editsToFit(json: string, { request, settings }: Job): TextEdit[] {
  if (settings.schema === undefined) return [];
  const plain: FormatSettings = { ...settings, extract: false, maxBytes: Infinity };
  const report = new Report();
  const value = finishValue(readInput(readValue, json, plain), plain, report);
  return report.repairs.length > 0 && request.command !== "check" ? coercionEdits(json, value) : [];
}
