// JSR's packages are not installed, so these stand-ins follow their documented behaviour.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { ParseStream, parseStream, readJson, RepairStream } from "jsonmend/stream";
import { encode } from "../support/bytes.ts";
import { collect, everySplit, streamOf } from "../support/streams.ts";

/** `TextDelimiterStream`, which always emits the remainder, and for "\n" `TextLineStream`. */
function splitAt(delimiter: string): TransformStream<string, string> {
  let rest = "";
  return new TransformStream({
    transform(chunk, controller): void {
      const pieces = (rest + chunk).split(delimiter);
      rest = pieces.pop()!;
      for (const piece of pieces) controller.enqueue(piece);
    },
    flush: (controller) => controller.enqueue(rest),
  });
}

/** `JsonParseStream`: each chunk is one whole document, or blank. */
function jsonParse(): TransformStream<string, unknown> {
  return new TransformStream({
    transform(chunk, controller): void {
      if (/[^ \t\r\n]/.test(chunk)) controller.enqueue(JSON.parse(chunk));
    },
  });
}

/** `JsonStringifyStream`. */
function jsonStringify(prefix = ""): TransformStream<unknown, string> {
  return new TransformStream({
    transform: (value, controller) => controller.enqueue(`${prefix}${JSON.stringify(value)}\n`),
  });
}

/** `LimitedBytesTransformStream`: the chunk that would go over is dropped whole. */
function limitBytes(size: number, error: boolean): TransformStream<Uint8Array, Uint8Array> {
  return new TransformStream({
    transform(chunk, controller): void {
      if ((size -= chunk.length) >= 0) controller.enqueue(chunk);
      else if (error) throw new RangeError("Exceeded the byte size limit");
      else controller.terminate();
    },
  });
}

const VALUES = [{ é: "😀" }, null, [1, 2]];

describe("into @std", () => {
  it("RepairStream feeds a line splitter and JsonParseStream, at every split", async () => {
    for (const chunks of everySplit("{é: '😀'}\r\n\n[1 2]{a: 1")) {
      const values = streamOf(chunks).pipeThrough(new RepairStream()).pipeThrough(splitAt("\n"))
        .pipeThrough(jsonParse());
      assert.deepEqual(await collect(values), [{ é: "😀" }, [1, 2], { a: 1 }]);
    }
  });

  it("RepairStream feeds toJson, through TextEncoderStream too", async () => {
    const bytes = streamOf("{é: '😀'}".split("")).pipeThrough(new RepairStream())
      .pipeThrough(new TextEncoderStream());
    assert.deepEqual(await new Response(bytes).json(), VALUES[0]);
  });

  it("ParseStream feeds JsonStringifyStream", async () => {
    const lines = streamOf([JSON.stringify(VALUES)]).pipeThrough(new ParseStream({ flatten: true }))
      .pipeThrough(jsonStringify());
    assert.deepEqual(await collect(lines), ['{"é":"😀"}\n', "null\n", "[1,2]\n"]);
  });

  it("both are TransformStreams", () => {
    assert.ok(new ParseStream() instanceof TransformStream);
    assert.ok(new RepairStream() instanceof TransformStream);
  });
});

describe("out of @std", () => {
  it("JsonStringifyStream feeds ParseStream, as lines and as RFC 7464", async () => {
    for (const prefix of ["", "\x1e"]) {
      const text = streamOf(VALUES).pipeThrough(jsonStringify(prefix));
      assert.deepEqual(await collect(text.pipeThrough(new ParseStream())), VALUES);
    }
  });

  it("the empty pieces of a splitter are harmless", async () => {
    const pieces = streamOf(["\x1e1\n\x1e\x1e2\n\x1e"]).pipeThrough(splitAt("\x1e"));
    assert.deepEqual(await collect(parseStream(pieces)), [1, 2]);
  });

  it("a byte limit is not taken for the end of a document", async () => {
    const limited = (error: boolean): ReadableStream<Uint8Array> =>
      streamOf([encode("[1,"), encode("2]")]).pipeThrough(limitBytes(4, error));
    await assert.rejects(readJson(limited(false)), { code: "TRUNCATED" });
    await assert.rejects(collect(limited(true).pipeThrough(new RepairStream())), RangeError);
  });
});
