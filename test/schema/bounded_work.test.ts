/** The sizes here would not finish if the work were exponential or quadratic. */

import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { runInNewContext } from "node:vm";
import { safeParse, type StandardSchema } from "jsonmend";
import { coerce, expectations, jsonSchema, shape, validate } from "jsonmend/schema";
import { assertRefused, errorOf, pathsOfIssues, valueOf } from "../support/results.ts";

const SELF = { $ref: "#" };
const DEPTH = 511;
const MORE = { path: [], message: "There are more issues than can be listed" };
const LIMIT = { code: "LIMIT_EXCEEDED" } as const;
const LIST = { anyOf: [{ type: "number" }, { type: "array", items: SELF }] };

const nest = (leaf: string): string =>
  '{"op":"abs","arg":'.repeat(DEPTH) + leaf + "}".repeat(DEPTH);
const deepList = (item: string, count: number, depth: number): string =>
  "[".repeat(depth) + Array(count).fill(item).join() + "]".repeat(depth);
const branches = (properties: (op: object) => object): object[] =>
  ["neg", "abs", "sqrt"].map((name) => ({
    type: "object",
    properties: properties({ const: name }),
    required: ["op"],
  }));

describe("a recursive schema", () => {
  const tagged = branches((op) => ({ op, arg: SELF }));
  const untagged = { type: "object", properties: { arg: SELF }, required: ["op"] };
  const definitions: Record<string, object> = {
    "anyOf, tag first": { anyOf: tagged },
    "oneOf, tag last": { oneOf: branches((op) => ({ arg: SELF, op })) },
    "anyOf, no tag": { anyOf: [untagged, untagged] },
    "a reference in allOf": { anyOf: branches((op) => ({ arg: { allOf: [SELF] }, op })) },
    allOf: { allOf: [untagged, untagged] },
    if: { if: untagged, then: untagged, else: untagged },
    not: { ...untagged, not: { not: untagged } },
    unevaluatedProperties: { anyOf: tagged, unevaluatedProperties: false },
    $recursiveRef: {
      $recursiveAnchor: true,
      anyOf: branches((op) => ({ arg: { $recursiveRef: "#" }, op })),
    },
  };
  for (const [name, definition] of Object.entries(definitions)) {
    for (const wrap of [jsonSchema, (definition: object) => coerce(jsonSchema(definition))]) {
      const schema = wrap(definition);
      it(`answers at full depth${wrap === jsonSchema ? "" : " under coerce"}: ${name}`, () => {
        valueOf(safeParse(nest('{"op":"neg"}'), { schema }));
        const paths = pathsOfIssues(safeParse(nest("{}"), { schema }));
        assert.ok(paths.some((path) => path.length === DEPTH + 1 && path[DEPTH] === "op"));
        assert.ok(paths.flat().length < 101_000);
      });
    }
  }

  it("answers at full depth: contains and unevaluatedItems", () => {
    const part = { contains: SELF };
    const schema = jsonSchema({ anyOf: [part, part], unevaluatedItems: false });
    valueOf(safeParse(deepList("1", 1, DEPTH), { schema }));
    pathsOfIssues(safeParse(deepList("1", 0, DEPTH), { schema }));
  });

  it("needs no call stack", () => {
    const options = { schema: jsonSchema(LIST), maxDepth: Infinity };
    valueOf(safeParse(deepList("1", 1, 20_000), options));
    const schema = coerce(options.schema);
    assert.equal(safeParse(deepList('"1"', 1, 5000), { ...options, schema }).repairs.length, 1);
  });

  it("has an issue for a cycle in the value or in itself", () => {
    const loop: unknown[] = [];
    loop.push(loop);
    const results = [validate(loop, jsonSchema(LIST)), validate(1, jsonSchema({ allOf: [SELF] }))];
    for (const result of results) assert.match(errorOf(result).message, /cannot be checked/);
  });
});

describe("uniqueItems", () => {
  const schema = jsonSchema({ uniqueItems: true });

  it("takes long arrays, and names the first item that has a twin", () => {
    const items = Array.from({ length: 100_000 }, (_, id) => ({ id, tags: [id] }));
    valueOf(validate(items, schema));
    const { message } = errorOf(validate([...items, items[9], { tags: [7], id: 7 }], schema));
    assert.match(message, /Item 100001 repeats item 7/);
  });

  it("tells apart values that look alike", () => {
    const items = [1, "1", "=1", [1], ["1"], [[1]], { 0: 1 }, [], {}, null, "null", ["a,b"], "#0"];
    valueOf(validate([...items, ["a", "b"]], schema));
    pathsOfIssues(validate([0, -0], schema));
  });
});

