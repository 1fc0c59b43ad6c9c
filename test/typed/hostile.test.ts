import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { JsonError } from "jsonmend";
import { createCodec, deserialize, parse, stringify } from "jsonmend/typed";
import { assertThrows, Box, codec } from "../support/typed.ts";

const INVALID = { code: "INVALID_INPUT" } as const;
const KEEP = { unsafeKeys: "keep" } as const;

function read(json: unknown, meta: unknown): unknown {
  return codec.parse(JSON.stringify({ json, meta }), KEEP);
}

describe("a path in meta", () => {
  const paths = [
    ...["__proto__", "__proto__.polluted", "constructor", "constructor.prototype.polluted"],
    ...["toString", "list.length", "list.1", "list.00", "list.-1", "list.", "list.4294967296"],
    ...["text.0", "set.size", "bytes.buffer", "bytes.0", "pattern.lastIndex", "error.stack"],
    ...["box.constructor", "text\\", "te\\xt"],
  ];
  const json = {
    ...{ list: [null], text: "a", set: [], bytes: [1], pattern: "/a/", box: {} },
    error: { name: "Error", message: "" },
  };
  const values = {
    ...{ set: ["set"], bytes: [["typed-array", "Uint8Array"]], pattern: ["regexp"] },
    ...{ error: ["Error"], box: [["class", "Box"]] },
  };
  for (const path of paths) {
    it(`reaches nothing at ${path}`, () => {
      const metas = [
        { values: { ...values, [path]: ["undefined"] } },
        { values, referentialEqualities: { list: [path] } },
        { values, referentialEqualities: { [path]: ["text"] } },
        { values, referentialEqualities: [[path]] },
      ];
      for (const meta of metas) assertThrows(() => read(json, { ...meta, v: 1 }), INVALID, /path/);
      assert.ok(!("polluted" in {}));
    });
  }

  it("treats a kept __proto__ as an own key", () => {
    const shared = { at: new Date(0) };
    for (const holder of [{}, new Box()]) {
      Object.defineProperty(holder, "__proto__", { value: shared, enumerable: true });
      const text = codec.stringify([shared, holder]);
      assertThrows(() => codec.parse(text), { code: "FORBIDDEN_KEY", path: [1, "__proto__"] });
      const [first, second] = codec.parse(text, KEEP) as object[];
      assert.equal(Object.getPrototypeOf(second), Object.getPrototypeOf(holder));
      assert.equal(Object.getOwnPropertyDescriptor(second, "__proto__")?.value, first);
    }
  });

  it("cannot assemble constructor.prototype", () => {
    const json = { a: { prototype: {} }, constructor: null };
    const document = { json, meta: { referentialEqualities: { a: ["constructor"] } } };
    assertThrows(() => deserialize(document), { code: "FORBIDDEN_KEY" });
  });

  it("cannot change what a custom type returns", () => {
    const shared = { role: "guest" };
    const type = { test: () => false, serialize: () => null, deserialize: () => shared };
    createCodec({ types: { type } }).deserialize({
      json: { a: { role: null }, b: "admin" },
      meta: {
        values: { a: [["custom", "type"]], "a.role": ["undefined"] },
        referentialEqualities: { b: ["a.role"] },
      },
    });
    assert.deepEqual(shared, { role: "guest" });
  });
});

describe("an annotation", () => {
  const cases: [type: unknown, ...json: unknown[]][] = [
    ["undefined", 0],
    ["number", "1", null],
    ["bigint", "", "0x10", "1.5", " 1", 1],
    ["Date", null, 0, "May 1", "2023-02-30T00:00:00.000Z", "2023-01-01T00:00:00", "x"],
    ["regexp", "a", "/", "/(/", "/a/zz", 1],
    ["URL", "/a", "http://", "ht\ttp://a", {}],
    ["set", "abc", { length: 1 }],
    ["map", {}, [1], [[1]], ["ab"]],
    ["Error", [], {}, { name: "Error", message: {} }],
    [["typed-array", "Uint8Array"], 2 ** 31, { length: 2 ** 31 }, [256], [1.5], ["1"], [null]],
    [["typed-array", "Float64Array"], ["1"], [[]]],
    [["typed-array", "BigInt64Array"], [1], [String(2n ** 63n)]],
    [["class", "Box"], [], null],
    [["custom", "Money"], null, { cents: "x" }],
    ...["Function", "constructor", "__proto__", "Array"].flatMap((name): [unknown, unknown][] => [
      [name, []],
      [["typed-array", name], []],
      [["class", name], {}],
      [["custom", name], {}],
    ]),
    [["symbol", "a"], "a"],
    [null, 1],
    [["class", ["Box"]], {}],
  ];
  for (const [type, ...samples] of cases) {
    it(`refuses what is no ${JSON.stringify(type)}`, () => {
      for (const a of samples) {
        const meta = { values: { "0.a": [type] }, v: 1 };
        assertThrows(() => read([{ a }], meta), { ...INVALID, path: [0, "a"] }, /\$\[0\]\.a$/);
      }
    });
  }
});

