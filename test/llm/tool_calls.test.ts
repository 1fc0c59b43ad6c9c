import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { parseToolCalls, safeParseCompletion, streamToolCalls, type ToolCall } from "jsonmend/llm";
import * as v from "valibot";
import { assertRefused, valueOf } from "../support/results.ts";
import { collect } from "../support/streams.ts";
import { doneCalls } from "../support/tool_calls.ts";

type Delta = [
  index: number | undefined,
  id: string | undefined,
  name: string | undefined,
  args: string,
];

const entryOf = ([index, id, name, args]: Delta) => ({
  index,
  id,
  function: { name, arguments: args },
});
const chunkOf = (delta: Delta) => ({ choices: [{ delta: { tool_calls: [entryOf(delta)] } }] });
const STOP = { choices: [{ delta: {}, finish_reason: "tool_calls" }] };
const chunksOf = (...deltas: Delta[]) => [...deltas.map(chunkOf), STOP];
const wholeOf = (...deltas: Delta[]) => ({
  choices: [{ message: { tool_calls: deltas.map(entryOf) } }],
});
const written = (calls: ToolCall[]): string[] =>
  calls.map(({ name, result }) =>
    name + (result.ok ? JSON.stringify(result.value) : ` ${result.error.code}`)
  );
const _ = undefined;

describe("calls are told apart", () => {
  it("in a whole message, whatever their index", () => {
    const message = wholeOf([0, "a", "read", '{"p":"x"}'], [0, "a", "remove", ""]);
    assert.deepEqual(written(parseToolCalls(message)), ['read{"p":"x"}', "remove{}"]);
  });

  const STREAMS: Record<string, [Delta[], string[]]> = {
    "by a new id": [[[0, "a", "f", '{"p":1}'], [0, "b", "f", ""]], ['f{"p":1}', "f{}"]],
    "by a new name": [[[0, _, "read", '{"p":1}'], [0, _, "remove", ""]], [
      'read{"p":1}',
      "remove{}",
    ]],
    "by the name again, after whole arguments": [
      [[0, "null", "f", '{"p":1}'], [0, "null", "f", ""], [0, "null", _, '{"p":2}']],
      ['f{"p":1}', 'f{"p":2}'],
    ],
    "by their index, when they take turns": [
      [[0, "a", "f", '{"p"'], [1, "a", "g", '{"q"'], [0, _, _, ":1}"], [1, _, _, ":2}"]],
      ['f{"p":1}', 'g{"q":2}'],
    ],
    "by their id, when they take turns with no index": [
      [[_, "a", "f", '{"p"'], [_, "b", "g", '{"q"'], [_, "a", _, ":1}"], [_, "b", _, ":2}"]],
      ['f{"p":1}', 'g{"q":2}'],
    ],
    "but not by a name on every delta": [[[0, _, "f", '{"p":'], [0, _, "f", "{}}"], [
      0,
      _,
      "f",
      "",
    ]], ['f{"p":{}}']],
    "nor by a name in pieces": [[[0, "a", "get_", ""], [0, _, "time", "{}"]], ["get_time{}"]],
    "and no call passes whose arguments may be another's": [
      [[0, "a", "read", ""], [0, "b", _, '{"p":1}']],
      ["read TRUNCATED", " INVALID_INPUT"],
    ],
    "and a delta that repeats all replaces it": [[[0, "a", "f", '{"p"'], [0, _, _, ":1}"], [
      0,
      _,
      _,
      '{"p":1}',
    ]], ['f{"p":1}']],
    "unless it only nests": [[[0, "a", "f", '{"p":'], [0, _, _, '{"p":'], [0, _, _, "1}}"]], [
      'f{"p":{"p":1}}',
    ]],
    "and two values in one are refused": [[[0, "a", "f", '{"p":1}'], [0, _, _, '{"q":2}']], [
      "f INVALID_JSON",
    ]],
  };
  for (const [how, [deltas, expected]] of Object.entries(STREAMS)) {
    it(`in a stream ${how}`, async () =>
      assert.deepEqual(written(await doneCalls(chunksOf(...deltas))), expected));
  }
});

