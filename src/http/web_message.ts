/** A Web `Request`, as the reader wants it. */

import { Chunks } from "../stream/intake.ts";
import { brokenOff, type Message } from "./message.ts";

export function webMessage(request: Request, signal?: AbortSignal): Message {
  const chunks = new Chunks(request, signal, false);
  return {
    header: (name) => request.headers.get(name),
    async next(): Promise<Uint8Array | undefined> {
      try {
        const chunk = await chunks.next();
        return typeof chunk === "string" ? new TextEncoder().encode(chunk) : chunk;
      } catch (cause) {
        throw brokenOff(cause);
      }
    },
    fail: (error) => chunks.intake.fail(error),
  };
}
