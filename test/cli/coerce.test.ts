import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { safeParse } from "jsonmend";
import { coerce, jsonSchema } from "jsonmend/schema";
import { assertPrints, assertRefuses, run } from "../support/command.ts";
import { inFolder } from "../support/folder.ts";

const SCHEMA = {
  type: "object",
  properties: {
    n: { type: "integer" },
    user_name: { type: "string" },
    tags: { type: "array", items: { type: "array", items: { type: "number" } } },
    inner: { $ref: "#" },
    list: { type: "array", items: { $ref: "#" } },
    box: { type: "object", properties: { on: { type: "boolean", default: true } } },
  },
};
const FILES = { s: JSON.stringify(SCHEMA) };
const UNTOUCHED = '"a":12345678901234567890.0,"b":1e-400,"b":"\\u00e9\\/","2":-0,"1":[1e999,1.50]';

describe("--coerce", () => {
  it("leaves all that it does not coerce as it was written, on every route", () =>
    inFolder(FILES, ({ root: cwd }) =>
      assertPrints(
        ["minify", "--lines", "select .", "extract", "extract --all"].map((line) => [
          `${line} --schema s --coerce`,
          `{"n":"1",${UNTOUCHED}}`,
          `{"n":1,${UNTOUCHED}}\n`,
        ]),
        { cwd },
      )));

  it("renames, wraps, opens strings and adds defaults in place", () =>
    inFolder(FILES, ({ root: cwd }) =>
      assertPrints(
        [
          ['{"n":"x","n":{"n":"2"},"n":"3"}', '{"n":"x","n":{"n":"2"},"n":3}'],
          ['{"UserName":1.0,"UserName":2}', '{"user_name":1.0,"user_name":"2"}'],
          ['{"tags":1.50,"list":{"n":"1","x":1.0}}', '{"tags":[[1.50]],"list":[{"n":1,"x":1.0}]}'],
          ['{"inner":"{\\"n\\": \\"1\\", \\"x\\": 1e-400}"}', '{"inner":{"n":1,"x":1e-400}}'],
          [
            '{"box":{},"inner":{"box":{"x":1.0}}}',
            '{"box":{"on":true},"inner":{"box":{"x":1.0,"on":true}}}',
          ],
        ].map(([input, output]) => ["minify --schema s --coerce", input, `${output}\n`]),
        { cwd },
      )));

  it("refuses to make a string of a number that a double does not hold", () =>
    inFolder(FILES, ({ root: cwd }) =>
      assertRefuses([
        [
          "--schema s --coerce",
          '{"user_name":1e-400}',
          /change the number "1e-400" in \$\.user_name/,
        ],
        ["--lines --schema s --coerce", '{"user_name":0.12345678901234567890123}', /^stdin:1:1: /],
      ], { cwd })));

  it("gives the values that the library gives", () =>
    inFolder(FILES, async ({ root: cwd }) => {
      const { record } = fc.letrec<{ record: object; child: unknown }>((tie) => ({
        child: fc.oneof(
          { maxDepth: 3 },
          fc.constant({}),
          tie("record"),
          tie("record").map((value) => JSON.stringify(value)),
        ),
        record: fc.record({
          N: fc.constantFrom(1, "2", " 3 "),
          userName: fc.constantFrom("a", 1.5),
          tags: fc.constantFrom(1, "2", ["3", [4]], '[["5"], 6]', []),
          inner: tie("child"),
          list: fc.oneof(tie("child"), fc.array(tie("child"), { maxLength: 2 })),
          box: fc.constantFrom({}, { on: "yes" }, { ON: 0 }, "{}"),
        }, { requiredKeys: [] }),
      }));
      const schema = coerce(jsonSchema(SCHEMA));
      const lines = fc.sample(record, { seed: 1, numRuns: 300 }).map((value) =>
        JSON.stringify(value)
      );
      const expected = lines.map((line) => safeParse(line, { schema })).flatMap((result) =>
        result.ok ? [result.value] : []
      );
      const { stdout } = await run("--lines --schema s --coerce", lines.join("\n"), { cwd });
      assert.ok(expected.length > lines.length / 2);
      assert.deepEqual(stdout.trimEnd().split("\n").map((line) => JSON.parse(line)), expected);
    }));
});
