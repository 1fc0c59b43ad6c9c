import type { Repair } from "../repair/report.ts";

/**
 * Where a candidate stands: as the whole input, in a code fence, in an HTML `script`, in another
 * tag, on lines of its own, within a line of text, or escaped in a string within one.
 *
 * @example
 * ```ts
 * import { type CandidateSource, extractAll } from "jsonmend";
 *
 * const source: CandidateSource = extractAll('<answer>{"a": 1}</answer>')[0].source; // "tag"
 * ```
 */
export type CandidateSource = "whole" | "fence" | "script" | "tag" | "lines" | "inline" | "escaped";

/**
 * A piece of JSON that was found in text.
 *
 * @example
 * ```ts
 * import { type Candidate, parse } from "jsonmend";
 *
 * const isList = (candidate: Candidate) => Array.isArray(candidate.value);
 * parse('Given {"n": 2}, the names are ["a", "b"].', { extract: isList }); // ["a", "b"]
 * ```
 */
export interface Candidate<T = unknown> {
  /** Its value, after repair. */
  readonly value: T;
  /** Where it starts in the input. */
  readonly start: number;
  /** Where it ends. */
  readonly end: number;
  /** What it stands in. */
  readonly source: CandidateSource;
  /** From 0 to 1: how likely it is to be the payload that was meant. */
  readonly score: number;
  /** What it needed, with offsets into the input. */
  readonly repairs: readonly Repair[];
  /** Whether it ends inside a string or an open bracket. */
  readonly truncated: boolean;
}

export type ExtractMode =
  | boolean
  | "first"
  | "last"
  | "largest"
  | RegExp
  | ((candidate: Candidate) => boolean);
