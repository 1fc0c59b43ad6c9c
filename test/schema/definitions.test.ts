import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { safeParse } from "jsonmend";
import { coerce, jsonSchema, validate } from "jsonmend/schema";
import { errorOf } from "../support/results.ts";

const DRAFT_4 = "http://json-schema.org/draft-04/schema#";
const DRAFT_7 = "http://json-schema.org/draft-07/schema#";
const takes = (definition: object, ...values: unknown[]) =>
  values.map((value) => validate(value, jsonSchema(definition)).ok);

describe("a definition", () => {
  it("with a fault of its own is a TypeError at once", () => {
    for (
      const wrong of [{ items: { pattern: "(" } }, { patternProperties: { "[": {} } }, {
        minimum: 1,
        exclusiveMinimum: true,
      }]
    ) {
      assert.throws(() => jsonSchema(wrong), TypeError);
    }
    assert.deepEqual(takes({ $schema: DRAFT_4, minimum: 1, exclusiveMinimum: true }, 1, 2), [
      false,
      true,
    ]);
    assert.deepEqual(takes({ pattern: "^a\\_$" }, "a_", "b"), [true, false]);
  });

  it("may hold any examples, and encode its references", () => {
    const user = { type: "string", example: { id: "u1", pattern: "(", $ref: "#/no" } };
    const definition = {
      prefixItems: [{ ...user }, { $ref: "#/components/Page%3C%C3%A9%3E" }],
      components: { "Page<é>": { ...user } },
    };
    assert.deepEqual(takes(definition, ["a", "b"], ["a", 1]), [true, false]);
  });

  it("may name its parts by address", () => {
    const definition = {
      $id: "https://example.com/a/root",
      items: { $ref: "part#/$defs/n" },
      $defs: { part: { $id: "part", $defs: { n: { type: "number" } } } },
    };
    assert.deepEqual(takes(definition, [1], ["1"]), [true, false]);
  });

  it("honours nullable", () => {
    const $defs = { word: { type: "string" } };
    for (
      const node of [$defs.word, { enum: ["a"] }, { $ref: "#/$defs/word" }, { allOf: [$defs.word] }]
    ) {
      const definition = { items: { ...node, nullable: true }, $defs };
      assert.deepEqual(takes(definition, [null, "a"], [{}]), [true, false]);
      assert.deepEqual(validate([null], coerce(jsonSchema(definition))).repairs, []);
    }
  });

  it("takes a bigint for an integer, exactly", () => {
    const text = "9007199254740993";
    for (const type of ["integer", "number"]) {
      const schema = jsonSchema({ type, minimum: 0 });
      for (const each of [schema, coerce(schema)]) {
        assert.ok(safeParse(text, { bigIntegers: "bigint", schema: each }).ok);
      }
    }
    assert.deepEqual(takes({ maximum: 2 ** 53 }, 2n ** 53n, BigInt(text)), [true, false]);
    assert.deepEqual(takes({ multipleOf: 2 }, 2n ** 60n, BigInt(text)), [true, false]);
    assert.deepEqual(takes({ type: "integer", enum: [5] }, 5n, 6n), [true, false]);
  });

  it("says that there are too many keys", () => {
    assert.match(
      errorOf(validate({ a: 1, b: 2 }, jsonSchema({ maxProperties: 1 }))).message,
      /at most 1 keys but found 2/,
    );
  });
});

describe("the Standard JSON Schema of a definition", () => {
  const convert = (definition: object, target: string) =>
    Object(jsonSchema(definition)["~standard"]).jsonSchema.input({ target });
  const VALUES = [null, 0, 1, 5, "a", [], ["a"], ["a", 1], [1], {}, { a: 1 }, { a: 1, b: 2 }, {
    n: 9,
  }];
  const DEFINITIONS = [
    { prefixItems: [{ type: "string" }], items: false },
    {
      $schema: DRAFT_7,
      items: [{ type: "string" }],
      additionalItems: false,
      dependencies: { a: ["b"] },
    },
    { $schema: DRAFT_4, minimum: 1, exclusiveMinimum: true },
    { dependentRequired: { a: ["b"] }, dependentSchemas: { b: false } },
    { properties: { n: { $ref: "#/$defs/n", maximum: 1 } }, $defs: { n: { type: "number" } } },
    {
      $schema: DRAFT_7,
      properties: { n: { $ref: "#/definitions/n", maximum: 1 } },
      definitions: { n: {} },
    },
    { nullable: true, allOf: [{ type: "string" }] },
  ];

  it("takes the same values in each draft", () => {
    for (const definition of DEFINITIONS) {
      for (const target of ["draft-07", "draft-2020-12"]) {
        const converted = convert(definition, target);
        assert.equal(converted.$schema, target === "draft-07" ? DRAFT_7 : undefined);
        assert.doesNotMatch(
          JSON.stringify(converted),
          target === "draft-07"
            ? /prefixItems|dependent[RS]|nullable/
            : /additionalItems|dependencies|nullable/,
        );
        assert.deepEqual(takes(converted, ...VALUES), takes(definition, ...VALUES));
      }
    }
  });

  it("is written for OpenAPI", () => {
    assert.deepEqual(convert({ type: ["number", "null"], exclusiveMinimum: 1 }, "openapi-3.0"), {
      type: "number",
      nullable: true,
      minimum: 1,
      exclusiveMinimum: true,
    });
  });

  it("is refused where the target cannot say it", () => {
    assert.throws(() => convert({ unevaluatedProperties: false }, "draft-07"), TypeError);
    assert.throws(() => convert({ prefixItems: [{}] }, "openapi-3.0"), TypeError);
    assert.throws(() => convert({}, "draft-03"), TypeError);
  });
});
