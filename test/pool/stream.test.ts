import assert from "node:assert/strict";
import { after, describe, it } from "node:test";
import { setImmediate as nextTurn } from "node:timers/promises";
import { JsonError, type Repair } from "jsonmend";
import type { Pool } from "jsonmend/pool";
import { parseStream, type Progress, type Source, type StreamOptions } from "jsonmend/stream";
import { createRandom, type Random } from "../../bench/support/random.ts";
import { encode } from "../support/bytes.ts";
import { assertSame, eagerPool, factsOf, settled, until, withPool } from "../support/pool.ts";
import * as schemas from "../support/pool_schemas.ts";

type Options = NonNullable<Parameters<Pool["parseStream"]>[1]>;

function lines(count: number, first: number = 0): string {
  return Array.from({ length: count }, (_, n) => `{"id":${first + n},"name":"é"}\n`).join("");
}

/** Everything that a consumer sees: records and errors in their order, and the repairs. */
async function transcript(
  read: (options: never) => AsyncIterable<unknown>,
  options: Options,
  resumes: boolean,
): Promise<object> {
  const events: unknown[] = [];
  const repairs: Repair[] = [];
  const onRepair = (repair: Repair) => void repairs.push(repair);
  const onError: Options["onError"] = (error, raw) => events.push({ bad: factsOf(error), raw });
  try {
    const all = { ...options, onRepair, onError: resumes ? onError : undefined };
    for await (const record of read(all as never)) events.push({ record });
  } catch (error) {
    events.push({ thrown: factsOf(error) });
    // How far repair has run ahead of a schema's refusal depends on the chunks.
    if (error instanceof JsonError && error.code === "SCHEMA_MISMATCH") {
      return { events, repairs: repairs.filter(({ offset }) => offset < error.offset!) };
    }
  }
  return { events, repairs };
}

async function collect(records: AsyncIterable<unknown>): Promise<unknown[]> {
  const all: unknown[] = [];
  for await (const record of records) all.push(record);
  return all;
}

/** Pauses between chunks, so that the pool cannot join them. */
async function* slowly<T>(chunks: Iterable<T>): AsyncGenerator<T> {
  for (const chunk of chunks) {
    yield chunk;
    for (let turn = 0; turn < 4; turn++) await nextTurn();
  }
}

function endless(): { source: Iterable<string>; pulled: number; isReleased: boolean } {
  const state = { source: chunks(), pulled: 0, isReleased: false };
  function* chunks(): Generator<string> {
    try {
      for (;;) yield lines(1000, 1000 * state.pulled++);
    } finally {
      state.isReleased = true;
    }
  }
  return state;
}

const ODD_LINES = [
  ...["{id: 1, name: 'x',}", '{"id": "x"}', '{"id": 1', '{"a": {"b": 1}', '{"a": "cut}', "[1, 2]"],
  ...['{"a":', "[", "]", "}", "{", "", "  {}", "42", "404 Not Found", "{} {}", "[1],", "// }"],
  ...['{\n  "id": 2,\n  "name": "b"\n}', '{"__proto__": 1}', '{"a": "x\ny"}', "\x1e{}", "\0{}"],
  ...['{"n": 12345678901234567890, "n": -0}', '["2024-02-29"]', `["${"x".repeat(300)}"]`, "/* ]"],
];

function messyLines(random: Random): string[] {
  const end = random.pick(["\n", "\r\n"]);
  const line = () =>
    random.chance(0.3) ? random.pick(ODD_LINES) : lines(1, random.int(0, 9)).trim();
  return random.list(5, 60, () => line() + end);
}

function chunksOf(lines: string[], random: Random): (string | Uint8Array)[] {
  const chunks: (string | Uint8Array)[] = [];
  if (random.chance(0.5)) {
    while (lines.length > 0) chunks.push(lines.splice(0, random.int(1, 30)).join(""));
    return chunks;
  }
  const bytes = encode(lines.join(""));
  if (random.chance(0.2)) bytes[random.int(4, bytes.length - 2)] = 0xff;
  for (let at = 0; at < bytes.length;) chunks.push(bytes.subarray(at, at += random.int(1, 600)));
  return chunks;
}

const OPTIONS: Options[] = [
  {},
  { schema: "row" },
  { schema: "evenRow" },
  { schema: schemas.row },
  { schema: schemas.evenRow },
  { fallback: null },
  { dates: true, bigIntegers: "bigint", duplicateKeys: "array" },
  { reviver: (key, value) => key === "name" ? undefined : value },
  { maxBytes: 100, maxDepth: 1 },
  { truncated: "error" },
  { path: "id" },
  { flatten: true },
];

