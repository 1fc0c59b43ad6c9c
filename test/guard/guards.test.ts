import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { parse, type ParseOptions, repair, safeParse } from "jsonmend";
import { assertRefused } from "../support/results.ts";

for (const [title, prefix] of [["valid", ""], ["repaired", "// moves every offset\n"]]) {
  const read = (text: string, options?: ParseOptions): unknown =>
    parse(prefix + text, { repair: prefix !== "", ...options });
  const attempt = (text: string, options?: ParseOptions) =>
    safeParse(prefix + text, { repair: prefix !== "", ...options });
  const at = (index: number) => ({
    offset: prefix.length + index,
    line: prefix === "" ? 1 : 2,
    column: index + 1,
  });

  describe(`unsafe keys in ${title} input`, () => {
    it("are refused, however escaped", () => {
      const code = "FORBIDDEN_KEY";
      for (const key of ["__proto__", "\\u005f_pr\\u006Fto__"]) {
        assertRefused(attempt(`[{"${key}":1}]`), { code, path: [0, "__proto__"], ...at(2) });
      }
      assertRefused(attempt('{"constructor":{"pr\\u006ftotype":{}}}'), {
        code,
        path: ["constructor", "prototype"],
        ...at(16),
      });
    });

    it("do not include honest data", () => {
      const text = '{"constructor":{"a":{"prototype":1}},"prototype":"__proto__"}';
      assert.deepEqual(read(text), JSON.parse(text));
    });

    it("can be removed", () => {
      const text = '{"__proto__":{"a":[{}]},"constructor":{"prototype":{},"b":1},"c":2}';
      assert.deepEqual(read(text, { unsafeKeys: "remove" }), { constructor: { b: 1 }, c: 2 });
    });

    it("can be kept, as own keys", () => {
      const text = '{"__proto__":{"admin":true}}';
      for (const more of [{}, { duplicateKeys: "array" }, { dates: true }] as const) {
        const value = read(text, { unsafeKeys: "keep", ...more });
        assert.equal(Object.getPrototypeOf(value), Object.prototype);
        assert.equal(JSON.stringify(value), text);
      }
    });

    it("are joined by forbiddenKeys", () => {
      const text = '{"a":{"$where":1,"b":2}}';
      const forbiddenKeys = ["$where"];
      for (const unsafeKeys of ["error", "keep"] as const) {
        assertRefused(attempt(text, { forbiddenKeys, unsafeKeys }), {
          code: "FORBIDDEN_KEY",
          path: ["a", "$where"],
          ...at(6),
        });
      }
      assert.deepEqual(read(text, { forbiddenKeys, unsafeKeys: "remove" }), { a: { b: 2 } });
    });
  });

  describe(`duplicate keys in ${title} input`, () => {
    const text = '{"a":[1],"b":0,"\\u0061":[2],"a":3}';

    it("take the last value by default", () => assert.deepEqual(read(text), { a: 3, b: 0 }));

    it("can take the first, or all", () => {
      assert.deepEqual(read(text, { duplicateKeys: "first" }), { a: [1], b: 0 });
      assert.deepEqual(read(text, { duplicateKeys: "array" }), { a: [[1], [2], 3], b: 0 });
    });

    it("can be refused", () => {
      const result = attempt(text, { duplicateKeys: "error" });
      assertRefused(result, { code: "DUPLICATE_KEY", path: ["a"], ...at(15) });
    });

    it("are those of one object only", () => {
      const distinct = '[{"a":{"a":1},"toString":2},{"a":3}]';
      for (const duplicateKeys of ["first", "array", "error"] as const) {
        assert.deepEqual(read(distinct, { duplicateKeys }), JSON.parse(distinct));
      }
    });
  });

  describe(`big integers in ${title} input`, () => {
    const text = "[9007199254740991,-9007199254740993,1e30,0.12345678901234567890]";
    const having = (big: unknown): unknown[] => JSON.parse(text).with(1, big);

    it("are rounded by default", () => assert.deepEqual(read(text), JSON.parse(text)));

    it("can keep their digits", () => {
      assert.deepEqual(read(text, { bigIntegers: "bigint" }), having(-9007199254740993n));
      assert.deepEqual(read(text, { bigIntegers: "string" }), having("-9007199254740993"));
    });

    it("can be refused", () => {
      const result = attempt(text, { bigIntegers: "error" });
      assertRefused(result, { code: "UNSAFE_NUMBER", path: [1], ...at(18) });
    });
  });
}

describe("guards see what repair makes", () => {
  it("an unsafe key in any dialect", () => {
    for (const key of ["__proto__", "'__proto__'", "“__proto__”", '"\\x5f_proto__"']) {
      const text = `{a: 1, ${key}: {}}`;
      assertRefused(safeParse(text, { repair: true }), {
        code: "FORBIDDEN_KEY",
        offset: 7,
        snippet: `${text}\n       ^`,
      });
    }
  });

  it("a repeated key in two dialects", () => {
    const result = safeParse("{a: 1, 'a': 2}", { repair: true, duplicateKeys: "error" });
    assertRefused(result, { code: "DUPLICATE_KEY", offset: 7 });
  });

  it("a big integer in hexadecimal", () => {
    const value = parse("[0x20000000000001]", { repair: true, bigIntegers: "bigint" });
    assert.deepEqual(value, [2n ** 53n + 1n]);
  });

  it("but repaired text keeps every key", () => {
    assert.equal(repair("{__proto__: 1, a: 2, a: 3}"), '{"__proto__": 1, "a": 2, "a": 3}');
  });
});
