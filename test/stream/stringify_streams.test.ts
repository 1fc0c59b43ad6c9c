import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import {
  parseStream,
  StringifyStream,
  stringifyStream,
  type StringifyStreamOptions,
} from "jsonmend/stream";
import { collect, settle, streamOf, watchedStream } from "../support/streams.ts";

const SEEDED = { seed: 1, numRuns: 100 };
const values = fc.array(fc.jsonValue({ stringUnit: "binary", maxDepth: 3 }), { maxLength: 4 });
const indents = fc.constantFrom(0, 2, "\t");

async function textOf(stream: ReadableStream<string>): Promise<string> {
  return (await collect(stream)).join("");
}

function framed(items: unknown[], options?: StringifyStreamOptions): Promise<string> {
  return textOf(streamOf(items).pipeThrough(new StringifyStream(options)));
}

async function* later(items: unknown[]): AsyncGenerator<unknown> {
  yield* items;
}

describe("StringifyStream", () => {
  it("writes lines, an array or a sequence as JSON.stringify would", async () => {
    await fc.assert(
      fc.asyncProperty(values, indents, async (items, indent) => {
        const lines = items.map((item) => `${JSON.stringify(item)}\n`);
        assert.equal(await framed(items), lines.join(""));
        assert.equal(
          await framed(items, { format: "seq" }),
          lines.map((line) => `\x1e${line}`).join(""),
        );
        assert.equal(
          await framed(items, { format: "array", indent }),
          JSON.stringify(items, null, indent),
        );
      }),
      SEEDED,
    );
  });

  it("writes an indented sequence that parseStream reads back", async () => {
    const items = [{ a: [1] }, 2, null];
    assert.deepEqual(
      await collect(parseStream(await framed(items, { format: "seq", indent: 2 }))),
      items,
    );
  });

  it("takes the options of stringify, but no indent for lines", async () => {
    assert.equal(await framed([1n, "é"], { ascii: true }), '1\n"\\u00e9"\n');
    await assert.rejects(framed([{ a: NaN }], { nonFinite: "error" }), { path: ["a"] });
    assert.throws(() => new StringifyStream({ indent: 2 }), TypeError);
  });
});

describe("stringifyStream", () => {
  it("equals JSON.stringify, with async iterables as arrays", async () => {
    await fc.assert(
      fc.asyncProperty(values, indents, async (items, indent) => {
        const value = {
          plain: items,
          nested: later([later(items), undefined]),
          web: streamOf(items),
        };
        assert.equal(
          await textOf(stringifyStream(value, { indent })),
          JSON.stringify({ plain: items, nested: [items, null], web: items }, null, indent),
        );
      }),
      SEEDED,
    );
  });

  it("gives a large value in pieces", async () => {
    const value = Array.from({ length: 20_000 }, (_, id) => ({ id }));
    const pieces = await collect(stringifyStream(value));
    assert.equal(pieces.join(""), JSON.stringify(value));
    assert.ok(pieces.every((piece) => piece.length < 20_000));
  });

  it("pulls only as it is read, and lets the source go when cancelled", async () => {
    const watched = watchedStream("row");
    const reader = stringifyStream({ rows: watched.source }).getReader();
    assert.equal((await reader.read()).value, '{"rows":[');
    assert.equal((await reader.read()).value, '"row"');
    await settle();
    assert.ok(watched.pulls < 5);
    await reader.cancel();
    assert.ok(watched.isReleased);
  });

  it("stops at a signal while it waits", async () => {
    const watched = watchedStream("row", 1);
    const controller = new AbortController();
    const text = textOf(stringifyStream(watched.source, { signal: controller.signal }));
    await settle();
    controller.abort();
    await assert.rejects(text, { code: "ABORTED" });
    assert.ok(watched.isReleased);
  });

  it("names the path of a fault inside an iterable", async () => {
    await assert.rejects(textOf(stringifyStream({ rows: later([1, [2n]]) }, { bigint: "error" })), {
      code: "UNSERIALIZABLE",
      path: ["rows", 1, 0],
    });
  });
});
