import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import process from "node:process";
import { describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { IS_DENO, PATIENCE, supportUrl, withFolder } from "../support/pool.ts";

const ONLY_IN_DENO = { skip: !IS_DENO };

/** The output of a program that has to end by itself, and well. */
async function run(program: string, args: string[], env?: object): Promise<string> {
  const options = { timeout: PATIENCE, env: { ...process.env, NO_COLOR: "1", ...env } };
  return (await promisify(execFile)(program, args, options)).stdout.trim();
}

function runScript(file: string): Promise<string> {
  return run(process.execPath, [...IS_DENO ? ["run", "--allow-read"] : [], file]);
}

/** A program that prints `REPORT` if a worker has done its task. It never closes its pool. */
function app(poolUrl: string, options: string = "", before: string = ""): string {
  return `${before}
    const { createPool } = await import(${JSON.stringify(poolUrl)});
    const pool = createPool({ threshold: 0, idleTimeout: Infinity, ${options} });
    console.log(await pool.repair("{a: 1}"), "workers:" + pool.stats().workers);`;
}

const REPORT = '{"a": 1} workers:1';

function bundle(entry: string, outfile: string): Promise<string> {
  const flags = ["--bundle", "--minify", "--format=esm", `--outfile=${outfile}`];
  return run("node_modules/.bin/esbuild", [entry, ...flags]);
}

function pathOf(specifier: string): string {
  return fileURLToPath(import.meta.resolve(specifier));
}

async function graphOf(entry: string): Promise<string[]> {
  const { modules } = JSON.parse(await run(process.execPath, ["info", "--json", entry]));
  return modules.map(({ specifier }: { specifier: string }) => specifier);
}

describe("a process with a pool that is never closed", () => {
  for (const [scene, output] of [["idle", "1 2"], ["stopped", "TIMEOUT"], ["abandoned", "1"]]) {
    it(`waits for its work and then ends: ${scene}`, async () => {
      const script = fileURLToPath(supportUrl("pool_child"));
      const flags = IS_DENO ? ["run", "-A"] : [];
      assert.equal(await run(process.execPath, [...flags, script, scene]), output);
    });
  }
});

describe("the pool", () => {
  it("works in a bundled app through workerUrl", () =>
    withFolder(async (folder) => {
      const workerUrl = 'workerUrl: new URL("worker.mjs", import.meta.url)';
      writeFileSync(join(folder, "source.mjs"), app(pathOf("jsonmend/pool"), workerUrl));
      await bundle(join(folder, "source.mjs"), join(folder, "app.mjs"));
      await bundle(pathOf("jsonmend/worker"), join(folder, "worker.mjs"));
      if (!("Worker" in globalThis)) {
        mkdirSync(join(folder, "node_modules"));
        symlinkSync(realpathSync("node_modules/piscina"), join(folder, "node_modules/piscina"));
      }
      assert.equal(await runScript(join(folder, "app.mjs")), REPORT);
    }));

  it("runs inline on an edge runtime", () =>
    withFolder(async (folder) => {
      const source = app(import.meta.resolve("jsonmend/pool"), "", 'globalThis.EdgeRuntime = "";');
      writeFileSync(join(folder, "app.mjs"), source);
      assert.equal(await runScript(join(folder, "app.mjs")), '{"a": 1} workers:0');
    }));

  it(
    "works when Deno imports its source over http",
    ONLY_IN_DENO,
    () =>
      withFolder(async (folder) => {
        const server = createServer(({ url }, response) => {
          response.setHeader("content-type", "application/typescript");
          response.end(readFileSync(`.${url}`));
        });
        await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
        try {
          const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
          const file = join(folder, "app.mjs");
          writeFileSync(file, app(`http://${host}/src/pool/mod.ts`));
          const args = ["run", "--no-config", `--allow-import=${host}`, file];
          const env = { DENO_DIR: join(folder, "cache"), NO_PROXY: "127.0.0.1" };
          assert.equal(await run(process.execPath, args, env), REPORT);
        } finally {
          server.close();
        }
      }),
  );
});

describe("the module graph", ONLY_IN_DENO, () => {
  it("of the main entry holds none of the pool", async () => {
    const graph = await graphOf("mod.ts");
    assert.ok(graph.some((url) => url.endsWith("/src/calls/parse.ts")));
    assert.deepEqual(graph.filter((url) => /\/(src\/pool|workers)\/[^/]+$/.test(url)), []);
  });

  it("of the pool holds its worker, and neither piscina nor any other package", async () => {
    const graph = await graphOf("src/pool/mod.ts");
    assert.ok(graph.some((url) => url.endsWith("/workers/pool.ts")));
    assert.deepEqual(graph.filter((url) => /piscina|node_modules|^npm:|^node:/.test(url)), []);
  });
});
