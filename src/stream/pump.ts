import { isThenable } from "../thenable.ts";
import { ChunkDecoder } from "./chunk_decoder.ts";
import { type Chunk, Chunks, LONGEST_CHUNK, LONGEST_STRETCH } from "./intake.ts";
import type { ReadOptions } from "./options.ts";
import type { Producer } from "./outlet.ts";
import { Queue } from "./queue.ts";
import { afterwards, LATER, promiseOf, type Waiter } from "./waiter.ts";

/** The synchronous heart of a stream: text goes in, and results pile up in a queue. */
export interface Machine {
  /** Reads on. While a long token is unfinished, that may be put off, unless `isUrgent`. */
  write(text: string, isUrgent?: boolean): void;
  end(): void;
}

/** The first machine, whose end is also the end of the one that it writes to. */
export function followedBy(first: Machine, second: Machine): Machine {
  return {
    write: (text) => first.write(text),
    end(): void {
      first.end();
      second.end();
    },
  };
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
  #waiter: Waiter<T[] | undefined> | undefined;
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

  next(): Promise<T[] | undefined> {
    return promiseOf((waiter) => this.pull(waiter));
  }

  pull(waiter: Waiter<T[] | undefined>): T[] | undefined | typeof LATER {
    this.#waiter = waiter;
    for (;;) {
      this.check?.();
      const taken = this.#queue.isEmpty ? NO_ITEMS : this.#queue.take();
      if (isThenable(taken)) {
        const goOn = (batch: unknown[]) => this.#note(batch) ? batch as T[] : this.pull(waiter);
        return afterwards(taken, goOn, waiter);
      }
      if (this.#note(taken)) return taken as T[];
      if (this.#isFinished) return undefined;
      const chunk = this.#chunks.pull(this.#chunkWaiter);
      if (chunk === LATER) return LATER;
      this.#take(chunk);
    }
  }

  readonly #chunkWaiter: Waiter<Chunk | undefined> = {
    reject: (error) => this.#waiter!.reject(error),
    resolve: (chunk) => {
      const waiter = this.#waiter!;
      try {
        this.#take(chunk);
        const batch = this.pull(waiter);
        if (batch !== LATER) waiter.resolve(batch);
      } catch (error) {
        waiter.reject(error);
      }
    },
  };

  /** Counts a batch, and tells whether it has any items. */
  #note({ length }: readonly unknown[]): boolean {
    this.#records += length;
    if (this.#owesProgress && this.#queue.isEmpty) {
      this.#owesProgress = false;
      this.#onProgress?.({ bytes: this.#chunks.bytes, records: this.#records });
    }
    return length > 0;
  }

  #take(chunk: Chunk | undefined): void {
    if (chunk === undefined || chunk.length < SHORTEST_CUT) this.#feed(chunk);
    else this.#feedTimed(chunk);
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
