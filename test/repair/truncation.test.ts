import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { diagnose } from "jsonmend";
import { assertRefused, repairAndReplay } from "../support/results.ts";

const CUTS: [input: string, kept: string, dropped: string][] = [
  ['["one", "tw', '["one", "tw"]', '["one"]'],
  ['["a","b\\u26', '["a","b"]', '["a"]'],
  ['["a","b\\', '["a","b"]', '["a"]'],
  ['{"a":1,"b', '{"a":1}', '{"a":1}'],
  ['{"a":1,"b":', '{"a":1,"b":null}', '{"a":1}'],
  ['{"a":1,"b":12', '{"a":1,"b":12}', '{"a":1}'],
  ['{"a":1,"b":2.', '{"a":1,"b":2}', '{"a":1}'],
  ['{"a":1,"b":tr', '{"a":1,"b":true}', '{"a":1}'],
  ['{"a":1,"b":true', '{"a":1,"b":true}', '{"a":1,"b":true}'],
  ['{"a":1,"b":{"c":"x', '{"a":1,"b":{"c":"x"}}', '{"a":1}'],
  ['[{"a":1},{', '[{"a":1},{}]', '[{"a":1}]'],
  ["[1,2,", "[1,2]", "[1,2]"],
  ["[", "[]", "[]"],
];

describe("truncated input", () => {
  for (const [input, kept, dropped] of CUTS) {
    it(`${input} is kept, dropped or refused, and always flagged`, () => {
      assert.equal(repairAndReplay(input), kept);
      assert.equal(repairAndReplay(input, { truncated: "drop" }), dropped);
      assertRefused(diagnose(input, { truncated: "error" }), {
        code: "TRUNCATED",
        offset: input.length,
      });
      for (const truncated of ["keep", "drop", "error"] as const) {
        assert.equal(diagnose(input, { truncated }).truncated, true);
      }
    });
  }

  it("is refused when dropping would leave nothing", () => {
    for (const root of ['"abc', "tru", "12.", "1e"]) {
      assertRefused(diagnose(root, { truncated: "drop" }), { code: "TRUNCATED" });
    }
  });

  it("is not the same as broken input", () => {
    for (const text of ["[1,]", '{"a":[1}', '{"a":}', "```json\n{}"]) {
      const { ok, truncated } = diagnose(text, { truncated: "error" });
      assert.deepEqual({ ok, truncated }, { ok: true, truncated: false });
    }
  });
});
