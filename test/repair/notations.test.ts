import assert from "node:assert/strict";
import { describe, it } from "node:test";
import JSON5 from "json5";
import { parse, safeParse } from "jsonmend";
import { createRandom } from "../../bench/support/random.ts";
import { someJson5, somePython } from "../support/notations.ts";
import { hasGuess } from "../support/results.ts";

const COUNT = 3000;

/** What docs/repair.md lists as valid in those notations, and a guess all the same. */
const DOUBTED = [
  /\\[0v\u2028]/,
  /\\x64|\.\\[nrtx]|\\'\{|\$.*\\n[eiu]/,
  /\/\/ a\u2028/,
  /\+\d{7}/,
  /\d\.$/,
  /'[^"\n]*[^\s"([{=,:\\]"(?::|,\s*")/,
];

function finite(value: unknown): unknown {
  if (typeof value === "number") return Number.isFinite(value) ? value : null;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(finite);
  return Object.fromEntries(Object.entries(value).map(([key, child]) => [key, finite(child)]));
}

/** json5 warns of each raw line separator. */
function quietJson5(text: string): unknown {
  const { warn } = console;
  console.warn = () => {};
  try {
    return JSON5.parse(text);
  } finally {
    console.warn = warn;
  }
}

/** Whether it was taken. */
function assertTakenOrDoubted(text: string, value: unknown): boolean {
  const result = safeParse(text, { repair: "safe" });
  if (result.ok) assert.deepEqual(result.value, finite(value), text);
  else assert.ok(DOUBTED.some((pattern) => pattern.test(text)), JSON.stringify(text));
  return result.ok;
}

describe('"safe" takes', () => {
  it("JSON5, with the value that json5 gives", () => {
    let taken = 0;
    for (let seed = 0; seed < COUNT; seed++) {
      const text = someJson5(createRandom(seed));
      if (assertTakenOrDoubted(text, quietJson5(text))) taken++;
    }
    assert.ok(taken > 0.85 * COUNT);
  });

  it("Python's repr", () => {
    let taken = 0;
    for (let seed = 0; seed < COUNT; seed++) {
      const { text, value } = somePython(createRandom(seed));
      if (assertTakenOrDoubted(text, value)) taken++;
    }
    assert.ok(taken > 0.99 * COUNT);
  });

  const LOOKALIKES: [string, unknown][] = [
    ["{phone: +44, steps: [\n+1,\n-1]}", { phone: 44, steps: [1, -1] }],
    [String.raw`{'a': "it's \x92", 1e-05: 2}`, { a: "it's \x92", "1e-05": 2 }],
    ["[[1], None, None,\n [2], NaN, // not set\n [3]]", [[1], null, null, [2], null, [3]]],
    ["({'a': b''},)", [{ a: "" }]],
    ['{"a": "L", // fits 24"\n"b": 2}', { a: "L", b: 2 }],
    ['{/*//////*/ "a": 1 // not used,\n// but kept\n}', { a: 1 }],
  ];
  for (const [text, value] of LOOKALIKES) {
    it(JSON.stringify(text), () => assert.deepEqual(parse(text, { repair: "safe" }), value));
  }
});

describe("what Python and Node print over several lines", () => {
  const PRINTED: [string, unknown][] = [
    ["{'a': [1],\n 2.5: [2]}", { a: [1], 2.5: [2] }],
    ["[[1],\n (True, None),\n [2]]", [[1], [true, null], [2]]],
    ["{'a': '\\t'\n      '</b>\\xa0'\n      'c'}", { a: "\t</b>\xa0c" }],
    [`("it's "\n "Ada's", [1])`, ["it's Ada's", [1]]],
    [`[\n  'f(\\n' +\n    "'a', b\\n" +\n    ')'\n]`, ["f(\n'a', b\n)"]],
    ["[(0, ['oak']), (1, [])]", [[0, ["oak"]], [1, []]]],
    [`{'a': b"it's th"\n      b'ere'}`, { a: "it's there" }],
    ["[Decimal('1.5'), {-1: 2}]", ["1.5", { "-1": 2 }]],
    ["{-1: 'a'}", { "-1": "a" }],
    ["(['ok'],)", [["ok"]]],
    ["({'a': 1}, 200)", [{ a: 1 }, 200]],
  ];
  for (const [text, value] of PRINTED) {
    it(JSON.stringify(text), () => {
      assert.deepEqual(parse(text, { repair: true }), value);
      assert.deepEqual(parse(text, { extract: true }), value);
      assert.deepEqual(parse(`It gave:\n\`\`\`\n${text}\n\`\`\`\n`, { extract: true }), value);
    });
  }

  it("a character whose bytes are split is a guess", () => {
    assert.ok(hasGuess(safeParse("{'a': b'\\xc3'\n b'\\xa9'}", { repair: true })));
  });

  it("a comment before the value in a fence holds no rival", () => {
    const text = '```jsonc\n// not {"a": 1}\n{"a": 2}\n```';
    assert.deepEqual(parse(text, { extract: true }), { a: 2 });
  });

  it("an item of a tuple in a sentence, or a piece taken for an item, is a guess", () => {
    for (
      const text of ["It gave (['ok'],).", "It gave ('a', [], {'b': 1}).", `["it's "\n "Ada's"]`]
    ) {
      assert.ok(hasGuess(safeParse(text, { extract: true })), text);
    }
  });
});
