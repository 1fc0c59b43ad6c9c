// Inputs on which two ways through the library, or two sizes of one input, could disagree.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { runInNewContext } from "node:vm";
import {
  diagnose,
  extractAll,
  format,
  parse,
  type ParseOptions,
  repair,
  safeParse,
  select,
  type StandardSchema,
} from "jsonmend";
import {
  createEventParser,
  FormatStream,
  parsePartial,
  parseStream,
  readJson,
  RepairStream,
} from "jsonmend/stream";
import { finish, launch } from "./support/command.ts";
import { assertRefused, errorOf } from "./support/results.ts";
import {
  assertRecords,
  collect,
  everySplit,
  factsOf,
  read,
  readEverySplit,
  streamOf,
} from "./support/streams.ts";

function valuesOfEvents(chunks: (string | Uint8Array)[], options: ParseOptions): unknown[] {
  const values: unknown[] = [];
  const parser = createEventParser({ onValue: (value) => values.push(value) }, options);
  for (const chunk of chunks) parser.write(chunk);
  parser.end();
  return values;
}

async function repaired(chunks: (string | Uint8Array)[], options: object): Promise<string> {
  return (await collect(streamOf(chunks).pipeThrough(new RepairStream(options)))).join("");
}

describe('truncated: "drop" divides no token', () => {
  const options = { repair: true, truncated: "drop" } as const;

  it("in events", () => {
    for (const text of ["[null,1]", "[125,7]", '[true,"a",-1.5e3]']) {
      for (const chunks of everySplit(text)) {
        assert.deepEqual(valuesOfEvents(chunks, options), JSON.parse(text));
      }
    }
  });

  it("before the guard of RepairStream", async () => {
    const guarded = { ...options, bigIntegers: "error" };
    assert.equal(await repaired(["[null,", "1]"], guarded), "[null,1]");
    await assert.rejects(repaired(["[9007199254740993,", "1]"], guarded), {
      code: "UNSAFE_NUMBER",
    });
  });

  it("in the command", async () => {
    const text = JSON.stringify(Array(500_000).fill(null));
    assert.equal((await finish(launch("check --repair --truncated drop"), text)).status, 0);
  });
});

describe("valid JSON is its own payload", () => {
  it("however much space follows its bracket", () => {
    for (const spaces of [255, 257, 70_000]) {
      const text = `[${" ".repeat(spaces)}{"a": 1}, 2]`;
      const value = [{ a: 1 }, 2];
      for (const input of [text, `Here: ${text} ok`]) {
        assert.deepEqual(extractAll(input).map((candidate) => candidate.value), [value]);
        assert.deepEqual(parse(input, { extract: /a/ }), value);
        assert.deepEqual(select(input, "$", { extract: true }), [value]);
      }
    }
  });

  it("with the space around it", () => {
    const result = diagnose(" [1] ", { extract: () => true });
    assert.deepEqual([result.ok && result.value, result.repairs], [" [1] ", []]);
  });

  it("if it is a string that holds JSON", async () => {
    for (const chunks of everySplit('"see {a: 1} ok"')) {
      assert.deepEqual(await collect(parsePartial(chunks, { extract: true })), ["see {a: 1} ok"]);
    }
  });
});

describe("valid roots stay whole", () => {
  it("in repair", () => {
    const text = "[[1,2],\n[3,4]]\n[[5,6],\n[7,8]]";
    assert.equal(repair(text, { multiple: "lines" }), text);
  });

  it("side by side, even where no guess is allowed", async () => {
    await assertRecords('{"a":1} {"a":2}{"a":3}', [1, 2, 3], { path: "a", repair: "safe" });
    await assertRecords('[","]""', [",", ""], { flatten: true, repair: true });
  });

  for (const repair of [false, true]) {
    it(`as one bad record if they are past a limit, with repair: ${repair}`, async () => {
      const root = '[\n{"b":1},\n{"b":2}\n]';
      for (const limit of [{ maxDepth: 1 }, { maxBytes: 9 }]) {
        const { records, bad } = await readEverySplit(`${root}\n[3]`, {
          ...limit,
          repair,
          resumes: true,
        });
        assert.deepEqual([records, bad.length], [[[3]], 1]);
      }
    });

    it(`in records, with repair: ${repair}`, async () => {
      await assertRecords('{"a":\n{"a":1}}\n{"a":2}\n', [{ a: 1 }, 2], { path: "a", repair });
      await assertRecords('[1,\n{"a":\n{}}] "x" [\n[2]]', [[1, { a: {} }], "x", [[2]]], { repair });
    });
  }
});

