import assert from "node:assert/strict";
import { describe, it } from "node:test";
import * as main from "jsonmend";
import { coerce, shape } from "jsonmend/schema";
import * as strict from "jsonmend/strict";
import { CORPUS, readCorpus } from "../support/fixtures.ts";

type Options = strict.StrictOptions<unknown, unknown>;

function assertAlike(input: main.Input, options?: Options): void {
  const [actual, expected] = [strict, main].map(({ safeParse, isValid }) => {
    const result = safeParse(input, options);
    const error = result.ok ? undefined : { ...result.error, message: result.error.message };
    return { ...result, error, isValid: isValid(input) };
  });
  assert.deepEqual(actual, expected);
}

const OPTIONS: Options[] = [
  {},
  { duplicateKeys: "error", maxStringLength: 3 },
  { duplicateKeys: "array", maxDepth: 2, bigIntegers: "bigint" },
  { unsafeKeys: "remove", forbiddenKeys: ["b"], dates: true },
  { roots: ["object"], maxItems: 1, maxKeys: 1, maxNumberLength: 4 },
  { maxBytes: 10 },
];

describe("jsonmend/strict", () => {
  it("gives the results of the main entry", () => {
    const texts = [
      "",
      '{"a": [1, 2], "a": "2024-02-29", "b": 12345678901234567890}',
      '{"\\u005f_proto__": 1, "constructor": {"prototype": 1}}',
      '{"a": {"__proto__": 1}, "a": 1}',
      '{\n"a": "long\\x"}',
      '["本", tru',
      "[1.]",
      "{} {}",
      "[".repeat(513) + "]".repeat(513),
    ];
    for (const text of texts) {
      const bytes = new TextEncoder().encode(text);
      for (const input of [text, bytes, bytes.subarray(0, 3), Uint8Array.of(...bytes, 0xff)]) {
        for (const options of OPTIONS) assertAlike(input, options);
      }
    }
  });

  it("does so on JSONTestSuite", { skip: CORPUS === "" }, () => {
    for (const { bytes } of readCorpus("json-test-suite", /^[yni]_/)) {
      for (const options of OPTIONS) assertAlike(bytes, options);
    }
  });

  it("does so on a text too long to be parsed unseen", () => {
    assertAlike("[".repeat(5_000_000));
    assertAlike(`["${"x".repeat(5_000_000)}", {"a": null}]`);
  });

  it("runs a reviver and a schema, and has a fallback", () => {
    assertAlike('{"port": "80"}', { schema: coerce(shape({ port: "number" })) });
    assertAlike('{"port": "x"}', { schema: shape({ port: "number" }) });
    assertAlike("[1]", { reviver: (key, value) => key === "0" ? "one" : value });
    assert.equal(strict.parse("[", { fallback: null }), null);
    assert.throws(() => strict.parse("["), main.JsonError);
  });

  it("refuses the options that it cannot honour", () => {
    for (const options of [{ repair: true }, { extract: true }, { rules: [] }]) {
      assert.throws(() => strict.parse("1", options as never), TypeError);
    }
  });
});

it("a subclass of JsonError knows only its own errors", () => {
  class Own extends main.JsonError {}
  assert.ok(new Own("TIMEOUT", "") instanceof main.JsonError);
  assert.ok(new Own("TIMEOUT", "") instanceof Own);
  assert.ok(!(new main.JsonError("TIMEOUT", "") instanceof Own));
  assert.ok(![null, "JsonError", new Error()].some((other) => other instanceof main.JsonError));
});
