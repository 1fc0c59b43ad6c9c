import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { constants, gunzipSync, gzipSync } from "node:zlib";
import { repair } from "jsonmend";
import { assertRefuses, each, run } from "../support/command.ts";

const ZIPPED = gzipSync(JSON.stringify(Array.from({ length: 60_000 }, (_, id) => ({ id }))));
const CUT = ZIPPED.subarray(0, Math.floor(ZIPPED.length * 0.9));

describe("gzip that is cut off", () => {
  it("is mended as its text would be", () => {
    const text = String(gunzipSync(CUT, { finishFlush: constants.Z_SYNC_FLUSH }));
    return each(["keep", "drop"] as const, async (truncated) => {
      const { status, stdout, stderr } = await run(`--truncated ${truncated}`, CUT);
      assert.match(stderr, /^stdin: truncated: /m);
      assert.deepEqual([status, stdout === repair(text, { truncated })], [0, true]);
    });
  });

  it("is called truncated although its text looks whole", () =>
    each(["", "--lines"], async (line) => {
      const { status, stdout, stderr } = await run(line, gzipSync("[1]\n").subarray(0, -1));
      assert.match(stderr, /^stdin: truncated: /);
      assert.deepEqual([status, stdout], [0, "[1]\n"]);
    }));

  it("is refused wherever cut input is", () =>
    assertRefuses(
      ["--truncated error", "--safe", "check"].map((line) => [line, CUT, /gzip data is cut off/]),
    ));
});
