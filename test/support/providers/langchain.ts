import { once } from "node:events";
import {
  AIMessage,
  AIMessageChunk,
  type AIMessageChunkFields,
  defaultToolCallParser,
} from "@langchain/core/messages";
import { IterableReadableStream } from "@langchain/core/utils/stream";
import { FAULT, piecesOf, THOUGHT } from "./provider.ts";
import type { Source, Turn } from "./source.ts";

const THINKING = { type: "reasoning", reasoning: THOUGHT };

/** As the OpenAI integration makes it: calls that do not parse go to a list of their own. */
function messageOf({ text = "", calls = [], reason }: Turn): AIMessage {
  const raw = calls.map(({ name, args }, index) => (
    { id: `call${index}`, type: "function" as const, function: { name, arguments: args } }
  ));
  const [tool_calls, invalid_tool_calls] = defaultToolCallParser(raw);
  return new AIMessage({
    content: text,
    tool_calls,
    invalid_tool_calls,
    // The class warns of raw calls where none has parsed.
    additional_kwargs: tool_calls.length > 0 ? { tool_calls: raw } : {},
    response_metadata: { finish_reason: reason },
  });
}

function chunksOf({ text, calls = [], reason, mishap }: Turn): AIMessageChunk[] {
  const fields: AIMessageChunkFields[] = [
    { content: [THINKING] },
    ...piecesOf(text).map((content) => ({ content })),
    ...calls.flatMap(({ name, args }, index) =>
      [{ id: `call${index}`, name, args: "" }, ...piecesOf(args).map((args) => ({ args }))].map((
        piece,
      ) => ({ tool_call_chunks: [{ index, ...piece }] }))
    ),
    ...mishap ? [] : [{ response_metadata: { finish_reason: reason } }],
  ];
  return fields.map((each) => new AIMessageChunk({ content: "", ...each }));
}

async function* generate(turn: Turn, signal: AbortSignal): AsyncGenerator<AIMessageChunk> {
  yield* chunksOf(turn);
  if (turn.mishap === "fault") throw new Error(FAULT);
  if (turn.mishap === "stall" && !signal.aborted) await once(signal, "abort");
  signal.throwIfAborted();
}

export const langChain: Source = {
  stops: { finished: ["stop", "tool_calls"], limit: ["length"], filter: ["content_filter"] },
  hasIds: true,
  sendsArgumentText: true,
  whole: (turn) => Promise.resolve(messageOf(turn)),
  stream: (turn, use, signal) =>
    use(IterableReadableStream.fromAsyncGenerator(generate(turn, signal))),
};

const stored = <T>(value: T): T => JSON.parse(JSON.stringify(value));

/** What a program keeps: the chunks joined, or messages that have been through JSON. */
export const langChainKept: Source = {
  ...langChain,
  whole: (turn) => Promise.resolve(chunksOf(turn).reduce((all, chunk) => all.concat(chunk))),
  stream: (turn, use, signal) =>
    use(async function* () {
      for await (const chunk of generate(turn, signal)) yield stored(chunk);
    }()),
};
