import assert from "node:assert/strict";
import { before, describe, it } from "node:test";
import { diagnose, format, isValid, minify, safeParse, select } from "jsonmend";
import { send } from "../support/client.ts";
import { finish, RUNTIME, start } from "../support/command.ts";
import { CORPUS, readCorpus } from "../support/fixtures.ts";
import { inFolder } from "../support/folder.ts";
import { startKernel, WINDOW, withoutWebAssembly } from "../support/kernel.ts";
import * as servers from "../support/servers.ts";

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

function joined(...parts: (string | Uint8Array | number[])[]): Uint8Array {
  const pieces = parts.map((part) => typeof part === "string" ? encode(part) : part);
  const bytes = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  return bytes;
}

/** An array whose last item is `item`, and starts at `offset`. */
const placedAt = (offset: number, item: string | Uint8Array): Uint8Array =>
  joined(`["${"x".repeat(offset - '["",'.length)}",`, item, "]");

function isValidNatively(bytes: Uint8Array): boolean {
  try {
    JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes));
    return true;
  } catch {
    return false;
  }
}

const range = (from: number, count: number): number[] =>
  Array.from({ length: count }, (_, step) => from + step);

describe("the kernel", () => {
  before(startKernel);

  it("judges JSONTestSuite as JSON.parse does, at every alignment and window edge", {
    skip: CORPUS === "",
  }, () => {
    for (const { name, bytes } of readCorpus("json-test-suite", /^[yni]_/)) {
      if (bytes.length > 1000) continue;
      const expected = isValidNatively(placedAt(4, bytes));
      const length = Math.min(bytes.length, 32);
      for (const offset of [...range(1024, 64), ...range(WINDOW - length - 1, length + 3)]) {
        assert.equal(isValid(placedAt(offset, bytes)), expected, `${name} at ${offset}`);
      }
    }
  });

  it("knows UTF-8 as TextDecoder does", () => {
    const edges = [0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc2];
    for (const first of range(0x80, 0x80)) {
      for (const second of edges) {
        for (const rest of [[], [0x80], [0xbf, 0x80], [0x80, 0x80, 0x80]]) {
          const bytes = placedAt(
            1024 + (first + second) % 64,
            joined('"', [first, second, ...rest], '"'),
          );
          assert.equal(isValid(bytes), isValidNatively(bytes), String([first, second, ...rest]));
        }
      }
    }
  });

  it("lays out, selects and guards alike wherever a window ends", async () => {
    const item =
      '{ "k" : [ -1.5e+3 , "é\\u00e9\\"😀" , { } , [\n] ] ,"a":{"n":9007199254740993,"n":null}, "t": true}';
    for (const offset of range(WINDOW - item.length - 8, item.length + 12)) {
      const bytes = placedAt(offset, item);
      const results = () => [
        minify(bytes),
        format(bytes, { indent: "\t" }),
        select(bytes, "*.k.*"),
        select(bytes, "1.t"),
        ...[{ duplicateKeys: "first" }, { bigIntegers: "string" }, { maxItems: 3 }, {
          maxNumberLength: 15,
        }].map((options) => safeParse(bytes, options as object)),
      ];
      assert.deepEqual(results(), await withoutWebAssembly(results), `at ${offset}`);
    }
  });

  it("leaves to the scanner what its window or its stack cannot hold", () => {
    const long = 3 * WINDOW;
    const texts = [
      `{"${"k".repeat(long)}": 1}`,
      `[${"1".repeat(long)}]`,
      `[${" ".repeat(long)}1${"\n".repeat(long)}]`,
      `${"[".repeat(5000)}${"]".repeat(5000)}`,
      `{"a": "${"é\\n\\ud83d\\ude00".repeat(long)}"}`,
    ];
    for (const text of texts) {
      assert.ok(isValid(encode(text)) && isValid(text) && !isValid(encode(text.slice(0, -1))));
      assert.equal(minify(encode(text), { maxDepth: 5000 }), text.replace(/ |\n/g, ""));
    }
  });

  it("takes only the first of two byte-order marks for one", async () => {
    const bytes = encode(`\ufeff\ufeff[${"1,".repeat(WINDOW)}1]`);
    const results = () => [
      minify(bytes, { fallback: null }),
      diagnose(bytes),
      safeParse(bytes, { duplicateKeys: "error" }).ok,
    ];
    assert.deepEqual(results(), await withoutWebAssembly(results));
  });

  it("agrees with the scanner on the depth of text that a repeated key replaces", async () => {
    const text = `{"a": ${"[".repeat(600)}${"]".repeat(600)}, "a": 1}`;
    const refuse = () => assert.throws(() => minify(text), { code: "TOO_DEEP" });
    refuse();
    await withoutWebAssembly(refuse);
  });

  it("is not missed in workerd", { skip: servers.RUNTIME !== "Node" }, async () => {
    const { port, close } = await servers.serveWorker("test/support/edge_worker.ts");
    try {
      const valid = `[${'{"é": 1},'.repeat(20_000)}1`;
      const { text } = await send(port, { path: "/mended", body: `${valid},]` });
      assert.equal(text, `${valid}]`);
    } finally {
      await close();
    }
  });

  it("is not missed where compiling is forbidden", async () => {
    const script = `WebAssembly.Module = function () { throw new Error("Forbidden"); };
      const { isValid, minify } = await import(${JSON.stringify(import.meta.resolve("jsonmend"))});
      const text = JSON.stringify(Array(100_000).fill(0), null, 1);
      console.log(isValid(text), isValid(text + "]"), minify(text).length);`;
    await inFolder({ "main.mjs": script }, async ({ path }) => {
      const { stdout } = await finish(
        start([...RUNTIME, path("main.mjs")], { env: { NO_COLOR: "1" } }),
      );
      assert.equal(stdout, "true false 200001\n");
    });
  });
});
