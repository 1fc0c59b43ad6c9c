import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { diagnose, parse, repair, safeParse } from "jsonmend";
import { RepairStream } from "jsonmend/stream";
import { assertRefused, hasGuess, repairAndReplay } from "../support/results.ts";
import { collect, streamOf } from "../support/streams.ts";

const streamed = async (text: string, size: number) => {
  const chunks = text.match(RegExp(`[^]{1,${size}}`, "g"))!;
  return (await collect(streamOf(chunks).pipeThrough(new RepairStream()))).join("");
};

describe("a backslash that looks like an escape", () => {
  const RAW = String
    .raw`$\frac{1}{2}$|2 \times 3|\boxed{4}|a \neq b|$x\ne 0$|\text{cm}|C:\temp\new|D:\x64\bin|.\tools|src\notes.txt|\bword\b`;
  for (const text of RAW.split("|")) {
    it(`stays in ${text}, whether the fault comes before or after it`, async () => {
      for (
        const input of [
          `{a: "${text}", "b": 1}`,
          `{"a": "${text}", "b": 1,}`,
          `{"a": "${text}", "b": 1`,
        ]
      ) {
        const json = repairAndReplay(input);
        assert.deepEqual(JSON.parse(json), { a: text, b: 1 });
        assert.equal(await streamed(input, 1), json);
        assert.ok(!diagnose(input, { repair: "safe" }).ok);
      }
    });
  }

  it("does not make the line breaks beside it raw", () => {
    const value = parse(String.raw`["Half is $\frac12$.\ne.g. this:\ni) one\nu = 3\nQ:\nwhy",]`, {
      repair: true,
    });
    assert.deepEqual(value, ["Half is $\\frac12$.\ne.g. this:\ni) one\nu = 3\nQ:\nwhy"]);
  });

  const valid = String.raw`{"a": "\frac", "b": [1]}`;

  it("is an escape in a valid root, even beside a damaged one", async () => {
    assert.equal(await streamed(valid, 1), valid);
    assert.deepEqual(parse(`{a: "\\d"}\n${valid}\n{c: 1}`, { repair: true }), [
      { a: "\\d" },
      JSON.parse(valid),
      { c: 1 },
    ]);
  });

  it("is an escape in a valid payload of a reply too, but as a guess", () => {
    for (const options of [{ extract: true }, { repair: true }]) {
      const result = safeParse(`\`\`\`json\n${valid}\n\`\`\``, options);
      assert.deepEqual([result.ok && result.value, hasGuess(result)], [JSON.parse(valid), true]);
    }
  });

  it("is an escape under a policy that allows no raw backslashes", () => {
    assert.equal(
      repair(`${valid.slice(0, -1)},}`, { repair: { only: ["trailing-comma"] } }),
      valid,
    );
  });

  it("makes a guess of a fault that comes too late to change it", async () => {
    const input = `["\\frac", ${"1,".repeat(40_000)}]`;
    assert.equal(JSON.parse(repair(input))[0], "\frac");
    assertRefused(diagnose(input, { repair: "safe" }), { code: "INVALID_JSON" });
    assert.equal(await streamed(input, 1000), repair(input));
  });
});

it("escapes of bytes and code points are decoded", () => {
  const input = String.raw`["\xF0\x9F\x98\x80\xE9 \xED\xA0\x80", "\u{1F600}\U0001F600\u{22}"]`;
  assert.deepEqual(parse(input, { repair: true }), ["😀é \xed\xa0\x80", '😀😀"']);
});
