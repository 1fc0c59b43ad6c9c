import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { describe, it, mock } from "node:test";
import type Anthropic from "@anthropic-ai/sdk";
import { parseCompletion, parseToolCalls, streamCompletion, streamToolCalls } from "jsonmend/llm";
import type OpenAI from "openai";
import { type Answer, withServer } from "../support/loopback.ts";
import { anthropic } from "../support/providers/anthropic.ts";
import { asFrames, bedrock, bedrockClient } from "../support/providers/bedrock.ts";
import { chat, openAi } from "../support/providers/chat.ts";
import { gemini } from "../support/providers/gemini.ts";
import { interactions } from "../support/providers/interactions.ts";
import { mistral } from "../support/providers/mistral.ts";
import { PROVIDERS } from "../support/providers/mod.ts";
import { ollamaChat } from "../support/providers/ollama.ts";
import { FAULT, piecesOf, type Provider } from "../support/providers/provider.ts";
import { responses } from "../support/providers/responses.ts";
import { asJson, asServerEvents, chatChunk, type Wire } from "../support/providers/source.ts";
import { valueOf } from "../support/results.ts";
import { collect } from "../support/streams.ts";
import { doneCalls } from "../support/tool_calls.ts";

const VALUE = { city: "São Paulo" };
const ARGS = JSON.stringify(VALUE);
const CALL = { name: "forecast", args: ARGS };
const FREE_TEXT = "{ ls; } | wc";
const HEAD = { id: "chat", created: 0, model: "test" };

const last = async (stream: object): Promise<unknown> =>
  (await collect(streamCompletion(stream))).at(-1);
const lastOf = (answer: Answer, ask: (url: string) => object): Promise<unknown> =>
  withServer(answer, async (url) => last(await ask(url)));
const ask = (provider: Provider | Wire, body: object): Promise<object> =>
  withServer(asJson(body), provider.ask);

/** Asserts the value of events, through the SDK's stream, its helper, and fetch. */
async function assertStreams(provider: Provider, events: object[], value: unknown): Promise<void> {
  for (const open of [provider.askForStream, provider.askForHelper!, fetch]) {
    assert.deepEqual(await lastOf(asServerEvents(events), open), value);
  }
}

for (const [name, provider] of Object.entries(PROVIDERS)) {
  const { askForStream, askForHelper } = provider;
  const events = provider.events({ calls: [CALL] });
  const answer = asServerEvents(events);

  describe(name, () => {
    it("fails at an error in the body of a 200", async () => {
      const error = { code: "INVALID_INPUT", message: RegExp(FAULT) };
      await assert.rejects(lastOf(asJson(provider.errorEvent), fetch), error);
      // Gemini's SDK drops the error, and leaves no response.
      const response = await ask(provider, provider.errorEvent);
      assert.throws(
        () => parseCompletion(response),
        provider === gemini ? { code: error.code } : error,
      );
    });

    it("fails at a stream with no stop", async () => {
      const cut = asServerEvents(events.slice(0, provider === anthropic ? -2 : -1));
      for (const open of [askForStream, fetch]) {
        await assert.rejects(lastOf(cut, open), { code: "TRUNCATED" });
      }
    });

    if (askForHelper === undefined) return;
    it("loses nothing of a helper whose iteration starts late", () =>
      withServer(
        asServerEvents(provider.events({ text: "[1, 2, 3]", calls: [CALL] })),
        async (url) => {
          const helpers = [askForHelper(url), askForHelper(url)];
          const [values, calls] = [streamCompletion(helpers[0]), streamToolCalls(helpers[1])];
          await Promise.all(helpers.map((helper) => Object(helper).done()));
          assert.deepEqual((await collect(values)).at(-1), [1, 2, 3]);
          const done = (await collect(calls)).filter((call) => call.done);
          assert.deepEqual(done.map(({ result }) => valueOf(result)), [VALUE]);
        },
      ));

    for (const [what, open] of Object.entries({ stream: askForStream, helper: askForHelper })) {
      it(`ends when its ${what} is aborted`, async () => {
        const stalled = { ...asServerEvents(events.slice(0, -2)), stalls: true };
        const read = withServer(stalled, async (url) => {
          const stream = await open(url);
          for await (const _ of streamCompletion(stream)) Object(stream).controller.abort();
        });
        await assert.rejects(read, { code: "ABORTED" });
      });

      // This helper has no such method.
      if (open === responses.askForHelper) continue;
      it(`gives what its ${what} passes on with toReadableStream()`, async () => {
        const passOn = async (url: string) => Object(await open(url)).toReadableStream();
        assert.deepEqual(await lastOf(answer, passOn), VALUE);
      });
    }
  });
}

