import assert from "node:assert/strict";
import { describe, it } from "node:test";
import JSON5 from "json5";
import { diagnose, isValid, parse, repair, safeParse } from "jsonmend";
import { CORPUS, readCorpus } from "../support/fixtures.ts";
import { assertRefused, errorOf, repairAndReplay, replay } from "../support/results.ts";

const skip = CORPUS === "";
const decode = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

/** The text of an `i_` file, or `undefined` if its bytes are not Unicode. */
function decodeStrictly(name: string, bytes: Uint8Array): string | undefined {
  const encoding = `utf-${/utf-?(16[lb]e)/i.exec(name)?.[1] ?? 8}`;
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

describe("JSONTestSuite", () => {
  it("y_ files have the value that JSON.parse gives, and stay unchanged", { skip }, () => {
    for (const { name, bytes } of readCorpus("json-test-suite", /^y_/)) {
      const text = decode(bytes);
      assert.ok(isValid(bytes), name);
      assert.equal(repair(bytes), text, name);
      assert.deepEqual(parse(bytes), JSON.parse(text), name);
      // A comment forces the scanner, and the limit forces the token reader.
      const value = parse(`/**/${text}`, { repair: "safe", maxNumberLength: 1000 });
      assert.deepEqual(value, JSON.parse(text), name);
    }
  });

  it("n_ files are refused, with a position", { skip }, () => {
    for (const { name, bytes } of readCorpus("json-test-suite", /^n_/)) {
      assert.ok(!isValid(bytes), name);
      assert.equal(typeof errorOf(safeParse(bytes)).offset, "number", name);
    }
  });

  it("n_ files are never repaired silently, or to invalid text", { skip }, () => {
    for (const { name, bytes } of readCorpus("json-test-suite", /^n_/)) {
      const result = diagnose(decode(bytes));
      if (!result.ok) continue;
      assert.notEqual(result.repairs.length, 0, name);
      assert.ok(isValid(result.value), name);
      assert.equal(replay(decode(bytes), result.repairs), result.value, name);
    }
  });

  it("i_ files are read as JSON.parse reads them, if they are Unicode", { skip }, () => {
    for (const { name, bytes } of readCorpus("json-test-suite", /^i_/)) {
      const text = decodeStrictly(name, bytes);
      if (text === undefined) assertRefused(safeParse(bytes), { code: "INVALID_ENCODING" });
      else assert.deepEqual(parse(bytes), JSON.parse(text), name);
    }
  });
});

describe("json5-tests", () => {
  it("have the value that json5 gives, with null for what is not finite", { skip }, () => {
    for (const { name, bytes } of readCorpus("json5-tests", /\.json5?$/)) {
      const expected = JSON5.parse(
        decode(bytes),
        (_key, value) => typeof value === "number" && !Number.isFinite(value) ? null : value,
      );
      assert.deepEqual(JSON.parse(repairAndReplay(decode(bytes))), expected, name);
    }
  });
});
