// Places where a stream could lose, invent or hold on to something without a word.
import assert from "node:assert/strict";
import { it } from "node:test";
import { type JsonError, safeParse, select } from "jsonmend";
import { createEventParser, createPartialParser, ParseStream, parseStream } from "jsonmend/stream";
import { read, settle, watchedStream } from "../support/streams.ts";

it("a fence after an open object is repaired or refused", () => {
  assert.doesNotThrow(() => safeParse('{"a":1\n```\n[1]', { repair: true }));
});

it("a cut line costs one record under repair and a path", async () => {
  const options = { path: "a", repair: true, resumes: true };
  const { records } = await read('{"a":1,"b":[\n{"a":2}\n{"a":3}\n', options);
  assert.deepEqual(records, [1, 2, 3]);
});

it("the line after a cut one is not taken for a match", async () => {
  const { records } = await read('{"a":\n{"a":2}\n{"a":3}\n', { path: "a", resumes: true });
  assert.deepEqual(records, [2, 3]);
});

it("a line that is cut after an item costs no other line", async () => {
  const text = '{"i":[1,2\n{"i":[3]}\n{"i":[4]}\n';
  for (const source of [text, [...text]]) {
    for (const repair of [false, true]) {
      const { records } = await read(source, { path: "i.*", repair, resumes: true });
      assert.deepEqual(records, [1, 2, 3, 4]);
    }
  }
});

it("a member with no key is not named after the one before it", async () => {
  const paths: unknown[] = [];
  const onError = ({ path }: JsonError) => void paths.push(path);
  for await (const record of parseStream('{"a":1, 2]}', { path: "*", onError })) {
    assert.equal(record, 1);
  }
  assert.deepEqual(paths.slice(0, 2), [[], []]);
});

it("a number that the end of the input may have cut is not a record", async () => {
  const { records, failure } = await read("[1,2,34", { flatten: true });
  assert.deepEqual([records, failure?.code], [[1, 2], "TRUNCATED"]);
});

it("an RFC 7464 number with no whitespace after it is cut", async () => {
  const { records } = await read("\x1e12\x1e13\n", { resumes: true });
  assert.deepEqual(records, [13]);
});

it("rules apply under a path", async () => {
  const rules = [{ name: "nil", apply: (text: string) => text.replace("<nil>", "null") }];
  assert.deepEqual((await read('{"a":[<nil>]}', { path: "a.*", rules })).records, [null]);
});

it("select refuses a repeated key on its path when asked to", () => {
  const options = { duplicateKeys: "error" } as const;
  assert.throws(() => select('{"a":1,"a":2}', "a", options), { code: "DUPLICATE_KEY" });
});

it("maxBytes bounds a token of the event parser", () => {
  const parser = createEventParser({}, { maxBytes: 10 });
  assert.throws(() => parser.write(`["${"x".repeat(1000)}"]`), { code: "TOO_LARGE" });
});

it("a root that isComplete has a snapshot", () => {
  const parser = createPartialParser();
  parser.push("12");
  parser.end();
  assert.deepEqual([parser.isComplete(), parser.snapshot()], [true, 12]);
});

it("an abort before the first read releases the source", async () => {
  const watched = watchedStream("1\n");
  const controller = new AbortController();
  watched.source.pipeThrough(new ParseStream({ signal: controller.signal }));
  controller.abort();
  await settle();
  assert.ok(watched.isReleased);
});
