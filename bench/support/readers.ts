// Every way in for damaged text, each as one function of the text.
import { extractAll, format, JsonError, safeParse } from "jsonmend";
import { streamCompletion } from "jsonmend/llm";
import { coerce, jsonSchema } from "jsonmend/schema";
import { createPartialParser, parseBatches, parsePartial, RepairStream } from "jsonmend/stream";

export type Reader = (text: string) => unknown;

function* chunks(text: string, length: number): Generator<string> {
  for (let at = 0; at < text.length; at += length) yield text.slice(at, at + length);
}

async function lastOf(items: AsyncIterable<unknown>): Promise<unknown> {
  let last: unknown;
  for await (last of items);
  return last;
}

function records(options: object): Reader {
  return (text) => lastOf(parseBatches(text, { onError() {}, ...options }));
}

const NODE = { properties: { a: { $ref: "#" }, b: { type: "string" } }, items: { $ref: "#" } };
const GUIDE = coerce(jsonSchema({ anyOf: [{ ...NODE, additionalProperties: false }, NODE] }), {
  lenient: true,
});

export const READERS = {
  "repair": (text) => safeParse(text, { repair: true }),
  "extraction": (text) => safeParse(text, { extract: true }),
  "guided repair": (text) => safeParse(text, { repair: true, schema: GUIDE }),
  "guided extraction": (text) => safeParse(text, { extract: true, schema: GUIDE }),
  "extractAll": (text) => extractAll(text),
  "format": (text) => format(text, { repair: true }),
  "RepairStream": (text) =>
    lastOf(ReadableStream.from(chunks(text, 1024)).pipeThrough(new RepairStream())),
  "strict records": records({}),
  "records": records({ repair: true }),
  "records in prose": records({ extract: true }),
  "strict records at a path": records({ path: "*" }),
  "records at a path": records({ repair: true, path: "*" }),
  "push": (text) => {
    const parser = createPartialParser({ repair: true });
    for (const chunk of chunks(text, 16)) parser.push(chunk);
    return parser.end();
  },
  "parsePartial": (text) => lastOf(parsePartial(chunks(text, 4), { repair: true })),
  "streamCompletion": (text) => lastOf(streamCompletion(chunks(text, 4))),
} as const satisfies Record<string, Reader>;

/** Reads a text. A refusal is as good an outcome as any, and is returned. */
export async function outcomeOf(read: Reader, text: string): Promise<unknown> {
  try {
    return await read(text);
  } catch (error) {
    if (error instanceof JsonError) return error;
    throw error;
  }
}
