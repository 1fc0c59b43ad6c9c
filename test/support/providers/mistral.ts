import process from "node:process";
import { Mistral } from "@mistralai/mistralai";
import { API_KEY, piecesOf, THOUGHT } from "./provider.ts";
import { asServerEvents, chatChunk, type Turn, type Wire } from "./source.ts";

const HEAD = { id: "chat", created: 0, model: "test" };
const REQUEST = { model: "test", messages: [] };
const THINKING = { type: "thinking", thinking: [{ type: "text", text: THOUGHT }] };

// The SDK has no option for this.
process.env.MISTRAL_SDK_TELEMETRY = "false";

const client = (serverURL: string): Mistral =>
  new Mistral({ serverURL, apiKey: API_KEY, retryConfig: { strategy: "none" } });

/** With no index, for which the SDK writes 0. */
const callsOf = ({ calls = [] }: Turn) =>
  calls.map(({ name, args }, index) => ({
    id: `call${index}`,
    function: { name, arguments: args },
  }));

export const mistral: Wire = {
  stops: { finished: ["stop", "tool_calls"], limit: ["length", "model_length"], failed: ["error"] },
  hasIds: true,
  sendsArgumentText: true,
  whole: (turn) => ({
    ...HEAD,
    object: "chat.completion",
    usage: { prompt_tokens: 1, completion_tokens: 1, total_tokens: 2 },
    choices: [{
      index: 0,
      finish_reason: turn.reason,
      message: {
        role: "assistant",
        content: [THINKING, { type: "text", text: turn.text ?? "" }],
        tool_calls: callsOf(turn),
      },
    }],
  }),
  events: (turn) => [
    chatChunk({ role: "assistant", content: [THINKING] }),
    ...piecesOf(turn.text).map((content) => chatChunk({ content })),
    chatChunk({ content: "", tool_calls: callsOf(turn) }),
  ],
  stopEvents: ({ reason }) => [chatChunk({ content: "" }, reason)],
  // It has no error event, only this stop.
  errorEvent: chatChunk({ content: "" }, "error"),
  faultText: "error",
  encode: asServerEvents,
  ask: (url) => client(url).chat.complete(REQUEST),
  askForStream: (url, signal) => client(url).chat.stream(REQUEST, { signal }),
};
