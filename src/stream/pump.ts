import { isThenable } from "../thenable.ts";
import { ChunkDecoder } from "./chunk_decoder.ts";
import { type Chunk, Chunks, LONGEST_CHUNK, LONGEST_STRETCH } from "./intake.ts";
import type { ReadOptions } from "./options.ts";
import type { Producer } from "./outlet.ts";
import { Queue } from "./queue.ts";

/** The synchronous heart of a stream: text goes in, and results pile up in a queue. */
export interface Machine {
  /** Reads on. While a long token is unfinished, that may be put off, unless `isUrgent`. */
  write(text: string, isUrgent?: boolean): void;
  end(): void;
}

const NO_ITEMS: unknown[] = [];
const SHORTEST_CUT = 1024;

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
    this.#chunks.longest = 4 * SHORTEST_CUT;
    this.#decoder = new ChunkDecoder(encoding);
    this.#machine = build(this.#queue, this.#decoder);
    this.#onProgress = onProgress;
    this.check = signal && (() => this.#chunks.intake.throwIfFailed());
  }

  async next(): Promise<T[] | undefined> {
    for (;;) {
      this.check?.();
      const taken = this.#queue.isEmpty ? NO_ITEMS : this.#queue.take();
      const batch = isThenable(taken) ? await taken : taken;
      this.#records += batch.length;
      if (this.#owesProgress && this.#queue.isEmpty) {
        this.#owesProgress = false;
        this.#onProgress?.({ bytes: this.#chunks.bytes, records: this.#records });
      }
      if (batch.length > 0) return batch as T[];
      if (this.#isFinished) return undefined;
      const next = this.#chunks.next();
      const chunk = isThenable(next) ? await next : next;
      if (chunk === undefined || chunk.length < SHORTEST_CUT) this.#feed(chunk);
      else this.#feedTimed(chunk);
    }
  }

  close(reason?: unknown): Promise<void> {
    this.#isFinished = true;
    return this.#chunks.intake.close(reason);
  }

  /** A run of bad records takes a hundred times as long as good ones, so it is fed in less at a time. */
  #feedTimed(chunk: Chunk): void {
    const start = performance.now();
    this.#feed(chunk);
    const factor = performance.now() - start > 2 * LONGEST_STRETCH ? 1 / 4 : 2;
    this.#chunks.longest = Math.min(
      Math.max(this.#chunks.longest * factor, SHORTEST_CUT),
      LONGEST_CHUNK,
    );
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
