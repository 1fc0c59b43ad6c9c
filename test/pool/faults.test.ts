import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { existsSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { JsonError } from "jsonmend";
import type { Pool } from "jsonmend/pool";
import { createRandom } from "../../bench/support/random.ts";
import { encode } from "../support/bytes.ts";
import { IS_DENO, settled, supportUrl, until, withPool } from "../support/pool.ts";
import * as schemas from "../support/pool_schemas.ts";
import { assertRefused } from "../support/results.ts";

/** Occupies a worker until `open` is called. */
function occupy(pool: Pool, folder: string): { open(): Promise<void> } {
  const file = join(folder, "gate");
  const pending = pool.parse(JSON.stringify(file), { schema: "gate" });
  return {
    async open() {
      writeFileSync(file, "");
      assert.equal(await pending, "passed");
    },
  };
}

function loadOf(pool: Pool): object {
  const { workers, running, queued } = pool.stats();
  return { workers, running, queued };
}

for (const schema of ["spin", "pulse"]) {
  describe(`a worker that is busy with a ${schema}`, () => {
    async function assertReplaced(pool: Pool, file: string): Promise<void> {
      assert.equal(await pool.parse("1"), 1);
      // Deno ends a worker only once its event loop turns.
      if (schema === "pulse" || !IS_DENO) await settled(() => statSync(file).size);
    }

    it("is stopped by a timeout, and the pool goes on", () =>
      withPool({ size: 1 }, async (pool, folder) => {
        const file = join(folder, "signs");
        writeFileSync(file, "");
        const result = await pool.safeParse(JSON.stringify(file), { schema, timeout: 50 });
        assertRefused(result, { code: "TIMEOUT", status: 408 });
        await assertReplaced(pool, file);
      }));

    it("is stopped by an abort, and the pool goes on", () =>
      withPool({ size: 1 }, async (pool, folder) => {
        const file = join(folder, "signs");
        const controller = new AbortController();
        const busy = pool.safeParse(JSON.stringify(file), { schema, signal: controller.signal });
        await until(() => existsSync(file));
        controller.abort("why");
        assertRefused(await busy, { code: "ABORTED", cause: "why" });
        await assertReplaced(pool, file);
      }));
  });
}

describe("timeout", () => {
  it("does not count the time in the queue", () =>
    withPool({ size: 1 }, async (pool, folder) => {
      const gate = occupy(pool, folder);
      const controller = new AbortController();
      const waiting = pool.safeParse("1", { timeout: 1, signal: controller.signal });
      await sleep(30);
      controller.abort();
      assertRefused(await waiting, { code: "ABORTED" });
      await gate.open();
    }));

  it("is not hidden by a fallback", () =>
    withPool({}, async (pool) => {
      const options = { schema: "hang", timeout: 1, fallback: 0 };
      await assert.rejects(pool.parse("1", options), { code: "TIMEOUT" });
    }));
});

describe("an abort", () => {
  it("that came earlier starts nothing", () =>
    withPool({}, async (pool) => {
      const bytes = encode("1");
      const options = { signal: AbortSignal.abort(), transfer: true };
      await assert.rejects(pool.parse(bytes, options), { code: "ABORTED" });
      assert.deepEqual([pool.stats().workers, bytes.length], [0, 1]);
    }));

  it("ends the wait for a schema on the caller's thread", () =>
    withPool({ threshold: 3 }, async (pool) => {
      for (const text of ["1", "[1, 2]"]) {
        const controller = new AbortController();
        const pending = pool.safeParse(text, { schema: schemas.hang, signal: controller.signal });
        await until(() => pool.stats().running === 0);
        await sleep(10);
        controller.abort();
        assertRefused(await pending, { code: "ABORTED" });
      }
    }));

  it("of many tasks takes one listener, and starts no worker for those that wait", () =>
    withPool({ size: 1 }, async (pool) => {
      const controller = new AbortController();
      const { signal } = controller;
      await pool.parse("1", { signal });
      assert.equal(getEventListeners(signal, "abort").length, 0);
      const options = { schema: "hang", signal };
      const tasks = Array.from({ length: 20 }, () => pool.safeParse("1", options));
      assert.equal(getEventListeners(signal, "abort").length, 1);
      controller.abort();
      for (const task of tasks) assertRefused(await task, { code: "ABORTED" });
      assert.deepEqual(loadOf(pool), { workers: 0, running: 0, queued: 0 });
    }));
});

describe("a crash", () => {
  it("of any kind fails only its own task, and the worker is replaced", () =>
    withPool({}, async (pool, folder) => {
      const gate = occupy(pool, folder);
      for (const schema of ["exit", "close", "uncaught", "unhandled"]) {
        const [crash, next] = [pool.safeParse("1", { schema }), pool.parse("2")];
        assertRefused(await crash, { code: "WORKER_FAILED", status: 500 });
        assert.equal(await next, 2);
      }
      await gate.open();
    }));

  it("of an idle worker fails nothing", () =>
    withPool({ size: 1 }, async (pool) => {
      await pool.parse("1", { schema: "exitLater" });
      await until(() => pool.stats().workers === 0);
      assert.equal(await pool.parse("1", { schema: "unchanged" }), 1);
    }));

  // In Deno, only some of the workers that cannot load die before their first message.
  for (const [option, length] of [["workerUrl", IS_DENO ? 12 : 2], ["schemas", 2]] as const) {
    it(`at the start, for a wrong ${option}, leaves no task pending`, () =>
      withPool({ size: 1, [option]: supportUrl("absent") }, async (pool) => {
        for (const task of Array.from({ length }, () => pool.safeParse("1"))) {
          assertRefused(await task, { code: "WORKER_FAILED" });
        }
      }));
  }

  for (const option of ["workerUrl", "schemas"]) {
    it(`at the start, where ${option} never finishes loading, fails its call`, () =>
      withPool({ size: 1, [option]: supportUrl("never_loads") }, async (pool) => {
        assertRefused(await pool.safeParse("1"), { code: "WORKER_FAILED" });
        assert.equal(pool.stats().workers, 0);
      }));
  }
});

describe("a full queue", () => {
  it("refuses at once, takes no buffer, and still lets small input through", () =>
    withPool({ size: 1, maxQueue: 1, threshold: 2 }, async (pool, folder) => {
      const gate = occupy(pool, folder);
      const queued = pool.parse("22");
      const bytes = encode("33");
      const refused = await pool.safeParse(bytes, { transfer: true });
      assertRefused(refused, { code: "QUEUE_FULL", status: 503 });
      assert.equal(bytes.length, 2);
      assert.equal(await pool.parse("4"), 4);
      await gate.open();
      assert.deepEqual([await queued, await pool.parse(bytes)], [22, 33]);
    }));
});

describe("close", () => {
  it("lets running and waiting work finish, and refuses more", () =>
    withPool({ size: 1 }, async (pool, folder) => {
      const gate = occupy(pool, folder);
      const queued = pool.parse("[1 2]", { repair: true });
      let isClosed = false;
      const closing = pool[Symbol.asyncDispose]().then(() => isClosed = true);
      assertRefused(await pool.safeParse("1"), { code: "POOL_CLOSED", status: 503 });
      await assert.rejects(pool.parseStream("1").next(), { code: "POOL_CLOSED" });
      assert.ok(!isClosed);
      await gate.open();
      assert.deepEqual(await queued, [1, 2]);
      await closing;
      assert.deepEqual(loadOf(pool), { workers: 0, running: 0, queued: 0 });
    }));
});

describe("stats", () => {
  it("follow the work, as plain data", () =>
    withPool({ size: 1 }, async (pool, folder) => {
      const none = { mean: 0, max: 0 };
      const counts = { workers: 0, running: 0, queued: 0, completed: 0, failed: 0 };
      assert.deepEqual(pool.stats(), { ...counts, runTime: none, waitTime: none });
      const gate = occupy(pool, folder);
      const others = [pool.safeParse("1"), pool.safeParse("[")];
      assert.deepEqual(loadOf(pool), { workers: 1, running: 1, queued: 2 });
      await Promise.all([gate.open(), ...others]);
      const { runTime, waitTime, ...rest } = JSON.parse(JSON.stringify(pool.stats()));
      assert.deepEqual(rest, { ...counts, workers: 1, completed: 2, failed: 1 });
      for (const { mean, max } of [runTime, waitTime]) assert.ok(mean > 0 && max >= mean);
    }));
});

describe("10,000 mixed tasks with faults", () => {
  type Task = (pool: Pool, id: number) => [pending: Promise<unknown>, expected: unknown];

  const ORDINARY: Task[] = [
    (pool, id) => [pool.parse(`${id}`), id],
    (pool, id) => [pool.parse(encode(`{"id": ${id}}`), { transfer: true }), { id }],
    (pool, id) => [pool.parse(`[${id} ${id}]`, { repair: true }), [id, id]],
    (pool, id) => [pool.repair(`{id: ${id}}`), `{"id": ${id}}`],
    (pool, id) => [pool.select(`{"id": ${id}}`, "id"), [id]],
    (pool, id) => [pool.parse(`{"id": ${id}`), "TRUNCATED"],
    (pool, id) => [pool.parse(`{"id": ${id}}`, { schema: "row" }), "SCHEMA_MISMATCH"],
    (pool, id) => [pool.parse(`[${id}, 0]`, { signal: AbortSignal.abort() }), "ABORTED"],
  ];
  const FAULTY: Task[] = [
    (pool) => [pool.parse("[1, 2]", { schema: "hang", timeout: 1 }), "TIMEOUT"],
    (pool) => [pool.parse("[1, 2]", { schema: "exit" }), "WORKER_FAILED"],
    (pool) => [pool.parse("[1, 2]", { schema: "uncaught" }), "WORKER_FAILED"],
    (pool) => {
      const controller = new AbortController();
      setTimeout(() => controller.abort(), 20);
      return [pool.parse("[1, 2]", { schema: "hang", signal: controller.signal }), "ABORTED"];
    },
  ];

  it("each end as they should, and none is left pending", () =>
    withPool({ threshold: 5 }, async (pool) => {
      const random = createRandom(1);
      let started = 0;
      let failed = 0;
      await Promise.all(Array.from({ length: 50 }, async () => {
        while (started < 10_000) {
          const id = started++;
          const task = id % 1111 === 300 ? FAULTY[id % FAULTY.length] : random.pick(ORDINARY);
          const [pending, expected] = task(pool, id);
          const outcome = await pending.catch((error) => {
            failed++;
            return error instanceof JsonError ? error.code : error;
          });
          assert.deepEqual(outcome, expected);
        }
      }));
      const stats = pool.stats();
      assert.deepEqual(
        [stats.running, stats.queued, stats.completed, stats.failed],
        [0, 0, 10_000 - failed, failed],
      );
    }));
});
