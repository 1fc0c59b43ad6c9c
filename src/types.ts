/** The public types that every entry speaks of, and so exports too. */

export type { Issue, JsonError, JsonErrorCode, JsonErrorDetails } from "./errors.ts";
export type { Candidate, CandidateSource } from "./extract/candidate.ts";
export type { FormatOptions } from "./calls/format.ts";
export type { ParseOptions, RepairOptions } from "./calls/options.ts";
export type { RootType } from "./guard/limits.ts";
export type { Result } from "./result.ts";
export type { StandardResult, StandardSchema } from "./calls/standard_schema.ts";
export type { Path, PathPattern } from "./path.ts";
export type { RepairPolicy } from "./repair/policy.ts";
export type { Repair, RepairKind } from "./repair/report.ts";
export type { Rule } from "./repair/rules.ts";
export type { Input } from "./text/input.ts";
export type { LayoutOptions, StringifyOptions } from "./write/options.ts";
