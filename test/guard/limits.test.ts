import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { diagnose, parse, type RepairOptions, type RootType, safeParse } from "jsonmend";
import { encode } from "../support/bytes.ts";
import { assertRefused, valueOf } from "../support/results.ts";

/** Each text just fits `limit`. With one less, the error points at `culprit`. */
const LIMITS = [
  { name: "maxDepth", limit: 3, text: '{"a":[{}]}', culprit: "{}", path: ["a", 0] },
  { name: "maxStringLength", limit: 3, text: '["ab","\\u0061😀"]', culprit: '"\\u', path: [1] },
  { name: "maxStringLength", limit: 3, text: '{"key":1}', culprit: '"key"', path: ["key"] },
  { name: "maxNumberLength", limit: 5, text: "[1234,-1.00]", culprit: "-", path: [1] },
  { name: "maxItems", limit: 3, text: "[[1,2],[3,4,5]]", culprit: "5", path: [1, 2] },
  { name: "maxKeys", limit: 2, text: '[{"a":1},{"b":2,"c":3}]', culprit: '"c"', path: [1, "c"] },
];

const nested = (depth: number): string => "[".repeat(depth) + "]".repeat(depth);

for (const [title, prefix] of [["valid", ""], ["repaired", "/* moves every offset */ "]]) {
  describe(`limits on ${title} input`, () => {
    for (const { name, limit, text, culprit, path } of LIMITS) {
      it(`${name} in ${text}`, () => {
        const input = prefix + text;
        const code = name === "maxDepth" ? "TOO_DEEP" : "LIMIT_EXCEEDED";
        const at = (value: number): RepairOptions => ({ repair: true, [name]: value });
        assert.deepEqual(parse(input, at(limit)), JSON.parse(text));
        assert.equal(valueOf(diagnose(input, at(limit))).trim(), text);
        for (const result of [safeParse(input, at(limit - 1)), diagnose(input, at(limit - 1))]) {
          assertRefused(result, { code, offset: input.indexOf(culprit), path });
        }
      });
    }

    it("roots", () => {
      const samples = {
        object: "{}",
        array: "[]",
        string: '""',
        number: "0",
        boolean: "true",
        null: "null",
      };
      const types = Object.keys(samples) as RootType[];
      for (const type of types) {
        const input = prefix + samples[type];
        assert.deepEqual(parse(input, { repair: true, roots: [type] }), JSON.parse(samples[type]));
        const roots = types.filter((other) => other !== type);
        assertRefused(safeParse(input, { repair: true, roots }), { code: "LIMIT_EXCEEDED" });
      }
    });

    it("maxDepth is 512 by default", () => {
      assert.equal(JSON.stringify(parse(prefix + nested(512), { repair: true })), nested(512));
      assertRefused(safeParse(prefix + nested(513), { repair: true }), {
        code: "TOO_DEEP",
        offset: prefix.length + 512,
      });
    });

    it("depth never overflows the stack", () => {
      const options = { repair: true, maxDepth: Infinity, dates: true };
      let depth = 0;
      let value = parse(prefix + nested(50_000), options);
      for (; Array.isArray(value); value = value[0]) depth++;
      assert.equal(depth, 50_000);
    });
  });
}

describe("limits", () => {
  it("maxBytes counts UTF-8 bytes, whatever form the input has", () => {
    const text = '"é€😀"';
    for (const input of [text, encode(text), encode(text, "utf-16le"), encode(text, "utf-32be")]) {
      assert.equal(parse(input, { maxBytes: 11 }), "é€😀");
      assertRefused(safeParse(input, { maxBytes: 10 }), { code: "TOO_LARGE", status: 413 });
      assertRefused(diagnose(input, { maxBytes: 10 }), { code: "TOO_LARGE" });
    }
  });

  it("maxBytes is 128 MiB by default", () => {
    assertRefused(safeParse(new Uint8Array(2 ** 27 + 1).fill(0x20, 0, 4)), {
      message: "The input is larger than maxBytes (134217728)",
    });
  });

  it("endless opening brackets are too deep", () => {
    for (const text of ["[".repeat(100_000), '[{"":'.repeat(50_000)]) {
      for (const repair of [false, true]) {
        assertRefused(safeParse(text, { repair }), { code: "TOO_DEEP" });
      }
    }
  });
});
