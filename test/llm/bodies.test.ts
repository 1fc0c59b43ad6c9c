import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { streamCompletion } from "jsonmend/llm";
import { collect, everySplit } from "../support/streams.ts";

const json = JSON.stringify;
const values = (stream: object): Promise<unknown[]> => collect(streamCompletion(stream));
const bodyOf = (text: string, type: string): Response =>
  new Response(text, { headers: { "content-type": type } });
const chunk = (content: string, finish_reason?: string) => ({
  id: "c1",
  object: "chat.completion.chunk",
  choices: [{ delta: { content }, finish_reason }],
});
const CHUNKS = [chunk('{"a": '), chunk('"é"}', "stop")];
const VALUE = { a: "é" };

describe("a raw body", () => {
  const BODIES = {
    "one whole response": json(
      { id: "c1", choices: [{ message: { content: json(VALUE) }, finish_reason: "stop" }] },
      null,
      2,
    ),
    "an event on each line": CHUNKS.map((each) => `${json(each)}\n`).join(""),
    "lines that start with only figures": [{ usage: {} }, ...CHUNKS].map((each) => json(each)).join(
      "\n",
    ),
    "an array of events": json(CHUNKS, null, 1),
    "events with a byte-order mark, other fields, pings and usage": [
      "\ufeffx-proxy: 1\n\nevent: ping\ndata: {}",
      `data: ${json(CHUNKS[0])}\nother: field`,
      "data: keep-alive",
      `data: ${json(CHUNKS[1])}`,
      'data: {"usage": {"total_tokens": 3}}\n\n',
    ].join("\n\n"),
  };
  for (const [what, text] of Object.entries(BODIES)) {
    it(`of ${what} never shows its envelope, at any split`, async () => {
      for (const chunks of everySplit(new TextEncoder().encode(text))) {
        const shown = await values(chunks) as object[];
        assert.deepEqual(shown.at(-1), VALUE);
        assert.ok(shown.every((value) => Object.keys(value).every((key) => key === "a")));
      }
    });

    it(`of ${what} fails if it is cut`, async () => {
      await assert.rejects(values([text.slice(0, text.indexOf("finish_reason"))]), {
        code: "TRUNCATED",
      });
    });
  }

  it("is an envelope or an error if its Content-Type says so", async () => {
    const whole = { prompt_filter_results: [], choices: [{ message: { content: json(VALUE) } }] };
    assert.deepEqual((await values(bodyOf(json(whole), "application/json"))).at(-1), VALUE);
    for (const error of [{ error: { message: "Busy" } }, { detail: "Busy" }, [{ error: "Busy" }]]) {
      for (const type of ["application/json; charset=utf-8", "text/event-stream"]) {
        await assert.rejects(values(bodyOf(json(error), type)), {
          code: "INVALID_INPUT",
          message: /Busy/,
        });
      }
    }
    const strange = [
      bodyOf('{"model": "m", "usage": {}, "answer": "{}"}', "application/json"),
      bodyOf('data: {"type": "word", "word": "{}"}\n\n', "text/event-stream"),
      bodyOf('<!DOCTYPE html><p>{"a": 1}</p>', "text/html"),
    ];
    for (const response of strange) {
      await assert.rejects(values(response), { code: "INVALID_INPUT" });
    }
  });

  it("is otherwise the model's text, whatever its keys", async () => {
    for (
      const value of [{ error: "None found" }, { id: "a", model: "Civic" }, { choices: ["a"] }]
    ) {
      assert.deepEqual((await values(bodyOf(json(value), "text/plain"))).at(-1), value);
    }
    assert.deepEqual((await values(bodyOf(json(VALUE), "application/json"))).at(-1), VALUE);
  });
});
