import { type ChatResponse, type GenerateResponse, type Message, Ollama } from "ollama";
import { FAULT, piecesOf, THOUGHT } from "./provider.ts";
import { asLines, parsed, type Turn, type Wire } from "./source.ts";

const HEAD = { model: "test", created_at: new Date(0) };
const CHAT = { model: "test", messages: [] };
const GENERATE = { model: "test", prompt: "?" };

const client = (host: string): Ollama => new Ollama({ host });

function chatLine(message: Partial<Message>, done_reason?: string): Partial<ChatResponse> {
  const done = done_reason !== undefined;
  return { ...HEAD, message: { role: "assistant", content: "", ...message }, done, done_reason };
}

function generateLine(response: string, done_reason?: string): Partial<GenerateResponse> {
  return { ...HEAD, response, thinking: THOUGHT, done: done_reason !== undefined, done_reason };
}

const callsOf = ({ calls = [] }: Turn) =>
  calls.map(({ name, args }) => ({ function: { name, arguments: parsed(args) } }));

/** Its requests take no signal. */
function abortedBy<T extends { abort(): void }>(signal: AbortSignal, stream: T): T {
  signal.addEventListener("abort", () => stream.abort());
  return stream;
}

export const ollamaChat: Wire = {
  stops: { finished: ["stop"], limit: ["length"], failed: ["load", "unload"] },
  hasIds: false,
  sendsArgumentText: false,
  whole: (turn) =>
    chatLine(
      { content: turn.text ?? "", thinking: THOUGHT, tool_calls: callsOf(turn) },
      turn.reason,
    ),
  events: (turn) => [
    chatLine({ thinking: THOUGHT }),
    ...piecesOf(turn.text).map((content) => chatLine({ content })),
    ...callsOf(turn).map((call) => chatLine({ tool_calls: [call] })),
  ],
  stopEvents: ({ reason }) => [chatLine({}, reason)],
  errorEvent: { error: FAULT },
  encode: asLines("application/x-ndjson"),
  ask: (url) => client(url).chat(CHAT),
  askForStream: async (url, signal) =>
    abortedBy(signal, await client(url).chat({ ...CHAT, stream: true })),
};

export const ollamaGenerate: Wire = {
  ...ollamaChat,
  lacksCalls: true,
  whole: ({ text = "", reason }) => generateLine(text, reason),
  events: ({ text }) => piecesOf(text).map((piece) => generateLine(piece)),
  stopEvents: ({ reason }) => [generateLine("", reason)],
  ask: (url) => client(url).generate(GENERATE),
  askForStream: async (url, signal) =>
    abortedBy(signal, await client(url).generate({ ...GENERATE, stream: true })),
};
