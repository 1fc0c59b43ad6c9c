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

export { type Issue, JsonError, type JsonErrorCode, type JsonErrorDetails } from "./src/errors.ts";
export type { Candidate, CandidateSource } from "./src/extract/candidate.ts";
export type { CacheOptions } from "./src/parse/cache.ts";
export { createParser, type Parser, type ParserOptions } from "./src/parse/create_parser.ts";
export { extractAll } from "./src/parse/extract_all.ts";
export { format, type FormatOptions, minify } from "./src/parse/format.ts";
export type { ParseOptions, RepairOptions, RootType } from "./src/parse/options.ts";
export { isValid, parse, safeParse } from "./src/parse/parse.ts";
export { diagnose, repair } from "./src/parse/repair.ts";
export type { Result } from "./src/parse/result.ts";
export type { StandardResult, StandardSchema } from "./src/parse/standard_schema.ts";
export type { Path, PathPattern } from "./src/path.ts";
export type { RepairPolicy } from "./src/repair/policy.ts";
export type { Repair, RepairKind } from "./src/repair/report.ts";
export type { Rule } from "./src/repair/rules.ts";
export { select } from "./src/stream/select.ts";
export type { Input } from "./src/text/input.ts";
export type { LayoutOptions, StringifyOptions } from "./src/write/options.ts";
export { canonicalize, safeStringify, stringify } from "./src/write/stringify.ts";
