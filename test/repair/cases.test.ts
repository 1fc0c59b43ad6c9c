import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { parse, safeParse } from "jsonmend";
import { readCases } from "../support/fixtures.ts";
import { errorOf, hasGuess, isTolerated, repairAndReplay } from "../support/results.ts";

describe("repair cases", () => {
  for (const { id, input, expected, refuse, missed, or } of readCases("repair")) {
    it(id, () => {
      const result = safeParse(input, { repair: true });
      if (isTolerated(result, or)) return;
      if (missed) {
        assert.notDeepEqual(result.ok && result.value, expected, "This case is no longer missed");
        assert.ok(!result.ok || hasGuess(result));
      } else if (refuse) {
        assert.match(errorOf(result).code, /^(NO|INVALID)_JSON$/);
      } else {
        assert.deepEqual(parse(input, { repair: true }), expected);
        assert.deepEqual(JSON.parse(repairAndReplay(input)), expected);
      }
    });
  }
});
