import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { createParser, diagnose, parse, repair, safeParse } from "jsonmend";

const WRONG_VALUES: Record<string, unknown[]> = {
  repair: ["yes", null, [], { only: ["typo"] }, { except: "comment" }, { max: -1 }, { limit: 1 }],
  truncated: [true],
  multiple: ["first"],
  rules: [{}, [() => ""], [{ name: "no apply" }]],
  onRepair: ["log"],
  encoding: ["klingon", 8],
  maxBytes: [-1, 1.5, NaN, "1mb", null],
  maxDepth: [-1],
  maxStringLength: ["1"],
  maxNumberLength: [NaN],
  maxItems: [0.5],
  maxKeys: [true],
  roots: ["object", ["integer"]],
};

const WRONG_FOR_VALUES: Record<string, unknown[]> = {
  schema: [{}, null, { type: "object" }],
  unsafeKeys: ["ignore"],
  forbiddenKeys: ["password", [1]],
  duplicateKeys: ["merge"],
  bigIntegers: [true],
  dates: ["iso"],
  reviver: [{}],
};

type Call = (options: never) => unknown;

const VALUE_CALLS: Call[] = [
  (options) => parse("1", options),
  (options) => safeParse("1", options),
  (options) => createParser(options),
];
const ALL_CALLS: Call[] = [
  ...VALUE_CALLS,
  (options) => repair("1", options),
  (options) => diagnose("1", options),
];

function assertTypeError(calls: Call[], options: unknown, message: RegExp): void {
  for (const call of calls) {
    assert.throws(() => call(options as never), { name: "TypeError", message });
  }
}

describe("a wrong option is a TypeError that names it", () => {
  for (const [name, values] of Object.entries({ ...WRONG_VALUES, ...WRONG_FOR_VALUES })) {
    it(name, () => {
      const calls = name in WRONG_VALUES ? ALL_CALLS : VALUE_CALLS;
      for (const value of values) assertTypeError(calls, { [name]: value }, RegExp(`"${name}`));
    });
  }

  it("cache", () => {
    for (const cache of [1, { maxEntries: -1 }, { maxBytes: "1" }, { ttl: NaN }, { size: 1 }]) {
      assertTypeError([createParser], { cache }, /"cache/);
    }
    assertTypeError([(options) => parse("1", options)], { cache: true }, /"cache"/);
  });

  it("an unknown name", () => assertTypeError(ALL_CALLS, { maxdepth: 1 }, /"maxdepth"/));

  it("in spite of a fallback", () => {
    assertTypeError(VALUE_CALLS, { maxDepth: -1, fallback: 0 }, /"maxDepth"/);
  });
});

describe("options", () => {
  it("must be an object", () => {
    for (const options of [null, true, "safe", []]) assertTypeError(ALL_CALLS, options, /object/);
  });

  it("keep their default when undefined", () => {
    assert.throws(() => parse('{"__proto__":1}', { unsafeKeys: undefined }), {
      code: "FORBIDDEN_KEY",
    });
    assert.equal(repair("[1,]", { repair: undefined }), "[1]");
  });

  it("do not carry over to the next call", () => {
    parse("[1,]", Object.freeze({ repair: true, fallback: 0 }));
    assert.throws(() => parse("[1,]"), { code: "INVALID_JSON" });
  });
});
