import assert from "node:assert/strict";
import { after, describe, it } from "node:test";
import fc from "fast-check";
import { parse, type ParseOptions, type Repair, repair, safeParse, select } from "jsonmend";
import * as v from "valibot";
import { encode, UNICODE_ENCODINGS } from "../support/bytes.ts";
import { readCases } from "../support/fixtures.ts";
import { assertSame, comparable, eagerPool, outcomeOf } from "../support/pool.ts";

type Options = ParseOptions<unknown, unknown>;
type Call = (input: string | Uint8Array, options: Options) => unknown;

const pool = eagerPool();

const METHODS: Record<string, [pooled: Call, inline: Call]> = {
  parse: [pool.parse, parse],
  safeParse: [
    (input, options) => pool.safeParse(input, options).then(comparable),
    (input, options) => comparable(safeParse(input, options)),
  ],
  repair: [pool.repair as Call, repair as Call],
  select: [
    (input, options) => pool.select(input, "*", options),
    (input, options) => select(input, "*", options),
  ],
};

async function assertAsInline(
  method: string,
  input: string | Uint8Array,
  options: Options,
): Promise<void> {
  const [pooled, inline] = await Promise.all(METHODS[method].map(async (call) => {
    const repairs: Repair[] = [];
    const onRepair = (each: Repair) => void repairs.push(each);
    return { ...await outcomeOf(() => call(input, { ...options, onRepair })), repairs };
  }));
  assertSame(pooled, inline);
}

const FRAGMENTS = [
  ..."{}[]:,\"'\\/ \n\ufeff😀",
  ...["\ud800", '"a":', '"__proto__":', "key", "-0", "1e999", "12345678901234567890", "None"],
];
const fragment = fc.constantFrom(...FRAGMENTS);
const KEYS = ["a", "a", "b", "1", "0", "__proto__", "\\u005f_proto__", "protocol", "toJSON"];
const SCALARS = ["1", "-0", "1e999", "12345678901234567890", "null", '"2024-02-29"', '"],\\"\\\\"'];

/** Written as text, because no value has duplicate keys or such numbers. */
const { valid } = fc.letrec<{ valid: string }>((tie) => ({
  valid: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...SCALARS),
    fc.json({ maxDepth: 1, stringUnit: fragment }),
    fc.array(tie("valid"), { maxLength: 4 }).map((items) => `[${items}]`),
    fc.array(fc.tuple(fc.constantFrom(...KEYS), tie("valid")), { maxLength: 4 })
      .map((members) => `{${members.map(([key, value]) => `"${key}": ${value}`)}}`),
  ),
}));

function splice(text: string, at: number, lost: number, added: string): string {
  return text.slice(0, at) + added + text.slice(at + lost);
}

const broken = fc.tuple(valid, fc.nat(), fc.constantFrom(0, 1, 1000), fragment)
  .map(([text, place, lost, added]) => splice(text, place % text.length, lost, added));
const text = fc.oneof(valid, broken, fc.constantFrom(...readCases("repair").map((c) => c.input)));
const input = fc.oneof(
  text,
  fc.tuple(text, fc.constantFrom(...UNICODE_ENCODINGS)).map((pair) => encode(...pair)),
  fc.tuple(text, fc.constantFrom(0xe2, 0xff))
    .map(([text, last]) => Uint8Array.of(...encode(text), last)),
);

const OPTIONS: Options[] = [
  { repair: "safe" },
  { repair: { max: 1 } },
  { truncated: "drop" },
  { truncated: "error" },
  { multiple: "lines" },
  { unsafeKeys: "keep" },
  { unsafeKeys: "remove" },
  { forbiddenKeys: ["b"] },
  { duplicateKeys: "array" },
  { duplicateKeys: "first" },
  { duplicateKeys: "error" },
  { bigIntegers: "bigint" },
  { bigIntegers: "error" },
  { maxDepth: 2 },
  { maxBytes: 40 },
  { maxItems: 2 },
  { roots: ["object"] },
  { encoding: "utf-16le" },
  { dates: true },
  { fallback: "fallback" },
  { reviver: (key, value) => key === "b" ? undefined : value },
  { schema: v.array(v.number()) },
  { rules: [{ name: "key", apply: (text) => text.replace("key", "1") }] },
];
const options = fc.tuple(fc.boolean(), fc.array(fc.constantFrom(...OPTIONS), { maxLength: 3 }))
  .map(([repair, parts]): Options => Object.assign({ repair }, ...parts));

function many(count: number, write: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => write(index)).join(",");
}

