import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { type } from "arktype";
import type { StandardSchema } from "jsonmend";
import { expectations, jsonSchema, shape, validate } from "jsonmend/schema";
import * as v from "valibot";
import { z } from "zod";
import { pathsOfIssues } from "../support/results.ts";

const SCHEMAS: Record<string, StandardSchema> = {
  valibot: v.object({ id: v.number(), tags: v.array(v.string()) }),
  zod: z.object({ id: z.number(), tags: z.array(z.string()) }),
  arktype: type({ id: "number", tags: "string[]" }),
  shape: shape({ id: "number", tags: ["string"] }),
  expectations: expectations([{ path: "id", required: true }, { path: "tags.*", type: "string" }]),
  jsonSchema: jsonSchema({ required: ["id"], properties: { tags: { items: { type: "string" } } } }),
};

describe("validate", () => {
  for (const [name, schema] of Object.entries(SCHEMAS)) {
    it(`answers in the one form for ${name}`, () => {
      const value = { id: 1, tags: ["a"] };
      assert.deepEqual(validate(value, schema), { ok: true, value, repairs: [], truncated: false });
      assert.deepEqual(pathsOfIssues(validate({ tags: ["a", 2] }, schema)), [["id"], ["tags", 1]]);
    });
  }

  it("needs a synchronous Standard Schema", () => {
    assert.throws(() => validate(1, {} as StandardSchema), TypeError);
    assert.throws(() => validate(1, z.number().refine(() => Promise.resolve(true))), TypeError);
  });
});
