import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { type Input, type Repair, repair, type RepairOptions } from "jsonmend";
import { FormatStream, RepairStream } from "jsonmend/stream";
import * as v from "valibot";
import { damagedSamples } from "../../bench/support/damage.ts";
import { createRandom } from "../../bench/support/random.ts";
import { encode } from "../support/bytes.ts";
import { readCases } from "../support/fixtures.ts";
import {
  collect,
  everySplit,
  factsOf,
  randomSplit,
  streamOf,
  watchedStream,
} from "../support/streams.ts";

async function streamed(chunks: Input[], options?: RepairOptions): Promise<string> {
  return (await collect(streamOf(chunks).pipeThrough(new RepairStream(options)))).join("");
}

async function outcomeOf(run: (onRepair: (repair: Repair) => void) => unknown): Promise<object> {
  const repairs: Repair[] = [];
  try {
    return { text: await run((each) => repairs.push(each)), repairs };
  } catch (error) {
    return factsOf(error);
  }
}

async function assertSameAsRepair(
  input: Input,
  splits: Iterable<Input[]>,
  options: RepairOptions = {},
): Promise<void> {
  const expected = await outcomeOf((onRepair) =>
    repair(input, { multiple: "lines", ...options, onRepair })
  );
  for (const chunks of splits) {
    const actual = await outcomeOf((onRepair) => streamed(chunks, { ...options, onRepair }));
    assert.deepEqual({ input, ...actual }, { input, ...expected });
  }
}

describe("RepairStream gives the text, repairs and errors of repair", () => {
  const examples: [string, RepairOptions?][] = [
    ['{"é": [1.50, "😀"]}\n'],
    ["{é: '😀', /* € */ b: [1 2,],}"],
    ['{"a": "say "hi" é"}'],
    ['```json\n{"a": True}\n```'],
    ["{a:1}{a:2}"],
    ["{a:1}\n{a:2}", { multiple: "array" }],
    ["{a:1}\n{a:2}", { multiple: "error" }],
    ['[1, {"a": "é\\u00'],
    ['[1, {"a": "é', { truncated: "drop" }],
    ['[1, {"a": "é', { truncated: "error" }],
    ['[1, "a" "b"]', { repair: "safe" }],
    ["[[[1,]]]", { maxDepth: 2 }],
    ["[<nil>]", { rules: [{ name: "nil", apply: (text) => text.replace("<nil>", "null") }] }],
    ["just prose"],
    [""],
  ];
  for (const [text, options] of examples) {
    it(`at every split of ${JSON.stringify(text)} ${JSON.stringify(options ?? {})}`, () =>
      assertSameAsRepair(text, everySplit(text), options));
  }

  it("for UTF-16, and for bytes that end inside a character", async () => {
    for (const bytes of [encode("\ufeff{a:'😀'}", "utf-16le"), encode('["😀').slice(0, -1)]) {
      await assertSameAsRepair(bytes, everySplit(bytes));
    }
  });

  it("for every case", async () => {
    const random = createRandom(1);
    for (const { input } of readCases("repair")) {
      await assertSameAsRepair(input, [input.split(""), randomSplit(input, random)]);
    }
  });

  it("for every kind of damage", async () => {
    const random = createRandom(2);
    for (const { text } of damagedSamples(3, 3)) {
      const truncated = random.pick(["keep", "drop"] as const);
      await assertSameAsRepair(text, [randomSplit(encode(text), random)], { truncated });
    }
  });

  it("for a string far longer than a chunk", async () => {
    const long = "é word ".repeat(40_000);
    assert.equal(await streamed([`{a: '${long}'}`]), `{"a": "${long}"}`);
  });
});

describe("RepairStream", () => {
  it("gives output before its input ends", async () => {
    const reader = watchedStream("{a: 1}\n", 1000).source.pipeThrough(new RepairStream())
      .getReader();
    assert.match((await reader.read()).value!, /^\{/);
    await reader.cancel();
  });

  it("bounds a token by maxBytes, and not the input", async () => {
    const many = ["[", ...Array(500).fill("'abc',"), "]"];
    assert.equal(JSON.parse(await streamed(many, { maxBytes: 1000 })).length, 500);
    const long = ["['", ...Array(500).fill("abcdef"), "']"];
    await assert.rejects(streamed(long, { maxBytes: 1000 }), { code: "TOO_LARGE" });
  });
});

it("streams of text refuse a schema, which they could not apply", () => {
  const options: object = { schema: v.number() };
  assert.throws(() => new RepairStream(options), TypeError);
  assert.throws(() => new FormatStream(options), TypeError);
});