describe("a document", () => {
  it("must have the format's shape", () => {
    const metas = [
      1,
      [],
      { v: 2 },
      { value: {} },
      { values: 1 },
      { values: [] },
      {
        values: ["set", []],
      },
      ...[1, [], [1], { "0": "1" }, { "0": [1] }, { "1": ["0"] }].map((referentialEqualities) => ({
        referentialEqualities,
      })),
    ];
    const documents = [null, [], {}, { a: 1 }, { json: 1, mta: {} }];
    for (const document of [...documents, ...metas.map((meta) => ({ json: [1, null], meta }))]) {
      assertThrows(() => parse(JSON.stringify(document)), INVALID);
      assertThrows(() => deserialize(document), INVALID);
    }
  });

  it("must be JSON data", () => {
    const loop: Record<string, unknown> = {};
    loop.a = ["set", loop];
    assertThrows(() => deserialize({ json: loop }, { maxDepth: Infinity }), INVALID, /cycle/);
    assertThrows(() => deserialize({ json: {}, meta: { values: loop } }), INVALID, /cycle/);
    assertThrows(() => deserialize({ json: [Object] }), { ...INVALID, path: [0] });
  });

  it("gives a value or a JsonError, whatever its meta", () => {
    const path = fc.array(fc.constantFrom("0", "1", "a", "", "__proto__", "\\"), { maxLength: 3 })
      .map((keys) => keys.join("."));
    const type = fc.constantFrom<unknown>(
      ...["set", "map", "Error", "bigint", "undefined", ["class", "Box"], ["custom", "Money"]],
    );
    const few = { maxKeys: 2 };
    const annotation = fc.tuple(type, fc.dictionary(path, fc.tuple(type), few));
    const meta = fc.record({
      values: fc.dictionary(path, annotation, few),
      referentialEqualities: fc.dictionary(path, fc.array(path, { maxLength: 2 }), few),
    }, { requiredKeys: [] });
    const json = [[["1", null], [{}, []]], { name: "a", message: "b", cents: "1", a: [[1, 2]] }];
    const property = fc.property(meta, (meta) => {
      try {
        codec.stringify(read(json, meta));
      } catch (error) {
        assert.ok(error instanceof JsonError && error.status === 400, String(error));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });
});

describe("the cost of meta", () => {
  const COUNT = 100_000;
  const indexes = Array.from({ length: COUNT }, (_, index) => index);

  it("is linear in references into a set and a map", () => {
    const shared = {};
    const value = [
      new Set(indexes.map(() => [shared])),
      new Map(indexes.map((index) => [index, shared])),
    ];
    const [set, map] = parse(stringify(value)) as [Set<unknown[]>, Map<number, unknown>];
    assert.equal([...set][COUNT - 1][0], map.get(COUNT - 1));
  });

  it("needs no stack for its depth", () => {
    const json = "[".repeat(COUNT) + "]".repeat(COUNT);
    const values = '["set",{"0":'.repeat(COUNT - 1) + '["set"]' + "}]".repeat(COUNT - 1);
    const text = `{"json":${json},"meta":{"values":${values}}}`;
    assertThrows(() => parse(text), { code: "TOO_DEEP" });
    assert.ok(parse(text, { maxDepth: Infinity }) instanceof Set);
  });

  it("is bounded where an engine would take quadratic time", () => {
    const collisions = indexes.map((index) => String(BigInt(index) << 64n));
    const bigints = Object.fromEntries(indexes.map((index) => [index, ["bigint"]]));
    const cases = [
      ["9".repeat(COUNT), ["bigint"]],
      [`/${"a".repeat(COUNT)}/`, ["regexp"]],
      [`https://${"é".repeat(COUNT)}/`, ["URL"]],
      [collisions, ["set", bigints]],
    ];
    for (const [json, values] of cases) {
      assertThrows(() => read(json, { values }), { code: "LIMIT_EXCEEDED", path: [] });
    }
    assert.ok(read(`data:,${"a".repeat(COUNT)}`, { values: ["URL"] }) instanceof URL);
  });
});
