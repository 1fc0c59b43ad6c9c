import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { appendFileSync, readFileSync, symlinkSync } from "node:fs";
import process from "node:process";
import { describe, it } from "node:test";
import { gunzipSync, gzipSync } from "node:zlib";
import { each, launch, run, runAmong, until } from "../support/command.ts";
import { inFolder } from "../support/folder.ts";

describe("replacing an input", () => {
  it("keeps JSON Lines as lines", () =>
    each([
      ["a.jsonl", "-i", '{"a": 1}\n[ 2 ]\n'],
      ["a.jsonl", "extract --all --indent 2 -i", '{"a":1}\n[2]\n'],
      ["a.NDJSON", "-o ./a.NDJSON", '{"a": 1}\n[ 2 ]\n'],
      ["a.ndjson", "format --repair --indent 4 -i", '{"a":1}\n[2]\n'],
    ], async ([name, line, expected]) => {
      const { status, files } = await runAmong({ [name]: "{a: 1}\n[ 2 ]\n" }, `${line} ${name}`);
      assert.deepEqual([status, files], [0, { [name]: expected }]);
    }));

  it("keeps them so through a link", () =>
    inFolder({ "a.jsonl": "[1,]\n[2]\n" }, async ({ root: cwd, path, read }) => {
      symlinkSync("a.jsonl", path("current"));
      assert.equal((await run("-i current", "", { cwd })).status, 0);
      assert.equal(read("a.jsonl"), "[1]\n[2]\n");
    }));

  it("tells of a new encoding, and garbles no file that is UTF-8", async () => {
    const before = { a: Buffer.from('["é"]', "latin1"), b: '["é"]', c: "[1]" };
    const { status, stderr, files } = await runAmong(before, "-i --encoding latin1 a b c");
    assert.match(stderr, /^a: note: changed the encoding.*\nb: error: The file is UTF-8.*\n$/);
    assert.deepEqual([status, files], [1, { a: '["é"]', b: '["é"]', c: "[1]" }]);
  });

  it("by what select finds does not empty it", async () => {
    const { status, stderr, files } = await runAmong({ a: '{"a": 1}' }, "select b a -o a");
    assert.doesNotMatch(stderr, /--repair/);
    assert.deepEqual([status, files], [1, { a: '{"a": 1}' }]);
  });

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

  it("by its pieces joins no records of JSON Lines", async () => {
    const before = { "a.jsonl": '{"a": 1}\n[1, 2\n{"c": 3}\n' };
    const { status, stderr, files } = await runAmong(before, "extract --all -i a.jsonl");
    assert.match(stderr, /^a.jsonl:2:1: error: A broken record/m);
    assert.deepEqual([status, files], [1, before]);
  });

  it("by the pieces that fit a schema tells of the others, and keeps a broken one", async () => {
    const [s, line] = ['{"required": ["a"]}', "extract --all --schema s -i a"];
    const whole = await runAmong({ s, a: '{"a": 1}\n{"b": 2}\n' }, line);
    assert.match(whole.stderr, /^a: note: the schema leaves out 1 of the 2 pieces/);
    assert.deepEqual([whole.status, whole.files.a], [0, '{"a":1}\n']);
    const before = { a: '{"a": 1}\n{"b": "cut', s };
    const cut = await runAmong(before, line);
    assert.deepEqual([cut.status, cut.files], [1, before]);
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