describe("OpenAI's Chat Completions", () => {
  const whole = (message: Partial<OpenAI.ChatCompletionMessage>): object => (
    { ...HEAD, choices: [{ index: 0, finish_reason: "stop", message }] }
  );
  const chunks = (deltas: object[]): Answer =>
    asServerEvents([...deltas.map((delta) => chatChunk(delta)), chatChunk({}, "stop")]);

  it("gives a custom tool's text as it is", async () => {
    const call = { id: "1", type: "custom", custom: { name: "sh", input: FREE_TEXT } } as const;
    assert.equal(parseCompletion(await ask(chat, whole({ tool_calls: [call] }))), FREE_TEXT);
    const deltas = ["", ...piecesOf(FREE_TEXT)].map((input) => (
      {
        tool_calls: [{
          index: 0,
          ...input ? { custom: { input } } : { ...call, custom: { name: "sh" } },
        }],
      }
    ));
    assert.equal(await lastOf(chunks(deltas), chat.askForStream), FREE_TEXT);
  });

  it("gives the JSON in the transcript of audio", async () => {
    const audio = { id: "1", data: "", expires_at: 0, transcript: ARGS };
    assert.deepEqual(parseCompletion(await ask(chat, whole({ content: null, audio }))), VALUE);
    const deltas = piecesOf(ARGS).map((transcript) => ({ audio: { transcript } }));
    assert.deepEqual(await lastOf(chunks(deltas), chat.askForStream), VALUE);
  });

  it("has legacy completions", async () => {
    const request = { model: "test", prompt: "" };
    const completion = (text: string, finish_reason?: "stop" | "length"): object => (
      { ...HEAD, object: "text_completion", choices: [{ index: 0, text, finish_reason }] }
    );
    const response = await withServer(
      asJson(completion(ARGS, "stop")),
      (url) => openAi(url).completions.create(request),
    );
    assert.deepEqual(parseCompletion(response), VALUE);
    const read = (reason: "stop" | "length"): Promise<unknown> =>
      lastOf(
        asServerEvents([...piecesOf(ARGS).map((text) => completion(text)), completion("", reason)]),
        (url) => openAi(url).completions.create({ ...request, stream: true }),
      );
    assert.deepEqual(await read("stop"), VALUE);
    await assert.rejects(read("length"), { code: "TRUNCATED" });
  });
});

describe("OpenAI's Responses", () => {
  type Item = OpenAI.Responses.ResponseOutputItem;
  const [created] = responses.events({});
  const whole = (output: Item[]): object => ({ ...responses.whole({}), output });
  /** The last event has no items, so that only the ones before it can give the value. */
  const around = (
    events: object[],
  ): object[] => [created, ...events, { type: "response.completed", response: whole([]) }];
  const event = (type: string, fields: object, output_index = 0): object => (
    { type: `response.${type}`, output_index, content_index: 0, ...fields }
  );

  it("gives a custom tool's text as it is", async () => {
    const item: Item = { type: "custom_tool_call", call_id: "1", name: "sh", input: FREE_TEXT };
    assert.equal(parseCompletion(await ask(responses, whole([item]))), FREE_TEXT);
    const events = [
      event("output_item.added", { item: { ...item, input: "" } }),
      ...piecesOf(FREE_TEXT).map((delta) => event("custom_tool_call_input.delta", { delta })),
    ];
    await assertStreams(responses, around(events), FREE_TEXT);
  });

  it("takes the arguments of arguments.done, with or without deltas", async () => {
    const item: Item = { type: "function_call", call_id: "1", name: "forecast", arguments: "" };
    for (const deltas of [[], piecesOf(ARGS).slice(0, 2), piecesOf(ARGS)]) {
      const events = [
        event("output_item.added", { item }),
        ...deltas.map((delta) => event("function_call_arguments.delta", { delta })),
        event("function_call_arguments.done", { arguments: ARGS }),
      ];
      await assertStreams(responses, around(events), VALUE);
    }
  });

  it("leaves out commentary", async () => {
    const items = ([["commentary", '{"city": "Decoy"}'], ["final_answer", ARGS]] as const).map((
      [phase, text],
    ) => ({
      type: "message",
      id: phase,
      role: "assistant",
      status: "completed",
      phase,
      content: [{ type: "output_text", text, annotations: [] }],
    } satisfies Item));
    assert.deepEqual(parseCompletion(await ask(responses, whole(items))), VALUE);
    const events = items.flatMap((item, index) => [
      event("output_item.added", { item: { ...item, content: [] } }, index),
      event("content_part.added", { part: { ...item.content[0], text: "" } }, index),
      event("output_text.delta", { delta: item.content[0].text }, index),
      event("output_item.done", { item }, index),
    ]);
    await assertStreams(responses, around(events), VALUE);
  });

  const STATUSES = {
    failed: "INVALID_INPUT",
    cancelled: "INVALID_INPUT",
    in_progress: "TRUNCATED",
    queued: "TRUNCATED",
    incomplete: "TRUNCATED",
  };
  for (const [status, code] of Object.entries(STATUSES)) {
    it(`heeds the status "${status}"`, async () => {
      const response = await ask(responses, { ...responses.whole({ text: ARGS }), status });
      assert.throws(() => parseCompletion(response), { code });
    });
  }
});

