import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { describe, it } from "node:test";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { each, run, runAmong, shell } from "../support/command.ts";
import { type Files, inFolder } from "../support/folder.ts";

const hasPatch = spawnSync("patch", ["--version"]).status === 0;
const LINES = ["1,", "1,", "  2,", "'x',", "", "/* a\nb */", "[\n],", '{"k": [1,\n2]},', "3,\r"];

/** Asserts that the diff, applied by `patch`, does what `-i` does. Gives the diff. */
async function assertApplies(files: Files, line: string): Promise<string> {
  const inPlace = await runAmong(files, `${line} -qi .`);
  assert.equal(inPlace.stderr, "");
  return await inFolder(files, async ({ root: cwd, read }) => {
    const script = `jsonmend ${line} -q --diff . > diff && patch -p0 --fuzz=0 < diff`;
    const { status, stdout, stderr } = await shell(script, { cwd });
    assert.deepEqual([status, stderr], [0, ""], stdout);
    assert.doesNotMatch(stdout, /offset|fuzz/);
    for (const name in files) assert.ok(read(name) === inPlace.files[name], name);
    return read("diff");
  });
}

describe("--diff", { skip: !hasPatch && "needs patch" }, () => {
  it("shows only what would change, and writes nothing", () => {
    const before = { a: "[\n1,\n2,\n3,\n4,\n5,\n]\n", b: "[1]" };
    return each(["--diff a b", "--diff -i a b"], async (line) => {
      const { status, stdout, files } = await runAmong(before, line);
      assert.equal(stdout, "--- a\n+++ a\n@@ -3,5 +3,5 @@\n 2,\n 3,\n 4,\n-5,\n+5\n ]\n");
      assert.deepEqual([status, files], [0, before]);
    });
  });

  it("applies with patch, whatever the names, the line ends and the changes", () => {
    const line = fc.oneof(fc.constantFrom(...LINES), fc.nat(99).map((number) => `${number},`));
    const texts = fc.sample(fc.array(line, { maxLength: 300, size: "max" }), {
      seed: 1,
      numRuns: 30,
    })
      .map((lines, index) => `[\n${lines.join("\n")}]${index % 2 === 0 ? "\n" : ""}`);
    const files = {
      ...Object.fromEntries(texts.map((text, index) => [`${index}.json`, text])),
      "a b é.json": "\ufeff{\r\n a: 1\r\n}",
      'quote"\t.json': "[1,]",
      "records.jsonl": "{a: 1}\n\n[2]",
      "blank.jsonl": "\n",
    };
    return each(["repair", "format --repair", "minify --repair"], async (line) => {
      assert.match(await assertApplies(files, line), /^@@ /m);
    });
  });

  it("stays small for a large file with changes all over, though its lines repeat", async () => {
    const lines = Array.from({ length: 200_000 }, (_, at) => at % 20 === 0 ? "'x'," : `${at % 7},`);
    const text = `[\n${lines.with(100_000, "/*\n*/").join("\n")}\n1]\n`;
    const removed = (await assertApplies({ "a.json": text }, "repair")).match(/^-/gm)!.length;
    assert.ok(removed < lines.length / 10, `${removed} lines are removed`);
  });

  it("says when the diff cannot apply, and prints none for bad records", async () => {
    const zipped = await run("--diff", gzipSync("[1,]\n"));
    assert.match(zipped.stdout, /^-\[1,\]\n\+\[1\]\n$/m);
    assert.match(zipped.stderr, /patch cannot apply/);
    const { status, stdout } = await run("--diff --lines", "[1,]\n{x}\n");
    assert.deepEqual([status, stdout], [1, ""]);
  });
});
