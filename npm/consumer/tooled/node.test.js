const { readFileSync } = require("node:fs");
const { JsonError, parse, select, stringify } = require("jsonmend");
const { readJsonFile } = require("jsonmend/fs");
const { parseToolCalls } = require("jsonmend/llm");
const { createPool } = require("jsonmend/pool");
const { coerce, shape } = require("jsonmend/schema");
const { readJson } = require("jsonmend/stream");
const typed = require("jsonmend/typed");

// Jest runs a test in a realm of its own, so Node's buffers, errors and clones are foreign to it.
test("parses, repairs and validates", () => {
  const schema = coerce(shape({ port: "number" }));
  expect(parse("{port: '80',}", { repair: true, schema })).toEqual({ port: 80 });
  expect(parse(readFileSync("broken.json"), { repair: true }).name).toBe("Oak shelf");
  expect(select(Buffer.from(`[${"[1],".repeat(50_000)}[2]]`), "50000.0")).toEqual([2]);
  expect(() => parse("[")).toThrow(JsonError);
});

test("writes foreign values", () => {
  const value = structuredClone({
    at: new Date(0),
    tags: new Set(["a"]),
    sizes: new Map([[1, {}]]),
  });
  expect(typed.parse(typed.stringify(value))).toEqual({
    at: new Date(0),
    tags: new Set(["a"]),
    sizes: new Map([[1, {}]]),
  });
  expect(stringify(structuredClone({ b: 1, a: [] }), { sortKeys: true })).toBe('{"a":[],"b":1}');
});

test("reads files, responses and tool calls", async () => {
  expect((await readJsonFile("broken.json", { repair: true })).name).toBe("Oak shelf");
  await expect(readJsonFile("absent.json")).rejects.toMatchObject({ code: "ENOENT" });
  expect(await readJson(new Response("[1]"))).toEqual([1]);
  const reply = await Response.json({
    type: "message",
    role: "assistant",
    content: [{ type: "tool_use", id: "a", name: "add", input: { to: [1] } }],
    stop_reason: "tool_use",
  }).json();
  expect(parseToolCalls(reply)[0].result.value).toEqual({ to: [1] });
});

test("parses on a worker", async () => {
  const pool = createPool();
  const text = `[${'{"é": "本"},'.repeat(20_000)}]`;
  expect(await pool.parse(text, { repair: true })).toHaveLength(20_000);
  expect((await pool.safeParse(text)).error).toBeInstanceOf(JsonError);
  expect(pool.stats().workers).toBe(1);
  await pool.close();
});
