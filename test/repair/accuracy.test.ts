import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { safeParse } from "jsonmend";
import { damagedSamples } from "../../bench/support/damage.ts";
import { hasGuess } from "../support/results.ts";

const verdicts = Array.from(damagedSamples(1, 50), ({ text, original }) => {
  const result = safeParse(text, { repair: true });
  return { text, result, isExact: result.ok && isDeepStrictEqual(result.value, original) };
});
const wrong = verdicts.filter(({ result, isExact }) => result.ok && !isExact);

describe("damaged records", () => {
  it("are restored exactly at least 98% of the time", () => {
    const exact = verdicts.filter(({ isExact }) => isExact).length;
    assert.ok(exact / verdicts.length >= 0.98, `${exact} of ${verdicts.length} are exact`);
  });

  it("get a wrong value at most 1% of the time", () => {
    assert.ok(wrong.length / verdicts.length <= 0.01, `${wrong.length} are wrong`);
  });

  it("never get a wrong value without a guess", () => {
    assert.deepEqual(wrong.filter(({ result }) => !hasGuess(result)).map(({ text }) => text), []);
  });
});
