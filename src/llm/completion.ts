import { finishValue, readInput, readValue } from "../calls/document.ts";
import type { ParseOptions } from "../calls/options.ts";
import { fallBack, valueSettings } from "../calls/parse.ts";
import { DEFAULTS, PARSE_CHECKS, resolve, type Settings, withSchema } from "../calls/settings.ts";
import { isStandardSchema, type StandardSchema } from "../calls/standard_schema.ts";
import { JsonError } from "../errors.ts";
import { isRecord, satisfies } from "../option_checks.ts";
import { Report, type Result } from "../result.ts";
import { invalidInput } from "../text/input.ts";
import { absorb } from "./providers.ts";
import { Reply, type ReplyCall } from "./reply.ts";

/** Half a tool call must not run, so here a reply that is cut off is an error. */
export const LLM_DEFAULTS: Settings = {
  ...DEFAULTS,
  extract: true,
  repair: true,
  tolerant: true,
  truncated: "error",
};

function replyOf(response: unknown): Reply {
  const reply = new Reply();
  if (typeof response === "string") reply.addText(response);
  else if (!absorb(response, reply)) {
    throw invalidInput(response, "text, or a response of OpenAI, Anthropic or Gemini");
  }
  return reply;
}

function noteTokenLimit(settings: Settings, report: Report): void {
  if (settings.truncated === "error") {
    throw new JsonError("TRUNCATED", "The reply was cut off at the token limit");
  }
  report.truncated = true;
}

function readCall(call: ReplyCall, isCutOff: boolean, settings: Settings, report: Report): unknown {
  if (isCutOff) noteTokenLimit(settings, report);
  return readInput(readValue, call.text.trim() === "" ? "{}" : call.text, settings, report);
}

/** The guarded value of the JSON in a reply's text or, if that has none, of its one tool call. */
export function readReply(reply: Reply, settings: Settings, report: Report): unknown {
  reply.checkAnswered();
  if (reply.hitTokenLimit) noteTokenLimit(settings, report);
  const calls = [...reply.calls.values()];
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
  if (calls.length === 1) return readCall(calls[0], false, settings, report);
  throw new JsonError(
    "AMBIGUOUS",
    `The reply holds ${calls.length} tool calls; read them with parseToolCalls`,
  );
}

/**
 * The JSON in a model's reply, found, repaired and validated. The reply is text, or a response of
 * OpenAI (Chat Completions or Responses), Anthropic or Gemini.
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
): NoInfer<T | F> {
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

/**
 * A model's request to run a tool.
 *
 * @example
 * ```ts
 * import type { ToolCall } from "jsonmend/llm";
 *
 * const canRun = (call: ToolCall) => call.result.ok && !call.result.truncated;
 * ```
 */
export interface ToolCall {
  /** The provider's id for the call. Gemini may give none. */
  readonly id: string | undefined;
  /** The tool's name, as the model wrote it. */
  readonly name: string;
  /** The arguments, or what is wrong with them. */
  readonly result: Result<unknown>;
}

/**
 * The options of {@linkcode parseToolCalls}.
 *
 * @example
 * ```ts
 * import type { ToolCallOptions } from "jsonmend/llm";
 * import { shape } from "jsonmend/schema";
 *
 * const options: ToolCallOptions = { schemas: { forecast: shape({ city: "string" }) } };
 * ```
 */
export interface ToolCallOptions extends Omit<ParseOptions, "fallback"> {
  /** The schema of each tool's arguments, by its name. Other tools get `schema`, if there is one. */
  readonly schemas?: Readonly<Record<string, StandardSchema>>;
}

const TOOL_CHECKS = {
  ...PARSE_CHECKS,
  schemas: satisfies(
    "an object of Standard Schemas",
    (schemas) => isRecord(schemas) && Object.values(schemas).every(isStandardSchema),
  ),
};

/**
 * The tool calls in a response, each with its own result. Empty arguments are `{}`.
 *
 * @example
 * ```ts
 * import { parseToolCalls } from "jsonmend/llm";
 *
 * const response = { content: [{ type: "tool_use", id: "1", name: "forecast", input: { days: 2 } }] };
 * for (const { name, result } of parseToolCalls(response)) if (result.ok) console.log(name, result.value);
 * ```
 *
 * @throws {JsonError} If the response is a refusal, was filtered, or is no response.
 */
export function parseToolCalls(response: string | object, options?: ToolCallOptions): ToolCall[] {
  const common = valueSettings(resolve(options, LLM_DEFAULTS, TOOL_CHECKS));
  const { schemas = {} } = options ?? {};
  const reply = replyOf(response);
  const calls = [...reply.calls.values()];
  reply.checkAnswered();
  if (calls.length === 0 && reply.hitTokenLimit) noteTokenLimit(common, new Report());
  return calls.map((call, index) => {
    const settings = Object.hasOwn(schemas, call.name)
      ? withSchema(common, schemas[call.name])
      : common;
    const isCutOff = reply.hitTokenLimit && index === calls.length - 1;
    const result = Report.of((report) =>
      finishValue(readCall(call, isCutOff, settings, report), settings, report)
    );
    return { id: call.id, name: call.name, result };
  });
}
