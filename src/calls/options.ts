import type { Candidate } from "../extract/candidate.ts";
import type { RootType } from "../guard/limits.ts";
import type { NoInfer } from "../no_infer.ts";
import type { RepairPolicy } from "../repair/policy.ts";
import type { Repair } from "../repair/report.ts";
import type { Rule } from "../repair/rules.ts";
import type { StandardSchema } from "./standard_schema.ts";

/**
 * The options of the calls that return text. A guard or a schema can refuse text, but never rewrites
 * it. `F` is the type of the fallback.
 *
 * @example
 * ```ts
 * import { repair, type RepairOptions } from "jsonmend";
 *
 * const options: RepairOptions = { truncated: "drop" };
 * repair('["one", "tw', options); // '["one"]'
 * ```
 */
export interface RepairOptions<F = unknown> {
  /** `true` makes any repair, `"safe"` those that need no guess, a policy those that it allows. */
  readonly repair?: boolean | "safe" | RepairPolicy;
  /**
   * Finds the JSON in other text: `true` for the one payload meant, or the first, last or largest,
   * or the first that a predicate or pattern accepts. Turns `repair` on unless that is `false`.
   */
  readonly extract?:
    | boolean
    | "first"
    | "last"
    | "largest"
    | RegExp
    | ((candidate: Candidate) => boolean);
  /** What repair does with input that is cut off. Default: `"keep"`. */
  readonly truncated?: "keep" | "drop" | "error";
  /** What repair does with several roots. Default: `"array"`. */
  readonly multiple?: "array" | "lines" | "error";
  /** Your own rewrites, tried in order on invalid input before repair. */
  readonly rules?: readonly Rule[];
  /** Called for each repair, in text order. */
  readonly onRepair?: (repair: Repair) => void;
  /** The encoding of bytes, by any label that `TextDecoder` knows, or UTF-32. Default: detected. */
  readonly encoding?: string;
  /** The largest input, in UTF-8 bytes. Default: 128 MiB. */
  readonly maxBytes?: number;
  /** The deepest nesting of arrays and objects. Default: 512. */
  readonly maxDepth?: number;
  /** The longest string or key, in UTF-16 units. */
  readonly maxStringLength?: number;
  /** The longest number, in characters as written. */
  readonly maxNumberLength?: number;
  /** The most items in any one array. */
  readonly maxItems?: number;
  /** The most keys in any one object. */
  readonly maxKeys?: number;
  /** The types that the root may have. */
  readonly roots?: readonly RootType[];
  /** Refuses a text whose value does not fit. */
  readonly schema?: StandardSchema;
  /** Unless `"keep"`, the default for text, `__proto__` and `constructor.prototype` are refused. */
  readonly unsafeKeys?: "error" | "remove" | "keep";
  /** More keys to refuse. */
  readonly forbiddenKeys?: readonly string[];
  /** `"error"` refuses a repeated key. The other choices change only values. */
  readonly duplicateKeys?: "last" | "first" | "array" | "error";
  /** `"error"` refuses an integer that a number cannot hold. The other choices change only values. */
  readonly bigIntegers?: "number" | "bigint" | "string" | "error";
  /** What is returned in place of throwing a `JsonError`. */
  readonly fallback?: F;
}

/**
 * The options of {@linkcode parse}. `T` is the schema's output, and `F` the type of the fallback.
 *
 * @example
 * ```ts
 * import { parse, type ParseOptions } from "jsonmend";
 *
 * const options: ParseOptions = { repair: "safe", maxBytes: 4096, duplicateKeys: "error" };
 * parse("{ port: 8080, }", options);
 * ```
 */
export interface ParseOptions<T = unknown, F = never> extends RepairOptions<F | NoInfer<T>> {
  /** Validates the value, and gives it its type. */
  readonly schema?: StandardSchema<T>;
  /** What to do with `__proto__` and `constructor.prototype`. Default: `"error"`. */
  readonly unsafeKeys?: "error" | "remove" | "keep";
  /** More keys to refuse, or to remove if `unsafeKeys` is `"remove"`. */
  readonly forbiddenKeys?: readonly string[];
  /** Which value a repeated key gets. Default: `"last"`. */
  readonly duplicateKeys?: "last" | "first" | "array" | "error";
  /** What an integer that a number cannot hold exactly becomes. Default: `"number"`. */
  readonly bigIntegers?: "number" | "bigint" | "string" | "error";
  /** Turns ISO 8601 strings into `Date`s. */
  readonly dates?: boolean;
  /** As in `JSON.parse`. It runs after the guards and before the schema. */
  reviver?(this: unknown, key: string, value: unknown): unknown;
}

/**
 * A fallback whose type is known. Options that merely could hold one change no result's type.
 * @ignore
 */
export type Known<F> = unknown extends F ? never : F;

/**
 * Text, or such a fallback.
 * @ignore
 */
export type TextOr<F> = string | Exclude<Known<F>, undefined>;

/**
 * Options that were declared for any type of value, as `RepairOptions` are. They fit a type given by hand.
 * @ignore
 */
export type SharedOptions = Omit<ParseOptions, "schema" | "fallback">;