describe("a format", () => {
  const fits = (text: string, format: string): boolean => validate(text, jsonSchema({ format })).ok;

  it("url does not backtrack", () => {
    const good = ["https://a-b.example/x@y", "ftp://me:pw@example.com:21", "http://8.8.8.8"];
    const bad = ["http://a--b.com", "http://10.0.0.1", "http://a", `http://${"a".repeat(9999)}!`];
    assert.deepEqual([...good, ...bad].filter((text) => fits(text, "url")), good);
  });

  it("regex builds no Unicode sets", () => {
    assert.ok(fits(`[${"\\p{L}".repeat(100_000)}]`, "regex"));
    for (const text of ["\\p{Nothing}", "[\\p{L}-z]", "\\\\p{L}"]) assert.ok(!fits(text, "regex"));
    assertRefused(validate("(?<a>.)|".repeat(257), jsonSchema({ format: "regex" })), LIMIT);
  });
});

it("a list of issues ends at 10,000, and says so", () => {
  const schemas: StandardSchema[] = [
    jsonSchema({ items: { type: "string" } }),
    shape(["string"]),
    expectations([{ path: "*", type: "string" }]),
  ];
  for (const schema of schemas) {
    const issuesOf = (count: number) => errorOf(validate(Array(count).fill(1), schema)).issues!;
    assert.deepEqual(issuesOf(10_000).at(-1)?.path, [9999]);
    assert.deepEqual(issuesOf(20_000).slice(10_000), [MORE]);
  }
});

describe("the work of coerce", () => {
  it("gives many deep changes their whole paths", () => {
    const result = safeParse(deepList('"1"', 20_000, DEPTH), { schema: coerce(jsonSchema(LIST)) });
    valueOf(result);
    const path = [...Array(DEPTH - 1).fill(0), 19_999];
    const last = { kind: "coercion", path, removed: '"1"', inserted: "1", guess: false };
    assert.deepEqual(result.repairs[19_999], last);
    assert.deepEqual(structuredClone(result.repairs[19_999]), last);
  });

  it("reads JSON in a string once for all branches", () => {
    let text = '{"op":"neg"}';
    for (let level = 0; level < 40; level++) {
      const escaped = text.replaceAll("\\", "\\u005c").replaceAll('"', "\\u0022");
      text = `{"op":"abs","arg":"${escaped}"}`;
    }
    const schema = coerce(jsonSchema({ anyOf: branches((op) => ({ op, arg: SELF })) }));
    const result = safeParse(text, { schema });
    valueOf(result);
    assert.equal(result.repairs.length, 40);
  });

  it("keeps 0 and -0 apart", () => {
    const result = safeParse('[0, -0, "1"]', { schema: coerce(jsonSchema(LIST)) });
    assert.deepEqual(valueOf(result), [0, -0, 1]);
  });

  it("is refused where it would not be linear", () => {
    const undoing = ["string", "number"].map((type) => ({ type: ["array", type], items: SELF }));
    const cases: [string, object][] = [
      [deepList("1", 1, 60), { allOf: undoing }],
      ["[1]", { items: { ...SELF, type: "array" } }],
      [nest(`"${"a".repeat(50_000)}"`), { type: "array", items: { properties: { arg: SELF } } }],
    ];
    for (const [text, definition] of cases) {
      assertRefused(safeParse(text, { schema: coerce(jsonSchema(definition)) }), LIMIT);
    }
  });
});

describe("a schema of another library", () => {
  const foreign = (validate: (value: unknown) => unknown): StandardSchema => {
    const jsonSchema = { input: () => ({ items: { type: "number" } }) };
    return { "~standard": { version: 1, vendor: "other", validate, jsonSchema } } as StandardSchema;
  };

  it("is TOO_DEEP when it fills the call stack, but keeps its own RangeError", () => {
    const depthOf = (value: unknown): number => Array.isArray(value) ? 1 + depthOf(value[0]) : 0;
    const deep: unknown[] = [];
    deep.push(deep);
    const recursive = foreign((value) => ({ value: depthOf(value) }));
    for (const schema of [recursive, coerce(recursive)]) {
      assertRefused(validate(deep, schema), { code: "TOO_DEEP" });
    }
    assert.throws(() => validate([], coerce(foreign(() => "".repeat(-1)))), RangeError);
  });

  it("may answer with a promise of another realm", async () => {
    const schema = coerce(foreign(runInNewContext("async (value) => ({ value })")));
    const result = await schema["~standard"].validate(["1"]);
    assert.deepEqual(result.issues ?? result.value, [1]);
  });
});
