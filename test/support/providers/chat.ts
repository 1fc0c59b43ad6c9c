import OpenAI from "openai";
import {
  API_KEY,
  FAULT,
  piecesOf,
  type Provider,
  REFUSAL,
  type Script,
  THOUGHT,
} from "./provider.ts";

type Choice = OpenAI.ChatCompletionChunk.Choice;

const HEAD = { id: "chat", created: 0, model: "test" };
const REQUEST = { model: "test", messages: [] };

export const openAi = (baseURL: string): OpenAI =>
  new OpenAI({ baseURL, apiKey: API_KEY, maxRetries: 0 });

function reasonOf({ stop, calls }: Script): OpenAI.ChatCompletion.Choice["finish_reason"] {
  if (stop === "limit") return "length";
  return stop === "filter" ? "content_filter" : calls ? "tool_calls" : "stop";
}

function chunk(delta: Choice["delta"], finish_reason: Choice["finish_reason"] = null): object {
  const choices = [{ index: 0, delta, finish_reason }];
  return { ...HEAD, object: "chat.completion.chunk", choices } satisfies OpenAI.ChatCompletionChunk;
}

export const chat: Provider = {
  whole: (script) => ({
    ...HEAD,
    object: "chat.completion",
    choices: [{
      index: 0,
      logprobs: null,
      finish_reason: reasonOf(script),
      message: {
        role: "assistant",
        content: script.text ?? null,
        refusal: script.stop === "refusal" ? REFUSAL : null,
        tool_calls: script.calls?.map(({ name, args }, index) => (
          { id: `call${index}`, type: "function", function: { name, arguments: args } }
        )),
        // Compatible servers add this.
        ...{ reasoning_content: THOUGHT },
      },
    }],
  } satisfies OpenAI.ChatCompletion),
  events: (script) => [
    chunk({ role: "assistant", ...{ reasoning_content: THOUGHT } }),
    ...piecesOf(script.text).map((content) => chunk({ content })),
    ...piecesOf(script.stop === "refusal" ? REFUSAL : "").map((refusal) => chunk({ refusal })),
    ...(script.calls ?? []).flatMap(({ name, args }, index) => [
      chunk({ tool_calls: [{ index, id: `call${index}`, type: "function", function: { name } }] }),
      ...piecesOf(args).map((piece) =>
        chunk({ tool_calls: [{ index, function: { arguments: piece } }] })
      ),
    ]),
    chunk({}, reasonOf(script)),
  ],
  errorEvent: { error: { message: FAULT, type: "server_error" } },
  stops: ["limit", "filter", "refusal"],
  sendsArgumentText: true,
  ask: (url) => openAi(url).chat.completions.create(REQUEST),
  askForStream: (url) => openAi(url).chat.completions.create({ ...REQUEST, stream: true }),
  askForHelper: (url) => openAi(url).chat.completions.stream(REQUEST),
};
