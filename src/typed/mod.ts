/**
 * Dates, bigints, maps, sets, errors, references and your own classes as JSON, in superjson's wire
 * format.
 *
 * @example
 * ```ts
 * import { parse, stringify } from "jsonmend/typed";
 *
 * const text = stringify({ at: new Date(0), ids: new Set([1n, 2n]) });
 * parse(text); // { at: Date, ids: Set { 1n, 2n } }
 * ```
 *
 * @module
 */

export {
  type Codec,
  type CodecOptions,
  createCodec,
  deserialize,
  parse,
  serialize,
  stringify,
} from "./codec.ts";
export type { TypedDocument } from "./format.ts";
export type { TypedParseOptions } from "./options.ts";
export type { ClassType, CustomType } from "./registry.ts";
export type * from "../types.ts";
