/**
 * JSON of any size, as it arrives: records, repair, partial values and events.
 *
 * @example
 * ```ts
 * import { parseStream } from "jsonmend/stream";
 *
 * const response = new Response('{"items": [{"id": 1}, {"id": 2}]}');
 * for await (const item of parseStream(response, { path: "items.*" })) console.log(item);
 * ```
 *
 * @module
 */

export { createEventParser, type EventHandlers, type EventParser } from "./partial/events.ts";
export { FormatStream } from "./format_stream.ts";
export type { Source } from "./intake.ts";
export type { Progress, ReadOptions, StreamOptions } from "./options.ts";
export { parseBatches, ParseStream, parseStream } from "./records/parse_stream.ts";
export {
  createPartialParser,
  type DeepPartial,
  parsePartial,
  type PartialOptions,
  type PartialParser,
} from "./partial/partial.ts";
export { readJson } from "./read_json.ts";
export { RepairStream } from "./repair_stream.ts";
export {
  StringifyStream,
  stringifyStream,
  type StringifyStreamOptions,
} from "./stringify_stream.ts";
export type * from "../types.ts";
