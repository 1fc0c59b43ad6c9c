import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { type Input, type ParseOptions, type Result, safeParse } from "jsonmend";
import { createPartialParser, parsePartial } from "jsonmend/stream";
import * as v from "valibot";
import { damagedSamples } from "../../../bench/support/damage.ts";
import { createRandom } from "../../../bench/support/random.ts";
import { randomRecord } from "../../../bench/support/records.ts";
import { encode } from "../../support/bytes.ts";
import { readCases } from "../../support/fixtures.ts";
import { collect, everySplit, factsOf, randomSplit } from "../../support/streams.ts";

/** Asserts that `later` has all that `earlier` showed: types, whole scalars and string prefixes. */
function assertGrows(earlier: unknown, later: unknown): void {
  if (typeof earlier === "string") {
    assert.equal((later as string).slice(0, earlier.length), earlier);
  } else if (typeof earlier === "object" && earlier !== null) {
    assert.equal(Object.getPrototypeOf(later), Object.getPrototypeOf(earlier));
    for (const [key, member] of Object.entries(earlier)) {
      assert.notEqual(member, undefined);
      assertGrows(member, (later as Record<string, unknown>)[key]);
    }
  } else if (earlier !== undefined) assert.equal(later, earlier);
}

function assertGuarantees(text: string, chunks: Input[], options: ParseOptions): void {
  const parser = createPartialParser(options);
  const kept: [snapshot: unknown, asItWas: string][] = [];
  for (const chunk of chunks) {
    const live = JSON.stringify(parser.push(chunk));
    const snapshot = parser.snapshot();
    assertGrows(kept.at(-1)?.[0], snapshot);
    kept.push([snapshot, live]);
  }
  const value = JSON.parse(text);
  assertGrows(parser.snapshot(), value);
  if (typeof value === "object") assert.deepEqual(parser.snapshot(), value);
  assert.deepEqual(parser.end(), { ok: true, value, repairs: [], truncated: false });
  for (const [snapshot, asItWas] of kept) assert.equal(JSON.stringify(snapshot), asItWas);
}

function assertEndsAsSafeParse(text: string, chunks: Input[], options: ParseOptions): void {
  const comparable = (result: Result<unknown>): object =>
    result.ok ? { text, ...result } : { text, ...result, error: factsOf(result.error) };
  const parser = createPartialParser(options);
  for (const chunk of chunks) parser.push(chunk);
  assert.deepEqual(comparable(parser.end()), comparable(safeParse(text, options)));
}

for (const repair of [false, true]) {
  describe(`partial values with repair: ${repair}`, () => {
    const texts = [
      '{"é":"€😀\\n\\ud83d\\ude00\\\\","n":[-12.5e+3,true,null,{}],"":[[""]]}',
      '[ "a\\", \\"b" , { "c" : false } ]',
      '"a 😀"',
      "-10.5",
    ];
    for (const text of texts) {
      it(`only grow, and snapshots stay as they were, at every split of ${text}`, () => {
        for (const chunks of everySplit(text)) assertGuarantees(text, chunks, { repair });
      });
    }

    it("do so for random records", () => {
      const random = createRandom(1);
      for (let run = 0; run < 60; run++) {
        const text = JSON.stringify(randomRecord(random), null, random.pick([0, 2]));
        assertGuarantees(text, randomSplit(encode(text), random), { repair });
      }
    });

    it("end as safeParse does, for every case and kind of damage", () => {
      const random = createRandom(2);
      const damaged = [...damagedSamples(4, 2)].map(({ text }) => text);
      for (const text of [...readCases("repair").map(({ input }) => input), ...damaged]) {
        assertEndsAsSafeParse(text, randomSplit(text, random), { repair });
      }
    });

    it("end as safeParse does, at every split of damaged input", () => {
      for (
        const text of ["{é: '😀', b: [1 2", '{"a":"x "y" z"}', '{"__proto__":1}', "[1] [2]", ""]
      ) {
        for (const chunks of everySplit(text)) assertEndsAsSafeParse(text, chunks, { repair });
      }
    });

    it("show a long string while it grows", () => {
      const parser = createPartialParser({ repair });
      parser.push('{"text":"');
      for (let count = 1; count <= 500; count++) {
        assert.deepEqual(parser.push("word"), { text: "word".repeat(count) });
      }
    });
  });
}

