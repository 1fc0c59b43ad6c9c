import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { type Candidate, extractAll, parse, type ParseOptions, safeParse } from "jsonmend";
import { shape } from "jsonmend/schema";
import { assertRefused, errorOf, repairAndReplay, valueOf } from "../support/results.ts";

const fenced = (text: string, language = "json"): string => `\`\`\`${language}\n${text}\n\`\`\``;
const extract = (text: string, options?: ParseOptions) =>
  safeParse(text, { extract: true, ...options });

describe("extract: true", () => {
  const PLACES = {
    "prose": 'It gave {"a": 1} in the end.',
    "prose, damaged": "It gave {a: 1,} in the end.",
    "a fence": `Sure:\n${fenced('{"a": 1}')}\nDone.`,
    "a fence of tildes": '~~~json\n{"a": 1}\n~~~',
    "a tag": '<answer>{"a": 1}</answer>',
    "a script": '<script>f({"b": 2})</script><script type="application/ld+json">{"a": 1}</script>',
    "a log line": '\x1b[32m[INFO]\x1b[0m [2024-01-02 10:00:00] [42] body={"a": 1}',
    "an over-escaped field": 'level=info body="{\\"a\\": 1}" took=3ms',
    "a field of CSV": 'id,body\n7,"{""a"": 1}"',
  };
  for (const [place, text] of Object.entries(PLACES)) {
    it(`finds JSON in ${place}`, () => assert.deepEqual(valueOf(extract(text)), { a: 1 }));
  }

  const DECOYS = {
    "reasoning": '<think>Perhaps {"b": 2}.</think>',
    "reasoning with no opening tag": `${fenced('{"b": 2}')}</think>`,
    "citations": "As shown [1] and confirmed [2, 3].",
    "placeholders": "Dear {name}, see {{link}}.",
    "links": "See [the guide](https://example.com) and [1](#note).",
    "a fence in another language": fenced("curl -d '{\"b\": 2}'", "bash"),
    "brackets that are talked about": "It starts with '{' or \"[\".",
  };
  for (const [decoy, text] of Object.entries(DECOYS)) {
    it(`passes over ${decoy}`, () => {
      assert.deepEqual(valueOf(extract(`${text}\nSo {"a": 1} it is.`)), { a: 1 });
      assertRefused(extract(text), { code: "NO_JSON" });
    });
  }

  it("prefers the answer to an echoed template or schema", () => {
    for (const echo of ['{"a": "<number>"}', '{"type": "object", "properties": {"a": {}}}']) {
      assert.deepEqual(valueOf(extract(`${fenced(echo)}\n${fenced('{"a": 1}')}`)), { a: 1 });
    }
  });

  it("takes fences and tags in a string for text", () => {
    const value = { text: `${fenced('{"b": 2}')} <think> </answer>` };
    for (const text of [fenced(JSON.stringify(value)), `So ${JSON.stringify(value)}.`]) {
      assert.deepEqual(valueOf(extract(text)), value);
    }
  });

  it("finds a scalar in either kind of fence", () => {
    assert.equal(valueOf(extract(`It is:\n${fenced("42")}\nBye`)), 42);
    assert.equal(valueOf(extract("It is:\n~~~json\n42\n~~~\nBye")), 42);
  });

  it("refuses two different candidates that are equally good, pointing at the second", () => {
    assertRefused(extract('{"a": 1}\nor\n{"a": 2}'), { code: "AMBIGUOUS", line: 3, column: 1 });
  });

  it("takes a repeated value for one, whatever its layout, order and depth", () => {
    assert.deepEqual(valueOf(extract('{"a":1,"b":2}\n{b: 2, a: 1}')), { a: 1, b: 2 });
    const deep = fenced("[".repeat(20_000) + "]".repeat(20_000));
    assertRefused(extract(`${deep}\n${deep}`), { code: "TOO_DEEP" });
  });

  it("does not offer a member of a broken payload in its place", () => {
    for (const end of ["}", ""]) {
      const text = `Here:\n{"dock": "west": 4,\n  "crane": {"id": 7}${end}\n`;
      assertRefused(extract(text), { code: "INVALID_JSON", line: 2 });
    }
    assertRefused(extract(`So ${'{"a":'.repeat(600)}`), { code: "TOO_DEEP" });
  });

  it("finds the payload after a heap of stray marks", () => {
    for (const stray of ["{", "[", "}]", '"', "'{'", "[1] ", "<", "<b>", "{x} "]) {
      const text = `${stray.repeat(5000)}\n\nAnd so:\n${fenced('{"a": 1}')}`;
      assert.deepEqual(valueOf(extract(text)), { a: 1 }, stray);
    }
  });
});

