import { needsWholeText } from "../calls/document.ts";
import type { RepairOptions } from "../calls/options.ts";
import { TEXT_DEFAULTS } from "../calls/repair.ts";
import { resolve, type Settings } from "../calls/settings.ts";
import type { Input } from "../text/input.ts";
import type { ChunkDecoder } from "./chunk_decoder.ts";
import { DocumentMachine } from "./document_machine.ts";
import { READ_CHECKS, type ReadOptions, type ReadSettings } from "./options.ts";
import { produceFrom } from "./outlet.ts";
import { type Machine, Pump } from "./pump.ts";
import { Transform } from "./transform.ts";
import { WholeText } from "./whole_text.ts";

/** A stream cannot know that a second root will come, so it does not wrap the first in an array. */
const TEXT_STREAM_DEFAULTS: ReadSettings = { ...TEXT_DEFAULTS, multiple: "lines" };

/** A stream of text never holds a whole value, and a schema that is not applied must not pass. */
export function refuseSchema({ schema }: Settings): void {
  if (schema !== undefined) {
    throw new TypeError("A stream of text takes no schema; use parseStream");
  }
}

/** Text in, valid JSON text out. */
export function repairMachine(
  settings: Settings,
  decoder: ChunkDecoder,
  output: (json: string) => void,
): Machine {
  return needsWholeText(settings)
    ? new WholeText(settings, decoder).before({ write: output, end() {} })
    : new DocumentMachine(settings, decoder, { text: output, repair: settings.onRepair });
}

/**
 * `repair` as a `TransformStream` from text or bytes to pieces of valid JSON text. The input may be
 * of any size, and how it is chunked makes no difference. Several roots stay on their own lines.
 *
 * @example
 * ```ts
 * import { RepairStream } from "jsonmend/stream";
 *
 * const repaired = new Response("{a: [1, 2,]}").body!.pipeThrough(new RepairStream());
 * for await (const piece of repaired) console.log(piece);
 * ```
 */
export class RepairStream extends Transform<Input, string> {
  /** Takes the options of `repair`. `maxBytes` bounds the longest token, not the input. */
  constructor(options?: Omit<RepairOptions, "schema" | "fallback"> & ReadOptions) {
    super();
    const settings = resolve(options, TEXT_STREAM_DEFAULTS, READ_CHECKS);
    refuseSchema(settings);
    produceFrom(
      this,
      (input) =>
        new Pump(
          input,
          settings,
          (queue, decoder) =>
            repairMachine(settings, decoder, (json) => json && queue.items.push(json)),
        ),
    );
  }
}
