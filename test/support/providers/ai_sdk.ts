import { generateText, jsonSchema, streamText, tool, type ToolSet } from "ai";
import { MockLanguageModelV3 } from "ai/test";
import { FAULT, piecesOf, THOUGHT } from "./provider.ts";
import type { Source, Turn } from "./source.ts";

export type Generated = Awaited<ReturnType<MockLanguageModelV3["doGenerate"]>>;
export type Part = Awaited<ReturnType<MockLanguageModelV3["doStream"]>>["stream"] extends
  ReadableStream<infer Part> ? Part : never;

/** A turn, with what only this SDK has. */
export interface Step extends Turn {
  /** The provider's own word for the stop. */
  raw?: string;
  /** These come first. */
  extra?: { content: Generated["content"]; parts: Part[] };
}

const usage = {
  inputTokens: { total: 1, noCache: 1, cacheRead: 0, cacheWrite: 0 },
  outputTokens: { total: 1, text: 1, reasoning: 0 },
};
const anyTool = tool({ inputSchema: jsonSchema({}) });
const TOOLS: ToolSet = { forecast: anyTool, now: anyTool };

const endOf = ({ reason, raw = reason }: Step) => (
  { finishReason: { unified: reason, raw } as Generated["finishReason"], usage }
);

const callsOf = ({ calls = [] }: Step) =>
  calls.map(({ name, args }, index) => (
    { type: "tool-call", toolCallId: `call${index}`, toolName: name, input: args } as const
  ));

function* partsOf(step: Step): Generator<Part> {
  yield* step.extra?.parts ?? [];
  yield { type: "reasoning-start", id: "0" };
  yield { type: "reasoning-delta", id: "0", delta: THOUGHT };
  yield { type: "reasoning-end", id: "0" };
  yield { type: "text-start", id: "1" };
  for (const delta of piecesOf(step.text)) yield { type: "text-delta", id: "1", delta };
  yield { type: "text-end", id: "1" };
  for (const call of callsOf(step)) {
    const { toolCallId: id, toolName, input } = call;
    yield { type: "tool-input-start", id, toolName };
    for (const delta of piecesOf(input)) yield { type: "tool-input-delta", id, delta };
    yield* [{ type: "tool-input-end", id } as const, call];
  }
  if (step.mishap === "fault") yield { type: "error", error: new Error(FAULT) };
  if (step.mishap === undefined) yield { type: "finish", ...endOf(step) };
}

/** The SDK's mock, which takes the next step each time it is asked. */
function modelOf([...steps]: Step[]): MockLanguageModelV3 {
  return new MockLanguageModelV3({
    doGenerate() {
      const step = steps.shift()!;
      const content: Generated["content"] = [
        ...step.extra?.content ?? [],
        { type: "reasoning", text: THOUGHT },
        { type: "text", text: step.text ?? "" },
        ...callsOf(step),
      ];
      return Promise.resolve({ content, ...endOf(step), warnings: [] });
    },
    doStream({ abortSignal: signal }) {
      const step = steps.shift()!;
      const stream = new ReadableStream<Part>({
        start(controller): void {
          for (const part of partsOf(step)) controller.enqueue(part);
          if (step.mishap !== "stall") controller.close();
          else signal?.addEventListener("abort", () => controller.error(signal.reason));
        },
      });
      return Promise.resolve({ stream });
    },
  });
}

const requestOf = (steps: Step[], tools: ToolSet) => ({
  model: modelOf(steps),
  prompt: "?",
  tools,
  maxRetries: 0,
  stopWhen: (done: { steps: unknown[] }) => done.steps.length === steps.length,
});

export const generated = (steps: Step[], tools: ToolSet = TOOLS): ReturnType<typeof generateText> =>
  generateText(requestOf(steps, tools));

export const streamed = (
  steps: Step[],
  tools: ToolSet = TOOLS,
  abortSignal?: AbortSignal,
): Streamed => streamText({ ...requestOf(steps, tools), abortSignal, onError() {} });

type Streamed = ReturnType<typeof streamText>;

export const AI_STREAMS: Record<string, (result: Streamed) => object> = {
  "result": (result) => result,
  "fullStream": (result) => result.fullStream,
  "UI message stream": (result) => result.toUIMessageStreamResponse({ onError: String }),
};

export const aiSdk = (open: (result: Streamed) => object): Source => ({
  stops: {
    finished: ["stop", "tool-calls"],
    limit: ["length"],
    filter: ["content-filter"],
    failed: ["error", "other"],
  },
  hasIds: true,
  sendsArgumentText: true,
  whole: (turn) => generated([turn]),
  stream: (turn, use, signal) => use(open(streamed([turn], TOOLS, signal))),
});
