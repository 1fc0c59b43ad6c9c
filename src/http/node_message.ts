/** A request of Node's, as the reader wants it. */

import { Buffer, constants } from "node:buffer";
import type { IncomingHttpHeaders } from "node:http";
import type { Readable } from "node:stream";
import { promisify } from "node:util";
import { brotliDecompress, type Zlib } from "node:zlib";
import { JsonError } from "../errors.ts";
import { tooLarge } from "../text/size.ts";
import { after, unref } from "../turns.ts";
import {
  type BodyChunk,
  brokenOff,
  type HeaderName,
  type Message,
  type Waiter,
} from "./message.ts";

/** A client that is still sending would lose the answer if its connection closed at once. */
const LINGER_TIME = 2000;
const LINGER_BYTES = 1 << 22;
/** The stream is paused while this many chunks wait for the reader, as they do for a decompressor. */
const MOST_QUEUED = 16;

/** The stream's own iterator is slower, and destroys the socket on which the answer has to go out. */
export class NodeMessage implements Message {
  readonly #headers: IncomingHttpHeaders;
  readonly #stream: Readable;
  readonly #faultOf: (cause: unknown) => JsonError;
  readonly #queue: BodyChunk[] = [];
  #waiter: Waiter<BodyChunk> | undefined;
  #failure: { error: unknown } | undefined;
  #isListening = false;

  /** `faultOf` says what it means when the stream ends badly. */
  constructor(
    headers: IncomingHttpHeaders,
    stream: Readable,
    faultOf: (cause: unknown) => JsonError = brokenOff,
  ) {
    this.#faultOf = faultOf;
    this.#headers = headers;
    this.#stream = stream;
  }

  header(name: HeaderName): string | undefined {
    return this.#headers[name];
  }

  next(waiter: Waiter<BodyChunk>): void {
    if (!this.#isListening) this.#listen();
    if (this.#failure !== undefined) return waiter.reject(this.#failure.error);
    if (this.#queue.length > 0) return waiter.resolve(this.#queue.shift());
    this.#waiter = waiter;
    this.#stream.resume();
  }

  fail(error: unknown): void {
    if (this.#failure !== undefined) return;
    this.#failure = { error };
    this.#waiter?.reject(error);
    linger(this.#stream);
  }

  async decodeBrotli(bytes: Uint8Array, maxBytes: number): Promise<Uint8Array> {
    // zlib takes no limit of zero, and none above the length of a Buffer.
    const options = { maxOutputLength: Math.min(maxBytes + 1, constants.MAX_LENGTH), info: true };
    // Deno takes data that is cut off for whole. Only whole data leaves an added byte unread.
    const padded = Buffer.concat([bytes], bytes.length + 1);
    const { buffer, engine } = await promisify(brotliDecompress)(padded, options).catch((error) => {
      throw error.code === "ERR_BUFFER_TOO_LARGE" ? tooLarge(maxBytes, "The body") : error;
    }) as unknown as { buffer: Buffer; engine: Zlib };
    if (engine.bytesWritten > bytes.length) throw new Error("The data is cut off");
    if (buffer.length > maxBytes) throw tooLarge(maxBytes, "The body");
    return this.#bytesOf(buffer);
  }

  #listen(): void {
    const stream = this.#stream;
    this.#isListening = true;
    if (stream.readableEnded || stream.readableDidRead) {
      return this.fail(new JsonError("INVALID_INPUT", "The body has already been read"));
    }
    const onBreak = (cause?: unknown): void => {
      if (!stream.readableEnded) this.fail(this.#faultOf(cause));
    };
    if (stream.destroyed) return onBreak(stream.errored ?? undefined);
    stream.on("data", (chunk) => this.#add(this.#bytesOf(chunk)));
    stream.on("end", () => this.#add(undefined));
    stream.on("error", onBreak);
    stream.on("close", onBreak);
  }

  #bytesOf(chunk: Uint8Array | string): Uint8Array {
    // Other middleware may have set the stream to give text.
    if (typeof chunk === "string") {
      return Buffer.from(chunk, this.#stream.readableEncoding ?? "utf8");
    }
    // The methods of a Buffer are slower than those of a plain view.
    return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
  }

  #add(chunk: BodyChunk): void {
    if (this.#failure !== undefined) return;
    const waiter = this.#waiter;
    this.#waiter = undefined;
    if (waiter !== undefined) waiter.resolve(chunk);
    else if (this.#queue.push(chunk) >= MOST_QUEUED) this.#stream.pause();
  }
}

/** With `raw`, what leaves a body's bytes on a request. */
export function rawBodyKeeper(request: object): (bytes: Uint8Array) => void {
  return ({ buffer, byteOffset, length }) => {
    (request as { rawBody?: Buffer }).rawBody = Buffer.from(buffer, byteOffset, length);
  };
}

/** Throws away a little more of a body, and then ends the connection unless that was all. */
function linger(stream: Readable): void {
  if (stream.readableEnded || stream.destroyed) return;
  let room = LINGER_BYTES;
  stream.on("data", ({ length }) => (room -= length) < 0 && stream.pause());
  // Nobody is left to hear of an error, and one that nobody hears ends the process.
  stream.on("error", () => {}).resume();
  unref(after(LINGER_TIME, () => stream.readableEnded || stream.destroy()));
}
