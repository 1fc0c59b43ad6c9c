import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { createCodec, parse } from "jsonmend/typed";
import { assertSame, Box, codec, createPeer, Money, outline } from "../support/typed.ts";

const peer = createPeer();
const dedupingPeer = createPeer(true);

/** After a key with a backslash, `JSON.parse` in V8 15.0 can mistake another escaped key for it. */
function misreadsKeys(): boolean {
  const [, second] = ['{"probe":0,"\\\\":0}', '{"probe":0,"\\n":0}'].map((text) =>
    JSON.parse(text)
  );
  return !("\n" in second);
}

const KEY_CHARACTERS = [...'ab01."\n é', ...misreadsKeys() ? [] : ["\\"]];
const key = fc.string({ unit: fc.constantFrom(...KEY_CHARACTERS), maxLength: 4 });
const primitive = fc.oneof(
  fc.constantFrom(undefined, null, true, NaN, Infinity, -Infinity, -0, "NaN"),
  fc.double(),
  fc.bigInt(),
  fc.string({ unit: "binary" }),
);
const leaf = fc.oneof(
  primitive,
  fc.date({ noInvalidDate: true }),
  fc.date({ min: new Date("0000-01-01"), max: new Date("9999-12-31"), noInvalidDate: true }),
  fc.tuple(fc.constantFrom("", "a/b", "[/]\\d+", "\n"), fc.constantFrom("", "gi", "su"))
    .map(([source, flags]) => new RegExp(source, flags)),
  fc.webUrl({ withQueryParameters: true }).map((href) => new URL(href)),
  fc.oneof(
    ...[fc.int8Array(), fc.uint8Array(), fc.uint8ClampedArray(), fc.int16Array()],
    ...[fc.uint16Array(), fc.int32Array(), fc.uint32Array(), fc.float32Array()],
    ...[fc.float64Array(), fc.bigInt64Array(), fc.bigUint64Array()],
  ),
  fc.bigInt().map((cents) => new Money(cents)),
);

const few = { maxLength: 3 };
const { tree } = fc.letrec<{ tree: unknown }>((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4 },
    leaf,
    fc.array(tie("tree"), few),
    fc.array(fc.tuple(key, tie("tree")), few).map(Object.fromEntries),
    fc.array(tie("tree"), few).map((members) => new Set(members)),
    fc.array(fc.tuple(tie("tree"), tie("tree")), few).map((entries) => new Map(entries)),
    fc.tuple(key, tie("tree")).map(([message, cause]) => new TypeError(message, { cause })),
    tie("tree").map((content) => new Box(content)),
  ),
}));

const MAKERS = {
  object: () => ({}),
  array: () => [],
  set: () => new Set(),
  map: () => new Map(),
  date: () => new Date(1),
  bytes: () => new Uint8Array(2),
  money: () => new Money(5n),
  box: () => new Box(),
  error: () => new Error("failed"),
};
type Kind = keyof typeof MAKERS;
const ALL = Object.keys(MAKERS) as Kind[];
/** superjson follows no reference into these. */
const OPEN = ALL.filter((kind) => kind !== "box" && kind !== "error");

/** Objects that point at each other. Without cycles, each points only at later ones. */
function graph(kinds: readonly Kind[], hasCycles: boolean): fc.Arbitrary<unknown> {
  const edges = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(), key), {
    maxLength: 14,
    size: "max",
  });
  const nodes = fc.array(fc.constantFrom(...kinds), { minLength: 1, maxLength: 5 });
  return fc.tuple(nodes, edges).map(([names, edges]) => {
    const nodes: unknown[] = [{}, ...names.map((name) => MAKERS[name]())];
    for (const [from, to, other, name] of edges) {
      const node = nodes[from % nodes.length];
      const targets = [...hasCycles ? nodes : nodes.slice(from % nodes.length + 1), 1n];
      const target = targets[to % targets.length];
      if (Array.isArray(node)) node.push(target);
      else if (node instanceof Set) node.add(target);
      else if (node instanceof Map) node.set(targets[other % targets.length], target);
      else if (node instanceof Box) node.content = target;
      else if (node instanceof Error) node.cause = target;
      else if (node?.constructor === Object) Object.assign(node, { [name]: target });
    }
    return nodes[0];
  });
}

