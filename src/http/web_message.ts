/** A Web `Request`, as the reader wants it. */

import { Chunks } from "../stream/intake.ts";
import { type BodyChunk, brokenOff, type Message } from "./message.ts";

export function webMessage(request: Request, signal?: AbortSignal): Message {
  const chunks = new Chunks(request, signal, false);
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
