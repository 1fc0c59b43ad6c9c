import type { NoInfer } from "../../no_infer.ts";
import type { Input } from "../../text/input.ts";
import type { Source } from "../intake.ts";
import { type StreamOptions, streamSettings } from "../options.ts";
import { Items, produceFrom, type Producer, wholeBatches } from "../outlet.ts";
import { Pump } from "../pump.ts";
import { Transform } from "../transform.ts";
import { recordMachine } from "./record_machine.ts";

function recordsOf<T>(source: unknown, options: object | undefined): Producer<T> {
  const settings = streamSettings(options);
  return new Pump(source, settings, (queue, decoder) => recordMachine(settings, queue, decoder));
}

/**
 * Reads records from a source of any size: each root, or each value at `path`.
 *
 * @example
 * ```ts
 * import { parseStream } from "jsonmend/stream";
 *
 * for await (const record of parseStream('{"id": 1}\n{"id": 2}\n')) console.log(record);
 * ```
 */
export function parseStream<T = unknown, F = never>(
  source: Source,
  options?: StreamOptions<T, F>,
): AsyncIterableIterator<NoInfer<T | F>> {
  return new Items(recordsOf(source, options));
}

/**
 * Like {@linkcode parseStream}, but gives the records of each chunk together, which is faster.
 *
 * @example
 * ```ts
 * import { parseBatches } from "jsonmend/stream";
 *
 * for await (const batch of parseBatches("[1, 2, 3]", { flatten: true })) console.log(batch);
 * ```
 */
export function parseBatches<T = unknown, F = never>(
  source: Source,
  options?: StreamOptions<T, F>,
): AsyncIterableIterator<NoInfer<T | F>[]> {
  return new Items(wholeBatches(recordsOf(source, options)));
}

/**
 * {@linkcode parseStream} as a `TransformStream` from text or bytes to records.
 *
 * @example
 * ```ts
 * import { ParseStream } from "jsonmend/stream";
 *
 * const records = new Response("1\n2\n").body!.pipeThrough(new ParseStream());
 * for await (const record of records) console.log(record);
 * ```
 */
export class ParseStream<T = unknown, F = never> extends Transform<Input, T | F> {
  /** Takes the options of {@linkcode parseStream}. */
  constructor(options?: StreamOptions<T, F>) {
    super();
    produceFrom(this, (input) => recordsOf(input, options));
  }
}
