import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { describe, it } from "node:test";
import { runInNewContext } from "node:vm";
import { createCodec, deserialize, parse, serialize, stringify } from "jsonmend/typed";
import { assertSame, assertThrows, Box, codec, createPeer, Money } from "../support/typed.ts";

const roundTrip = (value: unknown): unknown => parse(stringify(value));

function nest(depth: number, wrap: (inner: unknown) => unknown): unknown {
  let value: unknown = 1n;
  for (let level = 0; level < depth; level++) value = wrap(value);
  return value;
}

describe("typed values", () => {
  it("have no meta when they are plain", () => {
    assert.equal(stringify({ a: [1, null] }), '{"json":{"a":[1,null]}}');
    assert.deepEqual(serialize("a"), { json: "a" });
  });

  it("keep every day around a leap year and a century", () => {
    for (const year of [1899, 1969, 1999, 2023, 2099, 9999]) {
      const dates = Array.from({ length: 800 }, (_, day) => new Date(Date.UTC(year, 0, day, day)));
      assert.deepEqual(serialize(dates).json, dates.map((date) => date.toISOString()));
      assert.deepEqual(roundTrip(dates), dates);
    }
  });

  it("keep an invalid date, also for superjson", () => {
    assertSame(roundTrip(new Date(NaN)), new Date(NaN));
    assertSame(createPeer().parse(stringify(new Date(NaN))), new Date(NaN));
  });

  it("keep constructor and prototype keys as data", () => {
    const value = { constructor: new Date(0), prototype: { constructor: 1n }, toJSON: 1 };
    assertSame(roundTrip(value), value);
  });

  it("rebuild standard errors, and leave the stack and other properties behind", () => {
    const text = stringify(Object.assign(new RangeError("far"), { token: "secret" }));
    assert.deepEqual(JSON.parse(text).json, { name: "RangeError", message: "far" });
    const error = parse(text);
    assert.ok(error instanceof RangeError && !("cause" in error));
    assert.equal(error.stack, "RangeError: far");
  });

  it("write a subclass as its base, a hole as undefined and a bare object as a plain one", () => {
    const value = [Buffer.from("a"), new (class extends Set {})(), Array(1), Object.create(null)];
    assertSame(roundTrip(value), [Uint8Array.of(97), new Set(), [undefined], {}]);
  });

  it("may come from another realm", () => {
    const source = "({ a: [new Date(0), new Map([[1, /a/]]), new Set([new Error('e')])] })";
    const expected = { a: [new Date(0), new Map([[1, /a/]]), new Set([new Error("e")])] };
    assertSame(roundTrip(runInNewContext(source)), expected);
  });

  it("stay small when every level is shared", () => {
    for (const wrap of [(inner: unknown) => inner, (inner: unknown) => new Box(inner)]) {
      const value = nest(60, (inner) => wrap([inner, inner]));
      const text = codec.stringify(value);
      assert.ok(text.length < 3e6);
      assertSame(codec.parse(text), value);
    }
  });

  it("are written as deep as they are read", () => {
    const text = stringify(nest(512, (inner) => new Set([inner])));
    assert.equal(stringify(parse(text)), text);
    assert.equal(stringify(parse(text, { repair: true })), text);
    assert.equal(stringify(deserialize(JSON.parse(text))), text);
    const tooDeep = nest(100_000, (inner) => [inner]);
    assertThrows(() => stringify(tooDeep), { code: "UNSERIALIZABLE" }, /deeper than 512/);
  });

  it("leave a document as it was", () => {
    const document = serialize({ a: [new Date(0)], b: new Set([{}]) });
    const before = JSON.stringify(document);
    assertSame(deserialize(document), deserialize(document));
    assert.equal(JSON.stringify(document), before);
  });
});

