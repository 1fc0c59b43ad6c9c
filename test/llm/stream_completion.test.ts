import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { streamCompletion } from "jsonmend/llm";
import { coerce, shape } from "jsonmend/schema";
import { z } from "zod";
import { collect, settle, watchedStream } from "../support/streams.ts";

const CHUNKS = ['<think>{"n": 0}', "</think>Here [1]: ", '{"s": "Lis', 'bon", "n": "2"}', " Bye"];

describe("streamCompletion", () => {
  it("skips prose and reasoning as they arrive, and validates only the last value", async () => {
    const schema = coerce(shape({ s: "string", n: "number" }));
    assert.deepEqual(await collect(streamCompletion(CHUNKS, { schema })), [
      { s: "Lis" },
      { s: "Lisbon", n: "2" },
      { s: "Lisbon", n: 2 },
    ]);
  });

  it("updates one value in place, if asked to", async () => {
    const [first, second] = await collect(streamCompletion(CHUNKS, { live: true }));
    assert.equal(first, second);
  });

  it("ends in the schema's verdict, which may be asynchronous, or in the fallback", async () => {
    const schema = z.unknown().refine(() => Promise.resolve(false));
    await assert.rejects(collect(streamCompletion(CHUNKS, { schema })), {
      code: "SCHEMA_MISMATCH",
    });
    assert.equal((await collect(streamCompletion(CHUNKS, { schema, fallback: 0 }))).at(-1), 0);
  });

  it("never shows an unsafe key", async () => {
    const shown: unknown[] = [];
    await assert.rejects(async () => {
      const chunks = ['{"a": 1, ', '"__proto__": {"b": 2}', "}"];
      for await (const value of streamCompletion(chunks)) shown.push(value);
    }, { code: "FORBIDDEN_KEY" });
    assert.deepEqual(shown, [{ a: 1 }]);
  });

  it("lets go of its source at a stall, a limit and an abort", async () => {
    const endings = [
      [1, { timeout: 5 }, "TIMEOUT"],
      [Infinity, { maxBytes: 100 }, "TOO_LARGE"],
      [1, { signal: AbortSignal.abort() }, "ABORTED"],
    ] as const;
    for (const [count, options, code] of endings) {
      const watched = watchedStream("Well, ", count);
      await assert.rejects(collect(streamCompletion(watched.source, options)), { code });
      await settle();
      assert.ok(watched.isReleased, code);
    }
  });

  it("lets go of its source when the reader leaves", async () => {
    const watched = watchedStream('{"a": "b');
    for await (const _ of streamCompletion(watched.source)) break;
    assert.ok(watched.isReleased);
  });

  it("refuses a failed response, and chunks that are no events", async () => {
    const failed = new Response('{"a": 1}', { status: 429 });
    await assert.rejects(collect(streamCompletion(failed)), { message: /HTTP status 429/ });
    for (const chunk of [1, null, undefined, { a: 1 }]) {
      await assert.rejects(collect(streamCompletion([chunk])), { code: "INVALID_INPUT" });
    }
  });
});