describe("the guard gives one verdict", () => {
  it("at every size", () => {
    for (const count of [1000, 200_000]) {
      const options = { repair: true, roots: ["array"], maxKeys: 10 } as const;
      assert.equal(parse<unknown[]>('{"a":1}\n'.repeat(count), options).length, count);
    }
  });

  const refusals: [string, ParseOptions, string][] = [
    ['{"a":{"__proto__":1},"a":"x"}', { unsafeKeys: "error" }, "FORBIDDEN_KEY"],
    ['{"a":[1,2,3],"a":1}', { maxItems: 2 }, "LIMIT_EXCEEDED"],
    ['{"a":[[1]],"a":1}', { maxDepth: 2 }, "TOO_DEEP"],
    ['{"__proto__":1, x]', { unsafeKeys: "error" }, "FORBIDDEN_KEY"],
    ["[1,2,[[3]]]", { maxItems: 1, maxDepth: 2 }, "LIMIT_EXCEEDED"],
    ["{a:1,b:2}\n{a:1}", { maxKeys: 1, repair: true, multiple: "array" }, "LIMIT_EXCEEDED"],
  ];
  for (const [text, given, code] of refusals) {
    it(`on every route, for ${text}`, async () => {
      for (const options of [{ repair: false, ...given }, { repair: true, ...given }]) {
        const expected = factsOf(errorOf(safeParse(text, options)));
        assert.equal(expected.code, code);
        assert.deepEqual(factsOf(errorOf(diagnose(text, options))), expected);
        assert.equal(errorOf(safeParse(text + " ".repeat(2e6), options)).message, expected.message);
        for (const chunks of everySplit(text)) {
          assert.throws(() => valuesOfEvents(chunks, options), expected);
          assert.deepEqual(await repaired(chunks, options).catch(factsOf), expected);
          assert.deepEqual(await collect(parsePartial(chunks, options)).catch(factsOf), expected);
        }
      }
    });
  }

  it("on the array that gathers a repeated key", () => {
    const gathered = (text: string, limits: ParseOptions) =>
      safeParse(text, { duplicateKeys: "array", ...limits });
    assertRefused(gathered('{"a":1,"a":2,"a":3}', { maxItems: 2 }), {
      code: "LIMIT_EXCEEDED",
      offset: 13,
    });
    assert.ok(gathered('{"a":1,"a":2}', { maxItems: 2, maxDepth: 2 }).ok);
    for (const text of ['{"a":[],"a":1}', '{"a":1,"a":[]}', '{"a":{"b":1,"b":2}}']) {
      assertRefused(gathered(text, { maxDepth: 2 }), { code: "TOO_DEEP" });
      assert.ok(gathered(text, { maxDepth: 3 }).ok);
    }
    assertRefused(gathered('{"a":{"b":1,"b":2},"a":1}', { maxDepth: 3 }), { code: "TOO_DEEP" });
  });

  it("in parsePartial, whether a fault or maxBytes comes first", async () => {
    for (
      const [text, code] of [["[1,x,2,3,4,5]", "INVALID_JSON"], ["[1,2,3,4,5,x]", "TOO_LARGE"]]
    ) {
      for (const chunks of everySplit(text)) {
        await assert.rejects(
          collect(parsePartial(chunks, { maxBytes: 8 })),
          { code },
        );
      }
    }
  });
});

it("an item too many is refused as that, even if its string ends in half a character", async () => {
  const options = { maxItems: 1, maxStringLength: 0 };
  const expected = factsOf(errorOf(safeParse('[1,"😀"]', options)));
  assert.deepEqual(
    await collect(parsePartial(['[1,"\ud83d', '\ude00"]'], options)).catch(factsOf),
    expected,
  );
});

