// What JSR and npm ask of a package.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { npm, root, run, tarball } from "./consumer.mjs";

const jsr = JSON.parse(readFileSync("deno.json", "utf8"));
/** These are programs, which nothing requires. */
const MODULES_ONLY = ["./cli", "./worker"];

describe("the two manifests", () => {
  it("have one version and one list of entries", () => {
    assert.equal(jsr.version, npm.version);
    assert.deepEqual(Object.keys(npm.exports), [...Object.keys(jsr.exports), "./package.json"]);
    for (const [name, file] of Object.entries(jsr.exports)) {
      const [module, require] = ["dist", "cjs"].map((copy) =>
        `./npm/${copy}/${file.slice(2, -3)}.js`
      );
      const expected = MODULES_ONLY.includes(name) ? module : { module, require, default: module };
      assert.deepEqual(npm.exports[name], expected);
      assert.equal(jsr.imports[npm.name + name.slice(1)], file);
    }
  });
});

describe("for JSR", () => {
  it("publishes", () => void run(root, "deno", "publish", "--dry-run", "--allow-dirty"));
  for (const [name, file] of Object.entries(jsr.exports)) {
    it(`documents ${name}`, () => void run(root, "deno", "doc", "--lint", file));
  }
});

describe("for npm", () => {
  it("passes publint", () => void run(root, "publint", "run", tarball, "--strict"));
  it("passes attw in every mode of resolution", () =>
    void run(root, "attw", tarball, "--exclude-entrypoints", ...MODULES_ONLY));
});
