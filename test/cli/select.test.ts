import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { assertPrints, each, run } from "../support/command.ts";

const TEXT =
  '{"items": [{"a.b": "x\\n\\"\u2028\\"é"}, {"a.b": ["y"]}], "/odd|key": 1, "a.\\"b\\"": 2}';

describe("select", () => {
  it("takes jq's forms for the root and for a key", () =>
    assertPrints([
      ["select .", "[ 1.0 ]", "[1.0]\n"],
      ['select .items[1]."a.b"[0]', TEXT, '"y"\n'],
      ['select ."/odd|key"', TEXT, "1\n"],
      [`select ['a."b"']`, TEXT, "2\n"],
    ]));

  it("--raw prints strings bare, and all else as JSON", () =>
    assertPrints([
      ['select -r items.*."a.b"', TEXT, 'x\n"\u2028"é\n["y"]\n'],
      ["select --raw * --indent 1", '["", ["y"], 1.0]', '\n[\n "y"\n]\n1.0\n'],
      ["select -r * --ascii --repair", "['é']", "\\u00e9\n"],
    ]));

  it("says so when a path that matches nothing is in another language", () =>
    each<[string, number, RegExp]>([
      [".items|length", 0, /nothing matched; .* jq/],
      ["/items/0/a.b", 0, /JSON Pointer, so try \.items\.0\."a\.b"\n/],
      [".items[-1]", 2, /not a path; .* jq/],
      ["/odd|key", 0, /^$/],
      ['."no|key"', 0, /^$/],
      ["missing", 0, /^$/],
    ], async ([path, expected, report]) => {
      const { status, stderr } = await run(`select ${path}`, TEXT);
      assert.match(stderr, report);
      assert.equal(status, expected);
    }));
});
