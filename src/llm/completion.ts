import { readInput, readValue } from "../calls/document.ts";
import { fallBack, finishValue } from "../calls/finish.ts";
import type { ParseOptions } from "../calls/options.ts";
import { valueSettings } from "../calls/parse.ts";
import { DEFAULTS, resolve, type Settings } from "../calls/settings.ts";
import { JsonError } from "../errors.ts";
import type { NoInfer } from "../no_infer.ts";
import { Report, type Result } from "../result.ts";
import { invalidInput } from "../text/input.ts";
import { Arguments, noteCutOff } from "./arguments.ts";
import { absorb } from "./providers/mod.ts";
import { Reply } from "./reply.ts";

/** Half a tool call must not run, so here a reply that is cut off is an error. */
export const LLM_DEFAULTS: Settings = {
  ...DEFAULTS,
  extract: true,
  repair: true,
  tolerant: true,
  truncated: "error",
};

export function replyOf(response: unknown): Reply {
  const reply = new Reply();
  if (typeof response === "string") reply.addText(response);
  else if (!absorb(response, reply)) {
    throw invalidInput(response, "text, or a response of a known provider");
  }
  return reply;
}

/** The guarded value of the JSON in a reply's text or, if that has none, of its one tool call. */
export function readReply(reply: Reply, settings: Settings, report: Report): unknown {
  reply.checkAnswered();
  const { calls, cutOffCause } = reply;
  if (cutOffCause !== undefined) noteCutOff(cutOffCause, settings, report);
  if (calls.length === 0 && reply.text.trim() === "") {
    throw new JsonError("NO_JSON", "The reply is empty");
  }
  try {
    return readInput(readValue, reply.text, settings, report);
  } catch (error) {
    if (calls.length === 0 || !(error instanceof JsonError) || error.code !== "NO_JSON") {
      throw error;
    }
  }
  if (calls.length === 1) return new Arguments(settings, report).ofCall(calls[0]);
  throw new JsonError(
    "AMBIGUOUS",
    `The reply holds ${calls.length} tool calls; read them with parseToolCalls`,
  );
}

/** With `fallback: null`, a type that is given by hand needs no second one. */
export function parseCompletion<T = unknown>(
  response: string | object,
  options: ParseOptions<T, null> & { readonly fallback: null },
): NoInfer<T> | null;
/**
 * The JSON in a model's reply, found, repaired and validated. The reply is text, or a response of
 * a provider or an SDK.
 *
 * @example
 * ```ts
 * import { parseCompletion } from "jsonmend/llm";
 *
 * parseCompletion("Sure! Here it is: {city: 'Lisbon'}"); // { city: "Lisbon" }
 * ```
 *
 * @throws {JsonError} `NO_JSON` for a refusal or a filtered or empty reply, `TRUNCATED` for one that is cut off.
 */
export function parseCompletion<T = unknown, F = never>(
  response: string | object,
  options?: ParseOptions<T, F>,
): NoInfer<T | F>;
export function parseCompletion<T, F>(
  response: string | object,
  options?: ParseOptions<T, F>,
): T | F {
  const settings = valueSettings(resolve(options, LLM_DEFAULTS));
  try {
    return finishValue(readReply(replyOf(response), settings, new Report()), settings) as T;
  } catch (error) {
    return fallBack(error, settings) as F;
  }
}

/**
 * Like {@linkcode parseCompletion}, but returns the error and the report.
 *
 * @example
 * ```ts
 * import { safeParseCompletion } from "jsonmend/llm";
 *
 * const result = safeParseCompletion('{"city": "Lis');
 * if (!result.ok) console.log(result.error.code); // "TRUNCATED"
 * ```
 */
export function safeParseCompletion<T = unknown>(
  response: string | object | null | undefined,
  options?: ParseOptions<T, unknown>,
): Result<NoInfer<T>> {
  const settings = valueSettings(resolve(options, LLM_DEFAULTS));
  return Report.of((report) =>
    finishValue(readReply(replyOf(response), settings, report), settings, report) as T
  );
}