describe("the other modes", () => {
  const text = 'One {"a": 1}, two {"b": [2, 3], c: 4}, three {"d": 5}.';

  it("choose by place and size", () => {
    assert.deepEqual(parse(text, { extract: "first" }), { a: 1 });
    assert.deepEqual(parse(text, { extract: "last" }), { d: 5 });
    assert.deepEqual(parse(text, { extract: "largest" }), { b: [2, 3], c: 4 });
  });

  it("choose by a pattern, which keeps no state", () => {
    const options = { extract: /"d"/g };
    assert.deepEqual([parse(text, options), parse(text, options)], [{ d: 5 }, { d: 5 }]);
  });

  it("show a predicate the candidates of extractAll", () => {
    const seen: Candidate[] = [];
    assert.deepEqual(parse(text, { extract: (candidate) => seen.push(candidate) === 3 }), { d: 5 });
    assert.deepEqual(seen, extractAll(text));
  });

  it("refuse when nothing matches, even valid JSON", () => {
    for (const input of [text, '{"a": 1}']) {
      assertRefused(safeParse(input, { extract: /z/ }), { code: "NO_JSON" });
      assertRefused(safeParse(input, { extract: () => false }), { code: "NO_JSON" });
    }
  });

  it("are off unless asked for, and checked", () => {
    assertRefused(safeParse('Here: {"a": 1}', { repair: true }), { code: "NO_JSON" });
    assert.throws(() => parse(text, { extract: "best" as "first" }), TypeError);
  });
});

describe("a schema", () => {
  const schema = shape({ name: "string", age: "number" });

  it("chooses the candidate that fits, over a better placed one", () => {
    const text = `${fenced('{"ok": true}')}\nThat was for {"name": "Ada", "age": 36}.`;
    for (const mode of [true, "first", "largest"] as const) {
      assert.deepEqual(parse(text, { extract: mode, schema }), { name: "Ada", age: 36 });
    }
  });

  it("reports the issues of the best candidate if none fits", () => {
    const text = `Given {"x": 1}:\n${fenced('{"name": "Ada"}')}`;
    assertRefused(extract(text, { schema }), { code: "SCHEMA_MISMATCH", path: ["age"] });
  });

  it("does not let a template win by fitting", () => {
    const text = `${fenced('{"name": "<name>", "age": 0}')}\n${fenced('{"name": "Ada"}')}`;
    assertRefused(extract(text, { schema }), { code: "SCHEMA_MISMATCH" });
  });

  it("does not let an example stand in for an answer that is cut off", () => {
    const text = 'For example {"name": "Bob", "age": 1}.\nAnswer:\n```json\n{"name": "Ad';
    assertRefused(extract(text, { schema, truncated: "error" }), { code: "TRUNCATED" });
  });
});

describe("the report of an extraction", () => {
  it("lists the text around the payload, and leads to the payload", () => {
    const text = "So: [1, 2,] ok";
    assert.equal(repairAndReplay(text, { extract: true }), "[1, 2]");
    assert.deepEqual(extract(text).repairs, [
      { kind: "surrounding-text", offset: 0, removed: "So: ", inserted: "", guess: false },
      { kind: "trailing-comma", offset: 9, removed: ",", inserted: "", guess: false },
      { kind: "surrounding-text", offset: 11, removed: " ok", inserted: "", guess: false },
    ]);
  });

  it("is empty for valid JSON, even if a string in it holds more", () => {
    const result = extract('"see {\\"a\\": 1}"');
    assert.deepEqual(result, { ok: true, value: 'see {"a": 1}', repairs: [], truncated: false });
  });

  it("flags a payload that is cut off", () => {
    const text = 'Here: {"a": 1, "b": "tw';
    assert.equal(extract(text).truncated, true);
    assert.deepEqual(valueOf(extract(text, { truncated: "drop" })), { a: 1 });
    assertRefused(extract(text, { truncated: "error" }), { code: "TRUNCATED" });
  });
});

describe("policies and guards", () => {
  it("hold for the payload, and not for the text around it", () => {
    assert.deepEqual(valueOf(extract('So {"a": 1}.', { repair: false })), { a: 1 });
    assert.deepEqual(valueOf(extract('So {"a": 1}.', { repair: { max: 0 } })), { a: 1 });
    assertRefused(extract("So\n{a: 1}.", { repair: false }), { code: "INVALID_JSON", offset: 4 });
    assertRefused(extract('So {"a" 1}.', { repair: "safe" }), { code: "INVALID_JSON" });
  });

  it("point into the input", () => {
    const cases: [string, ParseOptions, string, string][] = [
      ['{a: 1, "__proto__": 2}', {}, "FORBIDDEN_KEY", '"__proto__"'],
      ['{a: 1, "a": 2}', { duplicateKeys: "error" }, "DUPLICATE_KEY", '"a"'],
      ["{a: 9007199254740993}", { bigIntegers: "error" }, "UNSAFE_NUMBER", "9"],
      ['{"a": [[1]]}', { maxDepth: 2 }, "TOO_DEEP", "[1"],
    ];
    for (const [payload, options, code, culprit] of cases) {
      const text = `Look:\n${fenced(payload)}`;
      const error = errorOf(extract(text, options));
      assert.deepEqual([error.code, error.offset, error.line], [code, text.indexOf(culprit), 3]);
      assert.throws(() => extractAll(text, options), { code, offset: error.offset });
    }
  });

  it("count the whole input against maxBytes", () => {
    assertRefused(extract("Some words: [1]", { maxBytes: 10 }), { code: "TOO_LARGE" });
  });
});
