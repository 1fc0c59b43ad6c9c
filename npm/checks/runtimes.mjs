// The installed package on each runtime, with nothing beside it.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { before, describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { consumer, root, run } from "./consumer.mjs";

const RUNTIMES = { node: ["node"], bun: ["bun"], deno: ["deno", "run", "-A"] };
const COMMANDS = [["npx", "jsonmend"], ["bunx", "--bun", "jsonmend"], [
  "deno",
  "run",
  "-A",
  "npm:jsonmend",
]];
const RELATIVE_LINK = /\]\((?!\w+:|#)([^)#]+)/g;

describe("the installed tarball", () => {
  let folder;
  before(() => void (folder = consumer("plain")));

  for (const [name, command] of Object.entries(RUNTIMES)) {
    it(`is imported on ${name}`, () => assert.equal(run(folder, ...command, "main.mjs"), "ok\n"));
    it(`is required on ${name}`, () => assert.equal(run(folder, ...command, "main.cjs"), "ok\n"));
  }
  it("is required where Node cannot require an ES module", () =>
    assert.equal(run(folder, "node", "--no-experimental-require-module", "main.cjs"), "ok\n"));

  for (const command of COMMANDS) {
    it(`has its command under ${command[0]}`, () =>
      assert.equal(JSON.parse(run(folder, ...command, "broken.json")).name, "Oak shelf"));
  }

  it("has every file that its documents link to", () => {
    const home = join(folder, "node_modules/jsonmend");
    const pages = readdirSync(home, { recursive: true }).filter((file) => file.endsWith(".md"));
    assert.ok(pages.includes("README.md"));
    const dead = pages.flatMap((page) =>
      [...readFileSync(join(home, page), "utf8").matchAll(RELATIVE_LINK)]
        .filter(([, target]) => !existsSync(join(home, dirname(page), target)))
        .map(([, target]) => `${page}: ${target}`)
    );
    assert.deepEqual(dead, []);
  });

  describe("in a bundle that cannot carry the worker", () => {
    const NAMES_THE_OPTION = /^WORKER_FAILED .*workerUrl/;
    for (const format of ["esm", "cjs"]) {
      it(`names workerUrl after esbuild, as ${format}`, () => {
        const bundle = `bundle/app.${format === "esm" ? "mjs" : "cjs"}`;
        run(
          folder,
          "esbuild",
          "pooled.mjs",
          "--bundle",
          "--platform=node",
          `--format=${format}`,
          `--outfile=${bundle}`,
        );
        assert.match(run(folder, "node", bundle), NAMES_THE_OPTION);
      });
    }
    it("names workerUrl after bun build --compile", () => {
      run(folder, "bun", "build", "--compile", "pooled.mjs", "--outfile", "compiled");
      assert.match(run(folder, "./compiled"), NAMES_THE_OPTION);
    });
  });
});

describe("the package from a git URL", () => {
  it("builds itself, and runs on Node", () => {
    const folder = consumer("plain", { origin: `git+${pathToFileURL(root)}` });
    assert.equal(run(folder, "node", "main.mjs"), "ok\n");
  });
});