function check(input: fc.Arbitrary<unknown>, test: (value: unknown) => void): void {
  fc.assert(fc.property(input, test), { seed: 1, numRuns: 600 });
}

describe("any tree of typed values", () => {
  it("comes back, as text and as data", () => {
    check(tree, (value) => {
      assertSame(codec.parse(codec.stringify(value)), value);
      assertSame(codec.deserialize(codec.serialize(value)), value);
      assert.deepEqual(codec.serialize(value), JSON.parse(codec.stringify(value)));
    });
  });

  it("is read by superjson", () => {
    check(tree, (value) => assertSame(peer.parse(codec.stringify(value)), value));
  });

  it("is read from superjson", () => {
    check(tree, (value) => {
      assertSame(codec.parse(peer.stringify(value)), value);
      assertSame(codec.deserialize(peer.serialize(value)), value);
    });
  });

  it("has the json and the annotations that superjson gives it", () => {
    check(tree, (value) => {
      const [ours, theirs] = [codec.serialize(value), JSON.parse(peer.stringify(value))];
      assert.deepEqual([ours.json, ours.meta?.values], [theirs.json, theirs.meta?.values]);
    });
  });
});

describe("any graph", () => {
  it("comes back", () => {
    check(graph(ALL, true), (value) => assertSame(codec.parse(codec.stringify(value)), value));
  });

  it("is read by superjson, cycles and all", () => {
    check(graph(OPEN, true), (value) => assertSame(peer.parse(codec.stringify(value)), value));
  });

  it("gives superjson copies where it follows no reference", () => {
    check(graph(ALL, false), (value) => {
      assert.deepEqual(outline(peer.parse(codec.stringify(value)), false), outline(value, false));
    });
  });

  it("is read from superjson, with and without dedupe", () => {
    check(graph(ALL, true), (value) => {
      assertSame(codec.parse(peer.stringify(value)), value);
      assertSame(codec.parse(dedupingPeer.stringify(value)), value);
    });
  });
});

describe("what superjson writes", () => {
  it("is read without a version, where only dots are escaped", () => {
    const json = { "a.b": "1", "c\\d": "2", "e\\\\f": "3", "g\\.h": "4" };
    const paths = ["a\\.b", "c\\d", "e\\\\f", "g\\\\.h"];
    const values = Object.fromEntries(paths.map((path) => [path, ["bigint"]]));
    const text = JSON.stringify({ json, meta: { values } });
    assert.deepEqual(parse(text), { "a.b": 1n, "c\\d": 2n, "e\\\\f": 3n, "g\\.h": 4n });
    assert.deepEqual(parse(text), peer.parse(text));
  });

  it("keeps the properties that allowErrorProps added", () => {
    const writer = createPeer();
    writer.allowErrorProps("code", "stack");
    const text = writer.stringify(Object.assign(new Error("no"), { code: 7n, stack: "there" }));
    const { code, stack } = parse(text) as Error & { code: bigint };
    assert.deepEqual([code, stack], [7n, "there"]);
  });

  it("may have annotations and references inside a custom type", () => {
    const writer = createPeer();
    const type = {
      serialize: (error: Error) => error.cause as never,
      deserialize: (cause: unknown) => new Error("failed", { cause }),
    };
    const test = (value: unknown): value is Error => value instanceof Error;
    writer.registerCustom({ isApplicable: test, ...type }, "Failure");
    const at = new Date(0);
    const value = [new Error("failed", { cause: { at, again: at } }), at];
    const reader = createCodec({ types: { Failure: { test, ...type } } });
    assert.deepEqual(outline(reader.parse(writer.stringify(value)), false), outline(value, false));
  });
});
