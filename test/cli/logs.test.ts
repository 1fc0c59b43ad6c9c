import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { encode } from "../support/bytes.ts";
import { assertPrints, finish, launch, until } from "../support/command.ts";

describe("logs", () => {
  it("passes text through, and pretty-prints the JSON in it and in its strings", () => {
    const plain = '[INFO] see [1]\tand {braces}\n\ncut {"a": "b\n';
    return assertPrints([
      ["logs", plain, plain],
      ["logs", 'got {"id":1.50} in 3 ms\r\nend', 'got {\n  "id": 1.50\n} in 3 ms\nend'],
      [
        "logs --indent 0",
        `${JSON.stringify({ "[1]": JSON.stringify({ b: "[2]" }), "c": "{no" })}\nx {'py': None}\n`,
        '{"[1]":{"b":[2]},"c":"{no"}\nx {"py":null}\n',
      ],
    ]);
  });

  it("drops colours, spells other control characters out, and survives bad bytes", () =>
    assertPrints([
      [
        "logs",
        "\x1b[31mred\x1b[0m \x1b]0;title\x07 a\rb\n",
        "red \\u001b]0;title\\u0007 a\\u000db\n",
      ],
      [
        "logs --indent 0",
        Uint8Array.of(...encode('x {"a": "'), 0xe9, ...encode('"}\n')),
        'x {"a":"\ufffd"}\n',
      ],
    ]));

  it("prints each line as it arrives", async () => {
    const running = launch("logs --indent 0");
    running.child.stdin.write('1\ntwo {"a":');
    await until(() => running.seen.stdout === "1\n");
    running.child.stdin.write(" 2}\n");
    await until(() => running.seen.stdout.length > 2);
    assert.deepEqual(await finish(running), { status: 0, stdout: '1\ntwo {"a":2}\n', stderr: "" });
  });
});
