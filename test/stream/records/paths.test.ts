import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { JsonError, type PathPattern, safeParse, select } from "jsonmend";
import * as v from "valibot";
import { errorOf } from "../../support/results.ts";
import { assertRecords, readEverySplit } from "../../support/streams.ts";

const TEXT = '{"x":"]},","é":[{"id":1},{"id":null,"t":[2,3]},4],"a.b":{"0":5,"*":6},"\\u0069d":7}';

const MATCHES: [PathPattern, unknown[]][] = [
  ["$", [JSON.parse(TEXT)]],
  ["id", [7]],
  ["é.*", JSON.parse(TEXT).é],
  ["é.*.id", [1, null]],
  ["$.é[*].t[]", [2, 3]],
  ["é[1].t.0", [2]],
  ["*.0", [{ id: 1 }, 5]],
  ["*.*.*.*", [2, 3]],
  ['["a.b"].*', [5, 6]],
  ['["a.b"]["*"]', [6]],
  [["é", "*", "t", 1], [3]],
  ["x.*", []],
  ["missing", []],
];

describe("a path gives the same matches in select and at every split of a stream", () => {
  for (const [path, expected] of MATCHES) {
    it(JSON.stringify(path), async () => {
      assert.deepEqual(select(TEXT, path), expected);
      await assertRecords(TEXT, expected, { path });
    });
  }

  it("under repair", async () => {
    const text = "{/* é */ items: [{id: 'a'} {id: 2,},]}";
    assert.deepEqual(select(text, "items.*.id", { repair: true }), ["a", 2]);
    await assertRecords(text, ["a", 2], { path: "items.*.id", repair: true });
  });
});

describe("what a path skips", () => {
  for (const skipped of ["[1,]", "tru", '"\\q"', "01", '{"a" 1}', "[}", '"\t"', "[[[]]]"]) {
    it(`is checked as safeParse checks it: ${skipped}`, async () => {
      const text = `{"a":1,"skipped":${skipped}}`;
      const { code, offset } = errorOf(safeParse(text, { maxDepth: 3 }));
      assert.throws(() => select(text, "a", { maxDepth: 3 }), { code, offset });
      const { records, failure } = await readEverySplit(text, { path: "a", maxDepth: 3 });
      assert.deepEqual([records, failure?.code, failure?.offset], [[1], code, offset]);
    });
  }

  it("does not count towards maxBytes in a stream", () =>
    assertRecords(`{"x":"${"y".repeat(40)}","a":1}`, [1], { path: "a", maxBytes: 8 }));
});

describe("several roots", () => {
  it("are each searched by a stream", () =>
    assertRecords('{"a":1}\n{"b":2}\n3\n{"a":4}', [1, 4], { path: "a" }));

  it("are refused by select", () => {
    assert.throws(() => select('{"a":1}\n{"a":2}', "a"), { code: "INVALID_JSON" });
  });
});

describe("select", () => {
  it("applies the schema to each match, and names the one that fails", () => {
    const schema = v.number();
    assert.deepEqual(select('{"a":[1,2]}', "a.*", { schema }), [1, 2]);
    assert.throws(() => select('{"a":[1,"2"]}', "a.*", { schema }), {
      code: "SCHEMA_MISMATCH",
      path: ["a", 1],
    });
  });

  it("tells bad input from a bad path", () => {
    assert.throws(() => select("[1,", "*"), JsonError);
    assert.equal(select("[1,", "*", { fallback: null }), null);
    assert.throws(() => select("[]", "a[", { fallback: null }), TypeError);
  });
});
