import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import type { JsonError } from "jsonmend";
import { parseCompletion, parseToolCalls, retryPrompt, safeParseCompletion } from "jsonmend/llm";
import { shape } from "jsonmend/schema";
import { PROVIDERS } from "../support/providers/mod.ts";
import { assertRefused, errorOf } from "../support/results.ts";

describe("parseCompletion", () => {
  it("extracts from text and repairs, but does not complete", () => {
    assert.deepEqual(parseCompletion("Sure: {a: 1,}"), { a: 1 });
    assertRefused(safeParseCompletion('{"a": "b'), { code: "TRUNCATED" });
    assert.equal(safeParseCompletion('{"a": "b', { truncated: "keep" }).truncated, true);
    assert.equal(parseCompletion("No.", { fallback: null }), null);
  });

  it("refuses what is no response", () => {
    for (const response of [null, undefined, {}, []]) {
      assertRefused(safeParseCompletion(response), { code: "INVALID_INPUT" });
    }
  });

  it("knows a blocked prompt, and an error in place of a response", () => {
    const blocked = safeParseCompletion({ promptFeedback: { blockReason: "OTHER" } });
    assertRefused(blocked, { message: "A content filter stopped the reply (OTHER)" });
    const error = { message: "Rate limit" };
    assertRefused(safeParseCompletion({ error }), { code: "INVALID_INPUT", cause: error });
  });

  it("answers with a result, whichever part of a response is wrong", () => {
    const script = { text: "Hm", calls: [{ name: "f", args: "{}" }] };
    const responses = Object.values(PROVIDERS).map((provider) => provider.whole(script));
    const wrongs = fc.constantFrom(null, 1, "x", [], {}, [null]);
    fc.assert(
      fc.property(fc.constantFrom(...responses), fc.nat(40), wrongs, (response, place, wrong) => {
        const text = JSON.stringify(response, (_, value) => place-- === 0 ? wrong : value);
        const result = safeParseCompletion(JSON.parse(text));
        assert.ok(result.ok || result.error.name === "JsonError");
      }),
      { numRuns: 3000, seed: 1 },
    );
  });
});

describe("parseToolCalls", () => {
  it("gives a tool without a schema of its own the common one", () => {
    const calls = [{ name: "constructor", args: "{}" }, { name: "free", args: "{}" }];
    const found = parseToolCalls(PROVIDERS.Anthropic.whole({ calls }), {
      schemas: { free: shape("any") },
      schema: shape({ id: "number" }),
    });
    assert.deepEqual(found.map(({ result }) => result.ok), [false, true]);
  });

  it("guards arguments that came already parsed", () => {
    const calls = [{ name: "f", args: '{"__proto__": {}}' }];
    assertRefused(parseToolCalls(PROVIDERS.Gemini.whole({ calls }))[0].result, {
      code: "FORBIDDEN_KEY",
    });
  });
});

describe("retryPrompt", () => {
  const promptFor = (...args: Parameters<typeof safeParseCompletion>): string =>
    retryPrompt(errorOf(safeParseCompletion(...args)));

  it("lists each issue with its path, up to a bound", () => {
    const schema = shape({ ids: ["number"] });
    assert.match(
      promptFor('{"ids": [1, "x", null]}', { schema }),
      /\n- \$\.ids\[1\]: .*number.*\n- \$\.ids\[2\]: /,
    );
    assert.match(promptFor(JSON.stringify({ ids: Array(25).fill("") }), { schema }), /and 5 more/);
  });

  it("shows the place of a syntax error", () => {
    assert.match(promptFor('{"dock": "west": 4}'), /line 1, column 16[^]*"west"[^]*\^/);
  });

  it("speaks to the model, and not of options", () => {
    assert.match(promptFor("No."), /held no JSON/);
    assert.match(promptFor('{"a": 1}\n{"a": 2}'), /exactly one/);
    assert.match(promptFor('{"a": "b'), /cut off/);
    assert.match(promptFor('{"id": 9007199254740993}', { bigIntegers: "error" }), /string.*\$\.id/);
  });

  it("takes only a JsonError", () => {
    assert.throws(() => retryPrompt(new Error() as JsonError), TypeError);
  });
});
