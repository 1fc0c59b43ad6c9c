import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { safeStringify, stringify, type StringifyOptions } from "jsonmend";
import { assertRefused, errorOf } from "../support/results.ts";

const SEEDED = { seed: 1, numRuns: 300 };

const ordinary = fc.array(fc.anything({
  stringUnit: "binary",
  withBoxedValues: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withNullPrototype: true,
  withTypedArray: true,
}));
const indents = fc.constantFrom(undefined, 0, 2, 12, "\t", " ".repeat(12));

function loop(): object {
  const root = { name: "a", list: [] as unknown[], self: {} };
  root.list.push(root.self = root);
  return root;
}

describe("stringify", () => {
  it("equals JSON.stringify on ordinary values, natively and by hand", () => {
    fc.assert(
      fc.property(ordinary, indents, (value, indent) => {
        const expected = JSON.stringify(value, null, indent);
        assert.equal(stringify(value, { indent }), expected);
        assert.equal(stringify(value, { indent, replacer: (_, same) => same }), expected);
        // The bigint makes the native call fail half-way.
        assert.equal(stringify([value, 1n], { indent }), JSON.stringify([value, 1], null, indent));
      }),
      SEEDED,
    );
  });

  it("takes the native path: one call, with the whole value", () => {
    const native = JSON.stringify;
    const calls: unknown[] = [];
    const value = { a: ["b"] };
    JSON.stringify = (given: unknown) => (calls.push(given), native(given));
    try {
      stringify(value);
    } finally {
      JSON.stringify = native;
    }
    assert.deepEqual(calls, [value]);
  });

  it("treats toJSON, holes, functions and lone surrogates by hand as JSON.stringify does", () => {
    const toJSON = (key: string): string => `at ${key}`;
    const value = {
      a: [{ toJSON }, Object.assign(() => {}, { toJSON }), () => {}, Symbol(), new Array(2)],
      b: { toJSON: () => undefined },
      c: { toJSON: 1, "\ud800": "\udc00", only: { gone: undefined } },
      d: JSON.parse('{"__proto__": -0}'),
    };
    assert.equal(
      stringify(value, { indent: 1, replacer: (_, same) => same }),
      JSON.stringify(value, null, 1),
    );
  });

  it("calls a replacer as JSON.stringify does, once for each value", () => {
    const callsOf = (write: (replacer: (key: string, value: unknown) => unknown) => string) => {
      const calls: unknown[] = [];
      const text = write(function (this: unknown, key, value) {
        calls.push([this, key, value]);
        return key === "b" ? undefined : value;
      });
      return { text, calls };
    };
    const value = { a: [1, new Date(0)], b: 2 };
    assert.deepEqual(
      callsOf((replacer) => stringify(value, { replacer })),
      callsOf((replacer) => JSON.stringify(value, replacer)),
    );
  });

  it("keeps only the keys that a replacer lists", () => {
    const replacer = ["b", 1, "b"];
    assert.equal(stringify({ 1: 1, a: 2, b: [3] }, { replacer }), '{"b":[3],"1":1}');
    assert.equal(stringify({ 1: 1n, a: 2, b: [3] }, { replacer }), '{"b":[3],"1":1}');
  });

  it("marks, nulls, omits or refuses a cycle", () => {
    assert.equal(stringify(loop()), '{"name":"a","list":["[Circular]"],"self":"[Circular]"}');
    assert.equal(stringify(loop(), { circular: "null" }), '{"name":"a","list":[null],"self":null}');
    assert.equal(stringify(loop(), { circular: "omit" }), '{"name":"a","list":[null]}');
    assertRefused(safeStringify(loop(), { circular: "error" }), {
      code: "UNSERIALIZABLE",
      path: ["list", 0],
      message: "A circular reference cannot be written at $.list[0]",
    });
  });

  it("finds a cycle through a toJSON that makes copies", () => {
    const node = { toJSON: (): object => ({ parent: node }) };
    assert.equal(stringify([node, node]), '[{"parent":"[Circular]"},{"parent":"[Circular]"}]');
  });

  it("does not take an object that appears twice for a cycle", () => {
    const shared = { a: 1n };
    assert.equal(stringify([shared, [shared]], { circular: "error" }), '[{"a":1},[{"a":1}]]');
  });

  it("writes what JSON has no form for as it is asked to", () => {
    const cases: [unknown, StringifyOptions, string][] = [
      [[NaN, -Infinity], {}, "[null,null]"],
      [[NaN, -Infinity], { nonFinite: "string" }, '["NaN","-Infinity"]'],
      [
        { a: undefined, b: Symbol(), c() {} },
        { unsupported: "null" },
        '{"a":null,"b":null,"c":null}',
      ],
      [undefined, { unsupported: "null" }, "null"],
      [-(2n ** 64n), {}, "-18446744073709551616"],
      [[1n, Object(2n)], { bigint: "string" }, '["1","2"]'],
      [[new Date(5), new Date(NaN)], { dates: "timestamp" }, "[5,null]"],
      [{ b: { 9: 0, 10: 0 }, a: 0 }, { sortKeys: true }, '{"a":0,"b":{"10":0,"9":0}}'],
      [{ é: "😀" }, { ascii: true }, '{"\\u00e9":"\\ud83d\\ude00"}'],
    ];
    for (const [value, options, text] of cases) assert.equal(stringify(value, options), text);
  });

  it("names the path of what it refuses", () => {
    const cases: [unknown, StringifyOptions][] = [
      [Infinity, { nonFinite: "error" }],
      [undefined, { unsupported: "error" }],
      [1n, { bigint: "error" }],
      [{ toJSON: () => assert.fail("broken") }, {}],
    ];
    for (const [bad, options] of cases) {
      const { code, path, message } = errorOf(safeStringify({ a: [0, { b: bad }] }, options));
      assert.deepEqual({ code, path }, { code: "UNSERIALIZABLE", path: ["a", 1, "b"] });
      assert.match(message, / at \$\.a\[1\]\.b$/);
    }
    assertRefused(safeStringify(undefined), { code: "UNSERIALIZABLE", path: [] });
  });

  it("writes any depth, and refuses one whose indented text no string can hold", () => {
    let value: unknown = 0;
    for (let depth = 0; depth < 50_000; depth++) value = [value];
    assert.equal(
      stringify(value, { sortKeys: true }),
      `${"[".repeat(50_000)}0${"]".repeat(50_000)}`,
    );
    assertRefused(safeStringify(value, { sortKeys: true, indent: 10 }), { code: "UNSERIALIZABLE" });
  });

  it("leaves nothing that could end a script element", () => {
    const value = { "</script>": "<!-- & \u2028\u2029 \\<" };
    for (const sortKeys of [false, true]) {
      const text = stringify(value, { htmlSafe: true, sortKeys });
      assert.doesNotMatch(text, /[<>&\u2028\u2029]/);
      assert.deepEqual(JSON.parse(text), value);
    }
  });

  it("throws a TypeError for a wrong option, also where it is safe", () => {
    for (const options of [{ indent: "x" }, { indent: -1 }, { circular: "drop" }, { space: 2 }]) {
      assert.throws(() => safeStringify(1, options as StringifyOptions), TypeError);
    }
    assert.deepEqual(safeStringify([1]), { ok: true, value: "[1]", repairs: [], truncated: false });
  });
});
