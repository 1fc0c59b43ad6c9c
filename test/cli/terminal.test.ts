import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { describe, it } from "node:test";
import {
  type Context,
  each,
  run,
  type Running,
  start,
  until,
  withCommand,
} from "../support/command.ts";
import { type Files, inFolder } from "../support/folder.ts";

const ESCAPE = "\x1b";
const CLEAR_LINE = `\r${ESCAPE}[K`;
const hasScript = /util-linux/.test(String(spawnSync("script", ["--version"]).stdout));

function onTerminal(script: string, { cwd, env }: Context): Running {
  return start(["script", "-qec", withCommand(script), "/dev/null"], {
    cwd,
    env: { ...env, SHELL: "/bin/sh" },
  });
}

/** All that a terminal is sent. It turns each line feed into CR LF, which is undone here. */
function screenOf(script: string, files: Files, env?: Context["env"]): Promise<string> {
  return inFolder(
    files,
    async ({ root }) =>
      (await onTerminal(script, { cwd: root, env }).ended).stdout.replaceAll("\r\n", "\n"),
  );
}

describe("the command on a terminal", { skip: !hasScript && "needs util-linux's script" }, () => {
  const files = { log: 'x {"a":1}\n', bad: "[x" };
  const both = "jsonmend logs log; jsonmend check bad";

  it("colours logs and errors", async () => {
    const screen = await screenOf(both, files);
    assert.ok(screen.includes(`${ESCAPE}[36m"a"${ESCAPE}[0m: ${ESCAPE}[33m1${ESCAPE}[0m`), screen);
    assert.ok(screen.includes(`${ESCAPE}[31merror`), screen);
  });

  it("honours NO_COLOR and FORCE_COLOR, and keeps colour out of a pipe", async () => {
    const plain = 'x {\n  "a": 1\n}\n';
    const screen = await screenOf(both, files, { NO_COLOR: "1" });
    assert.ok(screen.startsWith(`${plain}bad:1:2: error`) && !screen.includes(ESCAPE), screen);
    assert.equal(await screenOf("jsonmend logs log | cat", files), plain);
    assert.ok(
      (await run("logs", files.log, { env: { FORCE_COLOR: "1" } })).stdout.includes(ESCAPE),
    );
  });

  it("shows help, and does not wait, when it is given nothing", async () => {
    assert.match(await screenOf("jsonmend", {}), /Usage: jsonmend/);
  });

  it("starts the report on a line of its own, but adds nothing to a file", async () => {
    const [files, env] = [{ a: "[1,]" }, { NO_COLOR: "1" }];
    const report = "a: 1 repair: trailing-comma\n";
    assert.equal(await screenOf("jsonmend a", files, env), `[1]\n${report}`);
    assert.equal(await screenOf("jsonmend a > out; cat out", files, env), `${report}[1]`);
    assert.match(await screenOf("jsonmend a | cat", files, env), /^a: 1 repair/m);
    const late = { a: `[${"1,".repeat(600_000)}"x": ]]` };
    assert.match((await screenOf("jsonmend --safe a", late, env)).slice(-400), /^a:1:\d+: error/m);
  });

  it("spells out control characters in comments, diffs and raw strings", () => {
    const files = { a: `["\\u001b[2J", /* ${ESCAPE}[2J */]` };
    return each(["--keep-comments a", "--diff a", "select -r --repair 0 a"], async (line) => {
      const screen = await screenOf(`jsonmend ${line}`, files, { NO_COLOR: "1" });
      assert.ok(screen.includes("\\u001b[2J") && !screen.includes(ESCAPE), screen);
    });
  });

  it("never passes a control character on", () => {
    const name = `a${ESCAPE}[2J`;
    const text = `{"k\x9b\u202e":\r["\x7f${ESCAPE}[2J\x07 "x\x9b" y", \r"${ESCAPE}`;
    const lines = [
      "a*",
      "check a*",
      "a* --report json",
      "select '*' --repair a*",
      "logs a*",
      "--schema a*",
    ];
    return each(lines, async (line) => {
      const screen = await screenOf(`jsonmend ${line}`, { [name]: text }, { NO_COLOR: "1" });
      assert.match(screen, /\\u001b/);
      assert.doesNotMatch(screen, /(?!\n)[\p{Cc}\u202e]/u);
    });
  });

  it("draws progress during long work, and clears it for a message and at the end", () =>
    inFolder({}, async ({ root, write }) => {
      const feed = "until [ -e stop ]; do echo 1; sleep 0.05; done; echo '{x}'; sleep 0.2; echo 1";
      const { seen, ended } = onTerminal(`{ ${feed}; } | jsonmend check --lines`, {
        cwd: root,
        env: { NO_COLOR: "1" },
      });
      await until(() => seen.stdout.includes(`${CLEAR_LINE}0.0 MB`)).finally(() =>
        write("stop", "")
      );
      const { stdout } = await ended;
      assert.ok(stdout.includes(`MB${CLEAR_LINE}stdin:`), stdout);
      assert.doesNotMatch(stdout, /MB$/);
    }));
});
