import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { jsonSchema, validate } from "jsonmend/schema";
import { pathsOfIssues, valueOf } from "../support/results.ts";

const DRAFT_7 = "http://json-schema.org/draft-07/schema#";
const check = (value: unknown, definition: object | boolean) =>
  validate(value, jsonSchema(definition));

describe("jsonSchema", () => {
  it("reports every issue once, at the place of the fault", () => {
    const definition = {
      required: ["id"],
      properties: { "a/b c": { type: "string" }, list: { items: { $ref: "#/$defs/count" } } },
      additionalProperties: false,
      $defs: { count: { type: "integer", minimum: 0 } },
    };
    assert.deepEqual(pathsOfIssues(check({ "a/b c": 1, list: [0, -1], 7: 1 }, definition)), [
      ["id"],
      ["a/b c"],
      ["list", 1],
      ["7"],
    ]);
  });

  it("reads the tuples of each draft", () => {
    const items = [{ type: "string" }];
    for (
      const tuple of [
        { $schema: DRAFT_7, items, additionalItems: false },
        { prefixItems: items, items: false },
      ]
    ) {
      assert.deepEqual(valueOf(check(["a"], tuple)), ["a"]);
      assert.deepEqual(pathsOfIssues(check([1, 2], tuple)), [[0], [1]]);
    }
  });

  it("heeds the siblings of $ref in draft 2020-12, and not in draft 7", () => {
    const definition = {
      definitions: { n: { type: "number" } },
      items: { $ref: "#/definitions/n", maximum: 1 },
    };
    assert.deepEqual(pathsOfIssues(check([5], definition)), [[0]]);
    assert.deepEqual(valueOf(check([5], { $schema: DRAFT_7, ...definition })), [5]);
  });

  it("has an issue for each way of failing", () => {
    const failures: [unknown, object | boolean][] = [
      [1, false],
      [1, { not: {} }],
      [1, { oneOf: [{}, {}] }],
      [1, { if: {}, then: false }],
      [[1], { contains: { type: "string" } }],
      [[1, 1], { uniqueItems: true }],
      [{ a: 1 }, { unevaluatedProperties: false }],
      [{ a: 1 }, { propertyNames: { minLength: 2 } }],
      [{ a: 1 }, { dependentRequired: { a: ["b"] } }],
      ["x", { format: "email" }],
      [1n, { type: "number" }],
    ];
    for (const [value, definition] of failures) {
      assert.notEqual(pathsOfIssues(check(value, definition)).length, 0);
    }
  });

  it("sees only own keys", () => {
    assert.deepEqual(valueOf(check({}, { properties: { constructor: { type: "string" } } })), {});
    assert.deepEqual(pathsOfIssues(check([{}], { items: { required: ["valueOf"] } })), [
      [0, "valueOf"],
    ]);
  });

  it("leaves its definition alone", () => {
    const definition = Object.freeze({ items: Object.freeze({ $ref: "#" }), type: "array" });
    assert.deepEqual(pathsOfIssues(check([[1]], definition)), [[0, 0]]);
  });

  it("refuses a definition that it cannot follow", () => {
    for (const wrong of [[], { $ref: "#/nowhere" }, { $dynamicRef: "#a" }]) {
      assert.throws(() => jsonSchema(wrong), TypeError);
    }
  });
});
