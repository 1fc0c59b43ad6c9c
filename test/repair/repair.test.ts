import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { diagnose, parse, repair } from "jsonmend";
import { assertRefused, repairAndReplay } from "../support/results.ts";

describe("repair", () => {
  it("keeps layout, digits, escapes and key order", () => {
    const valid = '{\r\n\t"2" : 1.50,  "1": [ 1E400, 12345678901234567890 ], "\\u00e9\\/": -0 }\n';
    assert.equal(repair(valid), valid);
    assert.equal(repair(valid.replace("-0", "-0,")), valid);
  });

  it("is strict with repair: false", () => {
    assert.throws(() => repair("[1,]", { repair: false }), { code: "INVALID_JSON" });
  });

  it("finds no JSON in empty input, prose or markup", () => {
    for (const text of ["", "// only", "hello world", "<p>Hi</p>", "[citation needed]", "a: 1"]) {
      assert.throws(() => repair(text), { name: "JsonError", code: "NO_JSON" });
    }
  });

  it("does not drop text that it cannot read", () => {
    assertRefused(diagnose('{"a":2} and more'), { code: "INVALID_JSON", offset: 8 });
  });
});

describe("diagnose", () => {
  it("gives each change, and marks the guesses", () => {
    assert.deepEqual(diagnose("[1 2,]"), {
      ok: true,
      value: "[1, 2]",
      truncated: false,
      repairs: [
        { kind: "missing-comma", offset: 2, removed: "", inserted: ",", guess: true },
        { kind: "trailing-comma", offset: 4, removed: ",", inserted: "", guess: false },
      ],
    });
  });

  it("does not throw on null", () => assertRefused(diagnose(null), { code: "INVALID_INPUT" }));
});

describe("several roots", () => {
  it("become one array", () => {
    assert.equal(repairAndReplay('{"a":1}\n{a:2}\n3\n'), '[{"a":1},\n{"a":2},\n3]\n');
    assert.equal(repairAndReplay("{}{}"), "[{},{}]");
  });

  it("can become lines", () => {
    for (const text of ["{a:1}{a:2}", "{a:1},{a:2}", "{a:1}\n{a:2}"]) {
      assert.equal(repairAndReplay(text, { multiple: "lines" }), '{"a":1}\n{"a":2}');
    }
  });

  it("stay an array where a value is wanted", () => {
    assert.deepEqual(parse("{}\n{}", { repair: true, multiple: "lines" }), [{}, {}]);
  });

  it("can be refused", () => {
    assertRefused(diagnose("{}\n{}", { multiple: "error" }), { code: "INVALID_JSON", offset: 3 });
    assert.equal(repair("{a:1}", { multiple: "error" }), '{"a":1}');
  });
});
