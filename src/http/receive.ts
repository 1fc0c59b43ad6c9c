/** The bytes of a body, decompressed, and never more of them than `maxBytes`. */

import { JsonError } from "../errors.ts";
import { Intake } from "../stream/intake.ts";
import { readableOf } from "../stream/outlet.ts";
import { tooLarge } from "../text/size.ts";
import { gather, NO_BYTES } from "./gather.ts";
import type { Form } from "./headers.ts";
import type { BodyChunk, Inflow, Message, Waiter } from "./message.ts";

/** Deflate can grow a thousandfold, so it is fed little at a time. */
const COMPRESSED_CHUNK = 2048;

export function receive(
  message: Message,
  form: Form,
  maxBytes: number,
  waiter: Waiter<Uint8Array>,
): void {
  const { compression, refusal } = form;
  const length = Number(message.header("content-length"));
  if (refusal !== undefined && length > 0) waiter.reject(refusal);
  else if (refusal !== undefined) expectNone(message, refusal).then(waiter.resolve, waiter.reject);
  else if (length > (compression === undefined ? maxBytes : mostCompressed(maxBytes))) {
    waiter.reject(tooLarge(maxBytes, "The body"));
  } else if (compression === undefined) gather(message, maxBytes, waiter);
  else decompress(message, compression, maxBytes).then(waiter.resolve, waiter.reject);
}

function nextOf(inflow: Inflow): Promise<BodyChunk> {
  return new Promise((resolve, reject) => inflow.next({ resolve, reject }));
}

/** An empty body has no form to be wrong. Only reading shows for certain that it is empty. */
async function expectNone(inflow: Inflow, refusal: JsonError): Promise<Uint8Array> {
  for (let chunk; (chunk = await nextOf(inflow)) !== undefined;) {
    if (chunk.length > 0) throw refusal;
  }
  return NO_BYTES;
}

/** Data that does not compress comes out longer, by a header and a little for each block. */
function mostCompressed(maxBytes: number): number {
  return maxBytes + maxBytes / 1024 + 1024;
}

async function decompress(
  inflow: Inflow,
  format: CompressionFormat,
  maxBytes: number,
): Promise<Uint8Array> {
  let sent = 0;
  /** The decompressor may put an error of its own in the place of its source's. */
  let fault: unknown;
  async function nextPieces(): Promise<BufferSource[] | undefined> {
    const chunk = await nextOf(inflow);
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
  const nextChunk = async (): Promise<BodyChunk> => (await intake.next())?.value;
  const next = ({ resolve, reject }: Waiter<BodyChunk>): void =>
    void nextChunk().then(resolve, reject);
  try {
    return await new Promise((resolve, reject) => gather({ next }, maxBytes, { resolve, reject }));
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
