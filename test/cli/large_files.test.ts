import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { run } from "../support/command.ts";
import { inFolder } from "../support/folder.ts";

const RECORDS = Array.from(
  { length: 30_000 },
  (_, id) => `{"id": ${id}, "user": {"name": "é ${id}", "tags": [ ]}}`,
);
const withOne = (odd: string): string[] => RECORDS.with(25_000, odd);

/** A large file takes a way of its own, and standard input the usual one. */
const TEXTS = {
  "an array": `\ufeff{"items": [\n${RECORDS.join(",\n")}\n]}\n`,
  "an array with a late fault": `{"items": [${withOne('{"id": 1,}').join(",")}]}`,
  "an array with an unsafe key": `{"items": [${withOne('{"user": {"__proto__": 1}}').join(",")}]}`,
  "an array with a long record": `{"items": [${
    withOne(`{"user": "${"é\\n".repeat(99_000)}"}`).join(",")
  }]}`,
  "lines": `${RECORDS.join("\r\n")}`,
  "lines with one cut off": `${withOne('{"id": 1, "user":').join("\n")}\n`,
};

describe("a large file gives what standard input gives", () => {
  for (const [what, text] of Object.entries(TEXTS)) {
    it(`for ${what}`, () =>
      inFolder({ stdin: text }, async ({ root: cwd }) => {
        const lines = what.startsWith("lines")
          ? ["check --lines", "select user", "select -r user.name"]
          : ["check", "select items.*.user", "select -r items.*.user.name"];
        for (const line of lines) {
          const [file, piped] = await Promise.all([
            run(`${line} stdin`, "", { cwd }),
            run(line, text),
          ]);
          assert.deepEqual([file.status, file.stderr], [piped.status, piped.stderr], line);
          assert.ok(file.stdout === piped.stdout, line);
          if (line.includes("-r")) assert.match(file.stdout, /^é 0\né 1\n/);
          else if (line.startsWith("select")) {
            assert.match(file.stdout, /^\{"name":"é 0","tags":\[\]\}\n/);
          }
        }
      }));
  }
});
