import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { parse, safeParse, type StandardSchema } from "jsonmend";
import * as v from "valibot";
import { z } from "zod";
import { assertRefused, errorOf } from "../support/results.ts";

const SCHEMAS: Record<string, { order: StandardSchema; slow: StandardSchema }> = {
  valibot: {
    order: v.object({
      id: v.pipe(v.string(), v.transform(Number)),
      items: v.array(v.object({ price: v.number() })),
      paid: v.optional(v.boolean(), false),
    }),
    slow: v.pipeAsync(v.number(), v.checkAsync(() => Promise.resolve(true))),
  },
  zod: {
    order: z.object({
      id: z.string().transform(Number),
      items: z.array(z.object({ price: z.number() })),
      paid: z.boolean().default(false),
    }),
    slow: z.number().refine(() => Promise.resolve(true)),
  },
};

for (const [vendor, { order: schema, slow }] of Object.entries(SCHEMAS)) {
  describe(`a ${vendor} schema`, () => {
    it("gives its output, for valid and repaired input", () => {
      const expected = { id: 7, items: [{ price: 2 }], paid: false };
      assert.deepEqual(parse('{"id":"7","items":[{"price":2}]}', { schema }), expected);
      assert.deepEqual(parse("{id:'7',items:[{price:2,", { schema, repair: true }), expected);
    });

    it("has all its issues reported with plain paths", () => {
      const result = safeParse('{"id":7,"items":[{"price":"2"}]}', { schema });
      assertRefused(result, { code: "SCHEMA_MISMATCH", status: 422, path: ["id"] });
      const { issues = [], message } = errorOf(result);
      assert.deepEqual(issues.map((issue) => issue.path), [["id"], ["items", 0, "price"]]);
      assert.equal(
        message,
        `The value does not fit the schema in $.id: ${issues[0].message} (and 1 more)`,
      );
    });

    it("gives an empty path for the root", () => {
      assertRefused(safeParse("1", { schema }), { code: "SCHEMA_MISMATCH", path: [] });
    });

    it("does not judge the fallback", () => {
      assert.equal(parse("{}", { schema, fallback: null }), null);
    });

    it("is a TypeError if asynchronous", () => {
      assert.throws(() => safeParse("1", { schema: slow }), TypeError);
    });
  });
}

describe("a schema", () => {
  it("sees dates and big integers", () => {
    const schema = v.tuple([v.date(), v.bigint()]);
    assert.deepEqual(
      parse('["1970-01-01",9007199254740993]', { schema, dates: true, bigIntegers: "bigint" }),
      [new Date(0), 9007199254740993n],
    );
  });
});
