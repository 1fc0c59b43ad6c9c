// The tests of the command and of files, run against the installed package.
import assert from "node:assert/strict";
import { cpSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, it } from "node:test";
import { consumer, npm, root, runTests } from "./consumer.mjs";

const SUITES = { "the command": "test/cli", "jsonmend/fs": "test/fs" };

describe("as installed", () => {
  let folder;
  before(() => {
    const tools = [`fast-check@${npm.devDependencies["fast-check"]}`];
    folder = join(consumer("plain", { tools }), "suite");
    for (const part of [...Object.values(SUITES), "test/support", "bench/support"]) {
      cpSync(join("npm/dev", part), join(folder, part), { recursive: true });
    }
    writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  });

  for (const [name, suite] of Object.entries(SUITES)) {
    it(`${name} passes its cases`, () => {
      const files = readdirSync(join(folder, suite)).filter((file) => file.endsWith(".test.js"));
      assert.notEqual(files.length, 0);
      // Imports resolve from where a test lies. Some tests read the manifests from where they run.
      runTests(root, ...files.map((file) => join(folder, suite, file)));
    });
  }
});
