/** A request as the reader sees it, whatever server it came from. */

import { JsonError } from "../errors.ts";

export type HeaderName = "content-type" | "content-length" | "content-encoding";

/** The bytes of a body as they arrive. */
export interface Inflow {
  /** The next chunk, or `undefined` at the end. A promise is made only where there is a wait. */
  next(): Uint8Array | undefined | Promise<Uint8Array | undefined>;
  /** Gives up the rest of the body. A wait for a chunk, now or later, throws `error`. */
  fail(error: unknown): void;
}

export interface Message extends Inflow {
  header(name: HeaderName): string | null | undefined;
}

export function brokenOff(cause: unknown): JsonError {
  return cause instanceof JsonError
    ? cause
    : new JsonError("ABORTED", "The client broke off the body", { cause });
}
