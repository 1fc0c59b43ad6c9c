import assert from "node:assert/strict";
import { it } from "node:test";
import { type Schema, Validator } from "@cfworker/json-schema";
import fc from "fast-check";
import { jsonSchema, validate } from "jsonmend/schema";

const key = fc.constantFrom("a", "b", "ab");
const few = { minLength: 1, maxLength: 3 };
const count = fc.nat(2);

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(0, 1, 1.5, "", "a", true, null),
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(key, tie("value"), { noNullPrototype: true }),
  ),
}));

const { node } = fc.letrec((tie) => {
  const part = tie("node");
  const child = fc.oneof(part, fc.constant({ $ref: "#" }));
  const keywords: Record<string, fc.Arbitrary<unknown>> = {
    type: fc.constantFrom("object", "array", "integer", ["string", "null"]),
    const: value,
    enum: fc.array(value, few),
    required: fc.array(key, few),
    dependentRequired: fc.dictionary(key, fc.array(key, few)),
    dependentSchemas: fc.dictionary(key, part),
    dependencies: fc.dictionary(key, part),
    properties: fc.dictionary(key, child),
    patternProperties: fc.record({ "^a": child }),
    prefixItems: fc.array(child, few),
    uniqueItems: fc.boolean(),
  };
  const groups: [string, fc.Arbitrary<unknown>][] = [
    ["minimum maxLength minItems maxItems minProperties maxProperties", count],
    ["minContains maxContains", count],
    ["not if then else propertyNames", part],
    ["anyOf allOf oneOf", fc.array(part, few)],
    ["items contains additionalProperties unevaluatedProperties unevaluatedItems", child],
  ];
  for (const [names, content] of groups) {
    for (const name of names.split(" ")) keywords[name] = content;
  }
  const entry = fc.oneof(
    ...Object.entries(keywords).map(([name, content]) => fc.tuple(fc.constant(name), content)),
  );
  const object = fc.array(entry, { minLength: 1, maxLength: 4 }).map(Object.fromEntries);
  return { node: fc.oneof({ maxDepth: 3 }, fc.boolean(), { arbitrary: object, weight: 4 }) };
});

it("jsonSchema accepts what another validator accepts", () => {
  const property = fc.property(node, fc.array(value, { minLength: 5 }), (definition, values) => {
    const schema = jsonSchema(definition as Schema);
    const oracle = new Validator(JSON.parse(JSON.stringify(definition)), "2020-12", false);
    for (const value of values) {
      assert.equal(validate(value, schema).ok, oracle.validate(value).valid);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
