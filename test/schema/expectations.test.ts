import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { type Expectation, expectations, validate } from "jsonmend/schema";
import { pathsOfIssues, valueOf } from "../support/results.ts";

const check = (value: unknown, ...list: Expectation[]) => validate(value, expectations(list));

describe("expectations", () => {
  it("report every issue under a wildcard, with its own path", () => {
    const items = [{ id: 1, state: "open" }, { state: "lost" }, { id: "3", sku: "x" }];
    const result = check(
      { items },
      { path: "items.*.id", required: true, type: "integer" },
      { path: "items[].state", in: ["open", "done"] },
      { path: ["items", "*", "sku"], pattern: "^[A-Z]" },
    );
    assert.deepEqual(pathsOfIssues(result), [
      ["items", 1, "id"],
      ["items", 2, "id"],
      ["items", 1, "state"],
      ["items", 2, "sku"],
    ]);
  });

  it("pass what is absent and not required, and null where a value is", () => {
    const value = { a: null, list: [] };
    const result = check(
      value,
      { path: "a", required: true },
      { path: "b.c", type: "string" },
      { path: "list.*.id", required: true },
    );
    assert.equal(valueOf(result), value);
  });

  it("miss a required value whose parent is absent, or that is only inherited", () => {
    const paths = ["a.b", "list.*.id", "constructor"];
    const result = check({}, ...paths.map((path) => ({ path, required: true })));
    assert.deepEqual(pathsOfIssues(result), [["a", "b"], ["list"], ["constructor"]]);
  });

  it("match a global pattern afresh each time", () => {
    assert.deepEqual(pathsOfIssues(check(["a", "a", 1], { path: "*", pattern: /a/g })), [[2]]);
  });

  it("refuse a wrong expectation", () => {
    for (const wrong of [{}, { path: "a[" }, { path: "a", type: "text" }, { path: "a", min: 1 }]) {
      assert.throws(() => expectations([wrong as Expectation]), TypeError);
    }
  });
});
