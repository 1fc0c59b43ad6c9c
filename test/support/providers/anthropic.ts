import Anthropic from "@anthropic-ai/sdk";
import {
  API_KEY,
  FAULT,
  piecesOf,
  type Provider,
  REFUSAL,
  type Script,
  THOUGHT,
} from "./provider.ts";

type Event = Anthropic.RawMessageStreamEvent;

const REQUEST = { model: "test", max_tokens: 100, messages: [] };
const USAGE: Anthropic.Usage = {
  input_tokens: 1,
  output_tokens: 1,
  cache_creation: null,
  cache_creation_input_tokens: null,
  cache_read_input_tokens: null,
  inference_geo: null,
  output_tokens_details: null,
  server_tool_use: null,
  service_tier: null,
  speed: null,
};
const THINKING = { type: "thinking", thinking: THOUGHT, signature: "" } as const;

const client = (baseURL: string): Anthropic =>
  new Anthropic({ baseURL, apiKey: API_KEY, authToken: null, maxRetries: 0 });

function stopOf({ stop, calls }: Script): Anthropic.RawMessageDeltaEvent.Delta {
  const isRefusal = stop === "refusal";
  return {
    stop_reason: isRefusal ? "refusal" : stop ? "max_tokens" : calls ? "tool_use" : "end_turn",
    stop_details: isRefusal ? { type: "refusal", category: null, explanation: REFUSAL } : null,
    stop_sequence: null,
    container: null,
  };
}

function toolUse(index: number, name: string, input: unknown): Anthropic.ToolUseBlock {
  return { type: "tool_use", id: `call${index}`, name, input, caller: { type: "direct" } };
}

function whole(script: Script): Anthropic.Message {
  const { text = "", calls = [] } = script;
  return {
    id: "message",
    type: "message",
    role: "assistant",
    model: "test",
    content: [
      THINKING,
      { type: "text", text, citations: null },
      ...calls.map(({ name, args }, index) => toolUse(index, name, JSON.parse(args || "{}"))),
    ],
    ...stopOf(script),
    diagnostics: null,
    usage: USAGE,
  };
}

function block(
  index: number,
  content_block: Anthropic.ContentBlock,
  deltas: Anthropic.RawContentBlockDelta[],
): Event[] {
  return [
    { type: "content_block_start", index, content_block },
    ...deltas.map((delta): Event => ({ type: "content_block_delta", index, delta })),
    { type: "content_block_stop", index },
  ];
}

export const anthropic: Provider = {
  whole,
  events: (script) =>
    [
      { type: "message_start", message: { ...whole({}), content: [], stop_reason: null } },
      ...block(0, THINKING, [{ type: "thinking_delta", thinking: THOUGHT }]),
      ...block(
        1,
        { type: "text", text: "", citations: null },
        piecesOf(script.text).map((text) => ({ type: "text_delta", text })),
      ),
      ...(script.calls ?? []).flatMap(({ name, args }, index) =>
        block(
          index + 2,
          toolUse(index, name, {}),
          piecesOf(args).map((partial_json) => ({ type: "input_json_delta", partial_json })),
        )
      ),
      { type: "message_delta", delta: stopOf(script), usage: USAGE },
      { type: "message_stop" },
    ] satisfies Event[],
  errorEvent: {
    type: "error",
    error: { type: "overloaded_error", message: FAULT },
    request_id: null,
  } satisfies Anthropic.ErrorResponse,
  stops: ["limit", "refusal"],
  sendsArgumentText: false,
  ask: (url) => client(url).messages.create(REQUEST),
  askForStream: (url) => client(url).messages.create({ ...REQUEST, stream: true }),
  askForHelper: (url) => client(url).messages.stream(REQUEST),
};
