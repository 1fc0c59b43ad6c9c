import assert from "node:assert/strict";
import { after, describe, it } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { type } from "arktype";
import { parse, safeParse, select, type StandardSchema } from "jsonmend";
import { parseToolCalls } from "jsonmend/llm";
import { createPool } from "jsonmend/pool";
import { coerce, jsonSchema, shape } from "jsonmend/schema";
import { parsePartial, parseStream } from "jsonmend/stream";
import * as v from "valibot";
import { z } from "zod";
import { fileCalls, filesIn } from "../../bench/support/file_calls.ts";
import { hasGuess, valueOf } from "../support/results.ts";
import { collect, readEverySplit } from "../support/streams.ts";

/** Without a schema, "mode" reads as a member of its own. */
const CONTENT = 'x,\n  "mode": "fast';
const CALL = { path: "a.json", content: CONTENT };
const TEXT = `{\n  "path": "a.json",\n  "content": "${CONTENT}"\n}`;
const STRING = { type: "string" };
const DEFINITION = {
  type: "object",
  properties: { path: STRING, content: STRING },
  additionalProperties: false,
};
const schema = jsonSchema(DEFINITION);
const read = (text: string, schema?: StandardSchema) => parse(text, { repair: true, schema });

describe("a schema decides where a string ends", () => {
  const TWO = '{"old": "a", b "c", "tag": "d", "new": "e"}';

  it("unlike the text alone", () => {
    assert.deepEqual(Object.keys(read(TEXT) as object), ["path", "content", "mode"]);
    assert.deepEqual(read(TEXT, schema), CALL);
    assert.ok(hasGuess(safeParse(TEXT, { repair: true, schema })));
  });

  const members = { path: v.string(), content: v.string() };
  const SCHEMAS: Record<string, StandardSchema> = {
    "valibot": v.strictObject(members),
    "valibot, wrapped": v.pipe(
      v.nullable(v.lazy(() => v.union([v.string(), v.strictObject(members)]))),
      v.readonly(),
    ),
    "valibot, with transforms": v.strictObject({
      ...members,
      at: v.optional(v.pipe(v.string(), v.transform(Date.parse))),
    }),
    "zod": z.strictObject({ path: z.string(), content: z.string(), at: z.date().optional() }),
    "arktype": type({ "+": "reject", path: "string", content: "string", "at?": "Date" }),
    "coerce": coerce(v.strictObject(members)),
    "a reference": jsonSchema({ $ref: "#/$defs/a%20call", $defs: { "a call": DEFINITION } }),
    "an anchor": jsonSchema({ $ref: "#call", $defs: { any: { $anchor: "call", ...DEFINITION } } }),
    "a union": jsonSchema({ oneOf: [{ ...DEFINITION, properties: { kind: STRING } }, DEFINITION] }),
  };
  for (const [name, each] of Object.entries(SCHEMAS)) {
    it(`for ${name}`, () => assert.deepEqual(read(TEXT, each), CALL));
  }

  it("where other keys are allowed, by preferring those that it names", () => {
    const content = '  "port": "80",\n  "mode": "fast"';
    const text = `{"content": "${content}", "path": "a"}`;
    assert.deepEqual(read(text, shape({ path: "string", content: "string" })), {
      content,
      path: "a",
    });
    const extra = '{"path": "a "b" c", "extra": "d"}';
    assert.deepEqual(read(extra, shape({ path: "string" })), { path: 'a "b" c', extra: "d" });
  });

  it("unless it cannot be seen into", () => {
    const opaque: StandardSchema = {
      "~standard": { version: 1, vendor: "x", validate: (value) => ({ value }) },
    };
    assert.deepEqual(read(TWO, opaque), read(TWO));
  });

  it("in nested values, in records and at a path", async () => {
    assert.deepEqual(
      read(`{"calls": [${TEXT}]}`, jsonSchema({ properties: { calls: { items: DEFINITION } } })),
      { calls: [CALL] },
    );
    const options = { repair: true, schema };
    assert.deepEqual((await readEverySplit(`${TEXT}\n${TEXT}\n`, options)).records, [CALL, CALL]);
    const list = `{"calls": [${TEXT}, ${TEXT}]}`;
    assert.deepEqual((await readEverySplit(list, { ...options, path: "calls.*" })).records, [
      CALL,
      CALL,
    ]);
    assert.deepEqual(
      (await readEverySplit(list, { ...options, path: "calls", flatten: true })).records,
      [CALL, CALL],
    );
    assert.deepEqual(select(list, "calls.*", options), [CALL, CALL]);
  });

  it("in records whose line breaks are raw", async () => {
    for (const content of ['if (x) {\n  f("a");\n}\n', '# Title\n\n{"k": "v"}\nend']) {
      const text =
        `{"path": "a", "content": "${content}"}\n{"content": "${content}", "path": "b"}\n`;
      assert.deepEqual((await readEverySplit(text, { repair: true, schema })).records, [
        { path: "a", content },
        { path: "b", content },
      ]);
    }
  });

  it("in prose, partial values and tool calls", async () => {
    assert.deepEqual(parse(`Here:\n${TEXT}\nDone.`, { extract: true, schema }), CALL);
    assert.deepEqual(
      (await collect(parsePartial([...TEXT], { repair: true, schema }))).at(-1),
      CALL,
    );
    const call = { id: "1", type: "function", function: { name: "write", arguments: TEXT } };
    const response = {
      choices: [{ message: { tool_calls: [call] }, finish_reason: "tool_calls" }],
    };
    assert.deepEqual(
      valueOf(parseToolCalls(response, { schemas: { write: schema } })[0].result),
      CALL,
    );
  });

  const pool = createPool({ size: 1, threshold: 0 });
  after(() => pool.close());

  it("on a worker", async () => {
    const tree: v.GenericSchema = v.strictObject({
      ...members,
      next: v.optional(v.lazy(() => tree)),
    });
    assert.deepEqual(await pool.parse(TEXT, { repair: true, schema: tree }), CALL);
    assert.deepEqual(
      await collect(pool.parseStream(`${TEXT}\n`.repeat(5), { repair: true, schema })),
      Array(5).fill(CALL),
    );
  });
});

