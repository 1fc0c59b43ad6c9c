import { OpenRouter } from "@openrouter/sdk";
import { API_KEY, FAULT, piecesOf, THOUGHT } from "./provider.ts";
import { asServerEvents, chatChunk, type Wire } from "./source.ts";

const HEAD = { id: "chat", provider: "Test", model: "test", created: 0 };
const REQUEST = { model: "test", messages: [] };
const USAGE = { prompt_tokens: 1, completion_tokens: 1, total_tokens: 2 };

const client = (serverURL: string): OpenRouter =>
  new OpenRouter({ serverURL, apiKey: API_KEY, retryConfig: { strategy: "none" } });

export const openRouter: Wire = {
  stops: {
    finished: ["stop", "tool_calls"],
    limit: ["length"],
    filter: ["content_filter"],
    // The last two are DeepSeek's.
    failed: ["error", "insufficient_system_resource", "aborted"],
  },
  hasIds: true,
  sendsArgumentText: true,
  whole: ({ text = null, calls, reason }) => ({
    ...HEAD,
    object: "chat.completion",
    system_fingerprint: null,
    choices: [{
      index: 0,
      finish_reason: reason,
      message: {
        role: "assistant",
        content: text,
        reasoning: THOUGHT,
        tool_calls: calls?.map(({ name, args }, index) => (
          { id: `call${index}`, type: "function", function: { name, arguments: args } }
        )),
      },
    }],
  }),
  events: ({ text, calls = [] }) => [
    chatChunk({ role: "assistant", content: "", reasoning: THOUGHT }),
    ...piecesOf(text).map((content) => chatChunk({ content })),
    ...calls.flatMap(({ name, args }, index) => [
      chatChunk({
        tool_calls: [{ index, id: `call${index}`, type: "function", function: { name } }],
      }),
      ...piecesOf(args).map((piece) =>
        chatChunk({ tool_calls: [{ index, function: { arguments: piece } }] })
      ),
    ]),
  ],
  stopEvents: (
    { reason },
  ) => [chatChunk({}, reason), { ...chatChunk({ content: "" }), usage: USAGE }],
  errorEvent: { ...chatChunk({ content: "" }, "error"), error: { code: 502, message: FAULT } },
  encode(events) {
    const { type, body } = asServerEvents(events);
    return { type, body: `: OPENROUTER PROCESSING\n\n${body}` };
  },
  ask: (url) => client(url).chat.send({ chatRequest: REQUEST }),
  askForStream: (url, signal) =>
    client(url).chat.send({ chatRequest: { ...REQUEST, stream: true } }, { signal }),
};
