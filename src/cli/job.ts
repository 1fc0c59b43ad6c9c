import type { FormatSettings } from "../calls/format.ts";
import type { ChunkDecoder } from "../stream/chunk_decoder.ts";
import type { Machine } from "../stream/pump.ts";
import type { Queue } from "../stream/queue.ts";
import type { InputReport } from "./input_report.ts";
import type { ProgressBar } from "./progress.ts";
import type { Request } from "./request.ts";
import type { Source } from "./source.ts";

/** The work on one input. */
export interface Job {
  readonly request: Request;
  /** The request's, with the schema, and with the report as their `onRepair`. */
  readonly settings: FormatSettings;
  readonly source: Source;
  /** The file to write, unless the output is printed. */
  readonly target: string | undefined;
  readonly inputReport: InputReport;
  readonly bar: ProgressBar;
  readonly signal: AbortSignal;
}

/** Makes what turns the input's text into the output's, which it puts in the queue. */
export type MachineBuilder = (job: Job, queue: Queue, decoder: ChunkDecoder) => Machine;

/** Ends the output when some of its records were bad. Those have been reported. */
export class Incomplete extends Error {}
