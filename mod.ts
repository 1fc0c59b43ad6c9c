/**
 * Safe parsing and honest repair for JSON that cannot be trusted.
 *
 * @example
 * ```ts
 * import { safeParse } from "jsonmend";
 *
 * const result = safeParse("{name: 'Ada', tags: ['x',]}", { repair: true });
 * if (result.ok) console.log(result.value, result.repairs);
 * ```
 *
 * @module
 */

export { JsonError } from "./src/errors.ts";
export type { CacheOptions } from "./src/calls/cache.ts";
export { createParser, type Parser, type ParserOptions } from "./src/calls/create_parser.ts";
export { extractAll } from "./src/calls/extract_all.ts";
export { format, minify } from "./src/calls/format.ts";
export { isValid, parse, safeParse } from "./src/calls/parse.ts";
export { diagnose, repair } from "./src/calls/repair.ts";
export { select } from "./src/stream/records/select.ts";
export type * from "./src/types.ts";
export { canonicalize, safeStringify, stringify } from "./src/write/stringify.ts";
