import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { diagnose, parse, repair, safeParse } from "jsonmend";
import { assertRefused } from "../support/results.ts";

describe("a repair policy", () => {
  it('"safe" makes the repairs that have one reading', () => {
    assert.deepEqual(parse("{a: 'b', /* c */ d: True,}", { repair: "safe" }), { a: "b", d: true });
  });

  it('"safe" refuses a guess, at its place', () => {
    assertRefused(diagnose('{a: "b "c" d"}', { repair: "safe" }), {
      code: "INVALID_JSON",
      message: "Repairing a quote inside a string needs a guess at line 1, column 8",
    });
    assertRefused(diagnose('["a', { repair: "safe" }), { code: "TRUNCATED" });
  });

  it("only allows the listed kinds", () => {
    const only = ["comment", "trailing-comma"] as const;
    assert.equal(repair("[1,/**/]", { repair: { only } }), "[1]");
    assertRefused(diagnose("[/**/'a']", { repair: { only } }), { code: "INVALID_JSON", offset: 5 });
  });

  it("except wins over only", () => {
    const policy = { only: ["comment"], except: ["comment"] } as const;
    assertRefused(diagnose("1/**/", { repair: policy }), { code: "INVALID_JSON" });
  });

  it("max bounds the number of repairs", () => {
    assert.equal(repair("{a:1,b:2}", { repair: { max: 2 } }), '{"a":1,"b":2}');
    assertRefused(diagnose("{a:1,b:2}", { repair: { max: 1 } }), {
      code: "LIMIT_EXCEEDED",
      offset: 5,
    });
  });

  it("maxRatio bounds the share of changed characters", () => {
    assert.equal(repair("[1,]", { repair: { maxRatio: 0.25 } }), "[1]");
    assertRefused(diagnose("[1,]", { repair: { maxRatio: 0.24 } }), { code: "LIMIT_EXCEEDED" });
  });

  it("never refuses valid input", () => {
    assert.equal(repair("[1]", { repair: { only: [], max: 0, maxRatio: 0 } }), "[1]");
  });
});

it("truncation alone completes a document that is cut anywhere", () => {
  const text = '{"a": [1, true, "x"], "b": {"c": -1.5e3, "d": null}, "e": 2}';
  for (let end = 1; end < text.length; end++) {
    assert.ok(safeParse(text.slice(0, end), { repair: { only: ["truncation"] } }).ok, `at ${end}`);
  }
});
