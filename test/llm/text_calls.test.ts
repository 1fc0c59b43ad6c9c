import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { parseToolCalls, type ToolCall, type ToolCallOptions } from "jsonmend/llm";
import { shape } from "jsonmend/schema";
import * as v from "valibot";
import { BARE_FORMATS, type Call, MARKED_FORMATS } from "../support/call_formats.ts";
import { assertRefused, hasGuess, valueOf } from "../support/results.ts";
import { doneCalls } from "../support/tool_calls.ts";

const schemas = {
  "save": v.object({ path: v.string(), text: v.string() }),
  "now": v.object({}),
  "shop.order": v.object({ count: v.number(), gift: v.boolean(), tags: v.array(v.string()) }),
};
const find = (text: string | object, options?: ToolCallOptions): ToolCall[] =>
  parseToolCalls(text, { inText: true, schemas, ...options });
const asCall = ({ name, result }: ToolCall) => ({ name, args: valueOf(result) });

const PIECES = [
  ...["oak", "", "12", "true", " a ", "a\nb\n", "\nx", 'say "hi", ok', "it's", "é😀", "<b> & c"],
  ...["C:\\new\\table", "\\frac{a}{b}", "}}", "]", '{"a": 1}', '", "b": "', "x), f(y=1", "`ls`"],
  ...["```js\nx\n```", "</tool_call>", "a </function> b", "<think>", "</think>", "[TOOL_CALLS]"],
];
const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 2 }).map((each) => each.join(""));
const calls = fc.array(
  fc.oneof(
    fc.tuple(texts, texts).map(([path, text]): Call => ({ name: "save", args: { path, text } })),
    fc.constant<Call>({ name: "now", args: {} }),
    fc.tuple(fc.integer(), fc.boolean(), fc.array(texts, { maxLength: 2 })).map((
      [count, gift, tags],
    ): Call => ({ name: "shop.order", args: { count, gift, tags } })),
  ),
  { minLength: 1, maxLength: 3 },
);
const TWO: Call[] = [
  { name: "shop.order", args: { count: 12, gift: true, tags: ["a"] } },
  { name: "save", args: { path: "12", text: 'a "b"\n</tool_call> c' } },
];

for (const [family, write] of Object.entries({ ...MARKED_FORMATS, ...BARE_FORMATS })) {
  describe(`calls in the text of ${family}`, () => {
    it("are found whatever their strings hold, and their spans cover the markup", () => {
      const before = fc.constantFrom("", "On it.\n", "<think>Hm.</think>\n");
      const after = fc.constantFrom("", '\nThat\'s "all".');
      fc.assert(
        fc.property(before, calls, after, (before, calls, after) => {
          const text = before + write(calls) + after;
          const found = find(text);
          assert.deepEqual(found.map(asCall), calls);
          const rest = found.reduceRight(
            (rest, { span }) => rest.slice(0, span!.start) + rest.slice(span!.end),
            text,
          );
          assert.equal(rest.replace(/\s/g, ""), (before + after).replace(/\s/g, ""));
        }),
        { numRuns: 40, seed: 1 },
      );
    });

    it("never pass in part, wherever the text is cut", () => {
      const text = write(TWO);
      for (let length = 0; length < text.length; length++) {
        for (const [index, call] of find(text.slice(0, length), { repair: "safe" }).entries()) {
          if (call.result.ok) assert.deepEqual(asCall(call), TWO[index], text.slice(0, length));
        }
      }
      assertRefused(find(text.slice(0, text.lastIndexOf("b")))[1].result, { code: "TRUNCATED" });
    });

    it("are the same in a stream", async () => {
      const text = write(TWO);
      for (const chunks of [[...text], text.match(/[^]{1,7}/g)!]) {
        assert.deepEqual(await doneCalls(chunks, { inText: true, schemas }), find(text));
      }
    });

    it("are none in reasoning, in quoted code, or unless asked for", () => {
      const markup = write(TWO.slice(0, 1));
      assert.deepEqual(parseToolCalls(markup, { schemas }), []);
      assert.deepEqual(find(`<think>\n${markup}\n</think>No.`), []);
      assert.deepEqual(find(`${markup}\n</think>No.`), []);
      assert.deepEqual(find(`It looks like this:\n~~~xml\n${markup}\n~~~\nClear?`), []);
      if (!markup.includes("\n")) assert.deepEqual(find(`Write \`${markup}\`\n`), []);
    });

    it(family in BARE_FORMATS ? "need a known name" : "need no known name", () => {
      assert.equal(find(write(TWO), { schemas: {} }).length, family in BARE_FORMATS ? 0 : 2);
    });
  });
}

