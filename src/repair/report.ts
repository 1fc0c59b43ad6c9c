import type { Path } from "../path.ts";

/**
 * The kinds of fault that repair knows. docs/repair.md has an example of each.
 *
 * @example
 * ```ts
 * import { parse, type RepairKind } from "jsonmend";
 *
 * const only: RepairKind[] = ["comment", "trailing-comma"];
 * parse("[1, 2,] // JSONC", { repair: { only } });
 * ```
 */
export type RepairKind =
  | "comment"
  | "invisible-character"
  | "stray-backslash"
  | "ellipsis"
  | "code-fence"
  | "wrapper"
  | "template-braces"
  | "over-escaped"
  | "doubled-quotes"
  | "html-entities"
  | "unquoted-key"
  | "unquoted-value"
  | "quote-style"
  | "mismatched-quote"
  | "inner-quote"
  | "missing-quote"
  | "concatenation"
  | "control-character"
  | "escape-style"
  | "invalid-escape"
  | "missing-comma"
  | "trailing-comma"
  | "extra-comma"
  | "separator-style"
  | "missing-colon"
  | "missing-value"
  | "missing-bracket"
  | "extra-bracket"
  | "wrong-bracket"
  | "bracket-style"
  | "multiple-roots"
  | "number-style"
  | "non-finite-number"
  | "literal-style"
  | "regular-expression"
  | "placeholder"
  | "truncation"
  | "rule"
  | "surrounding-text"
  | "coercion";

/** How a refusal speaks of each kind. */
export const FAULT_NAMES: Readonly<Record<RepairKind, string>> = {
  "comment": "a comment",
  "invisible-character": "an invisible character",
  "stray-backslash": "a stray backslash",
  "ellipsis": "an ellipsis",
  "code-fence": "a code fence",
  "wrapper": "a wrapper around a value",
  "template-braces": "a doubled brace",
  "over-escaped": "an over-escaped string",
  "doubled-quotes": "doubled quotes",
  "html-entities": "a string in HTML entities",
  "unquoted-key": "a key without quotes",
  "unquoted-value": "a value without quotes",
  "quote-style": "another style of quote",
  "mismatched-quote": "a mismatched quote",
  "inner-quote": "a quote inside a string",
  "missing-quote": "a missing quote",
  "concatenation": "a string in pieces",
  "control-character": "a raw control character",
  "escape-style": "another language's escape",
  "invalid-escape": "an invalid escape",
  "missing-comma": "a missing comma",
  "trailing-comma": "a trailing comma",
  "extra-comma": "an extra comma",
  "separator-style": "another style of comma or colon",
  "missing-colon": "a missing colon",
  "missing-value": "a missing value",
  "missing-bracket": "a missing bracket",
  "extra-bracket": "an extra bracket",
  "wrong-bracket": "a wrong bracket",
  "bracket-style": "another style of bracket",
  "multiple-roots": "several root values",
  "number-style": "another style of number",
  "non-finite-number": "a number that is not finite",
  "literal-style": "another spelling of a literal",
  "regular-expression": "a regular expression",
  "placeholder": "a placeholder",
  "truncation": "input that is cut off",
  "rule": "a match of a rule",
  "surrounding-text": "text around the payload",
  "coercion": "a value of another type",
};

/**
 * One change to the input. A report lists them in text order, and they never overlap: replacing
 * each `removed` by its `inserted` gives the repaired text.
 *
 * @example
 * ```ts
 * import { diagnose, type Repair } from "jsonmend";
 *
 * const first: Repair = diagnose("[1,]").repairs[0];
 * // { kind: "trailing-comma", offset: 2, removed: ",", inserted: "", guess: false }
 * ```
 */
export interface Repair {
  /** The fault that was found. */
  readonly kind: RepairKind;
  /** Where the change starts, in UTF-16 units of the decoded input. */
  readonly offset: number;
  /** The input's text at that place. */
  readonly removed: string;
  /** What stands there instead. */
  readonly inserted: string;
  /** Whether another reading was possible. */
  readonly guess: boolean;
  /** For the kind `"rule"`: the name of the caller's rule. */
  readonly rule?: string;
  /** For the kind `"coercion"`, which changes a value and not text: its place. There is no `offset`. */
  readonly path?: Path;
}

export const NO_REPAIRS: readonly Repair[] = /* @__PURE__ */ Object.freeze([]);
