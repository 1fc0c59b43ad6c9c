import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { type Input, type ParseOptions, type Path, safeParse } from "jsonmend";
import { createEventParser } from "jsonmend/stream";
import { errorOf } from "../../support/results.ts";
import { everySplit, factsOf } from "../../support/streams.ts";

function eventsOf(chunks: Input[], options?: ParseOptions, stopAfter = Infinity): unknown[][] {
  const events: unknown[][] = [];
  const note = (name: string) => (...details: unknown[]): boolean =>
    events.push([name, ...details]) < stopAfter;
  const parser = createEventParser({
    onObjectStart: note("{"),
    onObjectEnd: note("}"),
    onArrayStart: note("["),
    onArrayEnd: note("]"),
    onKey: note("key"),
    onValue: note("value"),
  }, options);
  try {
    for (const chunk of chunks) parser.write(chunk);
    parser.end();
  } catch (error) {
    events.push(["error", factsOf(error)]);
  }
  return events;
}

function walk(value: unknown, path: Path = []): unknown[][] {
  if (typeof value !== "object" || value === null || value instanceof Date) {
    return [["value", value, path]];
  }
  if (Array.isArray(value)) {
    return [["[", path], ...value.flatMap((item, at) => walk(item, [...path, at])), ["]", path]];
  }
  const members = Object.entries(value).flatMap(([key, member]) => [
    ["key", key, [...path, key]],
    ...walk(member, [...path, key]),
  ]);
  return [["{", path], ...members, ["}", path]];
}

const TEXT = '{"é":["😀\\n",-1.5e3,{"":null},[]],"\\u0062":true}';

describe("events, at every split", () => {
  const examples: [string, ParseOptions?][] = [
    [TEXT],
    ["12"],
    ["{é: ['😀' 1,], b: [tru", { repair: true }],
    ['[9007199254740993,"2024-02-29"]', { bigIntegers: "bigint", dates: true }],
    ['{"__proto__":{"a":1},"b":2}', { unsafeKeys: "remove" }],
    ["[1] [2]", { repair: true, multiple: "array" }],
  ];
  for (const [text, options] of examples) {
    it(`walk the value of ${text}`, () => {
      const result = safeParse(text, options);
      assert.ok(result.ok);
      for (const chunks of everySplit(text)) {
        assert.deepEqual(eventsOf(chunks, options), walk(result.value));
      }
    });
  }

  for (const text of ['["é",x]', '["é",[', '["é"] 1', '["é",{"__proto__":1}]']) {
    it(`come before the error that safeParse gives for ${text}`, () => {
      for (const chunks of everySplit(text)) {
        const events = eventsOf(chunks);
        assert.deepEqual(events.slice(0, 2), [["[", []], ["value", "é", [0]]]);
        assert.deepEqual(events.at(-1), ["error", factsOf(errorOf(safeParse(text)))]);
      }
    });
  }

  it("stop when any handler returns false, and later faults are not seen", () => {
    const all = walk(JSON.parse(TEXT));
    for (let count = 1; count <= all.length; count++) {
      for (const chunks of everySplit(`${TEXT} x`)) {
        assert.deepEqual(eventsOf(chunks, {}, count), all.slice(0, count));
      }
    }
  });
});

describe("createEventParser", () => {
  it("reports a token before the input ends", () => {
    const values: unknown[] = [];
    createEventParser({ onValue: (value) => values.push(value) }).write('[1,"a",2');
    assert.deepEqual(values, [1, "a"]);
  });

  it("refuses a misspelt handler, and options that need a whole value", () => {
    assert.throws(() => createEventParser({ onvalue() {} } as object), TypeError);
    assert.throws(() => createEventParser({}, { reviver() {} } as object), TypeError);
  });
});