describe("arguments", () => {
  const read = (args: string) => parseToolCalls(wholeOf([0, "a", "f", args]))[0].result;
  const parsed = (input: unknown) => ({
    content: [{ type: "tool_use", id: "1", name: "f", input }],
  });

  it("may have a token after them, a second layer, or be their own markup", () => {
    const forms = [
      '{"a": "b"}</tool_call>',
      '{"a": "b"<|call|>',
      JSON.stringify(JSON.stringify('{"a": "b"}')),
      JSON.stringify("{a: 'b'}"),
      "<parameter=a>\nb\n</parameter>",
      '<tool_call>{"name": "f", "arguments": {"a": "b"}}</tool_call>',
    ];
    for (const args of forms) assert.deepEqual(valueOf(read(args)), { a: "b" }, args);
  });

  it("are never picked from prose, or from another tool's markup", () => {
    const forms = [
      'Not {"a": 1} but {"a": 22}',
      '<function=g>{"a": 1}</function>',
      '<b>{"a": 1}</b>',
      "<parameter=a>\nb",
    ];
    for (const args of forms) assert.equal(read(args).ok, false, args);
  });

  it("that came parsed give no rounded digits", () => {
    const response = parsed(JSON.parse('{"id": 9007199254740993}'));
    for (const bigIntegers of ["bigint", "string"] as const) {
      assertRefused(parseToolCalls(response, { bigIntegers })[0].result, { code: "UNSAFE_NUMBER" });
    }
    const [{ result }] = parseToolCalls(parsed({ id: 2n ** 64n }), { bigIntegers: "bigint" });
    assert.deepEqual(valueOf(result), { id: 2n ** 64n });
  });

  it("that came parsed never make a safe call throw", () => {
    const circular: Record<string, unknown> = {};
    circular.self = circular;
    const deep = Array(100_000).fill(0).reduce((inner) => [inner], []);
    for (const input of [circular, { deep }, { toJSON: () => assert.fail() }]) {
      assert.equal(safeParseCompletion(parsed(input)).ok, false);
      assert.equal(parseToolCalls(parsed(input))[0].result.ok, false);
    }
  });
});

describe("streamToolCalls", () => {
  const schemas = { save: v.object({ text: v.string() }), wait: v.object({ seconds: v.number() }) };
  const chunks = chunksOf([0, "a", "save", '{"text": "x'], [1, "b", "wait", ""], [0, _, _, 'y"}'], [
    1,
    _,
    _,
    '{"seconds": 2}',
  ]);

  it("shows several calls at once, and then gives each result", async () => {
    const events = await collect(streamToolCalls(chunks, { schemas }));
    assert.deepEqual(events.map((event) => [event.id, event.done ? "done" : event.value]), [
      ["a", { text: "x" }],
      ["b", {}],
      ["a", { text: "xy" }],
      ["b", { seconds: 2 }],
      ["a", "done"],
      ["b", "done"],
    ]);
  });

  it("shows a call in text while it grows", async () => {
    const chunks = ["Hi <function=save><parameter=text>\nx", "y\n</param", "eter></function>"];
    const events = await collect(streamToolCalls(chunks, { schemas, inText: true }));
    assert.deepEqual(events.map((event) => event.done || event.value), [{ text: "x" }, {
      text: "xy",
    }, true]);
  });

  it("gives no result from a stream that has no stop", async () => {
    const events: boolean[] = [];
    await assert.rejects(async () => {
      for await (const { done } of streamToolCalls(chunks.slice(0, -1))) events.push(done);
    }, { code: "TRUNCATED" });
    assert.ok(events.length > 0 && !events.includes(true));
  });

  it("waits for an asynchronous schema", async () => {
    const schema = v.pipeAsync(v.any(), v.checkAsync(() => Promise.resolve(false)));
    const calls = await doneCalls(chunks, { schemas: { wait: schema } });
    assert.deepEqual(written(calls), ['save{"text":"xy"}', "wait SCHEMA_MISMATCH"]);
  });

  it("narrows the value by the name, as parseToolCalls does", async () => {
    const seen: (string | number | undefined)[] = [];
    for await (const event of streamToolCalls(chunks, { schemas })) {
      if (!event.done && event.name === "wait") seen.push(event.value.seconds);
      if (!event.done || !event.result.ok) continue;
      // @ts-expect-error The name has not been checked.
      event.result.value.text;
      if (event.name === "save") seen.push(event.result.value.text);
    }
    for (const call of parseToolCalls(wholeOf([0, "a", "wait", '{"seconds": 3}']), { schemas })) {
      if (call.name !== "wait" || !call.result.ok) continue;
      // @ts-expect-error It is another tool's.
      call.result.value.text;
      seen.push(call.result.value.seconds);
    }
    assert.deepEqual(seen, [undefined, 2, "xy", 3]);
  });
});