describe("a schema also decides", () => {
  const nested = shape({ size: { width: "number", "depth?": "number" }, "name?": "string" });

  it("where a brace is missing, or comes too early", () => {
    assert.deepEqual(read('{"size": {"width": 1, "name": "a"}', nested), {
      size: { width: 1 },
      name: "a",
    });
    assert.deepEqual(read('{"size": {"width": 1}, "depth": 2}, "name": "a"}', nested), {
      size: { width: 1, depth: 2 },
      name: "a",
    });
  });

  it("how far a value without quotes goes, and that it is text", () => {
    const note = v.strictObject({ note: v.string(), due: v.string() });
    assert.deepEqual(read("{note: buy milk, eggs\nand bread, due: none}", note), {
      note: "buy milk, eggs\nand bread",
      due: "none",
    });
    assert.throws(() => read("{note: a, due: b, by: c}", note), { code: "SCHEMA_MISMATCH" });
  });

  it("nothing in valid JSON, on any route", async () => {
    const valid = '{"size": {"width": 1, "name": "a"}, "depth": 2}';
    assert.deepEqual(
      (await readEverySplit(`[${valid}]`, { repair: true, schema: nested, path: "*" })).records,
      [JSON.parse(valid)],
    );
    assert.deepEqual(read(`/**/${valid}`, nested), JSON.parse(valid));
  });

  it("nothing in much of it, within the budget", async () => {
    const text = JSON.stringify(Array(20_000).fill({ size: { width: 1, name: "a" } }));
    const records = await collect(parseStream(text, { repair: "safe", schema: nested, path: "*" }));
    assert.equal(records.length, 20_000);
  });

  it("nothing that is not there", () => {
    assert.ok(!safeParse('{"name": "a",}', { repair: true, schema: nested }).ok);
  });
});

describe("with no schema", () => {
  it("the layout shows which keys are the document's", () => {
    const content = '  "port": 80,\n  "hosts": ["oak"]\n}\n';
    assert.deepEqual(read(`{"path": "a", "content": "${content}"}`), { path: "a", content });
  });

  it("the records before show that too", () => {
    const text = '[{"id": 1, "body": "a"}, {"id": 2, "body": "set "x": 1, "y": 2 there"}]';
    assert.deepEqual(read(text), [{ id: 1, body: "a" }, {
      id: 2,
      body: 'set "x": 1, "y": 2 there',
    }]);
  });
});

it("excerpts of real files in tool calls are restored, and never wrong without a guess", () => {
  const calls = [...fileCalls(filesIn(["node_modules/fastify", "node_modules/zod/src"]), 1, 60)];
  assert.ok(calls.length >= 180);
  for (const [isGuided, share] of [[true, 0.98], [false, 0.9]] as const) {
    const misses = calls.flatMap(({ text, original, schema }) => {
      const result = safeParse(text, {
        repair: true,
        schema: isGuided ? jsonSchema(schema) : undefined,
      });
      return result.ok && isDeepStrictEqual(result.value, original) ? [] : [result];
    });
    assert.ok(misses.length <= (1 - share) * calls.length, `${misses.length} misses`);
    assert.ok(misses.every((result) => !result.ok || hasGuess(result)));
  }
});
