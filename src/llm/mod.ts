/**
 * From a model's reply to a validated value, for OpenAI, Anthropic and Gemini, with none of their
 * SDKs as a dependency.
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

export {
  parseCompletion,
  parseToolCalls,
  safeParseCompletion,
  type ToolCall,
  type ToolCallOptions,
} from "./completion.ts";
export { retryPrompt } from "./retry_prompt.ts";
export { streamCompletion, type StreamCompletionOptions } from "./stream_completion.ts";
export type { Progress, ReadOptions } from "../stream/options.ts";
export type { DeepPartial, PartialOptions } from "../stream/partial/partial.ts";
export type * from "../types.ts";
