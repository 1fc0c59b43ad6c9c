import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { parse } from "jsonmend";
import { parseCompletion } from "jsonmend/llm";
import { coerce, jsonSchema } from "jsonmend/schema";
import { readCases } from "../support/fixtures.ts";

describe("cases that a schema guides", () => {
  for (const { id, input, schema, expected } of readCases("guided")) {
    it(
      id,
      () => assert.deepEqual(parse(input, { repair: true, schema: jsonSchema(schema!) }), expected),
    );
  }
});

describe("cases that a person would accept", () => {
  for (const { id, input, schema: definition, expected } of readCases("schema")) {
    const schema = coerce(jsonSchema(definition!), { lenient: true });
    it(id, () => assert.deepEqual(parseCompletion(input, { truncated: "keep", schema }), expected));
  }
});
