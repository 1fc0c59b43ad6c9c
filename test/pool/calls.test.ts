import assert from "node:assert/strict";
import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { after, describe, it } from "node:test";
import { safeParse } from "jsonmend";
import { createPool } from "jsonmend/pool";
import { encode } from "../support/bytes.ts";
import { comparable, eagerPool, until, withPool } from "../support/pool.ts";
import * as schemas from "../support/pool_schemas.ts";
import { valueOf } from "../support/results.ts";

const ROWS = Array.from({ length: 3000 }, (_, id) => ({ id, name: `row ${id}` }));

describe("a pool's workers", () => {
  it("start on first use, and not for input under the threshold", () =>
    withPool({ threshold: 10 }, async (pool) => {
      assert.equal(await pool.parse('"1234567"'), "1234567");
      assert.equal(await pool.repair(encode("'1234567'")), '"1234567"');
      assert.equal(await pool.parse("1", { schema: "thread" }), schemas.THREAD);
      assert.equal(pool.stats().workers, 0);
      // Six characters, but ten bytes.
      assert.notEqual(await pool.parse('"éééé"', { schema: "thread" }), schemas.THREAD);
      assert.equal(pool.stats().workers, 1);
    }));

  it("are never started with a size of 0", async () => {
    const pool = createPool({ size: 0, threshold: 0 });
    assert.deepEqual(await pool.parse("[1,]", { repair: true }), [1]);
    assert.equal(pool.stats().workers, 0);
  });

  it("end when idle, and start again", () =>
    withPool({ idleTimeout: 1 }, async (pool) => {
      const first = await pool.parse("1", { schema: "thread" });
      await until(() => pool.stats().workers === 0);
      assert.notEqual(await pool.parse("1", { schema: "thread" }), first);
    }));
});

