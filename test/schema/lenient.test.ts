import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { parse, safeParse, type StandardSchema } from "jsonmend";
import { parseCompletion, safeParseCompletion } from "jsonmend/llm";
import { coerce, jsonSchema, shape } from "jsonmend/schema";
import * as v from "valibot";
import { z } from "zod";
import { assertRefused, hasGuess, valueOf } from "../support/results.ts";

const lenient = (schema: StandardSchema) => coerce(schema, { lenient: true });
const MOOD = v.picklist(["POSITIVE", "NEGATIVE", "on_hold"]);
const [NUMBER, INTEGER, BOOLEAN] = [shape("number"), shape("integer"), shape("boolean")];
const EDITS = shape({ edits: [{ old: "string" }] });

describe("lenient coercion", () => {
  const TAKEN: [string, StandardSchema, unknown][] = [
    ['{"q": "a", "tag": null}', v.object({ q: v.string(), tag: v.optional(v.string()) }), {
      q: "a",
    }],
    ['{"limit": null}', z.object({ limit: z.number().default(5) }), { limit: 5 }],
    [`{"edits": "[{old: 'a'}]"}`, EDITS, { edits: [{ old: "a" }] }],
    ['{"data": {"edits": []}}', EDITS, { edits: [] }],
    ['{"items": [{"a": 1}]}', shape([{ "a?": "number" }]), [{ a: 1 }]],
    ['[{"edits": []}]', EDITS, { edits: [] }],
    ['{"answer": "12"}', NUMBER, 12],
    ['"1,234,567.5"', NUMBER, 1234567.5],
    ['"1.234,56"', NUMBER, 1234.56],
    ['"12 000"', NUMBER, 12000],
    ['"12,34,567"', NUMBER, 1234567],
    ['"-1,200"', INTEGER, -1200],
    ["positive.", MOOD, "POSITIVE"],
    ["**On hold**", MOOD, "on_hold"],
    ["It is not NEGATIVE.\n\nSentiment: `POSITIVE`", MOOD, "POSITIVE"],
    ["POSITIVE\n\nThe buyer praises it.", MOOD, "POSITIVE"],
    ["Answer: Yes, because it is not late.", BOOLEAN, true],
    ["<think>Answer: 7</think>The set [1, 2, 3, 4] is small.\nThe answer is 4.", INTEGER, 4],
    ["So the total is $\\boxed{42}$.", INTEGER, 42],
  ];
  for (const [reply, schema, value] of TAKEN) {
    it(`takes ${JSON.stringify(reply)} as a guess, and only if asked to`, () => {
      const result = safeParseCompletion(reply, { schema: lenient(schema) });
      assert.deepEqual([valueOf(result), hasGuess(result)], [value, true]);
      const strict = safeParseCompletion(reply, { schema: coerce(schema) });
      assert.notDeepEqual(strict.ok && strict.value, value);
    });
  }

  const REFUSED: [StandardSchema, string[]][] = [
    [MOOD, [
      "not POSITIVE",
      "Answer: not POSITIVE",
      "Probably POSITIVE",
      "I think the answer is POSITIVE.",
      "POSITIVE?",
      "POSITIVE or NEGATIVE",
      "Answer: POSITIVE\nAnswer: NEGATIVE",
      "Answer: POSITIVE. It is NEGATIVE too.",
      "Answer: POSITIVE\nWait, the answer is unclear.",
      "UNPOSITIVE",
      '["POSITIVE", "NEGATIVE"]',
      '{"not": "POSITIVE"}',
      "<think>Answer: POSITIVE",
    ]],
    [NUMBER, [
      "3,14",
      '"3,14"',
      '"1,200"',
      '"€1.234"',
      "50%",
      "1.5k",
      "Answer: 5 apples",
      "Room 12",
      '"1,23,4"',
      "Answer: 1, 2",
      "[1, 2]",
      "[[1]]",
    ]],
    [INTEGER, ["1.5", '"1.200"']],
    [BOOLEAN, ["not true", "The answer is not true.", "If the answer is true, stop."]],
    [shape("string"), ["hello", '{"error": "timeout"}']],
    [shape({ q: "string" }), [
      '{"q": null}',
      '{"a": {"b": {"q": "x"}}}',
      '{"a": {"q": "x"}, "b": 1}',
    ]],
  ];
  for (const [schema, replies] of REFUSED) {
    for (const reply of replies) {
      it(`refuses ${JSON.stringify(reply)}`, () => {
        assert.equal(safeParseCompletion(reply, { schema: lenient(schema) }).ok, false);
      });
    }
  }

  it("leaves a null alone that may be one", () => {
    const schema = lenient(v.object({ tag: v.nullish(v.string()) }));
    assert.deepEqual(parse('{"tag": null}', { schema }), { tag: null });
  });

  it("mends JSON in a string under the call's own policy", () => {
    const schema = lenient(EDITS);
    const [loose, cut] = ["[{old: a}]", '[{"old": "a'].map((edits) => JSON.stringify({ edits }));
    for (const repair of [false, "safe"] as const) {
      assertRefused(safeParse(loose, { repair, schema }), { code: "SCHEMA_MISMATCH" });
    }
    assert.equal(safeParse(cut, { repair: true, schema }).truncated, true);
    assert.equal(safeParseCompletion(cut, { schema }).ok, false);
    assert.equal(
      safeParse(JSON.stringify({ edits: "[{old: 'a', __proto__: {}}]" }), { repair: true, schema })
        .ok,
      false,
    );
  });
});

describe("with no leniency", () => {
  it("a scalar after reasoning is the answer", () => {
    assert.equal(parseCompletion('<think>[1, 2] or {"a": 3}?</think>\n48'), 48);
    assert.equal(parseCompletion('Hm.</think>"see [1, 2]"<|im_end|>'), "see [1, 2]");
    assert.equal(
      parseCompletion(
        "<|channel|>analysis<|message|>So.<|end|><|start|>assistant<|channel|>final<|message|>true<|return|>",
      ),
      true,
    );
  });

  it("several objects where a list is wanted all arrive, or none does", () => {
    const schema = shape([{ task: "string" }]);
    const reply = 'For {"day": 3}, first {"task": "a"} and then:\n```json\n{task: "b"}\n```';
    assert.deepEqual(parseCompletion(reply, { schema }), [{ task: "a" }, { task: "b" }]);
    assert.deepEqual(parseCompletion(reply, { schema: coerce(schema) }), [{ task: "a" }, {
      task: "b",
    }]);
    assertRefused(safeParseCompletion(`${reply}\n{"task": []}`, { schema: coerce(schema) }), {
      code: "SCHEMA_MISMATCH",
    });
    assertRefused(safeParseCompletion(reply, { schema, repair: "safe" }), { code: "AMBIGUOUS" });
  });

  it("a default that does not fit its own schema is not inserted", () => {
    const schema = coerce(
      jsonSchema({ properties: { a: { type: "string", default: null }, b: { default: 1 } } }),
    );
    assert.deepEqual(parse("{}", { schema }), { b: 1 });
  });
});
