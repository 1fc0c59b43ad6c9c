// Stored documents outlive releases. Add files to the folder, but never change or remove one.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { assertSame, Box, codec, Money } from "../support/typed.ts";

const FOLDER = "test/fixtures/typed/v1";

function references(): unknown {
  const shared = { at: new Date(0) };
  const team: Record<string, unknown> = { name: "core" };
  team.members = new Set([{ team }, shared]);
  const root: Record<string, unknown> = { shared, team, byKey: new Map([[shared, team]]) };
  root.self = root;
  return root;
}

function classes(): unknown {
  const shared = [1n];
  return { shared, box: new Box(shared), price: new Money(1999n) };
}

/** By the name of a file, up to its first dot. */
const SAMPLES: Record<string, unknown> = {
  plain: { name: "Ada", tags: ["a", 1, true, null] },
  root: undefined,
  invalid_date: new Date(NaN),
  scalars: {
    dates: [new Date("2024-02-29T12:30:45.678Z"), new Date(-1e14)],
    bigint: -(2n ** 70n),
    numbers: [NaN, Infinity, -Infinity, -0],
    nothing: undefined,
    pattern: /a\/b+/gi,
    url: new URL("https://example.com/a?b=c#d"),
  },
  collections: new Map<unknown, unknown>([[1n, new Set([new Date(0), "a"])], ["k", { n: NaN }]]),
  errors: new TypeError("outer", { cause: new Error("inner", { cause: 1n }) }),
  typed_arrays: [Uint8Array.of(0, 255), Float64Array.of(0.5, NaN, -0), BigInt64Array.of(-1n)],
  keys: { "a.b": 1n, "c\\d": { "e\\.f": 2n }, "": { "": 3n } },
  references: references(),
  classes: classes(),
};

describe("stored typed documents, version 1", () => {
  const files = readdirSync(FOLDER).sort();
  const sampleOf = (file: string): string => file.split(".")[0];

  it("cover every sample", () => {
    assert.deepEqual(new Set(files.map(sampleOf)), new Set(Object.keys(SAMPLES)));
  });

  for (const file of files) {
    it(`are still read: ${file}`, () => {
      assertSame(codec.parse(readFileSync(join(FOLDER, file))), SAMPLES[sampleOf(file)]);
    });
  }
});
