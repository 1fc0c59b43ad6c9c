/** Joins the chunks of a body, up to `maxBytes`. */

import { tooLarge } from "../text/size.ts";
import type { BodyChunk, Inflow, Waiter } from "./message.ts";

export const NO_BYTES: Uint8Array = new Uint8Array(0);

export function gather(
  inflow: Pick<Inflow, "next">,
  maxBytes: number,
  { resolve, reject }: Waiter<Uint8Array>,
): void {
  let bytes = NO_BYTES;
  let length = 0;
  const waiter = { resolve: take, reject };
  function take(chunk: BodyChunk): void {
    if (chunk === undefined) {
      return resolve(length === bytes.length ? bytes : bytes.subarray(0, length));
    }
    if (length + chunk.length > maxBytes) return reject(tooLarge(maxBytes, "The body"));
    try {
      bytes = length === 0 ? chunk : append(bytes, length, chunk, maxBytes);
    } catch (error) {
      // There is no memory for it. Thrown from here, that would end the process.
      return reject(error);
    }
    length += chunk.length;
    inflow.next(waiter);
  }
  inflow.next(waiter);
}

/** A list of chunks would cost many times the size of a body that comes a byte at a time. */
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
