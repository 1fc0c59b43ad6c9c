import { finishValue } from "../calls/finish.ts";
import type { ParseOptions } from "../calls/options.ts";
import { valueSettings } from "../calls/parse.ts";
import { resolve } from "../calls/settings.ts";
import type { StandardSchema } from "../calls/standard_schema.ts";
import { Report, type Result } from "../result.ts";
import { LLM_DEFAULTS, replyOf } from "./completion.ts";
import { TOOL_CHECKS, Toolbox, type ToolSettings } from "./toolbox.ts";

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
export interface ToolCall<Name extends string = string, T = unknown> {
  /** The provider's id for the call. Gemini, Ollama and most calls in text have none. */
  readonly id: string | undefined;
  /** The tool's name, as the model wrote it. It is empty for a call that fails before its name. */
  readonly name: Name;
  /** The arguments, or what is wrong with them. */
  readonly result: Result<T>;
  /** Where a call that was found in the reply's text stands there, with all its markup. */
  readonly span?: { readonly start: number; readonly end: number };
}

/**
 * The schema of each tool's arguments, by the tool's name.
 *
 * @example
 * ```ts
 * import type { ToolSchemas } from "jsonmend/llm";
 * import { shape } from "jsonmend/schema";
 *
 * const schemas = { forecast: shape({ city: "string" }) } satisfies ToolSchemas;
 * ```
 */
export type ToolSchemas = Readonly<Record<string, StandardSchema>>;

/**
 * A call whose value has the type of its tool's schema, once its `name` has been checked. A model
 * may name any other tool too.
 *
 * @example
 * ```ts
 * import type { ToolCallOf } from "jsonmend/llm";
 * import { shape } from "jsonmend/schema";
 *
 * const schemas = { forecast: shape({ city: "string" }) };
 * const cityOf = (call: ToolCallOf<typeof schemas>): string | undefined =>
 *   call.name === "forecast" && call.result.ok ? call.result.value.city : undefined;
 * ```
 */
export type ToolCallOf<S extends ToolSchemas> = string extends keyof S ? ToolCall
  :
    | {
      [Name in keyof S & string]: ToolCall<
        Name,
        S[Name] extends StandardSchema<infer T> ? T : never
      >;
    }[keyof S & string]
    // TypeScript cannot say "any other name", so that takes two members: one that adds nothing to a
    // known name's type, and one that keeps the value unknown until the name is checked.
    | ToolCall<string, never>
    | ToolCall<"", unknown>;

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
export interface ToolCallOptions<S extends ToolSchemas = ToolSchemas>
  extends Omit<ParseOptions, "fallback"> {
  /** The schema of each tool's arguments, by its name. Other tools get `schema`, if there is one. */
  readonly schemas?: S;
  /** Also finds the calls that a model wrote into its text, if the response has no others. */
  readonly inText?: boolean;
}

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
 * @throws {JsonError} If the response is a refusal, was filtered, failed, is unfinished, or is no response.
 */
export function parseToolCalls<S extends ToolSchemas = ToolSchemas>(
  response: string | object,
  options?: ToolCallOptions<S>,
): ToolCallOf<S>[] {
  const toolbox = new Toolbox(
    valueSettings(resolve<ToolSettings>(options, LLM_DEFAULTS, TOOL_CHECKS)),
  );
  return toolbox.callsIn(replyOf(response)).map(({ head, settings, read }) => ({
    ...head,
    result: Report.of((report) => finishValue(read(report), settings, report)),
  })) as ToolCallOf<S>[];
}