describe("createPartialParser", () => {
  it("updates one live value, and shares finished parts between snapshots", () => {
    const parser = createPartialParser<{ done: object; open: number[] }>();
    assert.equal(parser.push(" "), undefined);
    const live = parser.push('{"done":{"a":1},"open":[1,');
    const before = parser.snapshot()!;
    assert.equal(parser.push("2,"), live);
    assert.equal(parser.snapshot()!.done, before.done);
    assert.deepEqual([before.open, parser.snapshot()!.open], [[1], [1, 2]]);
  });

  it("shows the last string of a repaired root before the input ends", () => {
    assert.deepEqual(createPartialParser({ repair: true }).push("{a: 1, n: 'Ada'}"), {
      a: 1,
      n: "Ada",
    });
  });

  it("tells which values are complete", () => {
    const parser = createPartialParser();
    const complete = (): string[] => ["$", "a", "b", "b[0]", "b[1]", "c"].filter(parser.isComplete);
    parser.push('{"a":"x","b":[1,"y');
    assert.deepEqual(complete(), ["a", "b[0]"]);
    parser.push('"]}');
    assert.deepEqual(complete(), ["$", "a", "b", "b[0]", "b[1]"]);
  });

  it("leaves faults to end(), and never shows an unsafe key", () => {
    const parser = createPartialParser();
    assert.deepEqual(parser.push('{"a":1,"__proto__":{"b":2}}'), { a: 1 });
    assert.equal(parser.end().ok, false);
  });

  it("revives and validates only at the end", () => {
    const parser = createPartialParser({ dates: true, schema: v.array(v.date()) });
    assert.deepEqual(parser.push('["2024-02-29"]'), ["2024-02-29"]);
    assert.deepEqual(parser.end(), safeParse('["2024-02-29"]', { dates: true }));
  });

  it("replaces the value of a repeated key", () => {
    const parser = createPartialParser();
    assert.deepEqual(parser.push('{"a":[1],'), { a: [1] });
    assert.deepEqual(parser.push('"a":"x'), { a: "x" });
  });
});

describe("parsePartial", () => {
  const chunks = ['{"a":"x', 'y"', " ", ',"b":1', "2}"];

  it("yields a snapshot for each change", async () => {
    const shown = (await collect(parsePartial(chunks))).map((value) => JSON.stringify(value));
    assert.deepEqual([...new Set(shown)], ['{"a":"x"}', '{"a":"xy"}', '{"a":"xy","b":12}']);
  });

  it("yields one object with live: true", async () => {
    const values = new Set(await collect(parsePartial(chunks, { live: true })));
    assert.deepEqual([...values], [{ a: "xy", b: 12 }]);
  });

  it("ends with the value of safeParse at every split", async () => {
    for (const text of ["12", "null", '{"é":[1]}', "{a: ['é', 1", "[1] [2]"]) {
      for (const chunks of everySplit(text)) {
        const value = (await collect(parsePartial(chunks, { repair: true }))).at(-1);
        const result = safeParse(text, { repair: true });
        assert.deepEqual(result, { ...result, ok: true, value });
      }
    }
  });

  it("fails on cut input and on a mismatch", async () => {
    await assert.rejects(collect(parsePartial(chunks.slice(0, -1))), { code: "TRUNCATED" });
    await assert.rejects(collect(parsePartial(chunks, { schema: v.string() })), {
      code: "SCHEMA_MISMATCH",
    });
  });
});