describe("pool.parseStream", () => {
  const pool = eagerPool();
  after(() => pool.close());

  async function assertAsInline(source: () => Source, options: Options, resumes: boolean) {
    const { schema } = options;
    const local = typeof schema === "string" ? schemas[schema as "row"] : schema;
    assertSame(
      await transcript((all) => pool.parseStream(source(), all), options, resumes),
      await transcript(
        (all: StreamOptions) => parseStream(source(), all),
        { ...options, schema: local },
        resumes,
      ),
    );
  }

  it("gives the records, errors and repairs of parseStream, however it is chunked", async () => {
    const random = createRandom(1);
    for (let run = 0; run < 150; run++) {
      const chunks = chunksOf(messyLines(random), random);
      const options = { repair: random.chance(0.5), ...random.pick(OPTIONS) };
      await assertAsInline(() => slowly(chunks), options, random.chance(0.8));
    }
    assert.ok(pool.stats().completed > 100);
  });

  it("loses no record that spans lines when a chunk ends with one of them", async () => {
    const chunks = [`${lines(3)}{\n`, '"id": 3}\n'];
    assert.deepEqual((await collect(pool.parseStream(slowly(chunks)))).at(-1), { id: 3 });
  });

  it("delivers many blocks in order, with lines and offsets from the very start", async () => {
    const text = `${lines(9000)}{id: 1}\n${lines(6000)}{"id": oops\n${lines(2000)}`;
    await assertAsInline(() => text, { repair: true, schema: "row" }, true);
    await assertAsInline(() => encode(text), {}, false);
    const offset = text.indexOf("{id") + 1;
    await assert.rejects(collect(pool.parseStream(text)), { line: 9001, column: 2, offset });
  });

  it("validates on all workers", async () => {
    const threads = new Set(await collect(pool.parseStream(lines(30_000), { schema: "thread" })));
    threads.delete(schemas.THREAD);
    assert.equal(threads.size, 2);
  });

  it("delivers every earlier record before a schema's or the source's own failure", async () => {
    await assertAsInline(() => lines(2000), { schema: "throwing" }, true);
    function* failing(): Generator<string> {
      yield lines(2000);
      throw new RangeError("The source failed");
    }
    await assertAsInline(failing, {}, true);
  });

  it("reports progress up to the last byte", async () => {
    const chunks = [lines(2000), "\n\n"];
    let last: Progress | undefined;
    await collect(pool.parseStream(slowly(chunks), { onProgress: (each) => last = each }));
    assert.deepEqual(last, { bytes: encode(chunks.join("")).length, records: 2000 });
  });

  it("delivers what a slow source has sent without waiting for more", async () => {
    let delivered = 0;
    async function* source(): AsyncGenerator<string> {
      for (const count of [1, 500, 1]) {
        const total = delivered + count;
        yield lines(count);
        await until(() => delivered === total);
      }
    }
    for await (const _ of pool.parseStream(source())) delivered++;
    assert.equal(delivered, 502);
  });

  it("reads only a little ahead, and lets go of the source on an early exit", async () => {
    const state = endless();
    for await (const _ of pool.parseStream(state.source)) {
      assert.ok(await settled(() => state.pulled) < 50);
      break;
    }
    assert.ok(state.isReleased);
    assert.deepEqual([pool.stats().running, pool.stats().queued], [0, 0]);
  });

  it("ends on an abort, and lets go of the source", async () => {
    const state = endless();
    const controller = new AbortController();
    const records = pool.parseStream(state.source, { signal: controller.signal });
    await records.next();
    controller.abort();
    await assert.rejects(records.next(), { code: "ABORTED" });
    await until(() => state.isReleased);
  });

  it("ends on a fault of the pool, which is no bad record", async () => {
    const options = { schema: "hangAt1500", timeout: 20, onError: () => assert.fail() };
    await assert.rejects(collect(pool.parseStream(lines(2000), options)), { code: "TIMEOUT" });
  });

  it("is read to its end if the pool closes meanwhile", () =>
    withPool({ size: 1 }, async (pool) => {
      const records = pool.parseStream(lines(50_000));
      await records.next();
      await pool.close();
      assert.equal((await collect(records)).length, 49_999);
      assert.equal(pool.stats().workers, 0);
    }));

  it("starts no worker for a stream under the threshold", () =>
    withPool({ threshold: 64 * 1024 }, async (pool) => {
      assert.equal((await collect(pool.parseStream(lines(2000)))).length, 2000);
      assert.equal(pool.stats().workers, 0);
    }));
});
