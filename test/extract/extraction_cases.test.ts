import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { parse, safeParse } from "jsonmend";
import { safeParseCompletion, streamCompletion } from "jsonmend/llm";
import { createRandom } from "../../bench/support/random.ts";
import { readCases } from "../support/fixtures.ts";
import { errorOf, isTolerated, repairAndReplay } from "../support/results.ts";
import { collect, factsOf, randomSplit } from "../support/streams.ts";

const CASES = readCases("extract");

describe("extraction cases", () => {
  for (const { id, input, expected, refuse, or } of CASES) {
    it(id, () => {
      if (isTolerated(safeParse(input, { extract: true }), or)) return;
      if (refuse) {
        assert.match(errorOf(safeParse(input, { extract: true })).code, /^(NO_JSON|AMBIGUOUS)$/);
      } else {
        assert.deepEqual(parse(input, { extract: true }), expected);
        assert.deepEqual(JSON.parse(repairAndReplay(input, { extract: true })), expected);
      }
    });
  }

  it("end, when streamed, as they do when whole", async () => {
    const random = createRandom(1);
    for (const { id, input } of CASES) {
      const whole = safeParseCompletion(input);
      const expected = whole.ok ? whole.value : factsOf(whole.error);
      for (const chunks of [[input], input.split(""), randomSplit(input, random)]) {
        const last = await collect(streamCompletion(chunks)).then((all) => all.at(-1), factsOf);
        assert.deepEqual({ id, last }, { id, last: expected });
      }
    }
  });
});
