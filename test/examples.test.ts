// Each example runs as its usage line says, in the pass of the runtime that it is written for.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { describe, it } from "node:test";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { send } from "./support/client.ts";
import { RUNTIME, serveWorker } from "./support/servers.ts";

const on = (runtime: string): { skip: boolean } => ({ skip: RUNTIME !== runtime });
const run = (...args: string[]): Promise<{ stdout: string; stderr: string }> =>
  promisify(execFile)(process.execPath, args, { timeout: 30_000 });

describe("the examples", () => {
  it("bun_server sums small and large bodies", on("Bun"), async () => {
    const server = spawn(process.execPath, ["examples/bun_server.ts"], {
      env: { ...process.env, PORT: "0" },
      stdio: ["ignore", "pipe", "inherit"],
      timeout: 30_000,
    });
    try {
      const [greeting] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
      const port = Number(/:(\d+)/.exec(String(greeting))?.[1]);
      assert.equal((await send(port, { body: "{readings: [1, 2, 3,]}" })).text, '{"sum":6}');
      assert.equal((await send(port, { body: '{"readings": 1}' })).status, 422);
      const large = `{"readings": [${"2,".repeat(50_000)}]}`;
      assert.equal((await send(port, { body: large })).text, '{"sum":100000}');
      assert.ok(JSON.parse((await send(port, { method: "GET" })).text).workers > 0);
    } finally {
      server.kill();
    }
  });

  it("large_file totals a file, and skips a bad order", on("Deno"), async () => {
    const folder = mkdtempSync(join(tmpdir(), "jsonmend-"));
    try {
      const file = join(folder, "orders.json.gz");
      const pair = '{"country": "PT", "total": 2}, {"country": "NO", "total": 3},';
      const text = `{"orders": [{"country": "PT"}, ${pair.repeat(20_000).slice(0, -1)}]}`;
      writeFileSync(file, gzipSync(text));
      const { stdout, stderr } = await run("run", "--allow-read", "examples/large_file.ts", file);
      assert.equal(stdout, "PT 40000\nNO 60000\n");
      assert.match(stderr, /^Skipped: .*total.*\n$/);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });

  it("agent_loop runs only the call that is whole", on("Deno"), async () => {
    const { stdout } = await run("run", "examples/agent_loop.ts");
    assert.match(stdout, /tool: Your reply was cut off[^]*tool: Lisbon: sunny for 2 days\n/);
  });

  it("streamed_reply shows the value growing", on("Deno"), async () => {
    const { stdout } = await run("run", "examples/streamed_reply.ts");
    const plans = stdout.trim().split("\n").map((line) => JSON.parse(line));
    assert.deepEqual(plans[0], { city: "Lis" });
    assert.deepEqual(plans.at(-1), { city: "Lisbon", stops: ["Alfama", "Belém"], days: 2 });
  });

  it("edge_worker checks sign-ups in workerd", on("Node"), async () => {
    const { port, close } = await serveWorker("examples/edge_worker.ts");
    try {
      const { status, text } = await send(port, { body: '{"email": "ada@example.com"}' });
      assert.deepEqual([status, text], [201, '{"welcome":"ada@example.com"}']);
      assert.equal((await send(port, { body: '{"email": "ada"}' })).status, 422);
    } finally {
      await close();
    }
  });
});
