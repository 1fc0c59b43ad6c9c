import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { JsonError, type JsonErrorCode, type Path, safeParse } from "jsonmend";
import { assertRefused, errorOf } from "../support/results.ts";

describe("JsonError", () => {
  it("carries its code, details and cause", () => {
    const cause = new Error("below");
    const error = new JsonError("TIMEOUT", "Too slow", { path: ["a"], cause });
    assert.ok(error instanceof Error);
    assert.equal(error.message, "Too slow");
    assert.equal(error.cause, cause);
    assert.deepEqual({ ...error }, {
      name: "JsonError",
      code: "TIMEOUT",
      status: 408,
      path: ["a"],
    });
  });

  it("has no position of the engine's", () => {
    assertRefused(safeParse(null), { offset: undefined, line: undefined, column: undefined });
  });

  it("has an HTTP status for every code", () => {
    const statuses: Record<JsonErrorCode, number> = {
      INVALID_INPUT: 400,
      INVALID_ENCODING: 400,
      INVALID_JSON: 400,
      TRUNCATED: 400,
      NO_JSON: 400,
      AMBIGUOUS: 400,
      TOO_LARGE: 413,
      TOO_DEEP: 400,
      LIMIT_EXCEEDED: 400,
      FORBIDDEN_KEY: 400,
      DUPLICATE_KEY: 400,
      UNSAFE_NUMBER: 400,
      SCHEMA_MISMATCH: 422,
      UNSERIALIZABLE: 500,
      UNSUPPORTED_MEDIA_TYPE: 415,
      TIMEOUT: 408,
      ABORTED: 400,
      QUEUE_FULL: 503,
      WORKER_FAILED: 500,
      POOL_CLOSED: 503,
    };
    for (const [code, status] of Object.entries(statuses)) {
      assert.equal(new JsonError(code as JsonErrorCode, "").status, status, code);
    }
  });
});

const SYNTAX_ERRORS: [input: string, offset: number, path: Path, reason: string][] = [
  ['{"a": 1,}', 8, [], 'Expected a quoted key but found "}"'],
  ["{a:1}", 1, [], 'Expected a quoted key or "}" but found "a"'],
  ['{"a" 1}', 5, ["a"], 'Expected ":" but found "1"'],
  ['{"a":}', 5, ["a"], 'Expected a value but found "}"'],
  ["[NaN]", 1, [0], 'Expected a value or "]" but found "N"'],
  ["[1}", 2, [0], 'Expected "," or "]" but found "}"'],
  ["[01]", 2, [0], 'Expected "," or "]" but found "1"'],
  ["[1.]", 3, [0], 'Expected a digit but found "]"'],
  ["[tru]", 4, [0], 'Expected "true" but found "]"'],
  ['["a\nb"]', 3, [0], 'Expected a closing quote or an escape but found "\\n"'],
  ['["\\q"]', 3, [0], 'Expected a valid escape but found "q"'],
  ['["\\u12x"]', 6, [0], 'Expected a valid escape but found "x"'],
  ["[1] x", 4, [], 'Expected the end of the input but found "x"'],
  ["\ufeff[1]", 0, [], "Expected a value but found a byte-order mark"],
];

describe("a syntax error", () => {
  it("says what was expected, and where", () => {
    assertRefused(safeParse('{\n  "items": [1, 2 3]\n}'), {
      code: "INVALID_JSON",
      status: 400,
      message: 'Expected "," or "]" but found "3" at line 2, column 18 in $.items[1]',
      offset: 19,
      line: 2,
      column: 18,
      path: ["items", 1],
      snippet: '  "items": [1, 2 3]\n                 ^',
    });
  });

  for (const [input, offset, path, reason] of SYNTAX_ERRORS) {
    it(reason, () => {
      const result = safeParse(input);
      assertRefused(result, { code: "INVALID_JSON", offset, line: 1, column: offset + 1, path });
      assert.equal(errorOf(result).message.split(" at line ")[0], reason);
    });
  }

  it("counts CRLF as one line break, and columns in UTF-16 units", () => {
    assertRefused(safeParse('[1,\r\n2,\r\n"😀", x]'), { offset: 15, line: 3, column: 7 });
  });

  it("quotes an odd key in the path", () => {
    assert.match(errorOf(safeParse('{"a.b":{"c":[0,?]}}')).message, / in \$\["a\.b"\]\.c\[1\]$/);
  });

  it("shows only the surroundings of a long line", () => {
    const text = `[${"1,".repeat(500)}x${",1".repeat(500)}]`;
    const [line, caret] = errorOf(safeParse(text)).snippet!.split("\n");
    assert.ok(line.length <= 100);
    assert.equal(line.indexOf("x"), caret.indexOf("^"));
  });

  it("passes no control character to a terminal", () => {
    assertRefused(safeParse("[\t\x1b[31m]"), {
      message: 'Expected a value or "]" but found "\\u001b" at line 1, column 3 in $[0]',
      snippet: "[ \\u001b[31m]\n  ^",
    });
  });

  it("tells unfinished and empty input from malformed input", () => {
    assertRefused(safeParse('{"a": [1, 2'), {
      code: "TRUNCATED",
      message: 'Expected "," or "]" but the input ends at line 1, column 12 in $.a[1]',
    });
    for (const text of ["", " \n"]) assertRefused(safeParse(text), { code: "NO_JSON" });
  });
});