describe("Anthropic's Messages", () => {
  const [start, ...rest] = anthropic.events({}) as [Anthropic.RawMessageStartEvent, ...object[]];
  const end = rest.slice(-2);
  const block = { type: "tool_use", id: "1", name: "forecast", input: VALUE };

  it("takes an input that is all in content_block_start", () =>
    assertStreams(anthropic, [
      start,
      { type: "content_block_start", index: 0, content_block: block },
      { type: "content_block_stop", index: 0 },
      ...end,
    ], VALUE));

  it("takes one that is in message_start", () =>
    assertStreams(anthropic, [
      { ...start, message: { ...start.message, content: [block] } },
      ...end,
    ], VALUE));

  for (const stop_reason of ["pause_turn", "compaction"]) {
    it(`is not finished at "${stop_reason}"`, async () => {
      const error = { code: "TRUNCATED", message: /not finished/ };
      const response = await ask(anthropic, { ...anthropic.whole({ calls: [CALL] }), stop_reason });
      assert.throws(() => parseToolCalls(response), error);
      const events = anthropic.events({ text: ARGS });
      events.splice(-2, 1, { ...end[0], delta: { stop_reason } });
      for (const open of [anthropic.askForStream, anthropic.askForHelper!]) {
        await assert.rejects(lastOf(asServerEvents(events), open), error);
      }
    });
  }

  it("may come through Bedrock's InvokeModel", async () => {
    const frames = anthropic.events({ text: ARGS }).map((event) => (
      { chunk: { bytes: Buffer.from(JSON.stringify(event)).toString("base64") } }
    ));
    const value = await bedrock.serve!(
      asFrames(frames),
      async (url) =>
        last(
          await bedrockClient(url).invokeModelWithResponseStream({ modelId: "test", body: "{}" }),
        ),
    );
    assert.deepEqual(value, VALUE);
  });
});

describe("other providers", () => {
  const { signal } = new AbortController();

  it("Gemini's body may be one array of chunks", async () => {
    const array = (stop?: "limit"): Answer => asJson(gemini.events({ text: ARGS, stop }));
    assert.deepEqual(await lastOf(array(), fetch), VALUE);
    await assert.rejects(lastOf(array("limit"), fetch), { code: "TRUNCATED" });
  });

  it("Gemini's SDK is given no cause to warn", async () => {
    const warn = mock.method(console, "warn", () => {});
    try {
      parseCompletion(await ask(gemini, gemini.whole({ calls: [CALL] })));
      assert.equal(warn.mock.callCount(), 0);
    } finally {
      warn.mock.restore();
    }
  });

  it("Gemini's Interactions may go on after a completed event", async () => {
    const hops = [[ARGS.slice(0, 12), "requires_continuation"], [ARGS.slice(12), "completed"]];
    const events = hops.flatMap(([text, reason]) => [
      ...interactions.events({ text, reason }),
      ...interactions.stopEvents({ reason }),
    ]);
    assert.deepEqual(await lastOf(asServerEvents(events), fetch), VALUE);
  });

  it("Bedrock's stream may be taken out of its response", async () => {
    const turn = { text: ARGS, reason: "end_turn" };
    const answer = asFrames([...bedrock.events(turn), ...bedrock.stopEvents(turn)]);
    const value = await bedrock.serve!(
      answer,
      async (url) => last(Object(await bedrock.askForStream(url, signal)).stream),
    );
    assert.deepEqual(value, VALUE);
  });

  it("Mistral's calls may have parsed arguments, and neither id nor index", async () => {
    const tool_calls = [VALUE, VALUE, {}].map((args) => ({
      function: { name: "forecast", arguments: args },
    }));
    const calls = await withServer(
      asServerEvents([chatChunk({ tool_calls }, "tool_calls")]),
      async (url) => doneCalls(await mistral.askForStream(url, signal)),
    );
    assert.deepEqual(calls.map(({ id, result }) => id ?? valueOf(result)), [VALUE, VALUE, {}]);
  });

  it("Mistral's error may be the body of a 200", async () => {
    const answer = asJson({ object: "error", message: FAULT, type: "internal", param: null });
    await assert.rejects(lastOf(answer, fetch), { code: "INVALID_INPUT", message: RegExp(FAULT) });
  });

  it("Ollama's error may be the body of a 200", async () => {
    const response = await ask(ollamaChat, ollamaChat.errorEvent);
    assert.throws(() => parseCompletion(response), {
      code: "INVALID_INPUT",
      message: RegExp(FAULT),
    });
  });
});
