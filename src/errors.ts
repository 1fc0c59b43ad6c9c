import type { Path } from "./path.ts";

/**
 * Why an input was refused.
 *
 * @example
 * ```ts
 * import { type JsonErrorCode, safeParse } from "jsonmend";
 *
 * const result = safeParse('{"a": ');
 * const code: JsonErrorCode | undefined = result.ok ? undefined : result.error.code; // "TRUNCATED"
 * ```
 */
export type JsonErrorCode =
  | "INVALID_INPUT"
  | "INVALID_ENCODING"
  | "INVALID_JSON"
  | "TRUNCATED"
  | "NO_JSON"
  | "AMBIGUOUS"
  | "TOO_LARGE"
  | "TOO_DEEP"
  | "LIMIT_EXCEEDED"
  | "FORBIDDEN_KEY"
  | "DUPLICATE_KEY"
  | "UNSAFE_NUMBER"
  | "SCHEMA_MISMATCH"
  | "UNSERIALIZABLE"
  | "UNSUPPORTED_MEDIA_TYPE"
  | "TIMEOUT"
  | "ABORTED"
  | "QUEUE_FULL"
  | "WORKER_FAILED"
  | "POOL_CLOSED";

/** An app may load both the CommonJS and the ES module copy, and `instanceof` must know both. */
const BRAND = Symbol.for("jsonmend.JsonError");
const BAD_REQUEST = 400;

/** The codes that an HTTP server should not answer with 400. */
const STATUS: Partial<Record<JsonErrorCode, number>> = {
  TIMEOUT: 408,
  TOO_LARGE: 413,
  UNSUPPORTED_MEDIA_TYPE: 415,
  SCHEMA_MISMATCH: 422,
  UNSERIALIZABLE: 500,
  WORKER_FAILED: 500,
  QUEUE_FULL: 503,
  POOL_CLOSED: 503,
};

/**
 * One way in which a value fails its schema.
 *
 * @example
 * ```ts
 * import type { Issue } from "jsonmend";
 *
 * const issue: Issue = { path: ["items", 0, "price"], message: "Expected a number" };
 * ```
 */
export interface Issue {
  /** Where the offending value is. */
  readonly path: Path;
  /** The schema's own words. */
  readonly message: string;
}

/**
 * What a {@linkcode JsonError} may say beyond its code and message.
 *
 * @example
 * ```ts
 * import { JsonError, type JsonErrorDetails } from "jsonmend";
 *
 * const details: JsonErrorDetails = { path: ["age"] };
 * new JsonError("SCHEMA_MISMATCH", "Too young", details);
 * ```
 */
export interface JsonErrorDetails {
  /** UTF-16 units from the start of the decoded input. */
  readonly offset?: number;
  /** The line, counted from 1. */
  readonly line?: number;
  /** The column in UTF-16 units, counted from 1. */
  readonly column?: number;
  /** The text around the place, and a caret under it. */
  readonly snippet?: string;
  /** The keys and indexes that lead to the place. */
  readonly path?: Path;
  /** Everything that the schema objects to. */
  readonly issues?: readonly Issue[];
  /** The error behind this one. */
  readonly cause?: unknown;
}

/**
 * The one error for everything that is wrong with an input.
 *
 * @example
 * ```ts
 * import { JsonError, parse } from "jsonmend";
 *
 * try {
 *   parse('{"a": 1,}');
 * } catch (error) {
 *   if (error instanceof JsonError) console.log(error.code, error.line, error.column);
 * }
 * ```
 */
export class JsonError extends Error {
  /** Always `"JsonError"`. */
  override readonly name = "JsonError";
  /** The cause, for programs. */
  readonly code: JsonErrorCode;
  /** The HTTP status that answers this error. */
  readonly status: number;
  /** UTF-16 units from the start of the decoded input. */
  declare readonly offset?: number;
  /** The line, counted from 1. */
  declare readonly line?: number;
  /** The column in UTF-16 units, counted from 1. */
  declare readonly column?: number;
  /** The text around the place, and a caret under it. Safe to print on a terminal. */
  declare readonly snippet?: string;
  /** The keys and indexes that lead to the place. */
  declare readonly path?: Path;
  /** Everything that the schema objects to. */
  declare readonly issues?: readonly Issue[];
  /** The error behind this one. */
  declare cause?: unknown;

  /** Makes an error. The message is used as given. */
  constructor(code: JsonErrorCode, message: string, details: JsonErrorDetails = {}) {
    const { cause } = details;
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    this.status = STATUS[code] ?? BAD_REQUEST;
    const own = this as Record<string, unknown>;
    // JavaScriptCore gives every error a `line` and `column` of its own: those of the source code.
    if ("line" in own) {
      delete own.line;
      delete own.column;
    }
    for (const key in details) {
      const value = details[key as keyof JsonErrorDetails];
      if (value !== undefined && key !== "cause") own[key] = value;
    }
  }

  /** `status`, under the name that Fastify and Koa use. */
  get statusCode(): number {
    return this.status;
  }

  set statusCode(status: number) {
    (this as { status: number }).status = status;
  }

  static {
    Object.defineProperty(this.prototype, BRAND, { value: true });
    Object.defineProperty(this, Symbol.hasInstance, {
      value(this: typeof JsonError, value: unknown): boolean {
        return this === JsonError
          ? BRAND in Object(value)
          : Function[Symbol.hasInstance].call(this, value);
      },
    });
  }
}
