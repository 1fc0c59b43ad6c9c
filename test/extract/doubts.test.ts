import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { extractAll, parse, type ParseOptions, safeParse } from "jsonmend";
import { shape } from "jsonmend/schema";
import { assertRefused, hasGuess, repairAndReplay, valueOf } from "../support/results.ts";

const fenced = (text: string) => `\`\`\`json\n${text}\n\`\`\``;
const extract = (text: string, options?: ParseOptions) =>
  safeParse(text, { extract: true, ...options });
const ANSWER = fenced('{"a": 1}');

describe("dropping the text around a payload", () => {
  const CERTAIN = {
    "prose": `Sure, as [1] says:\n${ANSWER}\nThe "a" is {small}.`,
    "an example": `For example: {"a": 0}\n\n${ANSWER}`,
    "a template": `${fenced('{"a": "<number>"}')}\n${ANSWER}`,
    "the same value": `${ANSWER}\nThat is {a: 1}.`,
    "a log's bracket": '[INFO] [request body={"a": 1}] done',
    "Harmony's analysis":
      '<|channel|>analysis<|message|>{"a": 0}<|end|><|start|>assistant<|channel|>final<|message|>{"a": 1}',
    "Harmony without tokens": 'analysisWe try {"a": 0}.assistantfinal{"a": 1}',
    "Gemma's thought": '<|channel>thought\n{"a": 0}<channel|>{"a": 1}',
    "Cohere's thinking":
      '<|START_THINKING|>{"a": 0}<|END_THINKING|><|START_RESPONSE|>{"a": 1}<|END_RESPONSE|>',
    "MedGemma's thought": '<unused94>thought {"a": 0}<unused95>{"a": 1}',
    "a prefix on each line":
      '12:00:09 web | body: {\n12:00:10 web |   "a": 1\n12:00:10 web | }\n12:00:11 web | done',
  };
  for (const [what, text] of Object.entries(CERTAIN)) {
    it(`is certain for ${what}`, () => {
      assert.deepEqual(JSON.parse(repairAndReplay(text, { extract: true, repair: "safe" })), {
        a: 1,
      });
    });
  }

  const GUESSES = {
    "another payload": `Given {"b": 2}:\n${ANSWER}`,
    "a correction": `${fenced('{"a": 0}')}\nActually:\n${ANSWER}`,
    "a member after it": '{"a": 1}\nand also\n"b": 2',
    "a closer after it": 'So {"a": 1}, 2]',
    "a key before it": 'So "b": {"a": 1}',
    "an object that was begun again": '{"a": "one two\n\n{"a": 1}',
    "reasoning with no end": '<unused94>thought Maybe {"a": 1}',
  };
  for (const [what, text] of Object.entries(GUESSES)) {
    it(`is a guess for ${what}`, () => {
      assert.deepEqual([valueOf(extract(text)), hasGuess(extract(text))], [{ a: 1 }, true]);
      assertRefused(extract(text, { repair: "safe" }), { code: "AMBIGUOUS" });
    });
  }

  it("is certain where the caller's own rule or schema chose", () => {
    const text = 'Sent {"b": 2}, got {"a": 1}.';
    for (
      const options of [{ extract: "last" }, { extract: /a/ }, {
        schema: shape({ a: "number" }),
      }] as const
    ) {
      assert.deepEqual(valueOf(extract(text, { repair: "safe", ...options })), { a: 1 });
    }
  });

  it("leaves no payload in reasoning that is cut off", () => {
    for (
      const start of ["<|channel|>analysis<|message|>", "analysisWe try ", "<|channel>thought\n"]
    ) {
      assertRefused(extract(`${start}{"a": 0} but`), { code: "NO_JSON" });
    }
  });
});

describe("roots in a row", () => {
  const [joined, lines] = ['Rows:\n{"a": 1},\n{a: 2}', 'Rows:\n{"a": 1}\n{"a": 2}'];
  const list = [{ a: 1 }, { a: 2 }];

  it("are one list where commas join them, as a guess", () => {
    assert.deepEqual(JSON.parse(repairAndReplay(joined, { extract: true })), list);
    assert.ok(hasGuess(extract(joined)));
  });

  it("are one list where the schema wants that", () => {
    assert.deepEqual(parse(lines, { extract: true, schema: shape([{ a: "number" }]) }), list);
  });

  it("are otherwise refused", () => {
    assertRefused(extract(lines), { code: "AMBIGUOUS", line: 3 });
    for (
      const options of [{ repair: "safe" }, { multiple: "error" }, {
        schema: shape({ a: "number" }),
      }] as const
    ) {
      assertRefused(extract(joined, options), { code: "AMBIGUOUS" });
    }
  });
});

it("a part of a larger value is never the answer, though it is a candidate", () => {
  for (
    const text of [
      'me": "x", "in": {"a": 1}, "b": 2}',
      '{id:: ::, in: {"a": 1}',
      '[oops, {"a": 1}, 3]',
    ]
  ) {
    assertRefused(extract(text), { code: "INVALID_JSON" });
  }
  assert.equal(extractAll('me": "x", "in": {"a": 1}, "b": 2}').length, 1);
});
