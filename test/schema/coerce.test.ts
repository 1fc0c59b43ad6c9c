import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { type } from "arktype";
import { parse, safeParse, type StandardSchema } from "jsonmend";
import { coerce, expectations, jsonSchema, shape, validate } from "jsonmend/schema";
import { readJson } from "jsonmend/stream";
import * as v from "valibot";
import { z } from "zod";
import { errorOf, hasGuess, pathsOfIssues, valueOf } from "../support/results.ts";

const STATES = ["active", "inactive", "on_hold"] as const;
const MEMBERS = {
  valibot: {
    number: v.number(),
    integer: v.pipe(v.number(), v.integer()),
    boolean: v.boolean(),
    string: v.string(),
    state: v.picklist(STATES),
    list: v.array(v.number()),
    user: v.object({ userId: v.number(), age: v.optional(v.number()) }),
    nullable: v.nullable(v.number()),
    union: v.union([v.number(), v.boolean()]),
    numberOrText: v.union([v.number(), v.string()]),
    settings: v.object({ retries: v.optional(v.number(), 3) }),
  },
  zod: {
    number: z.number(),
    integer: z.int(),
    boolean: z.boolean(),
    string: z.string(),
    state: z.enum(STATES),
    list: z.array(z.number()),
    user: z.object({ userId: z.number(), age: z.number().optional() }),
    nullable: z.number().nullable(),
    union: z.union([z.number(), z.boolean()]),
    numberOrText: z.union([z.number(), z.string()]),
    settings: z.object({ retries: z.number().default(3) }),
  },
  arktype: {
    number: type("number"),
    integer: type("number.integer"),
    boolean: type("boolean"),
    string: type("string"),
    state: type.enumerated(...STATES),
    list: type("number[]"),
    user: type({ userId: "number", "age?": "number" }),
    nullable: type("number | null"),
    union: type("number | boolean"),
    numberOrText: type("number | string"),
    settings: type({ retries: "number = 3" }),
  },
  jsonSchema: {
    number: jsonSchema({ type: "number" }),
    integer: jsonSchema({ type: "integer" }),
    boolean: jsonSchema({ type: "boolean" }),
    string: jsonSchema({ type: "string" }),
    state: jsonSchema({ enum: STATES }),
    list: jsonSchema({ type: "array", items: { type: "number" } }),
    user: jsonSchema({
      type: "object",
      properties: { userId: { type: "number" }, age: { type: "number" } },
      required: ["userId"],
    }),
    nullable: jsonSchema({ type: ["number", "null"] }),
    union: jsonSchema({ oneOf: [{ type: "number" }, { type: "boolean" }] }),
    numberOrText: jsonSchema({ anyOf: [{ type: "number" }, { type: "string" }] }),
    settings: jsonSchema({ properties: { retries: { type: "number", default: 3 } } }),
  },
};
type Name = keyof typeof MEMBERS.zod;

const BENT: [Name, from: unknown, to: unknown][] = [
  ["number", " -1.50 ", -1.5],
  ["integer", "12", 12],
  ["boolean", "Yes", true],
  ["boolean", 0, false],
  ["string", 12, "12"],
  ["state", "Inactive", "inactive"],
  ["state", "On Hold", "on_hold"],
  ["list", "7", [7]],
  ["list", '[1, "2"]', [1, 2]],
  ["user", { user_id: "1" }, { userId: 1 }],
  ["user", '{"UserID": 1}', { userId: 1 }],
  ["nullable", "12", 12],
  ["nullable", "null", null],
  ["union", "12", 12],
  ["union", "no", false],
  ["settings", {}, { retries: 3 }],
];

/** The mistakes that other coercing libraries make in silence. */
const REFUSED: Partial<Record<Name, unknown[]>> = {
  number: [
    ...["3,14", "1,234", "€1.234", "-€500", "50%", "1.5k", "3/4", "Room 12", "", "007", "0x10"],
    ...["9007199254740993", "1e999", null, true, [1], [1, 2]],
  ],
  integer: [1.5, "1.5"],
  boolean: ["not true", "maybe", "", 2, null],
  string: [{ a: 1 }, ["a"], null, true, 2 ** 53 + 2, NaN],
  state: ["not active", "active or inactive", "act", "active!", "", null],
  list: ["x", [1, "x"], null, undefined, "[1, 2", "[9007199254740993]"],
  user: [
    ...[{}, 1, [1, 2], [{ userId: 1 }], { userId: null }, { userId: 1, age: "old" }, { user: 1 }],
    ...[{ user_id: 1, UserId: 2 }, '{"userId": 1, "userId": 2}', '{"userId": 1, "__proto__": {}}'],
  ],
  nullable: ["", "none", "x"],
  union: ["1"],
};

const FITTING: [Name, unknown][] = [
  ["numberOrText", "12"],
  ["numberOrText", "Room 12"],
  ["string", '{"a": 1}'],
  ["state", "inactive"],
  ["union", 1],
  ["user", { userId: 1 }],
];

