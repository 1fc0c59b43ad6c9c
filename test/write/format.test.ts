import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { canonicalize, format, type FormatOptions, type Input, minify } from "jsonmend";
import { FormatStream } from "jsonmend/stream";
import { createRandom } from "../../bench/support/random.ts";
import { encode } from "../support/bytes.ts";
import { collect, everySplit, randomSplit, streamOf } from "../support/streams.ts";

const SEEDED = { seed: 1, numRuns: 300 };
const value = fc.oneof(
  fc.jsonValue({ stringUnit: "binary" }),
  fc.jsonValue({ stringUnit: fc.constantFrom(...'"\\{}[],: \né😀') }),
);
const indents = fc.constantFrom(0, 1, 4, "\t");
const AS_WRITTEN = String
  .raw`{"2":[1.50,-0,1E+400,12345678901234567890],"1":"\u00e9\/ é\\","1":{}}`;

async function streamed(chunks: Input[], options?: FormatOptions): Promise<string> {
  return (await collect(streamOf(chunks).pipeThrough(new FormatStream(options)))).join("");
}

describe("format and minify", () => {
  it("lay text out as JSON.stringify does", () => {
    fc.assert(
      fc.property(value, indents, indents, (root, before, indent) => {
        const text = ` ${JSON.stringify(root, null, before).replaceAll("\n", " \r\n")}\n`;
        assert.equal(format(text, { indent }), JSON.stringify(root, null, indent));
        assert.equal(format(text), JSON.stringify(root, null, 2));
        assert.equal(minify(text), JSON.stringify(root));
        assert.equal(minify(text, { sortKeys: true }), canonicalize(root));
      }),
      SEEDED,
    );
    assert.equal(format("[ [ ] , {\n} ]"), "[\n  [],\n  {}\n]");
  });

  it("keep digits, escapes, the order of keys and repeated keys", () => {
    assert.equal(minify(format(AS_WRITTEN)), AS_WRITTEN);
    assert.equal(minify('{"__proto__": 1}'), '{"__proto__":1}');
  });

  it("sort keys by what they say, and leave repeated ones in order", () => {
    assert.equal(
      minify('{"b":2.0,"\\u0063":[{"y":0,"x":0}],"b":1,"a":{}}', { sortKeys: true }),
      '{"a":{},"b":2.0,"b":1,"\\u0063":[{"x":0,"y":0}]}',
    );
  });

  it("escape only when asked to, or where UTF-8 has no form", () => {
    assert.equal(minify('["é<"]', { ascii: true }), '["\\u00e9<"]');
    assert.equal(minify('["é<"]', { htmlSafe: true }), '["é\\u003c"]');
    assert.equal(minify('["\ud800"]'), '["\\ud800"]');
  });

  it("do not stumble on an escape or a pair at any place in a long text", () => {
    for (let shift = 0; shift < 8; shift++) {
      const root = ["x".repeat(shift) + '😀\\" '.repeat(12_000), [1]];
      assert.equal(format(JSON.stringify(root)), JSON.stringify(root, null, 2));
      assert.equal(minify(JSON.stringify(root, null, 2)), JSON.stringify(root));
    }
  });

  it("indent the deepest input", () => {
    const text = `${"[".repeat(512)}1${"]".repeat(512)}`;
    assert.equal(format(text, { indent: 10 }), JSON.stringify(JSON.parse(text), null, 10));
  });

  it("refuse broken input unless asked to repair it", () => {
    assert.throws(() => minify("[1,\n]"), { code: "INVALID_JSON", line: 2, column: 1 });
    assert.equal(minify(encode("{a: 1.0,}", "utf-16le"), { repair: true }), '{"a":1.0}');
    assert.equal(minify("[ 1 ]\n2\n3", { repair: true, multiple: "lines" }), "[1]\n2\n3");
  });
});

describe("FormatStream", () => {
  it("equals format however the input is cut", async () => {
    const random = createRandom(1);
    await fc.assert(
      fc.asyncProperty(value, indents, fc.boolean(), async (root, indent, sortKeys) => {
        const text = JSON.stringify(root, null, 1);
        const chunks = randomSplit(random.chance(0.5) ? text : encode(text), random);
        assert.equal(
          await streamed(chunks, { indent, sortKeys }),
          format(text, { indent, sortKeys }),
        );
      }),
      { ...SEEDED, numRuns: 150 },
    );
  });

  it("keeps several roots on their own lines, in every split", async () => {
    const cases: [string, FormatOptions, string][] = [
      ['1 2 "😀\\"" [ ]{"a" : [3]}\n', { indent: 0 }, '1\n2\n"😀\\""\n[]\n{"a":[3]}'],
      ['{"b":1,"a":2}\n[3]', { sortKeys: true }, '{\n  "a": 2,\n  "b": 1\n}\n[\n  3\n]'],
      ["{a: 'é'}\n[1,", { repair: true, indent: 0, ascii: true }, '{"a":"\\u00e9"}\n[1]'],
    ];
    for (const [input, options, expected] of cases) {
      for (const chunks of everySplit(input)) {
        assert.equal(await streamed(chunks, options), expected);
      }
    }
  });

  it("fails alike in every split", async () => {
    for (const chunks of everySplit("[1,\n2,]")) {
      await assert.rejects(streamed(chunks), { code: "INVALID_JSON", line: 2, column: 3 });
    }
    for (const chunks of everySplit("[1,2,3,4,5,6,7,8,9]\n[1]")) {
      await assert.rejects(streamed(chunks, { sortKeys: true, maxBytes: 18 }), {
        code: "TOO_LARGE",
      });
    }
  });
});
