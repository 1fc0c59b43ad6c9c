import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { describe, it } from "node:test";
import { safeParse } from "jsonmend";
import { parsePartial, parseStream, readJson, type Source } from "jsonmend/stream";
import * as v from "valibot";
import { encode } from "../support/bytes.ts";
import { collect, everySplit, factsOf, streamOf, watchedStream } from "../support/streams.ts";

const TEXT = '{"é":["😀",null]}';
const BYTES = encode(TEXT);
const HALVES = [BYTES.slice(0, 10), BYTES.slice(10)];

const SOURCES: Record<string, () => Source> = {
  "a string": () => TEXT,
  "bytes": () => BYTES,
  "an ArrayBuffer": () => BYTES.buffer,
  "an array of chunks": () => HALVES,
  "a Web stream": () => streamOf(HALVES),
  "a Node stream": () => Readable.from(HALVES),
  "a Response": () => new Response(BYTES),
  "a Blob": () => new Blob(HALVES),
  "an async generator": async function* () {
    yield* HALVES;
  },
  "a generator that reuses its buffer": function* () {
    const buffer = new Uint8Array(1);
    for (const byte of BYTES) yield buffer.fill(byte);
  },
};

describe("a source may be", () => {
  for (const [name, open] of Object.entries(SOURCES)) {
    it(name, async () => {
      assert.deepEqual(await readJson(open()), JSON.parse(TEXT));
      assert.deepEqual(await collect(parseStream(open())), [JSON.parse(TEXT)]);
      assert.deepEqual((await collect(parsePartial(open()))).at(-1), JSON.parse(TEXT));
    });
  }

  it("nothing else, and nothing that is in use", async () => {
    const used = new Response("1");
    await used.text();
    const locked = streamOf(["1"]);
    locked.getReader();
    for (const source of [null, 1, {}, [1], used, locked]) {
      await assert.rejects(readJson(source as Source), { code: "INVALID_INPUT" });
    }
  });
});

describe("readJson", () => {
  for (const text of [TEXT, "null", "{é: '😀',}", '["é', "1 2", "", '{"__proto__":1}']) {
    it(`agrees with safeParse at every split of ${JSON.stringify(text)}`, async () => {
      for (const repair of [false, true]) {
        const result = safeParse(text, { repair });
        for (const chunks of everySplit(text)) {
          const actual = await readJson(chunks, { repair }).catch(factsOf);
          assert.deepEqual(actual, result.ok ? result.value : factsOf(result.error));
        }
      }
    });
  }

  it("counts maxBytes exactly at every split", async () => {
    for (const chunks of everySplit(TEXT)) {
      assert.deepEqual(await readJson(chunks, { maxBytes: BYTES.length }), JSON.parse(TEXT));
      await assert.rejects(readJson(chunks, { maxBytes: BYTES.length - 1 }), { code: "TOO_LARGE" });
    }
  });

  it("stops pulling at maxBytes", async () => {
    const watched = watchedStream(" ".repeat(10));
    await assert.rejects(readJson(watched.source, { maxBytes: 35 }), { code: "TOO_LARGE" });
    assert.deepEqual([watched.pulls, watched.isReleased], [4, true]);
  });

  it("awaits a schema", async () => {
    const schema = v.pipeAsync(v.number(), v.checkAsync((n) => Promise.resolve(n > 0)));
    assert.equal(await readJson("1", { schema }), 1);
    await assert.rejects(readJson("0", { schema }), { code: "SCHEMA_MISMATCH" });
  });

  it("reports progress", async () => {
    const seen = new Set<number>();
    await readJson(HALVES, { onProgress: ({ bytes }) => seen.add(bytes) });
    assert.deepEqual([...seen], [10, BYTES.length]);
  });

  it("falls back on bad input, but not on an abort", async () => {
    assert.equal(await readJson("{", { fallback: 0 }), 0);
    await assert.rejects(readJson("1", { fallback: 0, signal: AbortSignal.abort() }), {
      code: "ABORTED",
    });
  });
});
