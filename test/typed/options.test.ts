import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { deserialize, parse, stringify, type TypedParseOptions } from "jsonmend/typed";
import * as v from "valibot";
import { assertSame, assertThrows } from "../support/typed.ts";

const value = { at: new Date(0), ids: new Set([1n, 2n, 345n]), note: "a}" };
const text = stringify(value);

describe("limits on typed values", () => {
  it("apply to the json, with the value's paths", () => {
    const cases: [TypedParseOptions, Parameters<typeof assertThrows>[1]][] = [
      [{ maxDepth: 1 }, { code: "TOO_DEEP", path: ["ids"] }],
      [{ maxItems: 2 }, { code: "LIMIT_EXCEEDED", path: ["ids", 2] }],
      [{ maxKeys: 2 }, { code: "LIMIT_EXCEEDED", path: ["note"] }],
      [{ maxStringLength: 9 }, { code: "LIMIT_EXCEEDED", path: ["at"] }],
      [{ maxNumberLength: 2 }, { code: "LIMIT_EXCEEDED", path: ["ids", 2] }],
      [{ roots: ["array"] }, { code: "LIMIT_EXCEEDED", path: [] }],
      [{ forbiddenKeys: ["note"] }, { code: "FORBIDDEN_KEY", path: ["note"] }],
    ];
    for (const [options, error] of cases) {
      assertThrows(() => parse(text, options), error);
      assertThrows(() => deserialize(JSON.parse(text), options), error);
    }
  });

  it("do not count meta, except for its bytes", () => {
    const options = { maxDepth: 1, maxKeys: 0, maxStringLength: 1, forbiddenKeys: ["meta", "v"] };
    assert.deepEqual(parse(stringify([1n, 2n]), options), [1n, 2n]);
    assertThrows(() => parse(text, { maxBytes: text.length - 1 }), { code: "TOO_LARGE" });
  });

  it("remove a key with its annotations, but never leave a placeholder behind", () => {
    const options = { unsafeKeys: "remove", forbiddenKeys: ["ids"] } as const;
    assertSame(parse(text, options), { at: value.at, note: value.note });
    for (const again of [value.ids, new Set([value.ids])]) {
      assertThrows(() => parse(stringify({ ...value, again }), options), {}, /no value to refer/);
    }
  });

  it("include duplicate keys", () => {
    const twice = '{"json":1,"json":2}';
    assertThrows(() => parse(twice, { duplicateKeys: "error" }), { code: "DUPLICATE_KEY" });
  });
});

describe("repair of typed values", () => {
  it("is opt-in, and reported", () => {
    const broken = "{json: {id: '7',}, meta: {values: {id: ['bigint']}, v: 1}} // saved";
    assertThrows(() => parse(broken), { code: "INVALID_JSON", line: 1, column: 2 });
    const kinds: string[] = [];
    const repaired = parse(broken, { repair: true, onRepair: ({ kind }) => kinds.push(kind) });
    assert.deepEqual(repaired, { id: 7n });
    assert.ok(kinds.includes("comment"));
  });

  it("refuses every cut", () => {
    const nested = stringify({ json: { json: 1 }, ...value });
    for (let length = 1; length < nested.length; length++) {
      for (const options of [{}, { repair: true }, { extract: true }]) {
        assertThrows(() => parse(nested.slice(0, length), options), { status: 400 });
      }
    }
    const withoutMeta = text.slice(0, text.indexOf(',"meta"'));
    assertThrows(() => parse(withoutMeta, { repair: true }), { code: "TRUNCATED" });
  });
});

describe("other options for typed values", () => {
  const schema = v.object({ at: v.date(), ids: v.set(v.bigint()) });

  it("give the schema the rebuilt value", () => {
    const ids: Set<bigint> = parse(new TextEncoder().encode(text), { schema }).ids;
    assert.deepEqual(ids, value.ids);
    assert.deepEqual(parse(`Saved ${text} today`, { schema, extract: true }).at, value.at);
    const wrong = stringify({ ...value, at: "today" });
    assertThrows(() => parse(wrong, { schema }), { code: "SCHEMA_MISMATCH", path: ["at"] });
  });

  it("refuse a cycle that a recursive schema would follow", () => {
    const schema: v.GenericSchema = v.array(v.lazy(() => schema));
    const loop = '{"json":[null],"meta":{"referentialEqualities":[["0"]]}}';
    assertThrows(() => parse(loop, { schema }), { code: "TOO_DEEP" });
  });

  it("fall back on bad text, bad meta and a mismatch", () => {
    for (const input of ["{", '{"json":1,"meta":{"values":["set"]}}', '{"json":1}']) {
      assert.equal(parse(input, { schema, fallback: null }), null);
    }
  });

  it("are checked", () => {
    const wrong = [{ dates: true }, { reviver() {} }, { truncated: "keep" }, { maxDepth: -1 }];
    for (const options of wrong) assert.throws(() => parse(text, options as never), TypeError);
  });
});
