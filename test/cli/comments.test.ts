import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { diagnose, parse } from "jsonmend";
import { assertPrints, each, run } from "../support/command.ts";
import { inFolder } from "../support/folder.ts";

const SETTINGS = `// head
{ // open
    a: 1 /* one */, "url": 'http://x', # hash
  "list": [ // none
  ],
  // last
} // tail
`;
const TOKENS = [
  "{",
  "a",
  ":",
  "[",
  "1",
  ",",
  "'x'",
  ",",
  "{",
  "}",
  ",",
  "]",
  ",",
  '"b"',
  ":",
  "True",
  "}",
];
const GAPS = [
  "",
  "",
  " ",
  "\n",
  " /* c */",
  " // c\n",
  "\r\n  // c\r\n",
  " # c\n",
  "\n/* c\n */ /* c */ ",
];

describe("--keep-comments", () => {
  it("mends everything else, in the old layout or a new one", () =>
    assertPrints([
      [
        "--keep-comments",
        SETTINGS,
        '// head\n{ // open\n    "a": 1 /* one */, "url": "http://x", // hash\n  "list": [ // none\n  ]\n  // last\n} // tail\n',
      ],
      [
        "format --keep-comments",
        SETTINGS,
        '// head\n{ // open\n  "a": 1, /* one */\n  "url": "http://x", // hash\n  "list": [ // none\n  ]\n  // last\n} // tail\n',
      ],
      ["--keep-comments", "[1 /* open", "[1] /* open */"],
      ["--keep-comments", "[1] // a\n[2] // b\n", "[[1], // a\n[2]] // b\n"],
      [
        "--keep-comments --lines",
        "// head\n{a: 1} // one\n# two\n[/* in */2]\n// end",
        '// head\n{"a": 1} // one\n// two\n[2] /* in */\n// end\n',
      ],
    ]));

  it("leaves JSONC as it is, with nothing to report", async () => {
    const text = '/* é */\r\n{"a": 1.0 // one\r\n}';
    assert.deepEqual(await run("--keep-comments", text), { status: 0, stdout: text, stderr: "" });
  });

  it("keeps its comments in place through coercion", () =>
    inFolder(
      { s: '{"items": {"type": "array", "items": {"type": "integer"}}}' },
      ({ root: cwd }) =>
        assertPrints([
          [
            "minify --keep-comments --schema s --coerce",
            '[["1" /*a*/],/*b*/2/*c*/]',
            "[[1/*a*/],/*b*/[2]/*c*/]\n",
          ],
        ], { cwd }),
    ));

  it("gives JSONC with the same value and every comment, wherever they stand", () => {
    const gaps = fc.array(fc.constantFrom(...GAPS), {
      minLength: TOKENS.length + 1,
      maxLength: TOKENS.length + 1,
    });
    const texts = fc.sample(gaps, { seed: 1, numRuns: 150 }).map((gaps) =>
      gaps.map((gap, index) => gap + (TOKENS[index] ?? "")).join("")
    );
    const files = Object.fromEntries(texts.map((text, index) => [`${index}.jsonc`, text]));
    const countOf = (text: string): number =>
      diagnose(text).repairs.filter(({ kind }) => kind === "comment").length;
    return each(
      ["repair", "format", "minify"],
      (command) =>
        inFolder(files, async ({ root: cwd, read }) => {
          assert.equal((await run(`${command} --keep-comments -qi .`, "", { cwd })).stderr, "");
          for (const [name, text] of Object.entries(files)) {
            const jsonc = read(name);
            assert.deepEqual(
              parse(jsonc, { repair: { only: ["comment"] } }),
              parse(text, { repair: true }),
              text,
            );
            assert.deepEqual([countOf(jsonc), jsonc.includes("#")], [countOf(text), false], text);
          }
        }),
    );
  });
});
