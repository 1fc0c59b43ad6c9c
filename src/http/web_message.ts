/** A Web `Request`, as the reader wants it. */

import { Chunks } from "../stream/intake.ts";
import { type BodyChunk, brokenOff, type Message } from "./message.ts";

/** `source` gives the body, where the request itself no longer can. */
export function webMessage(
  request: Request,
  signal?: AbortSignal,
  source: unknown = request,
): Message {
  const chunks = new Chunks(source, signal, false);
  async function nextChunk(): Promise<BodyChunk> {
    const chunk = await chunks.next();
    return typeof chunk === "string" ? new TextEncoder().encode(chunk) : chunk;
  }
  return {
    header: (name) => request.headers.get(name),
    next: ({ resolve, reject }) =>
      void nextChunk().then(resolve, (cause) => reject(brokenOff(cause))),
    fail: (error) => chunks.intake.fail(error),
  };
}
