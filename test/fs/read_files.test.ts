import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import * as v from "valibot";
import { readJsonFile, streamJsonFile } from "jsonmend/fs";
import { encode } from "../support/bytes.ts";
import { inFolder } from "../support/folder.ts";
import { collect } from "../support/streams.ts";

describe("readJsonFile", () => {
  it("reads a path or a URL, in any Unicode encoding, and gzip by any name", () => {
    const text = '{"a": "é"}';
    const files = { "a b#.json": text, "wide": encode(text, "utf-16be"), "zipped": gzipSync(text) };
    return inFolder(files, async ({ path, names }) => {
      for (const file of names().map(path)) {
        for (const name of [file, pathToFileURL(file), pathToFileURL(file).href]) {
          assert.deepEqual(await readJsonFile(name), { a: "é" });
        }
      }
    });
  });

  it("takes the parse options", () =>
    inFolder({ a: "{id: 12345678901234567890, // big\n}" }, async ({ path }) => {
      const schema = v.object({ id: v.bigint() });
      const { id } = await readJsonFile(path("a"), {
        repair: "safe",
        bigIntegers: "bigint",
        schema,
      });
      assert.equal(id, 12345678901234567890n);
    }));

  it("names the file and the cause in every error", () => {
    const zipped = gzipSync(`[${"1,".repeat(5000)}1]`);
    const files = {
      INVALID_JSON: "[1,\n]",
      NO_JSON: "",
      FORBIDDEN_KEY: '{"__proto__": 1}',
      TRUNCATED: zipped.subarray(0, 30),
      INVALID_ENCODING: Uint8Array.of(0x1f, 0x8b, ...encode("not gzip at all")),
      TOO_LARGE: gzipSync(" ".repeat(1e6)),
    };
    return inFolder(files, async ({ root, path }) => {
      for (const code of [...Object.keys(files), "ENOENT"]) {
        await assert.rejects(readJsonFile(path(code), { maxBytes: 1e5 }), {
          code,
          message: RegExp(path(code)),
        });
      }
      await assert.rejects(readJsonFile(root), { code: "EISDIR", message: RegExp(root) });
    });
  });

  it("reads gzip in several members or padded with zeros, and refuses other bytes after it", () =>
    inFolder({}, async ({ path, write }) => {
      const read = (...parts: Uint8Array[]): Promise<unknown> => {
        write("a", Buffer.concat(parts));
        return readJsonFile(path("a"));
      };
      const [whole, zeros] = [gzipSync("[1]"), new Uint8Array(70_000)];
      assert.deepEqual(await read(gzipSync("[1,"), gzipSync("2]")), [1, 2]);
      assert.deepEqual(await read(whole, zeros), [1]);
      for (
        const rest of [
          encode("\n"),
          encode("more"),
          encode("\0more"),
          Buffer.concat([zeros, whole]),
        ]
      ) {
        await assert.rejects(read(whole, rest), {
          code: "INVALID_ENCODING",
          message: /bytes follow/,
        });
      }
      for (let length = 2; length < whole.length; length++) {
        await assert.rejects(read(whole.subarray(0, length)), { code: "TRUNCATED" });
      }
    }));

  it("falls back for a bad or missing file, but not for one that cannot be read", () =>
    inFolder({ bad: "{" }, async ({ root, path }) => {
      assert.equal(await readJsonFile(path("bad"), { fallback: 1 }), 1);
      assert.equal(await readJsonFile(path("missing"), { fallback: 1 }), 1);
      await assert.rejects(readJsonFile(root, { fallback: 1 }), { code: "EISDIR" });
    }));
});

describe("streamJsonFile", () => {
  it("gives records and paths, from gzip too", () => {
    const ids = Array.from({ length: 30_000 }, (_, id) => id);
    const lines = ids.map((id) => `{"id":${id}}\n`).join("");
    return inFolder({ "plain": lines, "a.gz": gzipSync(lines), "empty": "" }, async ({ path }) => {
      assert.deepEqual(await collect(streamJsonFile(path("a.gz"), { path: "id" })), ids);
      assert.deepEqual(await collect(streamJsonFile(path("empty"))), []);
      for (const name of ["plain", "a.gz"]) {
        const records = streamJsonFile(pathToFileURL(path(name)));
        assert.deepEqual((await records.next()).value, { id: 0 });
        await records.return!();
      }
    });
  });

  it("names the file, in a failure and to onError", () =>
    inFolder({ a: "1\n{x}\n3\n" }, async ({ path }) => {
      const message = RegExp(`^${path("a")}: Expected .* line 2`);
      await assert.rejects(collect(streamJsonFile(path("a"))), { message });
      await assert.rejects(collect(streamJsonFile(path("b"))), { code: "ENOENT" });
      const errors: Error[] = [];
      const onError = (error: Error): unknown => errors.push(error);
      assert.deepEqual(await collect(streamJsonFile(path("a"), { onError })), [1, 3]);
      assert.match(errors[0].message, message);
    }));
});
