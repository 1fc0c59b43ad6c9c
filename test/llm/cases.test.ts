import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { JsonError } from "jsonmend";
import { parseCompletion, parseToolCalls, streamCompletion, type ToolCall } from "jsonmend/llm";
import { jsonSchema } from "jsonmend/schema";
import { type Case, readCases } from "../support/fixtures.ts";
import { hasGuess } from "../support/results.ts";
import { collect } from "../support/streams.ts";
import { doneCalls } from "../support/tool_calls.ts";

const NAMES = "ping now save scan move send find say list erase add_task shop.order".split(" ");
const ANY = Object.fromEntries(NAMES.map((name) => [name, { type: "object" }]));

function optionsOf({ tools = ANY }: Case) {
  const schemas = Object.entries(tools).map(([name, schema]) => [name, jsonSchema(schema)]);
  return { inText: true, schemas: Object.fromEntries(schemas) };
}

async function assertAsLabelled(
  { refuse, or, expected }: Case,
  read: () => unknown,
): Promise<void> {
  let value;
  try {
    value = await read();
  } catch (error) {
    if (error instanceof JsonError && (refuse || or !== undefined)) return;
    throw error;
  }
  assert.ok(!refuse, "It was not refused");
  assert.deepEqual(value, expected);
}

function asLabel({ name, result }: ToolCall): object {
  if (!result.ok) throw result.error;
  return { name, arguments: result.value };
}

describe("cases of tool calls", () => {
  for (const each of readCases("tools")) {
    it(each.id, async () => {
      const options = optionsOf(each);
      const read = () => parseToolCalls(each.input, options);
      if (each.or === "guess" && read().some(({ result }) => hasGuess(result))) return;
      await assertAsLabelled(each, () => read().map(asLabel));
      if (typeof each.input !== "string") return;
      assert.deepEqual(await doneCalls([...each.input], options), read());
    });
  }
  for (const each of readCases("completion")) {
    it(each.id, () => assertAsLabelled(each, () => parseCompletion(each.input)));
  }
  for (const each of readCases("stream")) {
    const last = async () => (await collect(streamCompletion(each.input))).at(-1);
    it(each.id, () => assertAsLabelled(each, last));
  }
});
