import assert from "node:assert/strict";
import { mkdirSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { describe, it } from "node:test";
import { gzipSync } from "node:zlib";
import { each, run } from "../support/command.ts";
import { type Folder, inFolder } from "../support/folder.ts";

const TREE = {
  ".rc.json": "1",
  "[id].json": "1",
  "a.json": "1",
  "notes.txt": "prose",
  "settings.jsonc": "1 // one",
  "sub (1)/b.JSON": "1",
  "sub/c.json.gz": gzipSync("1"),
  "sub/deep/d.json": "1",
  "sub/log.jsonl": "1\n2\n",
  "sub/node_modules/p/package.json": "1",
  "sub/.git/e.json": "1",
  "text/f.txt": "prose",
};

function inTree(test: (folder: Folder) => Promise<void>): Promise<void> {
  return inFolder({}, (folder) => {
    for (const [name, content] of Object.entries(TREE)) {
      mkdirSync(dirname(folder.path(name)), { recursive: true });
      folder.write(name, content);
    }
    symlinkSync("..", folder.path("sub/up"));
    return test(folder);
  });
}

describe("folders and patterns", () => {
  it("stand for their files, in order and once each", () =>
    inTree(({ root, path }) => {
      const sub = ["sub/c.json.gz", "sub/deep/d.json", "sub/log.jsonl"];
      return each<[line: string, files: string[], cwd?: string]>([
        ["check .", [".rc.json", "[id].json", "a.json", "sub (1)/b.JSON", ...sub]],
        ["check sub/ sub/deep", sub],
        ["check sub/node_modules sub/.git", ["sub/node_modules/p/package.json", "sub/.git/e.json"]],
        ["check **/*.json", ["[id].json", "a.json", "sub/deep/d.json"]],
        ["check [id].json {a,z}.json", ["[id].json", "a.json"]],
        ["check su?", sub],
        ["check sub/*/", ["sub/deep/d.json"]],
        ["check ../*/*.json", ["../deep/d.json"], "sub/deep"],
        ["check **/node_modules/*/*.json", ["sub/node_modules/p/package.json"]],
        [`check ${root}/sub/**/*.json`, [path("sub/deep/d.json")]],
      ], async ([line, expected, cwd = ""]) => {
        const { status, stderr } = await run(`${line} --report json`, "", { cwd: path(cwd) });
        const files = stderr.trimEnd().split("\n").map((report) => JSON.parse(report).file);
        assert.deepEqual([line, status, files], [line, 0, expected]);
      });
    }));

  it("are an error when they give no file, and wrong for --output when they give several", () =>
    inTree(async ({ root: cwd, names }) => {
      const { status, stdout, stderr } = await run("text no/*.json a.json", "", { cwd });
      assert.match(stderr, /^text: error: .*no JSON files\nno\/\*\.json: error: No file matches/);
      assert.deepEqual([status, stdout], [1, "1\n"]);
      assert.equal((await run("sub -o out", "", { cwd })).status, 2);
      assert.ok(!names().includes("out"));
    }));
});
