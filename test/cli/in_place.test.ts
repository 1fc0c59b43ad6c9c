import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { appendFileSync, readFileSync } from "node:fs";
import process from "node:process";
import { describe, it } from "node:test";
import { gunzipSync, gzipSync } from "node:zlib";
import { each, launch, run, runAmong, until } from "../support/command.ts";
import { inFolder } from "../support/folder.ts";

describe("replacing an input", () => {
  it("keeps JSON Lines as lines", () =>
    each([
      ["a.jsonl", "-i", '{"a": 1}\n[ 2 ]\n'],
      ["a.NDJSON", "-o ./a.NDJSON", '{"a": 1}\n[ 2 ]\n'],
      ["a.ndjson", "format --repair --indent 4 -i", '{"a":1}\n[2]\n'],
    ], async ([name, line, expected]) => {
      const { status, files } = await runAmong({ [name]: "{a: 1}\n[ 2 ]\n" }, `${line} ${name}`);
      assert.deepEqual([status, files], [0, { [name]: expected }]);
    }));

  it("keeps a file's compression, whatever its name", () =>
    inFolder(
      { "zipped.json": gzipSync("[1,]"), "plain.gz": "[2,]", "a.jsonl.gz": gzipSync("[3,]\n4") },
      async ({ root: cwd, path, read, names }) => {
        assert.equal((await run(`-i ${names().join(" ")}`, "", { cwd })).status, 0);
        const unzip = (name: string): string => String(gunzipSync(readFileSync(path(name))));
        assert.deepEqual([unzip("zipped.json"), read("plain.gz"), unzip("a.jsonl.gz")], [
          "[1]",
          "[2]",
          "[3]\n4\n",
        ]);
      },
    ));

  it("refuses when bytes follow the gzip data", () =>
    each(["\n", "more", "\0\0", "\0\0more"], (rest) => {
      const bytes = Buffer.concat([gzipSync("[1,]"), Buffer.from(rest)]);
      return inFolder({ "a.gz": bytes }, async ({ root: cwd, path, names }) => {
        const { status, stderr } = await run("-i a.gz", "", { cwd });
        assert.match(stderr, /bytes follow the gzip data/);
        assert.deepEqual([status, names(), readFileSync(path("a.gz"))], [1, ["a.gz"], bytes]);
      });
    }));

  it("refuses when the file has changed meanwhile", () => {
    const text = "{a: 1}\n".repeat(100_000);
    return inFolder({ "a.jsonl": text }, async ({ root: cwd, path, read, names }) => {
      const { child, ended } = launch("-i a.jsonl", { cwd });
      await until(() => names().length > 1);
      process.kill(child.pid!, "SIGSTOP");
      appendFileSync(path("a.jsonl"), "[2]\n");
      process.kill(child.pid!, "SIGCONT");
      const { status, stderr } = await ended;
      assert.match(stderr, /^a.jsonl: error: The file changed/);
      assert.deepEqual([status, names(), read("a.jsonl") === `${text}[2]\n`], [
        1,
        ["a.jsonl"],
        true,
      ]);
    });
  });

  it("says that it has removed comments, and how to keep them", () =>
    each<[string, boolean]>([["-i", true], ["format --repair -i", true], ["", false], [
      "-i --keep-comments",
      false,
    ]], async ([line, says]) => {
      const { stderr } = await runAmong({ a: "[1, // one\n2] # two" }, `${line} a`);
      assert.equal(/removed 2 comments.*--keep-comments/.test(stderr), says, line);
    }));

  it("by its pieces leaves it if one is broken, and says where", () =>
    each([
      '{"b": [1, 2, :, }',
      "{b: : : 2}",
      "[1,2,:,}",
      "{name Bob}",
      "{]]]",
      "[x y",
      '"id":7,"tags":["x"]}',
    ], async (broken) => {
      const before = { a: `One {"a": 1}\n${broken}\nand {"c": 3}\n` };
      const { status, stderr, files } = await runAmong(before, "extract --all -i a");
      assert.match(stderr, /^a:2:\d+: error: [^]*nothing was written to a/);
      assert.deepEqual([status, files], [1, before]);
    }));

  it("by its pieces keeps the scalar records of JSON Lines", async () => {
    const before = { "a.jsonl": '{"a": 1}\n42\n{"c": 3}\n' };
    const { status, stderr, files } = await runAmong(before, "extract --all -i a.jsonl");
    assert.match(stderr, /^a.jsonl:2:1: error: A record/);
    assert.deepEqual([status, files], [1, before]);
  });

  it("says so when comments go with other text", () =>
    each([
      ["--keep-comments", '{"a": "x" + // why\n "y"}'],
      ["--keep-comments", '{"a": 1, // keep\n "b'],
      ["extract", 'Text // head\n{"a": 1}'],
      ["extract --all", '{"a": 1}\n// c\n{"c": 3}'],
    ], async ([command, a]) => {
      const { status, stderr } = await runAmong({ a }, `${command} -i a`);
      assert.match(stderr, /^a: note: .*comments/m);
      assert.equal(status, 0);
    }));

  it("by its pieces takes no offence at brackets in prose", async () => {
    const a = '[INFO] {"a": 1} [1] {{name}}\n[2024-01-01 12:00] {b: 2}\n[link](x)\n';
    const { status, files } = await runAmong({ a }, "extract --all -i a");
    assert.deepEqual([status, files], [0, { a: '{"a":1}\n{"b":2}\n' }]);
  });
});
