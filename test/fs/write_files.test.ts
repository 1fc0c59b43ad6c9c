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
  it("keeps a .gz file gzip when a link leads to it", () =>
    inFolder({ "z.gz": gzipSync("1") }, async ({ path }) => {
      symlinkSync("z.gz", path("current"));
      await writeJsonFile(path("current"), 2);
      assert.equal(String(gunzipSync(readFileSync(path("z.gz")))), "2\n");
    }));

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

  it("follows `..` in a link from where the system has got to", () =>
    inFolder({ "out.json": "unrelated" }, async ({ path, read }) => {
      mkdirSync(path("far/inner"), { recursive: true });
      symlinkSync("far/inner", path("dir"));
      symlinkSync("dir/../out.json", path("link"));
      for (const value of ["new", "replaced"]) {
        await writeJsonFile(path("link"), value);
        assert.deepEqual([read("link"), read("out.json")], [`"${value}"\n`, "unrelated"]);
      }
    }));

  it("fails for links that lead nowhere", () =>
    inFolder({}, async ({ path, names }) => {
      const links = { a: "b", b: "a", self: "missing/../self", folder: "missing/" };
      for (const [name, target] of Object.entries(links)) symlinkSync(target, path(name));
      for (const name in links) {
        await assert.rejects(writeJsonFile(path(name), 1), {
          code: name.length === 1 ? "ELOOP" : "ENOENT",
          message: RegExp(path(name)),
        });
      }
      assert.deepEqual(names(), Object.keys(links).sort());
    }));

  it("ends overlapping writes in the order of the calls, by whatever name", () =>
    inFolder({}, async ({ path, read, names }) => {
      symlinkSync("a", path("link"));
      for (let round = 0; round < 10; round++) {
        const ended: number[] = [];
        const writes = [
          writeJsonFile(path("link"), "x".repeat(1e6)),
          writeJsonFile(pathToFileURL(path("a")), "y".repeat(1e5)),
          writeJsonFile(path("a"), round),
          appendJsonLine(path("link"), "last"),
        ];
        await Promise.all(writes.map((write, index) => write.then(() => ended.push(index))));
        assert.deepEqual([read("a").slice(0, 20), ended], [`${round}\n"last"\n`, [0, 1, 2, 3]]);
      }
      assert.deepEqual(names(), ["a", "link"]);
    }));

  it("writes the value as it was at the call, and goes on after a write that failed", () =>
    inFolder({ a: gzipSync("1") }, async ({ path, read }) => {
      const value = { count: 1 };
      const writes = [appendJsonLine(path("a"), 0), writeJsonFile(path("a"), value)];
      value.count++;
      const outcomes = (await Promise.allSettled(writes)).map(({ status }) => status);
      assert.deepEqual([outcomes, read("a")], [["rejected", "fulfilled"], '{"count":1}\n']);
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

  it("keeps many lines at once in the order of the calls", () =>
    inFolder({}, async ({ path }) => {
      const ids = Array.from({ length: 40 }, (_, id) => id);
      await Promise.all(ids.map((id) => appendJsonLine(path("a"), id)));
      assert.deepEqual(await collect(streamJsonFile(path("a"))), ids);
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
