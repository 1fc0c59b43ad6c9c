/** A request of Node's, as the reader wants it. */

import type { IncomingHttpHeaders } from "node:http";
import type { Readable } from "node:stream";
import { JsonError } from "../errors.ts";
import { after, unref } from "../turns.ts";
import { announcesBody, type Message } from "./body.ts";

/** A client that is still sending would lose the answer if its connection closed at once. */
const LINGER_TIME = 2000;
const LINGER_BYTES = 1 << 22;

export function hasBody(headers: IncomingHttpHeaders): boolean {
  return announcesBody(headers["content-length"], headers["transfer-encoding"]);
}

export function nodeMessage(headers: IncomingHttpHeaders, stream: Readable): Message {
  return { header: (name) => headers[name], body: new NodeBody(stream) };
}

type Step = IteratorResult<Uint8Array, undefined>;

/** The stream's own iterator is slower, and destroys the socket on which the answer has to go out. */
class NodeBody implements AsyncIterableIterator<Uint8Array> {
  readonly #stream: Readable;
  readonly #steps: (Step | Error)[] = [];
  #wake: (() => void) | undefined;
  #isListening = false;
  #isAbandoned = false;

  constructor(stream: Readable) {
    this.#stream = stream;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async next(): Promise<Step> {
    if (!this.#isListening) this.#listen();
    if (this.#steps.length === 0) await new Promise<void>((resolve) => this.#wake = resolve);
    const step = this.#steps.shift()!;
    if (step instanceof Error) throw step;
    return step;
  }

  /** Throws away a little more of the body, and then ends the connection unless that was all. */
  return(): Promise<Step> {
    const stream = this.#stream;
    let room = LINGER_BYTES;
    this.#isAbandoned = true;
    if (!stream.readableEnded) {
      stream.on("data", ({ length }) => (room -= length) < 0 && stream.pause());
      unref(after(LINGER_TIME, () => stream.readableEnded || stream.destroy()));
    }
    return Promise.resolve({ done: true, value: undefined });
  }

  #listen(): void {
    const stream = this.#stream;
    this.#isListening = true;
    if (stream.readableEnded) {
      return this.#add(new JsonError("INVALID_INPUT", "The body has already been read"));
    }
    const onClose = (): void =>
      void (stream.readableEnded || this.#add(new Error("The connection closed")));
    if (stream.destroyed) return onClose();
    stream.on("data", (value) => this.#add({ done: false, value }));
    stream.on("end", () => this.#add({ done: true, value: undefined }));
    stream.on("error", (error) => this.#add(error));
    stream.on("close", onClose);
    stream.resume();
  }

  #add(step: Step | Error): void {
    if (!this.#isAbandoned) this.#steps.push(step);
    this.#wake?.();
  }
}
