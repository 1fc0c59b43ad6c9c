import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { Readable } from "node:stream";
import { describe, it } from "node:test";
import {
  parseBatches,
  parsePartial,
  ParseStream,
  parseStream,
  readJson,
  type ReadOptions,
  RepairStream,
  type Source,
} from "jsonmend/stream";
import { collect, settle, type Watched, watchedStream } from "../support/streams.ts";

/** Repeated, this is an endless run of records; with `OPEN` in its place, an endless document. */
const RECORD = "[1]\n";
const OPEN = "[1,";

const SOURCES: Record<string, (chunk: string, count?: number) => Watched> = {
  "a Web stream": watchedStream,
  "a Node stream"(chunk, count = Infinity) {
    const source = new Readable({
      highWaterMark: 1,
      read(): void {
        if (watched.pulls++ < count) this.push(chunk);
      },
      destroy(_, done): void {
        watched.isReleased = true;
        done(null);
      },
    });
    const watched = { source, pulls: 0, isReleased: false };
    return watched;
  },
  "a generator"(chunk) {
    async function* generate(): AsyncGenerator<string> {
      try {
        for (;; watched.pulls++) yield chunk;
      } finally {
        watched.isReleased = true;
      }
    }
    const watched = { source: generate(), pulls: 0, isReleased: false };
    return watched;
  },
};

type Reader = (source: Source, options?: ReadOptions) => AsyncIterable<unknown>;

const piped = (Stage: typeof ParseStream | typeof RepairStream): Reader => (source, options) =>
  (source as ReadableStream).pipeThrough<unknown>(new Stage(options));

const READERS: [name: string, open: Reader, chunk: string, sources: string[]][] = [
  ["parseStream", parseStream, RECORD, Object.keys(SOURCES)],
  ["parseBatches", parseBatches, RECORD, Object.keys(SOURCES)],
  ["parsePartial", parsePartial, OPEN, Object.keys(SOURCES)],
  ["ParseStream", piped(ParseStream), RECORD, ["a Web stream"]],
  ["RepairStream", piped(RepairStream), RECORD, ["a Web stream"]],
];

for (const [name, open, chunk, sources] of READERS) {
  for (const kind of sources) {
    describe(`${name} on ${kind}`, () => {
      it("pulls no further than its reader, and releases it on an early exit", async () => {
        const watched = SOURCES[kind](chunk);
        for await (const _ of open(watched.source)) {
          await settle();
          assert.ok(watched.pulls < 10, `${watched.pulls} pulls`);
          break;
        }
        await settle();
        assert.ok(watched.isReleased);
      });

      it("releases it on an abort, and delivers nothing more", async () => {
        const watched = SOURCES[kind](chunk);
        const controller = new AbortController();
        const items = open(watched.source, { signal: controller.signal })[Symbol.asyncIterator]();
        await items.next();
        controller.abort("enough");
        await assert.rejects(items.next(), { code: "ABORTED", cause: "enough" });
        await settle();
        assert.ok(watched.isReleased);
      });

      if (kind === "a generator") return;
      it("can be aborted while the source is stalled", async () => {
        const watched = SOURCES[kind](chunk, 1);
        const controller = new AbortController();
        const all = collect(open(watched.source, { signal: controller.signal }));
        await settle();
        controller.abort();
        await assert.rejects(all, { code: "ABORTED" });
        await settle();
        assert.ok(watched.isReleased);
      });
    });
  }
}

describe("a signal", () => {
  it("ends the wait for a generator that never answers", async () => {
    async function* stalled(): AsyncGenerator<string> {
      yield await new Promise<string>(() => {});
    }
    const controller = new AbortController();
    const value = readJson(stalled(), { signal: controller.signal });
    await settle();
    controller.abort();
    await assert.rejects(value, { code: "ABORTED" });
  });

  it("that is already aborted releases the source unread", async () => {
    const watched = watchedStream(RECORD);
    await assert.rejects(readJson(watched.source, { signal: AbortSignal.abort() }), {
      code: "ABORTED",
    });
    assert.deepEqual([watched.pulls, watched.isReleased, watched.source.locked], [0, true, false]);
  });

  it("holds back the records that are already parsed", async () => {
    const controller = new AbortController();
    const records = parseStream("1\n2\n3\n", { signal: controller.signal });
    await records.next();
    controller.abort();
    await assert.rejects(records.next(), { code: "ABORTED" });
  });

  it("is left with no listener", async () => {
    const { signal } = new AbortController();
    await collect(parseStream(RECORD, { signal }));
    await assert.rejects(readJson("x", { signal }));
    assert.deepEqual(getEventListeners(signal, "abort"), []);
  });
});

describe("the event loop turns while a source is always ready", () => {
  for (const [name, open] of READERS.filter(([name]) => name !== "parsePartial")) {
    it(name, async () => {
      let hasTurned = false;
      const timer = setTimeout(() => hasTurned = true, 0);
      const watched = watchedStream(RECORD.repeat(250));
      for await (const _ of open(watched.source)) if (hasTurned || watched.pulls > 50_000) break;
      clearTimeout(timer);
      assert.ok(hasTurned);
    });
  }
});
