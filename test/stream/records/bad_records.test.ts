import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { shape } from "jsonmend/schema";
import { parseBatches, ParseStream, parseStream } from "jsonmend/stream";
import { encode } from "../../support/bytes.ts";
import {
  collect,
  read,
  readEverySplit,
  settle,
  streamOf,
  watchedStream,
} from "../../support/streams.ts";

const FIRST = '{"é":"😀"}\n';

const BAD_LINES = {
  "a syntax error": '{"a":x}',
  "an unclosed string": '{"a":"é',
  "an unfinished escape": '{"a":"é\\',
  "a missing value": '{"a":',
  "an open array": '{"a":[1,',
  "a line that lost its start": 'a":[1]}',
  "a cut record glued to the next": '{"a":"x{"a":2}',
  "NUL padding": "\0\0\0\0",
  "a line of prose": "404 not found",
  "a log prefix": '[INFO] {"a":1}',
};

describe("one bad line", () => {
  for (const [name, line] of Object.entries(BAD_LINES)) {
    const text = `${FIRST}${line}\n{"b":2}\nnull\n`;

    it(`costs one record with onError: ${name}`, async () => {
      const { records, bad, failure } = await readEverySplit(text, { resumes: true });
      assert.deepEqual([records, failure], [[{ é: "😀" }, { b: 2 }, null], undefined]);
      assert.deepEqual(bad.map((each) => [each.line, each.rawText, each.after]), [[2, line, 1]]);
      assert.equal(bad[0].offset, FIRST.length + bad[0].column! - 1);
    });

    it(`ends the stream after the earlier records without it: ${name}`, async () => {
      const { records, failure } = await readEverySplit(text);
      assert.deepEqual(records[0], { é: "😀" });
      assert.ok(failure !== undefined && records.every((record) => record !== null));
    });
  }
});

describe("with onError, reading resumes", () => {
  const examples: [string, string, object, unknown[], string[]][] = [
    ["after NULs in front of a record", "1\n\0\0[2]\n", {}, [1, [2]], ["\0\0"]],
    ["after each of several bad lines", '{"a":\n{"b":\nx\n[1]', {}, [[1]], ['{"a":', '{"b":', "x"]],
    ["after an indented record", '{\n "a": x,\n "b": {}\n}\n[1]', {}, [[1]], [
      '{\n "a": x,\n "b": {}\n}',
    ]],
    ["at an RFC 7464 separator", '\x1e{"a":\x1e[1]\n', {}, [[1]], ['{"a":']],
    ["at a custom separator", '1|{"a":|2', { separator: "|" }, [1, 2], ['{"a":']],
    ["at the next item of an array", '[1,{"a":x},2]', { flatten: true }, [1, 2], ['{"a":x}']],
    ["after prose that repair refuses", "{a:1}\nno such file\n[2]", { repair: true }, [{ a: 1 }, [
      2,
    ]], ["no such file"]],
  ];
  for (const [name, text, options, expected, rawTexts] of examples) {
    it(name, async () => {
      const { records, bad } = await readEverySplit(text, { ...options, resumes: true });
      assert.deepEqual([records, bad.map((each) => each.rawText)], [expected, rawTexts]);
    });
  }

  it("after bytes that are not UTF-8", async () => {
    const bytes = Uint8Array.of(...encode('1\n"'), 0xff, ...encode('"\n2'));
    const { records, bad } = await readEverySplit(bytes, { resumes: true });
    assert.deepEqual([records, bad.map((each) => each.code)], [[1, 2], ["INVALID_ENCODING"]]);
  });

  it("after a record over maxBytes, of which only an excerpt is held", async () => {
    const chunks = ['1\n{"a":"', ...Array(50).fill("x".repeat(10_000)), '"}\n2\n'];
    const { records, bad } = await read(chunks, { maxBytes: 5000, resumes: true });
    assert.deepEqual(records, [1, 2]);
    assert.deepEqual(bad.map(({ code, line, offset }) => [code, line, offset]), [[
      "TOO_LARGE",
      2,
      2,
    ]]);
    assert.ok(bad[0].rawText.startsWith('{"a":"xx') && bad[0].rawText.length <= 1024);
  });

  it("once the promise of onError has settled", async () => {
    const order: unknown[] = [];
    const onError = (): Promise<unknown> => settle().then(() => order.push("reported"));
    for await (const record of parseStream("1\nx\n2", { onError })) order.push(record);
    assert.deepEqual(order, [1, "reported", 2]);
  });

  it("unless onError throws", async () => {
    const onError = (): never => {
      throw new RangeError("enough");
    };
    await assert.rejects(collect(parseStream("1\nx\n2", { onError })), RangeError);
  });
});

describe("without onError", () => {
  it("the stream fails without waiting for more input, and releases its source", async () => {
    const watched = watchedStream('1\n{"a":x', 1);
    const { records, failure } = await read(watched.source);
    assert.deepEqual([records, failure?.code, watched.isReleased], [[1], "INVALID_JSON", true]);
  });

  it("a slow reader of batches or of ParseStream still gets the earlier records", async () => {
    const text = "1\n2\n3\nx\n4\n";
    for (const records of [parseBatches(text), streamOf([text]).pipeThrough(new ParseStream())]) {
      const seen: unknown[] = [];
      await assert.rejects(async () => {
        for await (const record of records) await settle().then(() => seen.push(record));
      }, { code: "INVALID_JSON", line: 4 });
      assert.deepEqual(seen.flat(), [1, 2, 3]);
    }
  });
});

describe("a stream that is cut off", () => {
  const bytes = encode('{"i":[{"é":"😀\\u00e9"},[true,-1.5e3]],"z":null}');
  const modes = [{}, { path: "i.*" }, { path: "z" }, { repair: true, truncated: "error" } as const];
  for (const options of modes) {
    it(`is never a clean end with ${JSON.stringify(options)}`, async () => {
      for (let length = 1; length < bytes.length; length++) {
        const cut = bytes.slice(0, length);
        assert.equal((await read(cut, options)).failure?.code, "TRUNCATED");
        const { bad } = await read(cut, { ...options, resumes: true });
        assert.deepEqual(bad.map((each) => each.code), ["TRUNCATED"]);
      }
    });
  }

  it("passes on the error of its source, even with onError", async () => {
    function* source(): Generator<string> {
      yield "1\n2";
      throw new RangeError("connection lost");
    }
    const records = parseStream(source(), { onError() {} });
    assert.equal((await records.next()).value, 1);
    await assert.rejects(records.next(), RangeError);
  });
});

it("each of the roots on a mended line is reported with its own text and place", async () => {
  const reports: unknown[] = [];
  const records = parseStream("{id: 'x'} {id: 2} {id: 3, __proto__: 1} {id: 'y',}\n", {
    repair: true,
    schema: shape({ id: "number" }),
    onError: ({ column }, rawText) => reports.push([column, rawText]),
  });
  assert.deepEqual(await collect(records), [{ id: 2 }]);
  assert.deepEqual(reports, [[1, "{id: 'x'}"], [27, "{id: 3, __proto__: 1}"], [41, "{id: 'y',}"]]);
});
