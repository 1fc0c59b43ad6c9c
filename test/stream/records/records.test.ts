import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { parse, type Repair } from "jsonmend";
import { parseBatches, ParseStream, parseStream, type Progress } from "jsonmend/stream";
import * as v from "valibot";
import { encode, UNICODE_ENCODINGS } from "../../support/bytes.ts";
import { replay } from "../../support/results.ts";
import {
  assertRecords,
  collect,
  everySplit,
  read,
  readEverySplit,
  streamOf,
} from "../../support/streams.ts";

const VALUES = [{ é: "€\n😀" }, null, [1, [], {}], -12.5e-9, '"]}\\', false, 0, ""];
const TEXTS = VALUES.map((value) => JSON.stringify(value));
const LINES = TEXTS.join("\n");

describe("records are read at every split from", () => {
  const framings = {
    "JSON Lines": `${LINES}\n`,
    "JSON Lines with no last line feed": LINES,
    "CRLF and blank lines": `\r\n${TEXTS.join("\r\n \r\n")}\r\n\r\n`,
    "text with a byte-order mark": `\ufeff${LINES}`,
    "values with spaces between": TEXTS.join(" "),
    "indented values": VALUES.map((value) => JSON.stringify(value, null, 1)).join("\n"),
    "RFC 7464": TEXTS.map((text) => `\x1e${text}\n`).join(""),
  };
  for (const [name, text] of Object.entries(framings)) it(name, () => assertRecords(text, VALUES));

  it("values with nothing between", () =>
    assertRecords('{}[]"a"1{}null', [{}, [], "a", 1, {}, null]));

  for (const separator of [",", "\0", "\n---\n", "😀", "]}"]) {
    it(`values between ${JSON.stringify(separator)}`, () =>
      assertRecords(TEXTS.join(separator), VALUES, { separator }));
  }

  for (const encoding of UNICODE_ENCODINGS) {
    it(`${encoding}, with and without a mark`, async () => {
      for (const mark of ["", "\ufeff"]) {
        await assertRecords(encode(`${mark}"é😀"\r\nnull`, encoding), ["é😀", null]);
      }
    });
  }

  it("a named encoding", () =>
    assertRecords(Uint8Array.of(0x22, 0x80, 0x22), ["€"], { encoding: "windows-1252" }));

  it("blank input, which has none", async () => {
    for (const text of ["", " \r\n\n"]) await assertRecords(text, []);
  });
});

describe("flatten", () => {
  it("gives the elements of a root array", () =>
    assertRecords(JSON.stringify(VALUES), VALUES, { flatten: true }));

  it("opens one level, and leaves other roots whole", () =>
    assertRecords('[1,[2]]\n[]\n{"a":[3]}\n4', [1, [2], { a: [3] }, 4], { flatten: true }));

  it("applies to the matches of a path", () =>
    assertRecords('{"a":[1,2]} {"a":3}', [1, 2, 3], { path: "a", flatten: true }));
});

describe("parse options apply to each record", () => {
  const examples = [
    ["{a: 'é', b: [1,],}", { repair: true }],
    ["[1, /* é */ 2]", { repair: "safe" }],
    ["[9007199254740993]", { bigIntegers: "bigint" }],
    ['{"a":1,"a":2}', { duplicateKeys: "array" }],
    ['{"\\u005f_proto__":1,"a":2}', { unsafeKeys: "remove" }],
    ['["2024-02-29"]', { dates: true }],
    ['{"a":1}', { reviver: (key: string, value: unknown) => key === "a" ? 2 : value }],
    ['{"a":1,"b":2}', { schema: v.object({ a: v.number() }) }],
    ['["é"]', { maxBytes: 6 }],
    ["[]", { roots: ["array"] }],
  ] as const;
  for (const [text, options] of examples) {
    it(JSON.stringify(Object.keys(options)) + text, async () => {
      const expected = Array(3).fill(parse<unknown>(text, options));
      await assertRecords(`${text}\n`.repeat(3), expected, options);
      await assertRecords(`{"i":[${text},${text},${text}]}`, expected, { ...options, path: "i.*" });
    });
  }

  const refusals = [
    ['{"__proto__":1}', {}, "FORBIDDEN_KEY"],
    ['{"pin":1}', { forbiddenKeys: ["pin"] }, "FORBIDDEN_KEY"],
    ['{"a":1,"a":2}', { duplicateKeys: "error" }, "DUPLICATE_KEY"],
    ["9007199254740993", { bigIntegers: "error" }, "UNSAFE_NUMBER"],
    ["[[[[]]]]", { maxDepth: 3 }, "TOO_DEEP"],
    ['"abcd"', { maxStringLength: 3 }, "LIMIT_EXCEEDED"],
    ["[1,2,3,4]", { maxItems: 3 }, "LIMIT_EXCEEDED"],
    ['["é"]', { maxBytes: 5 }, "TOO_LARGE"],
    ['"é"', { schema: v.number() }, "SCHEMA_MISMATCH"],
    [
      '"é"',
      { schema: v.pipeAsync(v.number(), v.checkAsync(() => Promise.resolve(true))) },
      "SCHEMA_MISMATCH",
    ],
  ] as const;
  for (const [text, options, code] of refusals) {
    it(`${code} for ${text} with ${Object.keys(options)}`, async () => {
      for (
        const [input, flatten] of [[`1\n${text}\n2`, false], [`[1,\n${text},2]`, true]] as const
      ) {
        const { records, bad } = await readEverySplit(input, {
          ...options,
          flatten,
          resumes: true,
        });
        assert.deepEqual(records, [1, 2]);
        assert.deepEqual(bad.map((each) => [each.code, each.line, each.after]), [[code, 2, 1]]);
      }
    });
  }

  it("onRepair, with offsets into the whole input", async () => {
    const text = '"😀"\n{a: 1,}\n[True]\n';
    for (const chunks of everySplit(text)) {
      const repairs: Repair[] = [];
      await read(chunks, { repair: true, onRepair: (repair) => repairs.push(repair) });
      assert.equal(replay(text, repairs), '"😀"\n{"a": 1}\n[true]\n');
    }
  });

  it("fallback, in place of a bad one", () => assertRecords("1\nx\n2", [1, 0, 2], { fallback: 0 }));
});

describe("the three ways to read records", () => {
  it("agree at every split, and no batch is empty", async () => {
    for (const chunks of everySplit(LINES)) {
      const batches = await collect(parseBatches(chunks));
      assert.deepEqual(batches.flat(), VALUES);
      assert.ok(batches.every((batch) => batch.length > 0));
      assert.deepEqual(await collect(streamOf(chunks).pipeThrough(new ParseStream())), VALUES);
    }
  });

  it("report progress in bytes and records", async () => {
    const seen: Progress[] = [];
    await collect(parseStream(['"é"\n1', "\n2\n"], { onProgress: (now) => seen.push(now) }));
    assert.deepEqual([seen[0], seen.at(-1)], [{ bytes: 6, records: 1 }, { bytes: 9, records: 3 }]);
  });

  it("refuse a wrong option at once", () => {
    const wrong = [{ separator: "" }, { path: "a[" }, {
      separator: ";",
      repair: true,
      flatten: true,
    }];
    for (const options of wrong) {
      assert.throws(() => parseStream("", options), TypeError);
      assert.throws(() => parseBatches("", options), TypeError);
      assert.throws(() => new ParseStream(options), TypeError);
    }
  });
});
