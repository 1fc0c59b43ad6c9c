import assert from "node:assert/strict";
import { after, describe, it } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { parse, repair } from "jsonmend";
import { createPool } from "jsonmend/pool";

const many = <T>(make: (index: number) => T): T[] =>
  Array.from({ length: 30_000 }, (_, index) => make(index));
const LONG = 'é "😀"\n\\'.repeat(40_000);

const TEXTS = {
  "records with wide characters": JSON.stringify(
    { items: many((id) => ({ id, name: "日本 😀" })) },
    null,
    1,
  ),
  "a wide object with repeated keys": `{"a": [${many(String)}], ${
    many((id) => `"${id % 20_000}": ${id}`)
  }, "a": [${many(() => "[]")}]}`,
  "long strings": JSON.stringify({ first: LONG, rest: [LONG, { LONG }] }),
  "one long string": JSON.stringify(LONG),
  "lone surrogates": `["${"x".repeat(100_000)}\ud800", "${"\\ud83d\\ude00".repeat(30_000)}"]`,
  "more depth than the kernel has": `${'{"a": [0,'.repeat(600)}${many((id) => `"é${id}"`)}${
    "]}".repeat(600)
  }`,
};

describe("what crosses to a worker and back is the same", () => {
  const pool = createPool({ size: 1 });
  after(() => pool.close());
  const options = { maxDepth: 2000, repair: true };
  // Deep values are too much for a recursive comparison, and the order of keys counts too.
  const isSame = (first: unknown, second: unknown): boolean =>
    JSON.stringify(first) === JSON.stringify(second);

  for (const [what, text] of Object.entries(TEXTS)) {
    it(`for ${what}`, async () => {
      for (const input of [text, new TextEncoder().encode(text), `// Damaged\n${text}`]) {
        assert.ok(isSame(await pool.parse(input, options), parse(input, options)));
        assert.ok(isDeepStrictEqual(await pool.repair(input, options), repair(input, options)));
      }
    });
  }

  it("for text that starts with a byte-order mark, or has an encoding that does not apply", async () => {
    const text = TEXTS["long strings"];
    await assert.rejects(pool.parse(`\ufeff${text}`), { code: "INVALID_JSON", offset: 0 });
    assert.ok(isSame(await pool.parse(text, { encoding: "latin1" }), JSON.parse(text)));
  });
});
