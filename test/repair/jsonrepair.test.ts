import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { parse } from "jsonmend";
import { jsonrepair } from "jsonrepair";
import { damagedSamples } from "../../bench/support/damage.ts";

const REFUSED = Symbol("refused");

function ours(text: string): unknown {
  return parse(text, { repair: true, fallback: REFUSED });
}

function theirs(text: string): unknown {
  try {
    return JSON.parse(jsonrepair(text));
  } catch {
    return REFUSED;
  }
}

/** The table in docs/from-jsonrepair.md. */
const DIFFERENCES: [input: string, theirs: unknown, ours: unknown][] = [
  ['{"a":1,"b', { a: 1, b: null }, { a: 1 }],
  ['{"a":tr', { a: "tr" }, { a: true }],
  ['{"a":-', { a: -0 }, { a: null }],
  ['["\\d+"]', ["d+"], ["\\d+"]],
  ['["C:\\Users\\new"]', ["C:Users\new"], ["C:\\Users\\new"]],
  ["[NaN]", ["NaN"], [null]],
  ["[0x1F,1_000]", ["0x1F", "1_000"], [31, 1000]],
  ["[2 apples]", [2, "apples"], ["2 apples"]],
  ["[1,,2]", [[1], 2], [1, 2]],
  ['["a":1]', ["a", ":1"], { a: 1 }],
  ['{""a"":1}', { '"a"': 1 }, { a: 1 }],
  ["{a:[Object]}", { a: ["Object"] }, { a: "[Object]" }],
  ["hello world", "hello world", REFUSED],
  ["a,b", ["a", "b"], REFUSED],
  ["[citation needed]", ["citation needed"], REFUSED],
];

describe("jsonrepair", () => {
  it("restores no damaged record that we do not", () => {
    const restored = [...damagedSamples(2, 40)]
      .filter(({ text, original }) => isDeepStrictEqual(theirs(text), original));
    assert.ok(restored.length > 400);
    for (const { text, original } of restored) assert.deepEqual(ours(text), original, text);
  });

  for (const [input, ...values] of DIFFERENCES) {
    it(`differs on ${input}`, () => assert.deepEqual([theirs(input), ours(input)], values));
  }
});
