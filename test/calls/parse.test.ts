import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { isValid, parse, type Repair, safeParse } from "jsonmend";
import { encode } from "../support/bytes.ts";
import { assertRefused } from "../support/results.ts";

describe("parse", () => {
  it("reads every type of root", () => {
    for (const text of ['{"a":[1,{}]}', "[]", '"é\\n"', "-0", "1e400", "false", " null\n"]) {
      assert.deepEqual(parse(text), JSON.parse(text));
    }
  });

  it("repairs only when asked", () => {
    assert.throws(() => parse("[1,]"), { name: "JsonError", code: "INVALID_JSON" });
    assert.deepEqual(parse("[1,]", { repair: true }), [1]);
  });
});

describe("safeParse", () => {
  it("tells null from a failure", () => {
    assert.deepEqual(safeParse("null"), { ok: true, value: null, repairs: [], truncated: false });
  });

  it("refuses whatever is neither text nor bytes", () => {
    for (const input of [null, undefined, 1, true, {}, [91, 93], Symbol(), () => "1"]) {
      assertRefused(safeParse(input as never), { code: "INVALID_INPUT" });
    }
  });

  it("keeps the report when a later step fails", () => {
    const result = safeParse("[1, 2", { repair: true, maxItems: 1 });
    assertRefused(result, { code: "LIMIT_EXCEEDED" });
    assert.deepEqual(result.repairs.map((repair) => repair.kind), ["truncation"]);
    assert.equal(result.truncated, true);
  });
});

describe("isValid", () => {
  it("accepts well-formed text and bytes, whatever the guards would say", () => {
    const deep = "[".repeat(600) + "]".repeat(600);
    for (const input of ["null", encode("[1]"), '{"__proto__":1}', deep]) {
      assert.equal(isValid(input), true);
    }
  });

  it("rejects everything else without throwing", () => {
    const badBytes = [Uint8Array.of(0x22, 0xe9, 0x22), Uint8Array.of(0x31, 0xe2)];
    for (const input of ["", "[1,]", "[1", "1 2", null, undefined, 1 as never, ...badBytes]) {
      assert.equal(isValid(input), false);
    }
  });
});

describe("fallback", () => {
  it("stands in for any JsonError", () => {
    const fallback = { isDefault: true };
    for (const input of ["", "[1,]", '{"__proto__":1}', null as never]) {
      assert.equal(parse(input, { fallback }), fallback);
    }
  });

  it("may be undefined", () => assert.equal(parse("?", { fallback: undefined }), undefined));
  it("does not replace null", () => assert.equal(parse("null", { fallback: 1 }), null));

  it("leaves safeParse to report the error", () => {
    assertRefused(safeParse("[1,]", { fallback: [] }), { code: "INVALID_JSON" });
  });

  it("does not hide an error in the caller's own code", () => {
    const reviver = (): never => {
      throw new RangeError("mine");
    };
    assert.throws(() => parse("1", { reviver, fallback: 0 }), RangeError);
    assert.throws(() => safeParse("1", { reviver }), RangeError);
  });
});

describe("onRepair", () => {
  it("hears the report in text order", () => {
    const heard: Repair[] = [];
    parse("{a: 'b',}", { repair: true, onRepair: (repair) => heard.push(repair) });
    assert.notEqual(heard.length, 0);
    assert.deepEqual(heard, safeParse("{a: 'b',}", { repair: true }).repairs);
  });

  it("hears nothing of valid input", () => {
    assert.deepEqual(parse("[1]", { repair: true, onRepair: () => assert.fail() }), [1]);
  });
});

it("reads an escaped key rightly, whatever keys came before", () => {
  assert.deepEqual(Object.keys(parse(String.raw`{"q":0,"\\":0}`) as object), ["q", "\\"]);
  assert.deepEqual(Object.keys(parse(String.raw`{"q":0,"\n":0}`) as object), ["q", "\n"]);
});
