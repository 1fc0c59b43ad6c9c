import assert from "node:assert/strict";
import { chmodSync, lstatSync, mkdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { describe, it } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { appendJsonLine, readJsonFile, streamJsonFile, writeJsonFile } from "jsonmend/fs";
import { encode } from "../support/bytes.ts";
import { quoted, RUNTIME, shell, start, until } from "../support/command.ts";
import { inFolder } from "../support/folder.ts";
import { collect } from "../support/streams.ts";

/** Node runs a compiled copy, whose files end in `.js`. */
const ENDLESS_WRITE = [
  ...RUNTIME,
  fileURLToPath(import.meta.url.replace("fs/write_files.test", "support/endless_write")),
];

describe("writeJsonFile", () => {
  it("writes the value and a line feed, and leaves nothing else", () =>
    inFolder({ old: "a longer text than the new one" }, async ({ path, read, names }) => {
      await writeJsonFile(path("old"), { a: 1n }, { indent: 1 });
      await writeJsonFile(pathToFileURL(path("new.gz")), "é");
      assert.equal(read("old"), '{\n "a": 1\n}\n');
      assert.equal(String(gunzipSync(readFileSync(path("new.gz")))), '"é"\n');
      assert.deepEqual(names(), ["new.gz", "old"]);
    }));

  it("keeps a file's mode, and gives a new file the usual one", () =>
    inFolder({ old: "", usual: "" }, async ({ path }) => {
      for (const mode of [0o600, 0o666, 0o751]) {
        chmodSync(path("old"), mode);
        await writeJsonFile(path("old"), mode);
        assert.equal(statSync(path("old")).mode & 0o777, mode);
      }
      await writeJsonFile(path("new"), 1);
      assert.equal(statSync(path("new")).mode, statSync(path("usual")).mode);
    }));

  it("follows symbolic links, also to a file that is not there yet", () =>
    inFolder({ real: "0" }, async ({ path, read }) => {
      mkdirSync(path("links"));
      const links = { first: "second", second: "../real", dangling: "../new" };
      for (const [name, target] of Object.entries(links)) {
        symlinkSync(target, path(`links/${name}`));
      }
      await writeJsonFile(path("links/first"), 1);
      await writeJsonFile(path("links/dangling"), 2);
      assert.deepEqual([read("real"), read("new")], ["1\n", "2\n"]);
      for (const name in links) assert.ok(lstatSync(path(`links/${name}`)).isSymbolicLink());
    }));

  it("lets one of several writes win whole", () =>
    inFolder({}, async ({ path, names }) => {
      const values = [..."abcd"].map((letter) => letter.repeat(200_000));
      await Promise.all(values.map((value) => writeJsonFile(path("a"), value)));
      assert.ok(values.includes(await readJsonFile<string>(path("a"))));
      assert.deepEqual(names(), ["a"]);
    }));

  it("names the file when the value or the path is wrong, and changes nothing", () =>
    inFolder({ a: "old" }, async ({ path, read, names }) => {
      await assert.rejects(writeJsonFile(path("a"), [NaN], { nonFinite: "error" }), {
        code: "UNSERIALIZABLE",
        message: RegExp(path("a")),
      });
      await assert.rejects(writeJsonFile(path("no/b"), 1), {
        code: "ENOENT",
        message: RegExp(path("no/b")),
      });
      assert.deepEqual([read("a"), names()], ["old", ["a"]]);
    }));

  it("leaves the old file whole when the system refuses more bytes", () =>
    inFolder({ a: "old" }, async ({ path, read, names }) => {
      const { stdout } = await shell(
        `trap '' XFSZ; ulimit -f 2000; ${quoted([...ENDLESS_WRITE, path("a")])}`,
      );
      assert.match(stdout, RegExp(`${path("a")}.*too large`, "i"));
      assert.deepEqual([read("a"), names()], ["old", ["a"]]);
    }));

  it("leaves a whole file when it is killed in the middle", () =>
    inFolder({ a: '"old"' }, async ({ path, names }) => {
      const { child, ended } = start([...ENDLESS_WRITE, path("a")]);
      await until(() => names().length > 1).finally(() => child.kill("SIGKILL"));
      await ended;
      assert.ok(["old", "x".repeat(4e6)].includes(await readJsonFile<string>(path("a"))));
    }));
});

describe("appendJsonLine", () => {
  it("gives the value a line of its own, whatever the file ends in", () =>
    inFolder(
      { empty: "", whole: "1\r\n", open: "1", cut: '{"a":' },
      async ({ path, read, names }) => {
        for (const name of [...names(), "new"]) await appendJsonLine(path(name), ["\n"]);
        assert.deepEqual(
          ["new", "empty", "whole", "open", "cut"].map(read),
          ["", "", "1\r\n", "1\n", '{"a":\n'].map((before) => `${before}["\\n"]\n`),
        );
      },
    ));

  it("loses no line among many at once", () =>
    inFolder({}, async ({ path }) => {
      const ids = Array.from({ length: 40 }, (_, id) => id);
      await Promise.all(ids.map((id) => appendJsonLine(path("a"), id)));
      assert.deepEqual(new Set(await collect(streamJsonFile(path("a")))), new Set(ids));
    }));

  it("refuses what a line of UTF-8 would spoil", () => {
    const files = { zipped: gzipSync("1\n"), wide: encode("1\n", "utf-16le") };
    return inFolder(files, async ({ path, names }) => {
      for (const name of ["zipped", "wide", "new.gz"]) {
        await assert.rejects(appendJsonLine(path(name), 2), {
          code: "INVALID_ENCODING",
          message: RegExp(path(name)),
        });
      }
      await assert.rejects(appendJsonLine(path("a"), 2, { indent: 2 } as object), TypeError);
      assert.deepEqual(names().map((name) => [...readFileSync(path(name))]), [[...files.wide], [
        ...files.zipped,
      ]]);
    });
  });
});
