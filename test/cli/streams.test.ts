import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { format, repair } from "jsonmend";
import { writeDamaged } from "../../bench/support/damage.ts";
import { createRandom } from "../../bench/support/random.ts";
import { documentOfSize } from "../../bench/support/records.ts";
import { each, finish, launch, run, shell, until } from "../support/command.ts";
import { inFolder } from "../support/folder.ts";

const record = writeDamaged(
  documentOfSize(100e3, 1),
  ["unquoted keys", "single quotes"],
  "minified",
  createRandom(1),
)!;
const large = `[${`${record}, /* é😀 */\n`.repeat(30)}`;

describe("the command on long input", () => {
  it("gives what the library gives for several megabytes", () => {
    const lines = `${record}\n`.repeat(30);
    const cut = large + record.slice(0, 5000);
    return each([
      ["", cut, repair(cut)],
      ["", lines, repair(lines)],
      ["format --repair", cut, `${format(cut, { repair: true })}\n`],
    ], async ([line, input, expected]) => {
      const { status, stdout } = await run(line, input);
      assert.equal(status, 0);
      assert.ok(stdout === expected, `"${line}" differs from the library`);
    });
  });

  it("names the flag for a second root after one too large to hold", async () => {
    const { status, stderr } = await run("", `${large}1]\n[2]`);
    assert.equal(status, 1);
    assert.match(stderr, /^stdin:32:1: error: .*use --lines/);
  });

  it("prints before the input has ended", () =>
    each(
      [["", large], ["--lines", "{a: 1}\n"], ["select *", '[{"a": 1},']],
      async ([line, input]) => {
        const running = launch(line);
        running.child.stdin.write(input);
        await until(() => running.seen.stdout !== "");
        assert.equal((await finish(running, line === "--lines" ? "" : "2]")).status, 0);
      },
    ));

  it("ends at a fault although the input stays open", async () => {
    const { child, ended } = launch("check");
    child.stdin.write("[1, }");
    assert.equal((await ended).status, 1);
  });

  it("ends quietly when nobody reads on", () =>
    each(["--lines", "logs", ""], async (line) => {
      const script = `yes '[1]' | { jsonmend ${line}; echo "status $?" >&2; } | head -c 1`;
      assert.deepEqual(await shell(script), { status: 0, stdout: "[", stderr: "status 0\n" });
    }));

  it("knows gzip whose first byte comes alone", () =>
    inFolder({ a: "[1,]" }, async ({ root }) => {
      const script = "gzip a; { head -c 1 a.gz; sleep 0.7; tail -c +2 a.gz; } | jsonmend";
      assert.equal((await shell(script, { cwd: root })).stdout, "[1]");
    }));
});
