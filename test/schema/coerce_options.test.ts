import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { type } from "arktype";
import type { StandardSchema } from "jsonmend";
import { coerce, type CoerceOptions, jsonSchema, shape, validate } from "jsonmend/schema";
import * as v from "valibot";
import { z } from "zod";
import { pathsOfIssues, valueOf } from "../support/results.ts";

const bend = (value: unknown, schema: StandardSchema, options?: CoerceOptions) =>
  validate(value, coerce(schema, options));
const guess = (path: unknown[], removed: string, inserted: string) => (
  { kind: "coercion", path, removed, inserted, guess: true }
);

describe("dropUnknownKeys", () => {
  const options = { dropUnknownKeys: true };

  it("drops and reports them, only when asked", () => {
    const schema = z.strictObject({ a: z.number() });
    assert.equal(bend({ a: 1, b: 2 }, schema).ok, false);
    const result = bend({ a: 1, b: 2 }, schema, options);
    assert.deepEqual([valueOf(result), result.repairs], [{ a: 1 }, [guess(["b"], "2", "")]]);
  });

  it("keeps a key that another part of the schema names", () => {
    const [a, b] = [{ properties: { a: {} } }, { properties: { b: {} } }];
    for (
      const definition of [
        { allOf: [a, b] },
        { ...a, anyOf: [b] },
        { ...a, $ref: "#/$defs/b", $defs: { b } },
        { ...a, if: {}, then: b },
      ]
    ) {
      const result = bend({ a: 1, b: 2, c: 3 }, jsonSchema(definition), options);
      assert.deepEqual(valueOf(result), { a: 1, b: 2 });
    }
  });
});

describe("dropInvalidItems", () => {
  const options = { dropInvalidItems: true };

  it("drops and reports them, by their first index", () => {
    const result = bend(["x", "1", 2], shape(["number"]), options);
    assert.deepEqual([valueOf(result), result.repairs[0]], [[1, 2], guess([0], '"x"', "")]);
  });

  it("does not turn one bad value into an empty list", () => {
    assert.deepEqual(pathsOfIssues(bend("x", shape(["number"]), options)), [[]]);
  });

  it("prefers a branch that loses nothing", () => {
    const schema = v.union([v.array(v.number()), v.array(v.string())]);
    assert.deepEqual(valueOf(bend([1, 2, "x"], schema, options)), ["1", "2", "x"]);
  });
});

describe("fillRequired", () => {
  it("fills in empty values, and reports them", () => {
    const schema = v.object({
      s: v.string(),
      n: v.nullable(v.number()),
      o: v.optional(v.number()),
    });
    const result = bend({}, schema, { fillRequired: true });
    assert.deepEqual(valueOf(result), { s: "", n: null });
    assert.deepEqual(result.repairs, [guess(["s"], "", '""'), guess(["n"], "", "null")]);
  });

  it("does not pick a member of an enum", () => {
    const result = bend({}, v.object({ e: v.picklist(["a", "b"]) }), { fillRequired: true });
    assert.deepEqual(pathsOfIssues(result), [["e"]]);
  });
});

describe("dates", () => {
  const dates = { format: "DD/MM/YYYY HH:mm", zone: "Europe/Lisbon" };

  it("are read in the named format and zone, only when asked", () => {
    for (const schema of [v.date(), z.date(), type("Date")]) {
      const date = valueOf(bend("01/07/2024 12:00", schema, { dates }));
      assert.deepEqual(date, new Date("2024-07-01T11:00Z"));
      assert.equal(bend("01/07/2024 12:00", schema).ok, false);
    }
  });

  it("become text where the schema has a format", () => {
    const read = (format: string) =>
      valueOf(bend("01/07/2024 00:30", jsonSchema({ type: "string", format }), { dates }));
    assert.deepEqual([read("date"), read("date-time")], ["2024-07-01", "2024-06-30T23:30:00.000Z"]);
  });

  it("are refused if impossible, skipped by the clocks or shown twice", () => {
    for (const text of ["31/02/2024 12:00", "31/03/2024 01:30", "27/10/2024 01:30", "1/7/24"]) {
      assert.equal(bend(text, v.date(), { dates }).ok, false, text);
    }
  });

  it("need a whole format and a real zone", () => {
    for (const wrong of [{ ...dates, format: "DD/MM" }, { ...dates, zone: "Nowhere" }, true]) {
      assert.throws(() => coerce(v.date(), { dates: wrong as typeof dates }), TypeError);
    }
  });
});
