import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { describe, it } from "node:test";
import { each, finish, run, runAmong, RUNTIME, start } from "../support/command.ts";
import { inFolder } from "../support/folder.ts";

const BROKEN = "{name: 'John', tags: [1, 2,],}\n";

describe("the command line", () => {
  it("gives the version of both manifests", () =>
    each([["-v", "package.json"], ["--version", "deno.json"]], async ([flag, manifest]) => {
      const { version } = JSON.parse(readFileSync(manifest, "utf8"));
      assert.deepEqual(await run(flag), { status: 0, stdout: `${version}\n`, stderr: "" });
    }));

  it("has help, and a manual that names every flag in it", async () => {
    const [short, long] = await Promise.all([run("-h"), run("select --help")]);
    assert.deepEqual(short, long);
    assert.match(short.stdout, /Usage: jsonmend/);
    const manual = readFileSync("docs/command-line.md", "utf8");
    assert.deepEqual(
      short.stdout.match(/--[a-z-]+/g)!.filter((flag) => !manual.includes(flag)),
      [],
    );
  });

  it("does what jsonrepair does with jsonrepair's command lines", async () => {
    const jsonrepair = [...RUNTIME, resolve("node_modules/jsonrepair/bin/cli.js")];
    const text = (await finish(start(jsonrepair), BROKEN)).stdout;
    const cases: [string, string, object][] = [
      ["a.json", text, {}],
      ["--buffer 64K", text, {}],
      ["a.json --output b.json", "", { "b.json": text }],
      ["-o b.json", "", { "b.json": text }],
      ["a.json --overwrite", "", { "a.json": text }],
    ];
    await each(cases, async ([line, expected, written]) => {
      const { status, stdout, files } = await runAmong({ "a.json": BROKEN }, line, BROKEN);
      assert.deepEqual([status, stdout, files], [0, expected, { "a.json": BROKEN, ...written }]);
    });
  });

  it("exits with 2 for wrong usage, and says what is wrong", () =>
    inFolder({ s: '{"$ref": "#/nowhere"}' }, ({ root: cwd }) =>
      each<[string, RegExp]>([
        ["--nope", /--nope/],
        ["-o", /--output|-o/],
        ["select", /needs a path/],
        ["select a[", /not a path/],
        ["--indent wide", /--indent/],
        ["--truncated maybe", /--truncated must be/],
        ["--encoding klingon", /--encoding must be/],
        ["--report xml", /--report/],
        ["--overwrite", /needs a file/],
        ["--watch", /needs a file/],
        ["a -i -o b", /exclude each other/],
        ["a b -o c", /one input/],
        ["select a b -i", /does not change files/],
        ["--coerce", /needs --schema/],
        ["--schema missing", /--schema: .*missing/],
        ["--schema s", /--schema: .*nowhere/],
        ["--all", /belongs to extract/],
        ["--stats", /belongs to minify/],
      ], async ([line, reason]) => {
        const { status, stdout, stderr } = await run(line, "1", { cwd });
        assert.match(stderr, reason);
        assert.deepEqual({ line, status, stdout }, { line, status: 2, stdout: "" });
      })));
});
