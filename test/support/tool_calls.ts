import { type StreamToolCallOptions, streamToolCalls, type ToolCall } from "jsonmend/llm";
import { collect } from "./streams.ts";

/** The calls of a stream that are done, as `parseToolCalls` would give them. */
export async function doneCalls(
  stream: object,
  options?: StreamToolCallOptions,
): Promise<ToolCall[]> {
  const events = await collect(streamToolCalls(stream, options));
  return events.filter((event) => event.done).map(({ done: _, ...call }) => call);
}
