import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { gzipSync } from "node:zlib";
import { encode } from "../support/bytes.ts";
import { assertPrints, assertRefuses, run } from "../support/command.ts";
import { inFolder } from "../support/folder.ts";

const SCHEMA = {
  s: '{"type": "object", "properties": {"n": {"type": "integer"}}, "required": ["n"]}',
};
const LATIN_1 = Uint8Array.of(0x22, 0xe9, 0x22);

describe("the commands", () => {
  it("repair keeps the layout, unless a flag asks for another", () =>
    assertPrints([
      ["", "{a: 1.50,\r\n 'b': [True,]}", '{"a": 1.50,\r\n "b": [true]}'],
      ["repair - --ascii", "[ 'é' ]", '[ "\\u00e9" ]'],
      ["--indent tab --sort-keys", "{b:1,a:2}", '{\n\t"a": 2,\n\t"b": 1\n}\n'],
      ["--truncated drop", '[1, "tw', "[1]"],
    ]));

  it("repair refuses what it cannot or may not read", () =>
    assertRefuses([
      ["", "", /Expected JSON/],
      ["", 'Have a look at {"a": 1}.', /use extract/],
      ["--safe", '["a "b" c"]', /needs a guess/],
      ["--truncated error", "[1, 2", /cut off/],
    ]));

  it("check prints no data, and tells where the fault is", async () => {
    assert.deepEqual(await run("check", "[1]"), {
      status: 0,
      stdout: "",
      stderr: "stdin: valid\n",
    });
    await assertPrints([["check --repair", "[1,]", ""]]);
    await assertRefuses([
      ["check", "[1]\n[2]\n", /^stdin:2:1: .*use --lines/],
      ["check", '{"__proto__": 1}', /forbidden/],
    ]);
  });

  it("extract finds the payload, or all of them", async () => {
    await assertPrints([
      ["extract", "Here:\n```json\n{a: 1.0}\n```\nDone [1].", '{"a":1.0}\n'],
      ["extract --all", 'One {"a": 1.0} and\n```json\n{b: 2}\n```', '{"a":1.0}\n{"b":2}\n'],
      ["extract --lines", 'x {"a": 1}\ny {"a": 2} z\n', '{"a":1}\n{"a":2}\n'],
    ]);
    await assertRefuses([
      ["extract", 'One {"a": 1} or {"b": 2}', /--all/],
      ["extract --all", "Nothing here.", /no JSON/],
    ]);
  });

  it("extract --all reports a piece that it cannot read, and prints the others", async () => {
    const { status, stdout, stderr } = await run(
      "extract --all --safe",
      'One {"a": 1}\nthen {"b": "x "y" z"}\nand {"c": 3}',
    );
    assert.match(stderr, /^stdin:2:\d+: error: .*needs a guess/);
    assert.deepEqual([status, stdout], [1, '{"a":1}\n{"c":3}\n']);
  });

  it("select prints each match on a line, with its digits", () =>
    assertPrints([
      [
        "select a.*.id",
        '{"a": [{"id": 12345678901234567890}, {"id": [ 1 ]}]}',
        "12345678901234567890\n[1]\n",
      ],
      ["select a --repair", "{a: 'x'}\n{b: 1}\n{a: 2}", '"x"\n2\n'],
    ]));

  it("format and minify change only whitespace, and repair only when asked to", async () => {
    await assertPrints([
      ["format", '{"2":1.0,"1":"\\/"}', '{\n  "2": 1.0,\n  "1": "\\/"\n}\n'],
      ["format --indent 1 --safe", "[1,]", "[\n 1\n]\n"],
    ]);
    await assertRefuses([["format", "[1,]", /Expected a value/]]);
    assert.deepEqual(await run("minify --stats", '[ "é",  1.0 ]\n\n\n\n\n\n'), {
      status: 0,
      stdout: '["é",1.0]\n',
      stderr: "stdin: 20 → 11 bytes, 9 saved (45.0%)\n",
    });
  });

  it("--lines lets each record stand or fall alone, and a valid one stay as it is", async () => {
    await assertPrints([
      [
        "--lines",
        '{"a": 1.0}\r\n\r\n{b: 2,}\n{"c": [\n{"d": 4}\n{\n"e": 5\n}',
        '{"a": 1.0}\n{"b": 2}\n{"c": []}\n{"d": 4}\n{"e":5}\n',
      ],
      ["format --lines --sort-keys", '{"b": 1, "a": 2}\n3', '{"a":2,"b":1}\n3\n'],
    ]);
    const { status, stdout, stderr } = await run("minify --lines", "[ 1 ]\n{x}\n[ 3 ]\n");
    assert.deepEqual([status, stdout], [1, "[1]\n[3]\n"]);
    assert.match(stderr, /^stdin:2:2: error/);
  });

  it("--schema validates, and chooses among payloads", () =>
    inFolder(SCHEMA, async ({ root: cwd }) => {
      await assertPrints([
        ["--schema s", "{n: 1, x: 1.50}", '{"n": 1, "x": 1.50}'],
        ["extract --schema s", 'One {"m": 1} or {"n": 2}', '{"n":2}\n'],
        ["extract --all --schema s", '{"n": 1} and {"m": 2} and {"n": 3}', '{"n":1}\n{"n":3}\n'],
      ], { cwd });
      await assertRefuses([
        ["format --schema s", '{"n": "1"}', /\$\.n: .*integer/],
        ["check --lines --schema s", '{"n": 1}\n{}', /^stdin:2:1: error: \$\.n/],
      ], { cwd });
    }));

  it("--schema guides repair", () =>
    inFolder(
      { s: '{"properties": {"a": {}}, "additionalProperties": false}' },
      ({ root: cwd }) =>
        assertPrints([["--schema s", '{"a": "x, "b": "y"}', '{"a": "x, \\"b\\": \\"y"}']], { cwd }),
    ));

  it("--coerce bends values, but never rounds an integer", () =>
    inFolder(SCHEMA, async ({ root: cwd }) => {
      const big = '"id":12345678901234567890}';
      await assertPrints([
        [
          "minify --schema s --coerce",
          '{"n": "1", "id": "12345678901234567890"}',
          '{"n":1,"id":"12345678901234567890"}\n',
        ],
        ["--lines --schema s --coerce", `{"n": "1"}\n{"n":2,${big}`, `{"n":1}\n{"n":2,${big}\n`],
        [
          "--schema s --coerce",
          `{"n":"1",${big}`,
          '{\n  "n": 1,\n  "id": 12345678901234567890\n}\n',
        ],
      ], { cwd });
    }));

  it("reads gzip and Unicode by itself, and other bytes with --encoding", async () => {
    await assertPrints([
      ["", gzipSync(encode("\ufeff['é']", "utf-16le")), '["é"]'],
      ["--encoding latin1", LATIN_1, '"é"'],
    ]);
    await assertRefuses([["", LATIN_1, /--encoding/]]);
  });

  it("holds the input to each limit, and names its flag", () =>
    assertRefuses([
      ["--max-bytes 1K", `[${"1,".repeat(600)}1]`, /The input is larger than --max-bytes \(1024\)/],
      ["--max-bytes 3", '"abcdef"', /The input is larger than --max-bytes/],
      ["--lines --max-bytes 3", "[1, 2]\n", /A record is larger than --max-bytes/],
      ["--max-depth 1", "[[1]]", /--max-depth/],
      ["format --max-string-length 1", '["ab"]', /--max-string-length/],
      ["select * --max-number-length 1", "[12]", /--max-number-length/],
      ["check --max-items 1", "[1, 2]", /--max-items/],
      ["extract --max-keys 1", 'So {"a": 1, "b": 2}', /--max-keys/],
    ]));
});
