import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { parse, stringify } from "jsonmend/typed";
import { assertThrows } from "../support/typed.ts";

function documentOf(json: string[]): string {
  const values = Object.fromEntries(json.map((_, index) => [index, ["regexp"]]));
  return JSON.stringify({ json, meta: { values, v: 1 } });
}

function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

describe("the price of RegExps", () => {
  it("refuses many large sets, in one expression or in several", () => {
    const documents = [
      times(100, (index) => `/${"\\p{RGI_Emoji}".repeat(150)}${index}/iv`),
      times(100, (index) => `/\\p{RGI_Emoji}${index}/v`),
      times(100, (index) => `/[${"\\P{L}".repeat(400)}]${index}/u`),
      times(100, (index) => `/${"[ -\uffff]".repeat(400)}${index}/iv`),
      times(100, (index) => `/${"[\\S]".repeat(400)}${index}/iv`),
      [`/(?i:${"\\p{RGI_Emoji}".repeat(5)})/v`],
    ];
    for (const json of documents) {
      assertThrows(() => parse(documentOf(json)), { code: "LIMIT_EXCEEDED" });
    }
  });

  it("lets ordinary and repeated ones through in any number", () => {
    const value = [
      ...times(1000, (index) => new RegExp(`^\\p{Lu}\\p{Ll}+[\\p{N}_-]${index}$`, "iu")),
      ...times(1000, (index) => new RegExp(`${"\\\\p\\S[a-я]".repeat(9)}${index}`, "iu")),
      ...times(1000, () => new RegExp("\\p{RGI_Emoji}+", "v")),
    ];
    assert.deepEqual(parse(stringify(value)), value);
  });

  it("is lifted for a stored document that the caller trusts", () => {
    const costly = times(9, (index) => new RegExp(`${"\\p{ASCII}".repeat(68)}${index}`, "u"));
    assert.deepEqual(parse(stringify(costly.slice(1))), costly.slice(1));
    assert.deepEqual(parse(stringify(costly), { maxBytes: Infinity }), costly);
    assertThrows(() => parse(documentOf(costly.map(String))), {
      code: "LIMIT_EXCEEDED",
      path: [8],
    });
  });
});
