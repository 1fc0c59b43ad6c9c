import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { diagnose, parse, safeParse } from "jsonmend";
import { createRandom } from "../../bench/support/random.ts";
import { traps } from "../../bench/support/traps.ts";
import { readCases } from "../support/fixtures.ts";
import { assertRefused, hasGuess, valueOf } from "../support/results.ts";

describe('under "safe"', () => {
  it("the result is the original or a refusal", () => {
    const wrong = [...traps(1, 300)].filter(({ text, original, extract }) => {
      const result = safeParse(text, { repair: "safe", extract });
      return result.ok && !isDeepStrictEqual(result.value, original);
    });
    assert.deepEqual(wrong.map(({ text }) => text), []);
  });

  it("everyday configs, replies and logs are taken", () => {
    const cases = [...readCases("repair"), ...readCases("extract")].filter(({ certain }) =>
      certain
    );
    assert.ok(cases.length > 0);
    for (const { id, op, input, expected } of cases) {
      const result = safeParse(input, { repair: "safe", extract: op === "extract" });
      assert.deepEqual(result.ok && result.value, expected, id);
    }
  });

  it("JSONC is read as such, wherever its comments stand", () => {
    const values = [
      { a: "s", b: 1 },
      ["a", 1, true, ["b"], "c"],
      { a: [{ b: "y" }], c: { d: "" } },
      "s",
    ];
    const gaps = [
      "",
      "",
      " ",
      "\n",
      "/**/",
      "/* c */",
      '/* 5" */',
      "//c\n",
      '// say "hi"\n',
      `/*${" x".repeat(200)}*/`,
    ];
    for (let seed = 0; seed < 2000; seed++) {
      const random = createRandom(seed);
      const value = random.pick(values);
      const tokens = [...JSON.stringify(value).match(/"[^"]*"|\w+|./g)!, ""];
      const text = tokens.map((token) => random.pick(gaps) + token).join("");
      // A word glued to its slashes may be data, and so is dropped only as a guess.
      const repair = text.includes("//c") || "safe";
      assert.deepEqual(parse(text, { repair, fallback: text }), value, text);
    }
  });

  const CERTAIN: [string, unknown][] = [
    ['{\n  // "outDir": "./", /* off */\n  "strict": true, // on\n  /* "a": 1, */\n}', {
      strict: true,
    }],
    ['{"a": 1, // as in {"b": 2}\n"c": [\n//the first of two\n1, 2]}', { a: 1, c: [1, 2] }],
    ["{a: +1, b: .5, c: 0xFF, d: 'x\\\ny', e: -Infinity, $f: '\\x41',}", {
      a: 1,
      b: 0.5,
      c: 255,
      d: "xy",
      e: null,
      $f: "A",
    }],
    [String.raw`{'a': (1,), 'b': ('x', None), 'c': b'\xc3\xa9', 'd': 'A:\nyes\tno', 'e': ()}`, {
      a: [1],
      b: ["x", null],
      c: "é",
      d: "A:\nyes\tno",
      e: [],
    }],
    ["{'a': Decimal('1.5'), 'b': OrderedDict([(1, [2])]), 'c': np.int64(3)}", {
      a: "1.5",
      b: { 1: [2] },
      c: 3,
    }],
    ['{_id: ObjectId("5f"), n: NumberLong(7), at: new Date("2020")}', {
      _id: "5f",
      n: 7,
      at: "2020",
    }],
    ['onLoad({"a": 1});', { a: 1 }],
    ["{first name: 1, content-type: 2}", { "first name": 1, "content-type": 2 }],
    [String.raw`{"code": "for i in x:\ni = 0\neq = 1\ne.g.\tthe end",}`, {
      code: "for i in x:\ni = 0\neq = 1\ne.g.\tthe end",
    }],
  ];
  for (const [input, value] of CERTAIN) {
    it(`takes ${JSON.stringify(input)}`, () =>
      assert.deepEqual(parse(input, { repair: "safe" }), value));
  }

  const GUESSES = [
    '["a",\n#todo\n"b"]',
    '["a",\n//server\n"b"]',
    '{"a": 1, // note "b": 2,\n"c": 3}',
    '{"a": 7//2\n}',
    '{"a": "5" # 1 pick",\n"b": 1}',
    "[1, ..., 9]",
    '{"a": Config({\n"b": 1})}',
    '{"a": ("b")}',
    'get_weather({"city": "Oslo"})',
    String.raw`{a: "app\routes", b: "$\tr(A)$"}`,
    '{"a":\n>5}',
    '{"a": 2L}',
    "{a>=1}",
    '{"a": "Note" time: 5}',
    "['a'\n'b']",
    '{"a": "one \\\ntwo\nthree"}',
  ];
  for (const input of GUESSES) {
    it(`refuses ${JSON.stringify(input)}, which has a reading`, () => {
      assert.ok(hasGuess(diagnose(input)));
      assertRefused(diagnose(input, { repair: "safe" }), { code: "INVALID_JSON" });
    });
  }
});

describe("a call that wraps no value", () => {
  it("stays text, or at the root is no JSON", () => {
    assert.deepEqual(parse('[SUM([1, 2]), Foo("x")]', { repair: true }), [
      "SUM([1, 2])",
      'Foo("x")',
    ]);
    for (const input of ["NOT(true)", "max([1, 2])"]) {
      assertRefused(diagnose(input), { code: "NO_JSON" });
    }
  });
});

describe("a merge conflict", () => {
  const conflict = (ours: string, theirs: string) =>
    `<<<<<<< HEAD\n${ours}\n=======\n${theirs}\n>>>>>>> topic\n`;

  it("is refused by name, wherever it stands", () => {
    const [member, item] = [conflict('"a": {"b": "c"}', '"a": 2'), conflict('"x"', '"y"')];
    for (
      const text of [
        `{\n${member}}`,
        `{"z": "y",\n${member}}`,
        `["w",\n${item}]`,
        conflict("{}", '{"a": 1}'),
      ]
    ) {
      for (const extract of [false, true]) {
        const result = safeParse(text, { repair: true, extract });
        assertRefused(result, { code: "INVALID_JSON", offset: text.indexOf("<") });
        assert.match(!result.ok ? result.error.message : "", /merge conflict markers/);
      }
    }
  });

  it("is only text in a string, or beside the payload", () => {
    const patch = conflict("a = 1", "a = 2");
    assert.deepEqual(parse(`{"patch": "\n${patch}"}`, { repair: true }), { patch: `\n${patch}` });
    assert.deepEqual(valueOf(safeParse(`${patch}\nFixed: {"a": 2}`, { extract: true })), { a: 2 });
  });
});