describe("a call in text", () => {
  const hermes = (args: string): string =>
    `<tool_call>{"name": "save", "arguments": ${args}}</tool_call>`;
  const SAVE = { path: "a", text: "b" };

  it("is mended under the caller's policy, with its place in the reply", () => {
    const text = `Saving.\n${hermes('{"path": "a", "text": "f("x")"')}`;
    const [{ result }] = find(text);
    assert.deepEqual(valueOf(result), { path: "a", text: 'f("x")' });
    assert.ok(hasGuess(result) && !result.truncated);
    assert.equal(result.repairs[0].offset, text.indexOf('"x'));
    assertRefused(find(text, { repair: "safe" })[0].result, { code: "INVALID_JSON", line: 2 });
    assertRefused(find(hermes("{path: 'a', text: 'b'}"), { repair: false })[0].result, {
      code: "INVALID_JSON",
    });
  });

  it("needs no repair for what its notation has by right", () => {
    for (const family of ["LFM2", "Gemma 4", "GLM 4.7"]) {
      const text = MARKED_FORMATS[family]([{ name: "save", args: SAVE }]);
      assert.deepEqual(valueOf(find(text, { repair: false })[0].result), SAVE);
    }
  });

  it("is guarded, and keeps all its digits", () => {
    const options = { schemas: {}, bigIntegers: "bigint" } as const;
    assertRefused(find(hermes('{"__proto__": {}}'))[0].result, { code: "FORBIDDEN_KEY" });
    const raw = "<function=save><parameter=__proto__>{}</parameter></function>";
    assertRefused(find(raw)[0].result, { code: "FORBIDDEN_KEY" });
    assert.deepEqual(valueOf(find(hermes('{"id": 9007199254740993}'), options)[0].result), {
      id: 9007199254740993n,
    });
  });

  it("fails where its arguments are not clear", () => {
    const unclear = [
      '<function=save>{"path": "a"}{"text": "b"}</function>',
      '<tool_call>{"name": "save", "path": "a", "text": "b"}</tool_call>',
      '<tool_call>{"name": "save", "name": "now", "arguments": {}}</tool_call>',
      '<tool_call>{"arguments": {}}</tool_call>',
      '<tool_call>{"name": "save", "arguments": {"path": "a"}{"text": "b"}}</tool_call>',
      "<tool_call>\nname: save\narguments:\n  path: a\n</tool_call>",
      "<tool_call>save path=a</tool_call>",
      "<tool_call><name>now</name></tool_call>",
      "<function=save><parameter=path>a</parameter><parameter=text b</parameter></function>",
      '<|tool_call_start|>[save("a", "b")]<|tool_call_end|>',
    ];
    for (const text of unclear) {
      assert.deepEqual(find(text, { schemas: {} }).map(({ result }) => result.ok), [false], text);
    }
  });

  it("has a raw value typed by its schema, and otherwise by a guess", () => {
    const text = "<function=set><parameter=a>12</parameter><parameter=b>12</parameter></function>";
    const typed = find(text, { schemas: { set: shape({ a: "string", b: "number" }) } })[0].result;
    assert.deepEqual([valueOf(typed), typed.repairs], [{ a: "12", b: 12 }, []]);
    assert.deepEqual(valueOf(find(text)[0].result), { a: 12, b: 12 });
    assert.ok(hasGuess(find(text)[0].result));
  });

  it("keeps what has come of it, if that is allowed", () => {
    const text = "<function=f><parameter=a>x</parameter><parameter=b>y</param";
    assert.deepEqual(valueOf(find(text, { truncated: "keep" })[0].result), { a: "x", b: "y" });
    assert.deepEqual(valueOf(find(text, { truncated: "drop" })[0].result), { a: "x" });
    assert.ok(find(text, { truncated: "keep" })[0].result.truncated);
  });

  it("outlives a mention of reasoning", () => {
    const markup = hermes(JSON.stringify(SAVE));
    assert.equal(find(`I fixed the <think> parser.\n${markup}\nIts </think> was lost.`).length, 1);
  });

  it("is not sought beside a real one, in other JSON, or within a sentence", () => {
    const markup = hermes(JSON.stringify(SAVE));
    const content = [{ type: "text", text: markup }, {
      type: "tool_use",
      id: "1",
      name: "now",
      input: {},
    }];
    assert.deepEqual(find({ content }).map(({ name }) => name), ["now"]);
    const envelope = { name: "now", arguments: {} };
    const texts = [
      JSON.stringify({ log: markup }),
      JSON.stringify({ steps: [envelope] }, null, 2),
      `I could send ${JSON.stringify(envelope)} but will not.`,
      '{"name": "now", "description": "The time", "parameters": {}}',
      "You can call now()",
      `log = ${JSON.stringify(envelope)}`,
      "<think>After `</think>` I may write <function=now>{}</function></think>No.",
      "Qwen opens a call with <tool_call> and closes it.",
    ];
    for (const text of texts) assert.deepEqual(find(text), [], text);
  });
});
