/** A request as the reader sees it, whatever server it came from. */

import { JsonError } from "../errors.ts";

export type HeaderName = "content-type" | "content-length" | "content-encoding";

/** Takes an outcome. A chain of promises would cost a small request a good part of its time. */
export interface Waiter<T> {
  readonly resolve: (value: T) => void;
  readonly reject: (error: unknown) => void;
}

/** `undefined` is the end of the body. */
export type BodyChunk = Uint8Array | undefined;

/** The bytes of a body as they arrive. */
export interface Inflow {
  /** Gives the next chunk to `waiter`, at once if it is there. */
  next(waiter: Waiter<BodyChunk>): void;
  /** Gives up the rest of the body. A wait for a chunk, now or later, throws `error`. */
  fail(error: unknown): void;
}

export interface Message extends Inflow {
  header(name: HeaderName): string | null | undefined;
  /** The server's own decoder, if it has one that stops at `maxBytes`. */
  decodeBrotli?(bytes: Uint8Array, maxBytes: number): Promise<Uint8Array>;
}

export function nextOf(inflow: Inflow): Promise<BodyChunk> {
  return new Promise((resolve, reject) => inflow.next({ resolve, reject }));
}

export function brokenOff(cause: unknown): JsonError {
  return cause instanceof JsonError
    ? cause
    : new JsonError("ABORTED", "The client broke off the body", { cause });
}
