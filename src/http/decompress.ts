/** Undoes a Content-Encoding, with bounds on what goes in and on what comes out. */

import { JsonError } from "../errors.ts";
import { Intake } from "../stream/intake.ts";
import { readableOf } from "../stream/outlet.ts";
import { tooLarge } from "../text/size.ts";
import { gather, NO_BYTES } from "./gather.ts";
import { type BodyChunk, type Message, nextOf, type Waiter } from "./message.ts";

export type Compression = "gzip" | "deflate" | "brotli";

/**
 * A `DecompressionStream` may expand all that it is given before anything can be counted. Deflate
 * can grow a thousandfold, and ten bytes of Brotli can stand for 16 MiB.
 */
const PIECE_LENGTH: Record<Compression, number> = { gzip: 2048, deflate: 2048, brotli: 16 };
/** The first seven bits of a variant of Brotli that HTTP does not allow, but Deno decodes. */
const LARGE_WINDOW = 0x11;

let streamsBrotli: boolean | undefined;

export function readsBrotli(message: Message): boolean {
  return message.decodeBrotli !== undefined || (streamsBrotli ??= canStream("brotli"));
}

function canStream(format: Compression): boolean {
  try {
    new DecompressionStream(format as CompressionFormat);
    return true;
  } catch {
    return false;
  }
}

/** Data that does not compress comes out longer, by a header and a little for each block. */
export function mostCompressed(maxBytes: number): number {
  return maxBytes + maxBytes / 1024 + 1024;
}

export async function decompress(
  message: Message,
  format: Compression,
  maxBytes: number,
): Promise<Uint8Array> {
  let sent = 0;
  /** The decompressor may put an error of its own in the place of its source's. */
  let fault: unknown;
  async function checkedChunk(): Promise<BodyChunk> {
    const chunk = await nextOf(message);
    if (chunk === undefined) return undefined;
    if (chunk.length === 0) return checkedChunk();
    // A decoder fills its window before it gives a byte, and this one may be a gigabyte.
    if (format === "brotli" && sent === 0 && (chunk[0] & 0x7f) === LARGE_WINDOW) {
      throw notValid(format);
    }
    if ((sent += chunk.length) > mostCompressed(maxBytes)) throw tooLarge(maxBytes, "The body");
    return chunk;
  }
  const next = (): Promise<BodyChunk> =>
    checkedChunk().catch((error) => Promise.reject(fault = error));
  try {
    return format === "brotli" && message.decodeBrotli !== undefined
      ? await message.decodeBrotli(await joined(next, Infinity), maxBytes)
      : await throughStream(next, format, maxBytes);
  } catch (cause) {
    if (fault !== undefined || cause instanceof JsonError) throw fault ?? cause;
    if (sent === 0) return NO_BYTES;
    throw notValid(format, cause);
  }
}

export function notValid(format: string, cause?: unknown): JsonError {
  return new JsonError("INVALID_ENCODING", `The body is not valid ${format}`, { cause });
}

async function throughStream(
  next: () => Promise<BodyChunk>,
  format: Compression,
  maxBytes: number,
): Promise<Uint8Array> {
  const compressed = readableOf<BufferSource>({
    next: () => next().then((chunk) => chunk && piecesOf(chunk, PIECE_LENGTH[format])),
    close: () => Promise.resolve(),
  });
  const intake = new Intake<Uint8Array>(
    compressed.pipeThrough(new DecompressionStream(format as CompressionFormat)),
    undefined,
  );
  try {
    return await joined(async () => (await intake.next())?.value, maxBytes);
  } finally {
    intake.close();
  }
}

function joined(nextChunk: () => Promise<BodyChunk>, maxBytes: number): Promise<Uint8Array> {
  const next = ({ resolve, reject }: Waiter<BodyChunk>): void =>
    void nextChunk().then(resolve, reject);
  return new Promise((resolve, reject) => gather({ next }, maxBytes, { resolve, reject }));
}

function piecesOf(chunk: Uint8Array, length: number): BufferSource[] {
  return Array.from(
    { length: Math.ceil(chunk.length / length) },
    (_, index) => chunk.subarray(index * length, (index + 1) * length) as BufferSource,
  );
}
