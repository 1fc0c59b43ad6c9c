import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { parse } from "jsonmend";

describe("dates", () => {
  it("are off by default", () => assert.equal(parse('"2024-02-29"'), "2024-02-29"));

  it("are read in UTC unless they name a zone", () => {
    const moments = {
      "2024-02-29": "2024-02-29T00:00:00Z",
      "2024-01-01T10:00": "2024-01-01T10:00:00Z",
      "2024-01-01T10:00:00+0200": "2024-01-01T08:00:00Z",
      "2024-01-01T23:30:00-01:30": "2024-01-02T01:00:00Z",
      "2024-01-01T10:00:00.123456Z": "2024-01-01T10:00:00.123Z",
    };
    for (const [text, moment] of Object.entries(moments)) {
      assert.deepEqual(parse(`{"${text}":["${text}"]}`, { dates: true }), {
        [text]: [new Date(moment)],
      });
    }
  });

  it("leave other strings alone", () => {
    const texts = ["2023-02-29", "2024-13-01", "2024-01-01T25:00", "2024", "on 2024-01-01"];
    assert.deepEqual(parse(JSON.stringify(texts), { dates: true }), texts);
  });
});

describe("reviver", () => {
  it("is called as JSON.parse calls it", () => {
    const trace = (read: typeof JSON.parse): unknown => {
      const calls: string[] = [];
      const value = read('{"a":[1,{"b":2}],"drop":3,"c":{}}', function (key, value) {
        calls.push(JSON.stringify([this, key, value]));
        if (key === "drop") return undefined;
        return typeof value === "number" ? { wrapped: value } : value;
      });
      return { calls, value };
    };
    assert.deepEqual(trace((text, reviver) => parse(text, { reviver })), trace(JSON.parse));
  });

  it("sees the value after repair, guards and dates", () => {
    const value = parse("{at: '2024-01-01', __proto__: 1}", {
      repair: true,
      unsafeKeys: "remove",
      dates: true,
      reviver(key, value) {
        assert.notEqual(key, "__proto__");
        return value instanceof Date ? value.getUTCFullYear() : value;
      },
    });
    assert.deepEqual(value, { at: 2024 });
  });
});
