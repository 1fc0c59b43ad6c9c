// Checks the packages as their users get them: `npm run test:package`.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { after, before, describe, it } from "node:test";
import { pathToFileURL } from "node:url";

const root = process.cwd();
const scratch = mkdtempSync(join(tmpdir(), "jsonmend-"));
const npm = JSON.parse(readFileSync("package.json", "utf8"));
const jsr = JSON.parse(readFileSync("deno.json", "utf8"));
const tarball = join(scratch, `${npm.name}-${npm.version}.tgz`);

function run(cwd, command, ...args) {
  return execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe", timeout: 600_000 });
}

/** A project outside the checkout that has installed the package from `origin`. */
function consumer(name, origin) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  cpSync("npm/consumer", folder, { recursive: true });
  cpSync("examples/broken.json", join(folder, "broken.json"));
  writeFileSync(
    join(folder, "package.json"),
    JSON.stringify({ private: true, allowScripts: { [origin]: true } }),
  );
  run(folder, "npm", "install", "--prefer-offline", origin);
  return folder;
}

before(() => run(root, "npm", "pack", "--pack-destination", scratch));
after(() => rmSync(scratch, { recursive: true, force: true }));

describe("the two manifests", () => {
  it("have one version and one list of entries", () => {
    assert.equal(jsr.version, npm.version);
    const built = Object.entries(jsr.exports).map((
      [name, file],
    ) => [name, `./npm/dist/${file.slice(2, -3)}.js`]);
    assert.deepEqual(npm.exports, {
      ...Object.fromEntries(built),
      "./package.json": "./package.json",
    });
    for (const [name, file] of Object.entries(jsr.exports)) {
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
  it("passes attw", () => void run(root, "attw", tarball, "--profile", "esm-only"));
});

describe("the installed tarball", () => {
  let folder;
  before(() => void (folder = consumer("tarball", tarball)));
  const runtimes = { node: ["node"], bun: ["bun"], deno: ["deno", "run", "-A"] };
  for (const [name, command] of Object.entries(runtimes)) {
    it(`is imported on ${name}`, () => assert.equal(run(folder, ...command, "main.mjs"), "ok\n"));
    it(`is required on ${name}`, () => assert.equal(run(folder, ...command, "main.cjs"), "ok\n"));
  }
  for (
    const command of [["npx", "jsonmend"], ["bunx", "--bun", "jsonmend"], [
      "deno",
      "run",
      "-A",
      "npm:jsonmend",
    ]]
  ) {
    it(`has its command under ${command[0]}`, () => {
      assert.equal(JSON.parse(run(folder, ...command, "broken.json")).name, "Oak shelf");
    });
  }
  it("has types for both kinds of module", () => {
    const options = [
      "--noEmit",
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "--lib",
      "esnext,dom",
    ];
    run(folder, "tsc", ...options, "types.mts", "types.cts");
  });
});

describe("the package from a git URL", () => {
  it("builds itself, and runs on Node", () => {
    assert.equal(run(consumer("git", `git+${pathToFileURL(root)}`), "node", "main.mjs"), "ok\n");
  });
});
