/** One document of any size, passed on as it is read. */

import type { ChunkDecoder } from "../../stream/chunk_decoder.ts";
import { DocumentMachine } from "../../stream/document_machine.ts";
import { layoutMachine } from "../../stream/layout_machine.ts";
import { followedBy, type Machine } from "../../stream/pump.ts";
import type { Queue } from "../../stream/queue.ts";
import { escapeAsAsked } from "../../write/escape.ts";
import type { Job } from "../job.ts";

/** The first root is held up to this length, in case a second one makes an array of them. */
const LONGEST_FIRST_ROOT = 1 << 20;

export function streamedMachine(job: Job, queue: Queue, decoder: ChunkDecoder): Machine {
  const { settings, inputReport } = job;
  const output = documentOutput(job, queue);
  const machine = new DocumentMachine(
    { ...settings, longestFirstRoot: LONGEST_FIRST_ROOT },
    decoder,
    { text: output.write, repair: settings.onRepair },
    inputReport.window,
  );
  return {
    write: (text) => machine.write(text),
    end(): void {
      machine.end();
      inputReport.truncated ||= machine.mender.scan.truncated;
      output.end();
    },
  };
}

/** Takes valid JSON, and queues it in the form that was asked for. */
export function documentOutput({ request, settings }: Job, queue: Queue): Machine {
  if (request.command === "check") return { write() {}, end() {} };
  const output = (text: string): void => {
    if (text !== "") queue.items.push(text);
  };
  return request.laysOut
    ? followedBy(layoutMachine(settings, output), { write() {}, end: () => output("\n") })
    : { write: (json) => output(escapeAsAsked(json, settings)), end() {} };
}
