/** The bytes of a body, decompressed, and never more of them than `maxBytes`. */

import { JsonError } from "../errors.ts";
import { Intake } from "../stream/intake.ts";
import { readableOf } from "../stream/outlet.ts";
import { tooLarge } from "../text/size.ts";
import type { Form } from "./headers.ts";
import type { Inflow, Message } from "./message.ts";

type Chunks = Pick<Inflow, "next">;

const NO_BYTES = new Uint8Array(0);
/** Deflate can grow a thousandfold, so it is fed little at a time. */
const COMPRESSED_CHUNK = 2048;

export function receive(message: Message, form: Form, maxBytes: number): Promise<Uint8Array> {
  const { compression, refusal } = form;
  const length = Number(message.header("content-length"));
  if (refusal !== undefined) {
    return length > 0 ? Promise.reject(refusal) : expectNone(message, refusal);
  }
  if (length > (compression === undefined ? maxBytes : mostCompressed(maxBytes))) {
    return Promise.reject(tooLarge(maxBytes, "The body"));
  }
  return compression === undefined
    ? gather(message, maxBytes)
    : decompress(message, compression, maxBytes);
}

/** An empty body has no form to be wrong. Only reading shows for certain that it is empty. */
async function expectNone(chunks: Chunks, refusal: JsonError): Promise<Uint8Array> {
  for (let chunk; (chunk = await chunks.next()) !== undefined;) {
    if (chunk.length > 0) throw refusal;
  }
  return NO_BYTES;
}

/** Data that does not compress comes out longer, by a header and a little for each block. */
function mostCompressed(maxBytes: number): number {
  return maxBytes + maxBytes / 1024 + 1024;
}

async function decompress(
  chunks: Chunks,
  format: CompressionFormat,
  maxBytes: number,
): Promise<Uint8Array> {
  let sent = 0;
  /** The decompressor may put an error of its own in the place of its source's. */
  let fault: unknown;
  async function nextPieces(): Promise<BufferSource[] | undefined> {
    const chunk = await chunks.next();
    if (chunk === undefined) return undefined;
    if ((sent += chunk.length) > mostCompressed(maxBytes)) throw tooLarge(maxBytes, "The body");
    return chunk.length === 0 ? nextPieces() : piecesOf(chunk);
  }
  const compressed = readableOf<BufferSource>({
    next: () => nextPieces().catch((error) => Promise.reject(fault = error)),
    close: () => Promise.resolve(),
  });
  const intake = new Intake<Uint8Array>(
    compressed.pipeThrough(new DecompressionStream(format)),
    undefined,
  );
  try {
    return await gather({ next: async () => (await intake.next())?.value }, maxBytes);
  } catch (cause) {
    intake.close();
    if (fault !== undefined || cause instanceof JsonError) throw fault ?? cause;
    if (sent === 0) return NO_BYTES;
    throw new JsonError("INVALID_ENCODING", `The body is not valid ${format}`, { cause });
  }
}

function piecesOf(chunk: Uint8Array): BufferSource[] {
  return Array.from(
    { length: Math.ceil(chunk.length / COMPRESSED_CHUNK) },
    (_, index) =>
      chunk.subarray(index * COMPRESSED_CHUNK, (index + 1) * COMPRESSED_CHUNK) as BufferSource,
  );
}

async function gather(chunks: Chunks, maxBytes: number): Promise<Uint8Array> {
  let bytes: Uint8Array = NO_BYTES;
  let length = 0;
  for (;;) {
    const next = chunks.next();
    const chunk = next instanceof Promise ? await next : next;
    if (chunk === undefined) return length === bytes.length ? bytes : bytes.subarray(0, length);
    if (length + chunk.length > maxBytes) throw tooLarge(maxBytes, "The body");
    bytes = length === 0 ? chunk : append(bytes, length, chunk, maxBytes);
    length += chunk.length;
  }
}

/** A list of chunks would cost a hundred times the size of a body that comes a byte at a time. */
function append(
  bytes: Uint8Array,
  length: number,
  chunk: Uint8Array,
  maxBytes: number,
): Uint8Array {
  const needed = length + chunk.length;
  if (needed > bytes.length) {
    const larger = new Uint8Array(Math.min(2 * needed, maxBytes));
    larger.set(bytes);
    bytes = larger;
  }
  bytes.set(chunk, length);
  return bytes;
}