describe("what cannot be written", () => {
  const cases: [string, unknown, RegExp][] = [
    ["a function", () => {}, /A function/],
    ["a symbol", Symbol("a"), /A symbol/],
    ["an unknown class", new Box(), /class "Box"/],
    ["an ArrayBuffer", new ArrayBuffer(1), /ArrayBuffer/],
    ["a DataView", new DataView(new ArrayBuffer(1)), /DataView/],
    ["a huge bigint", 10n ** 10_000n, /bigint is longer/],
    ["a huge RegExp", new RegExp("a".repeat(3000)), /RegExp is longer/],
  ];
  for (const [name, value, message] of cases) {
    it(`is refused with its path: ${name}`, () => {
      const root = { before: [1], a: new Map([["k", [0, value]]]) };
      assertThrows(
        () => stringify(root),
        { code: "UNSERIALIZABLE", path: ["a", 0, 1, 1] },
        message,
      );
      assertThrows(() => serialize(value), { code: "UNSERIALIZABLE", path: [] }, message);
    });
  }

  it("keeps a getter's error as the cause", () => {
    const cause = new Error("closed");
    const value = {
      get a() {
        throw cause;
      },
    };
    assertThrows(() => stringify([value]), { code: "UNSERIALIZABLE", path: [0, "a"], cause });
  });
});

describe("createCodec", () => {
  const boxed = {
    test: (value: unknown) => value instanceof Box,
    serialize: (box: Box) => box.content,
    deserialize: (content: unknown) => new Box(content),
  };

  it("affects no other codec", () => {
    for (const value of [new Box(1), new Money(1n)]) {
      const text = codec.stringify(value);
      assertThrows(() => parse(text), { code: "INVALID_INPUT" }, /not among/);
      assertThrows(() => createCodec().parse(text), { code: "INVALID_INPUT" }, /not among/);
    }
  });

  it("writes and reads only the listed fields", () => {
    const { parse, serialize } = createCodec({ types: { Box: { class: Box, fields: ["a"] } } });
    const box = Object.assign(new Box("secret"), { a: 1n });
    assert.deepEqual(serialize(box).json, { a: "1" });
    assert.deepEqual(Object.entries(parse(codec.stringify(box)) as Box), [["a", 1n]]);
  });

  it("runs no constructor and no setter", () => {
    class Trap {
      constructor() {
        assert.fail();
      }
      set a(_: unknown) {
        assert.fail();
      }
    }
    const document = { json: { a: 1 }, meta: { values: [["class", "Trap"]] } };
    assert.ok(createCodec({ types: { Trap } }).deserialize(document) instanceof Trap);
  });

  it("keeps the message, cause and fields of an error class", () => {
    class HttpError extends Error {
      status = 404;
    }
    const { parse, stringify } = createCodec({ types: { HttpError } });
    const error = parse(stringify(new HttpError("gone", { cause: 1n })));
    assert.ok(error instanceof HttpError);
    assert.deepEqual([error.message, error.cause, error.status], ["gone", 1n, 404]);
  });

  it("writes a class under its first name, and reads all", () => {
    const renamed = createCodec({ types: { Crate: Box, Box } });
    assert.match(renamed.stringify(renamed.parse(codec.stringify(new Box(1)))), /"Crate"/);
  });

  it("gives a custom type finished data", () => {
    const copying = { ...boxed, deserialize: (data: unknown) => new Box(structuredClone(data)) };
    const { parse, stringify } = createCodec({ types: { copying } });
    const value = new Box([new Map([[1n, new Set([new Date(0)])]])]);
    assertSame(parse(stringify([value, value])), [value, value]);
  });

  it("refuses custom data that is typed itself, or circular", () => {
    const { stringify } = createCodec({ types: { boxed } });
    assertThrows(() => stringify([new Box(1n)]), { code: "UNSERIALIZABLE", path: [0] }, /scalar/);
    const box = new Box();
    box.content = [box];
    assertThrows(() => stringify(box), { code: "UNSERIALIZABLE" }, /cycle/);
  });

  it("refuses wrong options", () => {
    const wrong = [1, {}, () => {}, Map, class extends Date {}, { class: Box, fields: "a" }];
    for (const a of wrong) assert.throws(() => createCodec({ types: { a } } as never), TypeError);
    assert.throws(() => createCodec({ types: [Box] } as never), TypeError);
    assert.throws(() => createCodec({ type: {} } as never), TypeError);
  });
});

it("serialize keeps apart keys that differ only in their escape", () => {
  for (const key of ["\\", "\n", "\t"]) {
    const value = { t: 1n, [key]: 1n };
    assert.deepEqual(deserialize(serialize(value)), value);
  }
});
