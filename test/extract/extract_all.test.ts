import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { extractAll } from "jsonmend";
import { shape } from "jsonmend/schema";
import { encode } from "../support/bytes.ts";
import { readCases } from "../support/fixtures.ts";
import { replay } from "../support/results.ts";

const valuesOf = (...args: Parameters<typeof extractAll>): unknown[] =>
  extractAll(...args).map(({ value }) => value);

describe("extractAll", () => {
  it("gives each candidate with its place and its report", () => {
    const found = extractAll('So {"a": 1,} and {"b": "tw');
    assert.deepEqual(
      found.map(({ value, start, end, truncated }) => ({ value, start, end, truncated })),
      [
        { value: { a: 1 }, start: 3, end: 12, truncated: false },
        { value: { b: "tw" }, start: 17, end: 26, truncated: true },
      ],
    );
    assert.deepEqual(found[0].repairs.map(({ kind, offset }) => [kind, offset]), [
      ["trailing-comma", 10],
    ]);
  });

  it("names what each stands in", () => {
    const texts = {
      whole: '{"a": 1}',
      fence: '```json\n{"a": 1}\n```',
      script: '<script type="application/ld+json">{"a": 1}</script>',
      tag: '<result>{"a": 1}</result>',
      lines: 'So\n{"a": 1}\nBye',
      inline: 'So {"a": 1}.',
      escaped: 'body="{\\"a\\": 1}"',
    };
    const sources = Object.values(texts).map((text) => extractAll(text)[0].source);
    assert.deepEqual(sources, Object.keys(texts));
  });

  it("gives nothing for prose, and reads bytes", () => {
    assert.deepEqual(extractAll("Nothing here [1], {name}."), []);
    assert.deepEqual(valuesOf(encode('é {"a": 1}', "utf-16le")), [{ a: 1 }]);
  });

  it("leaves out what the options refuse", () => {
    const text = 'One {"a": 1}, two {b: 2}, three {"a": "x';
    assert.deepEqual(valuesOf(text, { repair: false }), [{ a: 1 }]);
    assert.deepEqual(valuesOf(text, { truncated: "error" }), [{ a: 1 }, { b: 2 }]);
    assert.deepEqual(valuesOf(text, { schema: shape({ b: "number" }) }), [{ b: 2 }]);
  });

  it("keeps text order, scores from 0 to 1 and true reports, in every case", () => {
    for (const { id, input } of readCases("extract")) {
      let position = 0;
      for (const { value, start, end, score, repairs } of extractAll(input)) {
        assert.ok(position <= start && start < end && score >= 0 && score <= 1, id);
        assert.deepEqual(JSON.parse(replay(input.slice(0, end), repairs).slice(start)), value);
        position = end;
      }
    }
  });
});
