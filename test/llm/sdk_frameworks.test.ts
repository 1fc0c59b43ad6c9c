import assert from "node:assert/strict";
import { describe, it } from "node:test";
import {
  AIMessage,
  AIMessageChunk,
  type AIMessageFields,
  type ContentBlock,
} from "@langchain/core/messages";
import { jsonSchema, tool, type ToolSet } from "ai";
import { parseCompletion, parseToolCalls, streamCompletion, type ToolCall } from "jsonmend/llm";
import { z } from "zod";
import { AI_STREAMS, generated, type Step, streamed } from "../support/providers/ai_sdk.ts";
import { collect } from "../support/streams.ts";
import { doneCalls } from "../support/tool_calls.ts";

const VALUE = { city: "Lisbon" };
const ARGS = JSON.stringify(VALUE);
const DECOY = '{"city": "Decoy"}';
const FREE_TEXT = "{ ls; } | wc";

const last = async (stream: object): Promise<unknown> =>
  (await collect(streamCompletion(stream))).at(-1);
const outcomes = (calls: ToolCall[]): unknown[] =>
  calls.map(({ result }) => result.ok ? result.value : result.error.code);

describe("the AI SDK", () => {
  const inputSchema = z.object({ city: z.string() });
  const tools: ToolSet = {
    forecast: tool({ inputSchema, execute: () => "sunny" }),
    broken: tool({
      inputSchema,
      execute: (): Promise<string> => Promise.reject(new Error("Down")),
    }),
    lax: tool({ inputSchema: jsonSchema({}) }),
    sh: tool({ inputSchema: z.string() }),
  };
  const calling = (name: string, args: string): Step => ({
    text: "Hm",
    calls: [{ name, args }],
    reason: "tool-calls",
  });
  const ANSWER: Step = { text: ARGS, reason: "stop" };
  const providerMetadata = { openai: { phase: "commentary" } };
  const own = {
    type: "tool-call",
    toolCallId: "own",
    toolName: "search",
    input: DECOY,
    providerExecuted: true,
    dynamic: true,
  } as const;
  const sh = {
    type: "tool-call",
    toolCallId: "sh",
    toolName: "sh",
    input: JSON.stringify(FREE_TEXT),
  } as const;

  const CASES: Record<string, { steps: Step[]; value: unknown; calls: unknown[] }> = {
    "the last step's text, and the calls of all steps, though a tool failed": {
      steps: [{ ...calling("forecast", DECOY), text: DECOY }, calling("broken", ARGS), ANSWER],
      value: VALUE,
      calls: [{ city: "Decoy" }, VALUE],
    },
    "a call that it could not parse": {
      steps: [calling("forecast", "{city: 'Lisbon'}")],
      value: VALUE,
      calls: [VALUE],
    },
    "a call to a tool that it does not have": {
      steps: [calling("other", ARGS)],
      value: VALUE,
      calls: [VALUE],
    },
    "arguments that are encoded twice": {
      steps: [calling("lax", JSON.stringify(ARGS))],
      value: VALUE,
      calls: [VALUE],
    },
    "a tool's free text as it is": {
      steps: [{
        reason: "tool-calls",
        extra: {
          content: [sh],
          parts: [
            { type: "tool-input-start", id: "sh", toolName: "sh", inputEncoding: "text" },
            { type: "tool-input-delta", id: "sh", delta: FREE_TEXT },
            sh,
          ],
        },
      }],
      value: FREE_TEXT,
      calls: [FREE_TEXT],
    },
    "neither commentary nor the provider's own calls": {
      steps: [{
        ...ANSWER,
        extra: {
          content: [{ type: "text", text: DECOY, providerMetadata }, own],
          parts: [
            { type: "text-start", id: "aside", providerMetadata },
            { type: "text-delta", id: "aside", delta: DECOY },
            { type: "text-end", id: "aside" },
            { type: "source", sourceType: "url", id: "source", url: "about:blank" },
            own,
          ],
        },
      }],
      value: VALUE,
      calls: [],
    },
  };

  for (const [what, { steps, value, calls }] of Object.entries(CASES)) {
    it(`gives ${what}`, async () => {
      const result = await generated(steps, tools);
      assert.deepEqual(parseCompletion(result), value);
      assert.deepEqual(outcomes(result.steps.flatMap((step) => parseToolCalls(step))), calls);
      for (const open of Object.values(AI_STREAMS)) {
        assert.deepEqual(await last(open(streamed(steps, tools))), value);
        assert.deepEqual(outcomes(await doneCalls(open(streamed(steps, tools)))), calls);
      }
    });
  }

  for (const [reason, raw] of [["stop", "pause_turn"], ["other", "compaction"]]) {
    it(`is not finished at a "${reason}" that was "${raw}"`, async () => {
      const [steps, error] = [[{ ...ANSWER, reason, raw }], {
        code: "TRUNCATED",
        message: RegExp(raw),
      }];
      const result = await generated(steps);
      assert.throws(() => parseCompletion(result), error);
      await assert.rejects(last(streamed(steps)), error);
    });
  }

  it("gives the JSON in its textStream, and in the UI message stream's objects", async () => {
    assert.deepEqual(await last(streamed([ANSWER]).textStream), VALUE);
    assert.deepEqual(await last(streamed([ANSWER]).toUIMessageStream()), VALUE);
  });
});

