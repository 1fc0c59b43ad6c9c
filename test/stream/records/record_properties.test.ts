import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { type Repair, select } from "jsonmend";
import { damagedSamples } from "../../../bench/support/damage.ts";
import { createRandom, type Random } from "../../../bench/support/random.ts";
import { randomRecord } from "../../../bench/support/records.ts";
import { encode } from "../../support/bytes.ts";
import { randomSplit, read, type ReadingOptions } from "../../support/streams.ts";
import type { Source } from "jsonmend/stream";

const RUNS = 60;
const FRAGMENTS = [..."{}[]:,\"'\\ \n\n\0\x1e😀x1", "\r\n", '{"a":', '{"a":[1,2]}', "null", "//"];

function matches(value: unknown, path: string[]): unknown[] {
  if (path.length === 0) return [value];
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).filter(([key]) => path[0] === "*" || path[0] === key)
    .flatMap(([, member]) => matches(member, path.slice(1)));
}

function soup(random: Random): string {
  return random.list(1, 16, () => random.pick(FRAGMENTS)).join("");
}

async function readWithRepairs(source: Source, options: ReadingOptions): Promise<object> {
  const repairs: Repair[] = [];
  const reading = await read(source, { ...options, onRepair: (each) => repairs.push(each) });
  // A stream that fails may have mended more or less of what lies past the fault.
  return reading.failure ? reading : { ...reading, repairs };
}

describe("random records", () => {
  it("match a path as a walk of JSON.parse does", async () => {
    const random = createRandom(1);
    for (let run = 0; run < RUNS; run++) {
      const value = {
        before: randomRecord(random),
        items: random.list(0, 4, () => randomRecord(random)),
      };
      const text = JSON.stringify(value, null, random.pick([0, 1]));
      const path = [
        random.pick(["items", "*"]),
        ...random.list(0, 3, () => random.pick(["*", "*", "1", "id"])),
      ];
      const records = matches(JSON.parse(text), path);
      const options = { path, repair: random.chance(0.3) };
      assert.deepEqual(select(text, path), records);
      assert.deepEqual(await read(randomSplit(encode(text), random), options), {
        records,
        bad: [],
      });
    }
  });

  it("survive a neighbour that is cut anywhere", async () => {
    const random = createRandom(2);
    for (let run = 0; run < RUNS; run++) {
      const lines = random.list(4, 4, () => JSON.stringify(randomRecord(random)));
      const cut = lines[1].slice(0, random.int(1, lines[1].length - 1));
      const chunks = randomSplit(lines.with(1, cut).join("\n"), random);
      const { records, bad } = await read(chunks, { resumes: true });
      assert.deepEqual(records, lines.toSpliced(1, 1).map((line) => JSON.parse(line)));
      assert.deepEqual(bad.map(({ line, rawText }) => [line, rawText.trim()]), [[2, cut.trim()]]);
    }
  });
});

describe("records, repairs and errors do not depend on chunking", () => {
  const damaged = [...damagedSamples(5, 2)].map(({ text }) => text);
  const modes: ReadingOptions[] = [{}, { flatten: true }, { path: "*.*" }, { maxBytes: 12 }, {
    separator: "\0",
  }];
  for (const mode of modes) {
    for (const repair of [false, true]) {
      it(JSON.stringify({ ...mode, repair }), async () => {
        const random = createRandom(3);
        for (let run = 0; run < RUNS; run++) {
          const text = random.list(
            1,
            3,
            () => random.chance(0.2) ? random.pick(damaged) : soup(random),
          ).join("\n");
          const options = { ...mode, repair, resumes: random.chance(0.7) };
          const expected = await readWithRepairs(text, options);
          const actual = await readWithRepairs(randomSplit(text, random), options);
          assert.deepEqual({ text, ...actual }, { text, ...expected });
        }
      });
    }
  }
});