for (const [vendor, schemas] of Object.entries<Record<Name, StandardSchema>>(MEMBERS)) {
  describe(`coerce with ${vendor}`, () => {
    const bend = (name: Name, value: unknown) => validate(value, coerce(schemas[name]));

    it("makes and reports the changes that lose nothing, on a copy", () => {
      for (const [name, from, to] of BENT) {
        const result = bend(name, Object.freeze(from));
        assert.deepEqual(valueOf(result), to);
        assert.ok(result.repairs.length > 0 && !hasGuess(result), JSON.stringify(from));
      }
    });

    for (const [name, values] of Object.entries(REFUSED)) {
      it(`refuses what is no ${name}`, () => {
        assert.deepEqual(values.filter((value) => bend(name as Name, value).ok), []);
      });
    }

    it("leaves alone what fits", () => {
      for (const [name, value] of FITTING) {
        assert.deepEqual(bend(name, value), { ok: true, value, repairs: [], truncated: false });
      }
    });

    it("calls a tie ambiguous", () => {
      assert.match(errorOf(bend("union", "1")).message, /ambiguous/);
    });
  });
}

describe("coerce", () => {
  it("reports each change after the repairs of the text, with a path and no offset", () => {
    const schema = coerce(shape({ items: [{ unitPrice: "number" }] }));
    const { repairs } = safeParse('{"items": [{"unit_price": "2"},]}', { schema, repair: true });
    const change = { kind: "coercion", path: ["items", 0, "unitPrice"], guess: false };
    assert.equal(repairs[0].kind, "trailing-comma");
    assert.deepEqual(repairs.slice(1), [
      { ...change, removed: '"unit_price"', inserted: '"unitPrice"' },
      { ...change, removed: '"2"', inserted: "2" },
    ]);
  });

  it("follows references to itself", () => {
    const valibot: v.GenericSchema = v.object({
      n: v.number(),
      next: v.nullable(v.lazy(() => valibot)),
    });
    const zod: z.ZodType = z.object({ n: z.number(), next: z.lazy(() => zod).nullable() });
    const next = { anyOf: [{ $ref: "#" }, { type: "null" }] };
    const json = jsonSchema({ type: "object", properties: { n: { type: "number" }, next } });
    const chain = (n: string): string => `${`{"n":${n},"next":`.repeat(100)}null${"}".repeat(100)}`;
    for (const schema of [valibot, zod, json]) {
      assert.equal(JSON.stringify(parse(chain('"1"'), { schema: coerce(schema) })), chain("1"));
    }
  });

  it("ends on a list of itself", () => {
    const schema = coerce(jsonSchema({ type: "array", items: { $ref: "#" } }));
    assert.deepEqual(pathsOfIssues(validate(1, schema)), [[]]);
  });

  it("finds the branch of a tagged union", () => {
    const schema = coerce(z.discriminatedUnion("kind", [
      z.object({ kind: z.literal("count"), value: z.number() }),
      z.object({ kind: z.literal("flag"), value: z.boolean() }),
    ]));
    const value = valueOf(validate({ kind: "Flag", value: "1" }, schema));
    assert.deepEqual(value, { kind: "flag", value: true });
  });

  it("calls a value that matches two choices ambiguous", () => {
    const result = validate("Ab", coerce(v.picklist(["ab", "AB"])));
    assert.match(errorOf(result).message, /ambiguous/);
  });

  it("does not rename a key that the schema knows otherwise", () => {
    const properties = { xId: {} };
    for (
      const definition of [
        { properties, patternProperties: { "^x-": {} } },
        { allOf: [{ properties }, { properties: { "x-id": {} } }] },
      ]
    ) {
      const schema = coerce(jsonSchema(definition));
      assert.deepEqual(valueOf(validate({ "x-id": 1 }, schema)), { "x-id": 1 });
    }
  });

  it("keeps a library's transforms and checks, also asynchronous ones", async () => {
    const doubled = coerce(v.pipe(v.number(), v.minValue(1), v.transform((n) => n * 2)));
    assert.equal(valueOf(validate("4", doubled)), 8);
    assert.deepEqual(pathsOfIssues(validate("0", doubled)), [[]]);
    const schema = coerce(z.number().refine(() => Promise.resolve(true)));
    assert.equal(await readJson('"4"', { schema }), 4);
  });

  it("compiles a schema once", () => {
    let conversions = 0;
    const input = (): object => (conversions++, { type: "number" });
    const schema = { "~standard": { ...z.number()["~standard"], jsonSchema: { input } } };
    const values = [coerce(schema), coerce(schema)].map((each) => valueOf(validate("1", each)));
    assert.deepEqual([values, conversions], [[1, 1], 1]);
  });

  it("refuses a schema that does not describe itself", () => {
    assert.throws(() => coerce(expectations([])), TypeError);
  });
});

it("JSON in a string is held to the limits and guards of the call", () => {
  const schema = coerce(shape({ a: "object" }));
  const text = JSON.stringify({ a: '{"k":[[1,2,3]]}' });
  assert.deepEqual(parse(text, { schema }), { a: { k: [[1, 2, 3]] } });
  for (const guard of [{ forbiddenKeys: ["k"] }, { maxItems: 2 }, { maxDepth: 2 }]) {
    assert.equal(errorOf(safeParse(text, { schema, ...guard })).code, "SCHEMA_MISMATCH");
  }
});
