/**
 * From a model's reply to a validated value or its tool calls, for the common providers and SDKs,
 * with none of them as a dependency.
 *
 * @example
 * ```ts
 * import { parseCompletion } from "jsonmend/llm";
 * import { shape } from "jsonmend/schema";
 *
 * parseCompletion("Here you go: {city: 'Lisbon'}", { schema: shape({ city: "string" }) });
 * ```
 *
 * @module
 */

export { parseCompletion, safeParseCompletion } from "./completion.ts";
export { retryPrompt } from "./retry_prompt.ts";
export { streamCompletion, type StreamCompletionOptions } from "./stream_completion.ts";
export {
  type LiveToolCall,
  type StreamToolCallOptions,
  streamToolCalls,
  type ToolCallEvent,
} from "./stream_tool_calls.ts";
export {
  parseToolCalls,
  type ToolCall,
  type ToolCallOf,
  type ToolCallOptions,
  type ToolSchemas,
} from "./tool_calls.ts";
export type { Progress, ReadOptions } from "../stream/options.ts";
export type { DeepPartial, PartialOptions } from "../stream/partial/partial.ts";
export type * from "../types.ts";
