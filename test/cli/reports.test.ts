import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { diagnose } from "jsonmend";
import { each, run, runAmong } from "../support/command.ts";

describe("the command's report", () => {
  it("is empty for valid input, and one line for certain repairs", async () => {
    assert.equal((await run("", "[1]")).stderr, "");
    assert.equal(
      (await run("", "{a: 1, b: 2,}")).stderr,
      "stdin: 3 repairs: unquoted-key ×2, trailing-comma\n",
    );
  });

  it("names guesses and truncation, however the input is read", () =>
    each(
      ["", "--lines", "extract", "extract --all", "select * --repair", "format --repair"],
      async (line) => {
        const { status, stderr } = await run(line, '\n{"a": 1, "b": "cu');
        assert.equal(status, 0);
        assert.match(stderr, /^stdin:2:18: guess: truncation: added `"/m);
        assert.match(stderr, /^stdin: truncated: /m);
      },
    ));

  it("stays short when there are many guesses", async () => {
    const { stderr } = await run("", `[${'"a "b" c",'.repeat(50)}1]`);
    assert.equal(stderr.match(/: guess: /g)!.length, 10);
    assert.match(stderr, /and 90 more guesses\n$/);
  });

  it("shows an error as file:line:column with a caret, even when quiet", async () => {
    assert.equal((await run("--quiet", '["cu')).stderr, "");
    const { status, stderr } = await runAmong({ "a.json": '{\n  "a": x1\n}' }, "check -q a.json");
    assert.equal(status, 1);
    assert.equal(
      stderr,
      'a.json:2:8: error: Expected a value but found "x" in $.a\n    "a": x1\n         ^\n',
    );
  });

  it("names --repair once, and only where that would help", () =>
    each<[string, string, number]>([
      ["check", "{a: 1}", 1],
      ["format", '{"a": [1, 2', 1],
      ["check --lines", "[1,]\n[2,]\n", 1],
      ["check", "Just some prose.", 0],
      ["check", '{"__proto__": 1}', 0],
      ["check", "[1]\n[2]\n", 0],
      ["format --safe", '["a "b" c"]', 0],
    ], async ([line, input, count]) => {
      const { status, stderr } = await run(line, input);
      assert.deepEqual([input, status, stderr.split("--repair").length - 1], [input, 1, count]);
    }));

  it("says that no file was written for bad records", () =>
    each(["-q", "--report json"], async (flag) => {
      const { status, stderr, files } = await runAmong({}, `--lines -o out ${flag}`, "1\n{x}\n");
      assert.match(stderr, /nothing was written to out/);
      assert.deepEqual([status, files], [1, {}]);
    }));

  it("as JSON has one line for each input, with the library's repairs", async () => {
    const files = { a: "{a: 1,\n b: [2", b: "\nprose" };
    const { status, stderr } = await runAmong(files, "a b missing --report json");
    const [a, b, missing] = stderr.trimEnd().split("\n").map((line) => JSON.parse(line));
    assert.equal(status, 1);
    assert.deepEqual([a.file, a.ok, a.truncated, a.guesses, a.errors], ["a", true, true, 1, []]);
    assert.deepEqual(
      a.repairs.map(({ line: _, column: __, ...repair }: Record<string, unknown>) => repair),
      diagnose(files.a).repairs,
    );
    assert.deepEqual([a.repairs[1].line, a.repairs[1].column], [2, 2]);
    assert.deepEqual([b.ok, b.errors[0].code, b.errors[0].line], [false, "NO_JSON", 2]);
    assert.equal(missing.errors[0].code, "ENOENT");
  });
});
