import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { type Result, safeParse } from "jsonmend";
import { safeParseCompletion } from "jsonmend/llm";
import { coerce, jsonSchema } from "jsonmend/schema";
import { type Case, readCases } from "../support/fixtures.ts";
import { valueOf } from "../support/results.ts";

function assertAsLabelled({ refuse, expected, or }: Case, result: Result<unknown>): void {
  if (refuse) assert.ok(!result.ok);
  else if (result.ok || or === undefined) assert.deepEqual(valueOf(result), expected);
}

describe("cases that a schema guides", () => {
  for (const each of readCases("guided")) {
    const schema = jsonSchema(each.schema!);
    it(each.id, () => assertAsLabelled(each, safeParse(each.input, { repair: true, schema })));
  }
});

describe("cases that a person would accept, or refuse", () => {
  for (const each of readCases("schema")) {
    const options = {
      truncated: "keep",
      schema: coerce(jsonSchema(each.schema!), { lenient: true }),
    } as const;
    it(each.id, () => assertAsLabelled(each, safeParseCompletion(each.input, options)));
  }
});
