/** Errors as RFC 9457 problem details, which by default repeat nothing of the body but its keys. */

import { JsonError, type JsonErrorCode } from "../errors.ts";
import type { ProblemOptions } from "./options.ts";

export const PROBLEM_TYPE = "application/problem+json";

const SERVER_ERROR = 500;
const MOST_ISSUES = 100;
const TITLES: Readonly<Record<number, string>> = {
  400: "Bad Request",
  408: "Request Timeout",
  413: "Content Too Large",
  415: "Unsupported Media Type",
  422: "Unprocessable Content",
  500: "Internal Server Error",
  503: "Service Unavailable",
};

/** The messages of the other codes quote no input, and are sent as they are. */
const DETAILS: Partial<Record<JsonErrorCode, string>> = {
  INVALID_JSON: "The body is not valid JSON",
  INVALID_ENCODING: "The body's bytes are not in the encoding that it declares, or in UTF-8",
  TRUNCATED: "The body is cut off",
  NO_JSON: "The body holds no JSON",
  AMBIGUOUS: "The body holds more than one JSON value",
  TOO_DEEP: "The body is nested too deeply",
  LIMIT_EXCEEDED: "The body exceeds a limit",
  FORBIDDEN_KEY: "The body holds a forbidden key",
  DUPLICATE_KEY: "The body repeats a key",
  UNSAFE_NUMBER: "The body holds an integer that is too large",
  SCHEMA_MISMATCH: "The body does not fit the schema",
  QUEUE_FULL: "The server is too busy",
  POOL_CLOSED: "The server is shutting down",
};

/** How valibot, arktype, JSON Schema and coercion quote the value that they refuse. */
const QUOTED_VALUE =
  /(?:,? but received |: Received | \(was |: it could be read as ).*$|^-?\d[\d.e+-]*(?= is )/s;

export interface Problem {
  readonly status: number;
  readonly text: string;
}

/** What any answer to an error should carry: `Accept-Encoding`, if a coding was refused. */
export function headersFor(error: unknown): Readonly<Record<string, string>> {
  return (error instanceof JsonError && (error as { headers?: Record<string, string> }).headers) ||
    {};
}

export function problemOf(error: unknown, { verbose }: ProblemOptions): Problem {
  const status = error instanceof JsonError ? error.status : SERVER_ERROR;
  const common = { type: "about:blank", title: TITLES[status], status };
  if (!(error instanceof JsonError)) return { status, text: JSON.stringify(common) };
  const { code, message, line, column } = error;
  const issues = error.issues?.slice(0, MOST_ISSUES).map(({ path, message }) => ({
    path,
    message: verbose
      ? message
      : message.replace(QUOTED_VALUE, (_, at) => at === 0 ? "The value" : ""),
  }));
  const detail = verbose ? message : status === SERVER_ERROR ? undefined : DETAILS[code] ?? message;
  return {
    status,
    text: JSON.stringify({
      ...common,
      detail,
      code,
      line,
      column,
      issues,
      snippet: verbose ? error.snippet : undefined,
    }),
  };
}

/**
 * The response for an error, as RFC 9457 problem details. Anything but a `JsonError` is a bare 500.
 *
 * @example
 * ```ts
 * import { parseRequest, problemResponse } from "jsonmend/http";
 *
 * const request = new Request("http://localhost/", { method: "POST", body: "plain text" });
 * const response = await parseRequest(request).then(Response.json, problemResponse); // 415
 * ```
 */
export function problemResponse(error: unknown, options: ProblemOptions = {}): Response {
  const { status, text } = problemOf(error, options);
  return new Response(text, {
    status,
    headers: { ...headersFor(error), "content-type": PROBLEM_TYPE },
  });
}
