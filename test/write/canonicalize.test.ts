import assert from "node:assert/strict";
import { describe, it } from "node:test";
import independent from "canonicalize";
import fc from "fast-check";
import { canonicalize } from "jsonmend";

describe("canonicalize", () => {
  it("agrees with the canonicalize package", () => {
    fc.assert(
      fc.property(fc.jsonValue({ stringUnit: "binary" }), (value) => {
        assert.equal(canonicalize(value), independent(value));
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it("sorts by UTF-16 units, integer keys too, and writes the shortest numbers", () => {
    assert.equal(
      canonicalize({
        "\ufb33": 1e30,
        "😀": 4.50,
        9: -0,
        10: 1e-7,
        "\r": new Date(0),
        x: undefined,
      }),
      '{"\\r":"1970-01-01T00:00:00.000Z","10":1e-7,"9":0,"😀":4.5,"\ufb33":1e+30}',
    );
  });

  it("refuses what RFC 8785 has no text for", () => {
    const cycle: unknown[] = [];
    cycle.push(cycle);
    for (const bad of [NaN, Infinity, 1n, "\ud800", { "\udc00": 1 }, cycle]) {
      assert.throws(() => canonicalize({ a: bad }), {
        code: "UNSERIALIZABLE",
        message: /at \$\.a/,
      });
    }
  });
});