describe("LangChain", () => {
  const call = { id: "2", name: "forecast", args: VALUE };
  const invalid_tool_calls = [{ id: "1", name: "forecast", args: "{days: 2,}" }];
  /** A message as it is, and after JSON. */
  const formsOf = (fields: AIMessageFields): object[] => {
    const message = new AIMessage(fields);
    return [message, JSON.parse(JSON.stringify(message))];
  };

  const CALLS: Record<string, [AIMessageFields, unknown[]]> = {
    "once, though the content has it too": [
      {
        content: [{ type: "tool_use", id: "2", name: "forecast", input: VALUE }],
        tool_calls: [call],
      },
      [VALUE],
    ],
    "that is a standard block": [{ contentBlocks: [{ type: "tool_call", ...call }] }, [VALUE]],
    "that did not parse in its place among the Responses items": [{
      content: [],
      tool_calls: [call],
      invalid_tool_calls,
      response_metadata: { output: [{ call_id: "1" }, { call_id: "2" }] },
    }, [{ days: 2 }, VALUE]],
    "that did not parse last, if nothing tells its place": [
      { content: "", tool_calls: [call], invalid_tool_calls },
      [VALUE, { days: 2 }],
    ],
    "to a custom tool as its text": [
      {
        content: "",
        tool_calls: [{ ...call, args: { input: FREE_TEXT }, ...{ isCustomTool: true } }],
      },
      [FREE_TEXT],
    ],
  };
  for (const [what, [fields, expected]] of Object.entries(CALLS)) {
    it(`gives a call ${what}`, () => {
      for (const message of formsOf(fields)) {
        assert.deepEqual(outcomes(parseToolCalls(message)), expected);
      }
    });
  }

  const STOPS: [Partial<AIMessageFields>, RegExp][] = [
    [{ response_metadata: { stop_reason: "max_tokens" } }, /token limit/],
    [{ response_metadata: { stopReason: "guardrail_intervened" } }, /content filter/],
    [{ response_metadata: { messageStop: { stopReason: "max_tokens" } } }, /token limit/],
    [{ response_metadata: { done_reason: "length" } }, /token limit/],
    [{ response_metadata: { status: "incomplete" } }, /token limit/],
    [{ additional_kwargs: { finishReason: "SAFETY" } }, /content filter/],
    [{ response_metadata: { normalized_finish_reason: "context_exceeded" } }, /token limit/],
    [{ response_metadata: { normalized_finish_reason: "error" } }, /reported an error/],
    [
      { response_metadata: { finish_reason: "pause_turn", normalized_finish_reason: "other" } },
      /not finished/,
    ],
    [{ response_metadata: { stop_reason: "refusal" } }, /refused/],
    [{ additional_kwargs: { refusal: "No" } }, /refused: No/],
    [
      { content: [{ type: "text", text: ARGS }, { type: "refusal", refusal: "No" }] },
      /refused: No/,
    ],
  ];
  for (const [fields, message] of STOPS) {
    it(`heeds ${JSON.stringify(fields)}`, () => {
      for (const form of formsOf({ content: ARGS, ...fields })) {
        assert.throws(() => parseCompletion(form), { message });
      }
    });
  }

  it("leaves out commentary, whose phase is only in its first chunk", async () => {
    const chunkOf = (fields: Partial<ContentBlock>): AIMessageChunk =>
      new AIMessageChunk({ content: [{ type: "text", text: "", index: 0, ...fields }] });
    const chunks = [
      ...[{ phase: "commentary" }, { text: DECOY }, { phase: "final_answer" }, { text: ARGS }].map(
        chunkOf,
      ),
      new AIMessageChunk({ content: [], response_metadata: { status: "completed" } }),
    ];
    assert.deepEqual(await last(chunks), VALUE);
  });
});
