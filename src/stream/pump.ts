import { ChunkDecoder } from "./chunk_decoder.ts";
import { Chunks } from "./intake.ts";
import type { ReadOptions } from "./options.ts";
import type { Producer } from "./outlet.ts";
import { Queue } from "./queue.ts";

/** The synchronous heart of a stream: text goes in, and results pile up in a queue. */
export interface Machine {
  /** Reads on. While a long token is unfinished, that may be put off, unless `isUrgent`. */
  write(text: string, isUrgent?: boolean): void;
  end(): void;
}

/** Drives a machine from a source, and pulls only when all that it made has been taken. */
export class Pump<T> implements Producer<T> {
  readonly #chunks: Chunks;
  readonly #decoder: ChunkDecoder;
  readonly #queue = new Queue();
  readonly #machine: Machine;
  readonly #onProgress: ReadOptions["onProgress"];
  readonly check: (() => void) | undefined;
  #records = 0;
  #isFinished = false;
  #owesProgress = false;

  constructor(
    source: unknown,
    { signal, onProgress, encoding }: ReadOptions & { readonly encoding: string | undefined },
    build: (queue: Queue, decoder: ChunkDecoder) => Machine,
  ) {
    this.#chunks = new Chunks(source, signal, onProgress !== undefined);
    this.#decoder = new ChunkDecoder(encoding);
    this.#machine = build(this.#queue, this.#decoder);
    this.#onProgress = onProgress;
    this.check = signal && (() => this.#chunks.intake.throwIfFailed());
  }

  async next(): Promise<T[] | undefined> {
    for (;;) {
      this.check?.();
      const batch = this.#queue.isEmpty ? [] : await this.#queue.take();
      this.#records += batch.length;
      if (this.#owesProgress && this.#queue.isEmpty) {
        this.#owesProgress = false;
        this.#onProgress?.({ bytes: this.#chunks.bytes, records: this.#records });
      }
      if (batch.length > 0) return batch as T[];
      if (this.#isFinished) return undefined;
      this.#feed(await this.#chunks.next());
    }
  }

  close(reason?: unknown): Promise<void> {
    this.#isFinished = true;
    return this.#chunks.intake.close(reason);
  }

  #feed(chunk: string | Uint8Array | undefined): void {
    if (this.#isFinished) return;
    this.#owesProgress = true;
    this.#isFinished = chunk === undefined;
    const hasFailed = this.#queue.failAfter(() => {
      this.#machine.write(chunk === undefined ? this.#decoder.end() : this.#decoder.decode(chunk));
      if (chunk === undefined) this.#machine.end();
    });
    this.#isFinished ||= hasFailed;
  }
}