describe("a bad record at a path, under repair,", () => {
  it("has the same raw text in any chunks, whatever is dropped after it", async () => {
    const options = { repair: true, path: "a", maxStringLength: 0, resumes: true };
    const { bad } = await readEverySplit('{"a": "x"/* note */, "b": 1}', options);
    assert.deepEqual(bad.map(({ rawText }) => rawText), ['"x"']);
  });

  it("costs no later root, however long it runs before repair gives up", async () => {
    const text = `[[1,[${`[${"1,".repeat(100)}`.repeat(600)}\n[[2]]\n`;
    const options = { repair: true, path: "*.*", maxBytes: 100, resumes: true };
    assert.deepEqual((await read(text.match(/[^]{1,1000}/g)!, options)).records, [1, 2]);
  });
});

it("a token that is too long has the same place in any chunks", async () => {
  const text = `{}\n{"a": "${"x".repeat(40)}"}`;
  for (const chunks of [[text], [text.slice(0, 3), text.slice(3)]]) {
    const stream = streamOf(chunks).pipeThrough(
      new RepairStream({ maxBytes: 20, truncated: "drop" }),
    );
    await assert.rejects(collect(stream), { code: "TOO_LARGE", offset: 3 });
  }
});

it("prose before JSON is no JSON under any policy, and no repair of it is reported", async () => {
  for (const multiple of ["array", "lines"] as const) {
    assertRefused(diagnose('Here: {"a":1}', { repair: "safe", multiple }), { code: "NO_JSON" });
  }
  for (const text of ['Here: {"a":1,} ok', "{a:1,b:[2] :3}"]) {
    const { status, stderr } = await finish(launch("repair"), text);
    assert.deepEqual([status, /repair|truncated/.test(stderr)], [1, false]);
  }
});

describe("a JsonError, and no other, for", () => {
  it("a detached buffer", async () => {
    const bytes = new TextEncoder().encode("[1]");
    const views = [bytes, bytes.buffer, new DataView(bytes.buffer)] as Uint8Array[];
    structuredClone(bytes.buffer, { transfer: [bytes.buffer] });
    for (const input of views) {
      assertRefused(safeParse(input), { code: "INVALID_INPUT" });
      await assert.rejects(readJson([input]), { code: "INVALID_INPUT" });
    }
  });

  it("indentation out of all proportion", async () => {
    const text = `${"[".repeat(510)}{"a":[${"1,".repeat(550_000)}1]}${"]".repeat(510)}`;
    assert.throws(() => format(text), { code: "LIMIT_EXCEEDED" });
    await assert.rejects(
      streamOf([text]).pipeThrough(new FormatStream()).pipeTo(new WritableStream()),
      { code: "LIMIT_EXCEEDED" },
    );
    const { status, stdout, stderr } = await finish(launch("logs"), `${text}\n`);
    assert.deepEqual([status, stdout === `${text}\n`], [1, true]);
    assert.match(stderr, /^stdin: error: Indentation would make/);
  });
});

describe("a schema's promise is awaited", () => {
  const answer = { issues: [{ message: "No" }] };
  const promises = {
    "from another realm": () => runInNewContext("Promise.resolve(answer)", { answer }),
    "that is a mere thenable": () => ({
      then: (resolve: (value: unknown) => void) => resolve(answer),
    }),
  };
  for (const [name, validate] of Object.entries(promises)) {
    it(name, async () => {
      const schema = { "~standard": { version: 1, vendor: "test", validate } } as StandardSchema;
      assert.throws(() => parse("1", { schema }), TypeError);
      await assert.rejects(readJson("1", { schema }), { code: "SCHEMA_MISMATCH" });
      await assert.rejects(collect(parseStream("1\n", { schema })), { code: "SCHEMA_MISMATCH" });
      await assert.rejects(collect(parsePartial("1", { schema })), { code: "SCHEMA_MISMATCH" });
    });
  }

  it("where another class stands in for Promise, as under zone.js", async () => {
    const native = Promise;
    const schema = {
      "~standard": { version: 1, vendor: "test", validate: () => native.resolve(answer) },
    } as StandardSchema;
    globalThis.Promise = class<T> extends native<T> {};
    try {
      await assert.rejects(readJson("1", { schema }), { code: "SCHEMA_MISMATCH" });
      await assert.rejects(collect(parseStream("1\n", { schema })), { code: "SCHEMA_MISMATCH" });
    } finally {
      globalThis.Promise = native;
    }
  });
});
