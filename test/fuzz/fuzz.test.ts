import assert from "node:assert/strict";
import { it } from "node:test";
import { fuzz } from "./fuzz.ts";

const INPUTS = 1500;

it("a short run of the fuzzer finds nothing", { timeout: 900_000 }, async () => {
  for await (const finding of fuzz(0, INPUTS)) assert.fail(JSON.stringify(finding));
});