describe("a pool", () => {
  const pool = eagerPool({ size: 1 });
  after(() => pool.close());

  /** Asserts that `other` can start and end while the pool is busy with one large result. */
  async function assertOvertakes(other: () => Promise<unknown>): Promise<void> {
    const count = 200_000;
    let isDone = false;
    let revived = 0;
    const reviver = (_: string, value: unknown): unknown => {
      // Slow for as long as the other work is out.
      if (!isDone && revived++ % 1000 === 0) { for (const t = Date.now(); Date.now() < t + 3;); }
      return value;
    };
    const large = pool.parse(`[${"0,".repeat(count)}0]`, { reviver });
    await until(() => revived > 0);
    await other();
    isDone = true;
    await large;
    assert.ok(revived < count);
  }

  it("lets the event loop turn while it assembles a value", async () => {
    const text = JSON.stringify(Array(100).fill(ROWS));
    let isDone = false;
    const large = pool.parse(text).finally(() => isDone = true);
    await until(() => pool.stats().running === 0);
    assert.ok(!isDone);
    assert.equal((await large as unknown[]).length, 100);
  });

  it("does not hold a small result back until a large one is finished", () =>
    assertOvertakes(() => pool.parse("[1]")));

  it("lets sockets be served while it works on a large result", async () => {
    const server = createServer((socket) => socket.pipe(socket)).listen(0, "127.0.0.1");
    await once(server, "listening");
    const client = connect((server.address() as AddressInfo).port, "127.0.0.1");
    try {
      await once(client, "connect");
      await assertOvertakes(async () => {
        for (let trip = 0; trip < 3; trip++) {
          client.write("ping");
          await once(client, "data");
        }
      });
    } finally {
      client.end();
      await once(server.close(), "close");
    }
  });

  it("copies bytes, so that the caller may reuse them at once", async () => {
    const bytes = encode("[1]");
    const pending = [pool.parse(bytes), pool.parse(bytes.buffer)];
    bytes.fill(0);
    assert.deepEqual(await Promise.all(pending), [[1], [1]]);
    assert.equal(bytes.length, 3);
  });

  it("detaches a buffer with transfer, also where the text needs a second trip", async () => {
    for (const text of ["[1,2]", "[1 2]"]) {
      const [bytes, { buffer }] = [encode(text), encode(text)];
      for (const input of [bytes, buffer]) {
        assert.deepEqual(await pool.parse(input, { transfer: true, repair: true }), [1, 2]);
        assert.equal(input.byteLength, 0);
      }
    }
  });

  it("never detaches a buffer of which the input is only a part, or a shared one", async () => {
    const whole = encode("x[1]x");
    const shared = new Uint8Array(new SharedArrayBuffer(3));
    shared.set(encode("[1]"));
    for (const input of [whole.subarray(1, 4), shared]) {
      assert.deepEqual(await pool.parse(input, { transfer: true }), [1]);
      assert.equal(input.length, 3);
    }
  });

  it("validates by name in a worker, with the same issues as inline", async () => {
    assert.notEqual(await pool.parse("1", { schema: "thread" }), schemas.THREAD);
    for (const text of [JSON.stringify(ROWS), "[{id: 'x'}, {id: 1, name: 2}]"]) {
      assert.deepEqual(
        comparable(await pool.safeParse(text, { schema: "rows", repair: true })),
        comparable(safeParse(text, { schema: schemas.rows, repair: true })),
      );
    }
    const text = '[{"id": 1, "name": "a", "more": 0}]';
    assert.deepEqual(await pool.select(text, "*", { schema: "row" }), [{ id: 1, name: "a" }]);
  });

  it("runs a schema that is given as an object on the caller's thread", async () => {
    assert.equal(await pool.parse("1", { schema: schemas.thread }), schemas.THREAD);
  });

  it("awaits an asynchronous schema, wherever it runs", async () => {
    for (const schema of ["evenRow", schemas.evenRow]) {
      assert.deepEqual(await pool.parse(JSON.stringify(ROWS[2]), { schema }), ROWS[2]);
      await assert.rejects(pool.parse(JSON.stringify(ROWS[1]), { schema }), {
        code: "SCHEMA_MISMATCH",
        issues: [{ path: [], message: "The id is odd" }],
      });
    }
  });

  it("returns a schema's output even where JSON cannot hold it", async () => {
    const text = JSON.stringify(ROWS.slice(0, 1000));
    const expected = valueOf(safeParse(text, { schema: schemas.rich }));
    assert.deepEqual(await pool.parse(text, { schema: "rich" }), expected);
    assert.equal(await pool.parse("1", { schema: "nothing" }), undefined);
    const dated = await pool.parse('["2024-02-29"]', { schema: "unchanged", dates: true });
    assert.deepEqual(dated, [new Date("2024-02-29")]);
    const loop = await pool.parse<{ left: unknown }>("{}", { schema: "circular" });
    assert.equal(loop.left, loop);
  });

  it("returns an instance without its class, and cannot return a function", async () => {
    assert.deepEqual(await pool.parse("1", { schema: "money" }), { price: { cents: 5 } });
    await assert.rejects(pool.parse("1", { schema: "aFunction" }), {
      code: "WORKER_FAILED",
      message: /clone/i,
    });
  });

  it("applies a reviver before a named schema", async () => {
    const reviver = (key: string, value: unknown) => key === "id" ? Number(value) : value;
    const value = await pool.parse('{"id": "1", "name": "a"}', { schema: "row", reviver });
    assert.deepEqual(value, { id: 1, name: "a" });
  });

  it("passes on what a schema throws, and keeps the worker", async () => {
    const thread = await pool.parse("1", { schema: "thread" });
    await assert.rejects(pool.safeParse('{"id": 1500}', { schema: "throwing" }), RangeError);
    for (const schema of ["absent", "notASchema"]) {
      await assert.rejects(pool.safeParse("1", { schema }), TypeError);
    }
    assert.equal(await pool.parse("1", { schema: "thread" }), thread);
  });
});
