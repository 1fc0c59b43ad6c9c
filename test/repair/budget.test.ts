// Work is counted and never timed. The count is of the characters that the library really reads.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { extractAll, parse, safeParse } from "jsonmend";
import { streamCompletion } from "jsonmend/llm";
import { parsePartial, RepairStream } from "jsonmend/stream";
import { AWKWARD_TEXTS, textOf } from "../../bench/support/awkward.ts";
import { createRandom } from "../../bench/support/random.ts";
import { outcomeOf, type Reader, READERS } from "../../bench/support/readers.ts";
import { assertRefused, errorOf, hasGuess, valueOf } from "../support/results.ts";
import { collect, factsOf, randomSplit, read, streamOf } from "../support/streams.ts";

const SIZE = 20_000;
const FREE_READS = 1_500_000;
const MOST_READS_PER_CHARACTER = 150;

async function readsOf(reader: Reader, text: string): Promise<number> {
  const { charCodeAt } = String.prototype;
  let reads = 0;
  String.prototype.charCodeAt = function (index) {
    reads++;
    return charCodeAt.call(this, index);
  };
  try {
    await outcomeOf(reader, text);
  } finally {
    String.prototype.charCodeAt = charCodeAt;
  }
  return reads;
}

describe("no awkward input is read more than a fixed number of times", () => {
  const names = [
    "repair",
    "extraction",
    "guided extraction",
    "strict records",
    "records",
    "records at a path",
    "streamCompletion",
  ] as const;
  for (const name of names) {
    it(name, async () => {
      assert.ok(await readsOf(READERS[name], textOf(AWKWARD_TEXTS.repairs, SIZE)) >= SIZE);
      for (const [kind, shape] of Object.entries(AWKWARD_TEXTS)) {
        const reads = await readsOf(READERS[name], textOf(shape, SIZE));
        assert.ok(reads <= FREE_READS + MOST_READS_PER_CHARACTER * SIZE, `${kind}: ${reads} reads`);
      }
    });
  }
});

describe("when the budget runs out", () => {
  it("the refusal has the same place in any chunks", async () => {
    const random = createRandom(1);
    for (const kind of ["curly quotes", "keys without colons", "far lone quotes"]) {
      const text = textOf(AWKWARD_TEXTS[kind], 30_000);
      const expected = factsOf(errorOf(safeParse(text, { repair: true })));
      assert.equal(expected.code, "LIMIT_EXCEEDED");
      const stream = streamOf(randomSplit(text, random)).pipeThrough(
        new RepairStream(),
      );
      assert.deepEqual(await collect(stream).catch(factsOf), expected);
    }
  });

  it("a payload that was found in a hurry is a guess, and a list is refused", () => {
    const text = `${'{"a": [1, x y "\n'.repeat(3000)}\n\`\`\`json\n{"b": 1}\n\`\`\``;
    const result = safeParse(text, { extract: "last" });
    assert.ok(result.ok ? hasGuess(result) : result.error.code === "LIMIT_EXCEEDED");
    assert.throws(() => extractAll(text), { code: "LIMIT_EXCEEDED" });
  });

  it("a tangled record costs no other", async () => {
    const tangled = textOf(AWKWARD_TEXTS["keys without colons"], 3000);
    const { records, bad } = await read(`[1]\n${tangled}\n{a: 2}\n`, {
      repair: true,
      resumes: true,
    });
    assert.deepEqual([records, bad.map(({ code }) => code)], [[[1], { a: 2 }], ["LIMIT_EXCEEDED"]]);
  });
});

describe("real damage does not use the budget up", () => {
  it("100 KB of code with its quotes and line breaks left raw", () => {
    const content = readFileSync("node_modules/valibot/dist/index.mjs", "utf8").slice(0, 100_000);
    const text = `{"path": "a.js", "content": "${content.replaceAll("\\", "\\\\")}"}`;
    assert.equal(content.length, 100_000);
    for (const options of [{ repair: true }, { extract: true }]) {
      assert.deepEqual(valueOf(safeParse(text, options)), { path: "a.js", content });
    }
  });

  it("the same wrong bracket in each of many records", () => {
    const text = `[${"[1, 2}, ".repeat(20_000)}]`;
    const expected = Array(20_000).fill([1, 2]);
    assert.deepEqual(valueOf(safeParse(text, { repair: true })), expected);
  });

  it("the same lost quote in each of many short records", () => {
    const result = safeParse('{"a":"b}\n'.repeat(20_000), { repair: true });
    assert.deepEqual(valueOf(result), Array(20_000).fill({ a: "b" }));
  });

  it("valid roots side by side", () => {
    for (const [unit, value] of [['"a" ', "a"], ['["a"]', ["a"]], ["1 ", 1]] as const) {
      assert.deepEqual(
        valueOf(safeParse(unit.repeat(50_000), { repair: true })),
        Array(50_000).fill(value),
      );
    }
  });
});

describe("no pattern rescans text or fills the stack", () => {
  it("in an open comment", () => {
    assertRefused(safeParse(`[1/*${"\n".repeat(2e6)}`, { repair: "safe" }), { code: "TRUNCATED" });
  });

  it("after a bad escape, or in doubled quotes", () => {
    const long = "я".repeat(5e6);
    for (const start of ["\\d", "C:\\d"]) {
      assert.ok(
        valueOf(safeParse<string[]>(`["${start}${long}"]`, { repair: true }))[0] === start + long,
      );
    }
    assert.ok(safeParse(`["a ""${long}"" b"]`, { repair: true }).ok);
  });
});

describe("snapshots", () => {
  const inFours = (text: string): string[] => text.match(/.{1,4}/g)!;
  const members = (count: number) => Array.from({ length: count }, (_, index) => `"k${index}":1`);

  for (const follow of [parsePartial, streamCompletion]) {
    it(`of ${follow.name} copy no more than the text pays for`, async () => {
      for (const text of [`[${"1,".repeat(50_000)}1]`, `{${members(10_000)}}`]) {
        let copied = 0;
        let last: unknown;
        for await (last of follow(inFours(text))) {
          copied += Array.isArray(last) ? last.length : Object.keys(last!).length;
        }
        assert.deepEqual(last, JSON.parse(text));
        assert.ok(copied < 60 * text.length, `${copied} copies`);
      }
    });

    it(`of ${follow.name} show each change of a small value`, async () => {
      const shown = await collect(
        follow(['{"a":1,', ...members(200).map((member) => `${member},`), '"z":1}']),
      );
      assert.equal(new Set(shown.map((value) => Object.keys(value!).length)).size, 202);
    });
  }
});

it("a dense list with another separator stays within the budget", () => {
  for (const separator of [";", "，", "\n"]) {
    const text = `[${`1${separator}`.repeat(100_000)}1]`;
    assert.equal(parse<number[]>(text, { repair: true }).length, 100_001);
  }
});
