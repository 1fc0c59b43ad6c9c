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
    assert.deepEqual(await run("help select"), short);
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

  it("refuses a mistyped command or flag with a suggestion, and touches nothing", () =>
    each<[string, RegExp]>([
      ["fromat -i a.json", /"fromat" .* Did you mean format\?/],
      ["-i Minfy a.json", /Did you mean minify\?/],
      ["validate a.json", /Did you mean check\?/],
      ["beautify -i a.json", /The commands are repair, /],
      ["a.json format -i", /command comes first/],
      ["-i a.json --keep-coments", /Did you mean --keep-comments\?/],
      ["-i a.json --sort", /Did you mean --sort-keys\?/],
      ["-i a.json --idnent=2", /Did you mean --indent\?/],
      ["-i a.json –diff", /Did you mean --diff\?/],
      ["format -i a.json indent 2", /Did you mean --indent\?/],
      ["a.json -overwrite", /Did you mean --overwrite\?/],
      ["-i a.json --check", /Did you mean the command check\?/],
      ["-ix a.json", /Unknown option -ix\.\n/],
    ], async ([line, reason]) => {
      const { status, stdout, stderr, files } = await runAmong({ "a.json": BROKEN }, line);
      assert.match(stderr, reason);
      assert.deepEqual([line, status, stdout, files], [line, 2, "", { "a.json": BROKEN }]);
    }));

  it("takes a file for a file, however much its name is like a command's", async () => {
    assert.equal((await runAmong({ fromat: "[1,]" }, "fromat")).stdout, "[1]");
    assert.equal((await runAmong({}, "fromat.json")).status, 1);
    assert.equal((await runAmong({ a: "[1,]" }, "a -oout")).files.out, "[1]");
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
        ["-r", /belongs to select/],
        ["--diff -o b", /exclude each other/],
        ["check --diff", /does not change files/],
        ["check --keep-comments", /belongs to repair/],
        ["--keep-comments --sort-keys", /exclude each other/],
      ], async ([line, reason]) => {
        const { status, stdout, stderr } = await run(line, "1", { cwd });
        assert.match(stderr, reason);
        assert.deepEqual({ line, status, stdout }, { line, status: 2, stdout: "" });
      })));
});
