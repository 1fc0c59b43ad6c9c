import { ChunkDecoder } from "./chunk_decoder.ts";
import { Chunks } from "./intake.ts";
import type { ReadOptions } from "./options.ts";
import type { Producer } from "./outlet.ts";

/** The synchronous heart of a stream: text goes in, and results pile up in a queue. */
export interface Machine {
  write(text: string): void;
  end(): void;
}

/** A step that waits in the queue for its turn. It gives an item, or `NOTHING`. */
export class Deferred {
  readonly run: () => unknown;

  constructor(run: () => unknown) {
    this.run = run;
  }
}

export const NOTHING: unique symbol = Symbol("nothing");

/** What a machine has made and nobody has taken yet. */
export class Queue {
  items: unknown[] = [];
  hasDeferred = false;

  defer(run: () => unknown): void {
    this.items.push(new Deferred(run));
    this.hasDeferred = true;
  }
}

/** Drives a machine from a source, and pulls only when all that it made has been taken. */
export class Pump<T> implements Producer<T> {
  readonly #chunks: Chunks;
  readonly #decoder: ChunkDecoder;
  readonly #queue = new Queue();
  readonly #machine: Machine;
  readonly #onProgress: ReadOptions["onProgress"];
  readonly check: (() => void) | undefined;
  #taken = 0;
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
      const batch = this.#queue.hasDeferred ? await this.#takeInOrder() : this.#takeAll();
      this.#records += batch.length;
      if (this.#owesProgress && this.#queue.items.length === 0) {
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
    try {
      this.#machine.write(chunk === undefined ? this.#decoder.end() : this.#decoder.decode(chunk));
      if (chunk === undefined) this.#machine.end();
    } catch (error) {
      // What the machine made before it failed is delivered first.
      this.#isFinished = true;
      this.#queue.defer(() => Promise.reject(error));
    }
  }

  #takeAll(): unknown[] {
    const { items } = this.#queue;
    if (items.length > 0) this.#queue.items = [];
    return items;
  }

  /** Takes items up to the next deferred step, which runs only when all before it are delivered. */
  async #takeInOrder(): Promise<unknown[]> {
    const queue = this.#queue;
    const batch: unknown[] = [];
    while (this.#taken < queue.items.length) {
      const item = queue.items[this.#taken];
      if (item instanceof Deferred && batch.length > 0) return batch;
      this.#taken++;
      const value = item instanceof Deferred ? await item.run() : item;
      if (value !== NOTHING) batch.push(value);
    }
    queue.items = [];
    queue.hasDeferred = false;
    this.#taken = 0;
    return batch;
  }
}
