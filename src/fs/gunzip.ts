/** Unzips, and tells a whole file from one that is cut off or has something else at its end. */

import { createGunzip, type Gunzip } from "node:zlib";
import { JsonError } from "../errors.ts";
import { type GzipEnding, strayBytes } from "./gzip.ts";

/** zlib's words where a further member should start, as the first is known to start well. */
const NO_MEMBER = /incorrect header check/;

/** Yields all that can be unzipped, also from data that is cut off. */
export async function* gunzipped(
  source: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array, GzipEnding> {
  const inflater = new Inflater();
  try {
    let isPadded = false;
    for await (const chunk of source) {
      const unread: Uint8Array = isPadded ? chunk : yield* inflater.write(chunk);
      if (unread.some((byte) => byte !== 0)) throw strayBytes();
      isPadded ||= unread.length > 0;
    }
    return isPadded ? "padded" : await inflater.hasEnded() ? "whole" : "cut off";
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (!String(code).startsWith("Z_")) throw cause;
    if (NO_MEMBER.test(message)) throw strayBytes();
    throw new JsonError("INVALID_ENCODING", `The gzip data is damaged: ${message}`, { cause });
  } finally {
    inflater.close();
  }
}

/** Drives zlib a chunk at a time. In a pipeline, a failure would discard the output before it. */
class Inflater {
  readonly #zlib: Gunzip = createGunzip();
  #failure: Error | undefined;
  #wake: () => void = () => {};

  constructor() {
    this.#zlib.on("readable", () => this.#wake()).on("error", (error) => {
      this.#failure = error;
      this.#wake();
    });
  }

  /** Yields the output for a chunk, and returns the part of the chunk that follows the data. */
  async *write(chunk: Uint8Array): AsyncGenerator<Uint8Array, Uint8Array> {
    const zlib = this.#zlib;
    const readBefore = zlib.bytesWritten;
    let isTaken = false;
    zlib.write(chunk, (error) => {
      this.#failure ??= error ?? undefined;
      isTaken = true;
      this.#wake();
    });
    for (;;) {
      if (this.#failure !== undefined) throw this.#failure;
      const output: Uint8Array | null = zlib.read();
      if (output !== null) yield output;
      else if (isTaken) return chunk.subarray(zlib.bytesWritten - readBefore);
      else await new Promise<void>((resolve) => this.#wake = resolve);
    }
  }

  /**
   * Offers one zero, which only whole data leaves unread. To end the stream would not do: zlib then
   * takes a single stray byte for a member that is cut off.
   */
  async hasEnded(): Promise<boolean> {
    try {
      const { done, value } = await this.write(new Uint8Array(1)).next();
      return done === true && value.length > 0;
    } catch (error) {
      if (NO_MEMBER.test((error as Error).message)) throw error;
      return false;
    }
  }

  close(): void {
    this.#zlib.destroy();
  }
}
