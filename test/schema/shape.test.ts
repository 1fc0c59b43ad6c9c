import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { type Shape, shape, validate } from "jsonmend/schema";
import { pathsOfIssues, valueOf } from "../support/results.ts";

describe("shape", () => {
  const order = shape({
    id: "integer",
    note: "?string",
    buyer: { name: "string" },
    "lines?": [{ sku: "string" }],
    grid: [["number"]],
  });

  it("gives back a value that fits, with the keys that it does not name", () => {
    const value = { id: 1, buyer: { name: "Ada", vip: true }, grid: [[1], []] };
    assert.equal(valueOf(validate(value, order)), value);
  });

  it("reports every issue with its path", () => {
    const value = { id: 1.5, note: null, buyer: {}, lines: [{ sku: 1 }], grid: [[1, "2"]] };
    assert.deepEqual(pathsOfIssues(validate(value, order)), [
      ["id"],
      ["note"],
      ["buyer", "name"],
      ["lines", 0, "sku"],
      ["grid", 0, 1],
    ]);
  });

  it("tells each named type from the others", () => {
    const samples = { string: "", number: 0.5, boolean: false, null: null, object: {}, array: [] };
    for (const [name, sample] of Object.entries(samples)) {
      const takers = [...Object.keys(samples), "integer", "any"]
        .filter((type) => validate(sample, shape(type as "any")).ok);
      assert.deepEqual(takers, [name, "any"]);
    }
  });

  it("does not take an array for an object", () => {
    assert.deepEqual(pathsOfIssues(validate([], shape({ a: "?number" }))), [[]]);
  });

  it("sees only own keys", () => {
    assert.deepEqual(valueOf(validate({}, shape({ constructor: "?string" }))), {});
    assert.deepEqual(pathsOfIssues(validate({}, shape({ toString: "any" }))), [["toString"]]);
  });

  it("refuses a wrong description", () => {
    for (const wrong of ["text", [], ["string", "number"], { a: 1 }, null]) {
      assert.throws(() => shape(wrong as Shape as "any"), TypeError);
    }
  });
});