const LONG_LIST = `[${many(3000, (id) => `{"id":${id},"s":"],\\"{\\\\"}`)}]`;

/** Each is cut into several slices. */
const SHAPES: Record<string, string> = {
  "a huge array deep inside an object": `{"a":1,"b":{"c":[0,{"d":${LONG_LIST} ,"e":2}]},"f":3}`,
  "a very wide object": `{${many(12_000, (key) => `"${key % 2 ? "k" : ""}${9999 - key}":0`)}}`,
  "duplicate keys": `{"a":${LONG_LIST},${many(9000, (n) => `"k${n % 7}":${n}`)},"a":{},"k1":[]}`,
  "__proto__ as a key": `{"__proto__":${LONG_LIST},"b":{"\\u005f_proto__":${LONG_LIST}}}`,
  "large neighbours": ` [ ${LONG_LIST} ,\n${LONG_LIST},[],[${LONG_LIST}] ] `,
  "long strings": `[${many(3, () => JSON.stringify('é😀",\\'.repeat(9000)))}]`,
  "a staircase": `${`[${many(200, String)},`.repeat(300)}-0${",1e999]".repeat(300)}`,
  "much space": `[1,${" ".repeat(70_000)}2,${"\n".repeat(70_000)}[${" ".repeat(70_000)}]]`,
};

describe("a call on a pool, against the same call inline", () => {
  after(() => pool.close());

  for (const method of Object.keys(METHODS)) {
    it(`${method} gives the same value, repairs and error`, async () => {
      const { completed } = pool.stats();
      await fc.assert(
        fc.asyncProperty(input, options, (...both) => assertAsInline(method, ...both)),
        { seed: 1, numRuns: 250 },
      );
      assert.ok(pool.stats().completed > completed + 50 && pool.stats().runTime.max > 0);
    });
  }

  for (const [name, text] of Object.entries(SHAPES)) {
    it(`agrees on ${name}, valid and broken in the middle`, async () => {
      for (const method of Object.keys(METHODS)) await assertAsInline(method, encode(text), {});
      await assertAsInline("parse", text, { unsafeKeys: "keep" });
      await assertAsInline("parse", text, { unsafeKeys: "keep", duplicateKeys: "array" });
      const damage = fc.tuple(fc.nat(text.length), fc.nat(1), fragment, fc.boolean());
      for (const [at, lost, added, repair] of fc.sample(damage, { seed: 2, numRuns: 4 })) {
        const damaged = splice(text, (at + text.length / 3 | 0) % text.length, lost, added);
        await assertAsInline("safeParse", damaged, { repair, unsafeKeys: "keep" });
      }
    });
  }

  it("agrees on every fault at the seams between slices", async () => {
    const long = `[${JSON.stringify("x".repeat(66_000))},1]`;
    const frame = '{"a":[0,@ ,@],"b":@}';
    for (let at = 0; at <= frame.length; at++) {
      for (const [lost, added] of [[1, ""], [0, ","], [0, "1"], [1, "}"], [0, "[]"]] as const) {
        await assertAsInline("safeParse", splice(frame, at, lost, added).replaceAll("@", long), {});
      }
    }
    for (const end of [",]", ",,1]", ",1}", ",1]]"]) {
      await assertAsInline("safeParse", long.replace(",1]", end), { repair: true });
    }
  });

  it("agrees on text that only looks valid and ends inside a character", async () => {
    const bytes = Uint8Array.of(...encode("[1 2]"), 0xe2);
    for (const repair of [false, true]) await assertAsInline("safeParse", bytes, { repair });
  });

  it("keeps __proto__ as an own key, and leaves the prototype alone", async () => {
    const value = await pool.parse(SHAPES["__proto__ as a key"], { unsafeKeys: "keep" });
    assert.deepEqual(Object.keys(value as object), ["__proto__", "b"]);
    assert.equal(Object.getPrototypeOf(value), Object.prototype);
  });

  it("returns values of any depth", async () => {
    const depth = 70_000;
    const text = `${"[".repeat(depth)}12345678901234567890${"]".repeat(depth)}`;
    const calls = [
      () => pool.parse(text, { maxDepth: Infinity }),
      () => pool.parse(text, { maxDepth: Infinity, bigIntegers: "bigint" }),
      () => pool.select(text, "*", { maxDepth: Infinity }),
    ];
    const bottoms: unknown[] = [];
    for (const call of calls) {
      let value: unknown = await call();
      for (let level = 0; level < depth; level++) [value] = value as unknown[];
      bottoms.push(value);
    }
    const rounded = Number(12345678901234567890n);
    assert.deepEqual(bottoms, [rounded, 12345678901234567890n, rounded]);
  });

  it("refuses wrong input and wrong options alike", async () => {
    for (const method of Object.keys(METHODS)) {
      await assertAsInline(method, null as never, {});
      await assertAsInline(method, "1", { maxDepth: -1 });
    }
    await assert.rejects(pool.parse("1", { timeout: -1 }), TypeError);
    await assert.rejects(pool.select("1", "a["), TypeError);
    assert.throws(() => eagerPool({ size: 1.5 }), TypeError);
  });
});
