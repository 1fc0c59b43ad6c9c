import assert from "node:assert/strict";
import { chmodSync, lstatSync, readFileSync, renameSync, statSync, symlinkSync } from "node:fs";
import process from "node:process";
import { describe, it } from "node:test";
import { gunzipSync, gzipSync } from "node:zlib";
import { each, launch, run, runAmong, shell, until } from "../support/command.ts";
import { inFolder } from "../support/folder.ts";

describe("the command's files", () => {
  it("goes on after a bad or missing file, and starts each output on a line", async () => {
    const { status, stdout, stderr } = await runAmong(
      { a: "[1,]", b: "prose", c: "2" },
      "a b no c",
    );
    assert.deepEqual([status, stdout], [1, "[1]\n2\n"]);
    assert.match(stderr, /^b:1:1: error[^]*^no: error: /m);
  });

  it("replaces each good file in place, with its mode, its link and its gzip", () =>
    inFolder(
      { "a": "[ 1 ]", "bad": "[", "c.gz": gzipSync("[ 3 ]") },
      async ({ root, path, read }) => {
        chmodSync(path("a"), 0o640);
        symlinkSync("a", path("link"));
        assert.equal((await run("minify -i link bad c.gz", "", { cwd: root })).status, 1);
        assert.deepEqual([read("a"), read("bad")], ["[1]\n", "["]);
        assert.equal(String(gunzipSync(readFileSync(path("c.gz")))), "[3]\n");
        assert.equal(statSync(path("a")).mode & 0o777, 0o640);
        assert.ok(lstatSync(path("link")).isSymbolicLink());
      },
    ));

  it("may write to the file that it reads", async () => {
    assert.deepEqual((await runAmong({ a: "[1,]" }, "a -o a")).files, { a: "[1]" });
  });

  it("touches no file when it fails, however late", () => {
    const before = { "a": `${"[1, 2]\n".repeat(20_000)}{x}\n`, "b": "old", "b.gz": "old" };
    const lines = [
      "a --in-place",
      "a -o a",
      "a -o b",
      "a -o b.gz",
      "a -o new",
      "no -o b",
      "a -o no/b.gz",
    ];
    return each(lines, async (line) => {
      const { status, stderr, files } = await runAmong(before, `minify --lines ${line}`);
      assert.match(stderr, /^(a|no)\S* error: /);
      assert.deepEqual([status, files], [1, before]);
    });
  });

  it("reports a write that the system refuses", () =>
    inFolder({ a: JSON.stringify("x".repeat(4e6)), out: "old" }, async ({ root, read, names }) => {
      const { status, stderr } = await shell("trap '' XFSZ; ulimit -f 2000; jsonmend a -o out", {
        cwd: root,
      });
      assert.match(stderr, /^a: error: .*too large.*\n$/i);
      assert.deepEqual([status, read("out"), names()], [1, "old", ["a", "out"]]);
    }));

  it("leaves the old output whole when it is stopped in the middle", () =>
    each(
      ["SIGINT", "SIGTERM", "SIGKILL"] as const,
      (signal) =>
        inFolder({ out: "old" }, async ({ root, read, names }) => {
          const { child, ended } = launch("--lines -o out", { cwd: root });
          child.stdin.write("[1]\n");
          await until(() => names().some((name) => read(name) === "[1]\n")).finally(() =>
            process.kill(child.pid!, signal)
          );
          const { status } = await ended;
          assert.equal(read("out"), "old");
          if (signal === "SIGKILL") return;
          assert.deepEqual([status, names()], [signal === "SIGINT" ? 130 : 143, ["out"]]);
        }),
    ));

  it("writes into a named pipe or an open descriptor, and does not replace it", () =>
    inFolder({ a: "[1,]", log: "old " }, async ({ root, path, read }) => {
      const script =
        "mkfifo pipe; cat pipe & jsonmend a -o pipe; wait; jsonmend a -o /dev/stdout >>log";
      assert.equal((await shell(script, { cwd: root })).stdout, "[1]");
      assert.ok(statSync(path("pipe")).isFIFO());
      assert.equal(read("log"), "old [1]");
    }));

  it("--watch runs again after a change, a failure and an editor's rename", () =>
    inFolder({ a: "[1,]" }, async ({ root, path, write }) => {
      const { child, seen, ended } = launch("minify --repair --watch a", { cwd: root });
      const save = (text: string): void => {
        write("draft", text);
        renameSync(path("draft"), path("a"));
      };
      try {
        await until(() => seen.stdout === "[1]\n");
        save("prose");
        await until(() => seen.stderr.includes("error"));
        save("[2,]");
        await until(() => seen.stdout !== "[1]\n");
      } finally {
        child.kill();
      }
      assert.equal((await ended).stdout, "[1]\n[2]\n");
    }));

  it("--watch does not answer its own writes", () =>
    inFolder({ a: "[1,]" }, async ({ root, path, read }) => {
      symlinkSync("a", path("link"));
      const { child, seen, ended } = launch("--watch a -o link --report json", { cwd: root });
      try {
        await until(() => seen.stderr !== "");
        // Time for it to go wrong. A slow machine can only make this pass.
        await new Promise((resolve) => setTimeout(resolve, 400));
      } finally {
        child.kill();
      }
      assert.equal((await ended).stderr.trimEnd().split("\n").length, 1);
      assert.equal(read("a"), "[1]");
    }));
});
