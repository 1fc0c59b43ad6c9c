/** Records from many workers, in order, with only a few blocks out at a time. */

import { ChunkDecoder } from "../stream/chunk_decoder.ts";
import { Chunks } from "../stream/intake.ts";
import type { StreamSettings } from "../stream/options.ts";
import type { Producer } from "../stream/outlet.ts";
import { Queue } from "../stream/queue.ts";
import type { Machine } from "../stream/pump.ts";
import { nextTurn } from "../turns.ts";
import { BlockCutter } from "./blocks.ts";
import type { PoolState } from "./pool_state.ts";
import type { CallSettings } from "./options.ts";

const BLOCK_LENGTH = 1 << 17;
/** For each worker, a block that it is reading and one that is ready; between blocks, results from here. */
const RESULTS_PER_WORKER = 6;
const NOT_READY = Symbol("not ready");

export class PoolStream<T> implements Producer<T> {
  readonly #pool: PoolState;
  readonly #settings: CallSettings;
  readonly #chunks: Chunks;
  readonly #decoder: ChunkDecoder;
  readonly #stop = new AbortController();
  /** Results in text order, some of them still on their way. */
  readonly #results: Promise<Queue>[] = [];
  #current = new Queue();
  #reading: Promise<void> | undefined;
  #isRead = false;
  #records = 0;
  #wakeReader: (() => void) | undefined;
  #wakeConsumer: (() => void) | undefined;

  constructor(pool: PoolState, source: unknown, settings: CallSettings) {
    this.#pool = pool;
    this.#settings = settings;
    this.#chunks = new Chunks(source, settings.signal, settings.onProgress !== undefined);
    this.#decoder = new ChunkDecoder(settings.encoding);
  }

  check(): void {
    this.#chunks.intake.throwIfFailed();
  }

  async next(): Promise<T[] | undefined> {
    this.#reading ??= this.#read();
    for (;;) {
      this.check();
      const batch = await this.#current.take();
      this.#records += batch.length;
      if (batch.length > 0) return batch as T[];
      this.#settings.onProgress?.({ bytes: this.#chunks.bytes, records: this.#records });
      if (this.#results.length > 0) {
        this.#current = await this.#results.shift()!;
        this.#wakeReader?.();
      } else if (this.#isRead) return undefined;
      else await new Promise<void>((resolve) => this.#wakeConsumer = resolve);
    }
  }

  close(reason?: unknown): Promise<void> {
    this.#stop.abort(reason);
    this.#wakeReader?.();
    return this.#chunks.intake.close(reason);
  }

  #output(results: Queue | Promise<Queue>): void {
    const promise = Promise.resolve(results);
    // It fails, if it does, when its turn comes.
    promise.catch(() => {});
    this.#results.push(promise);
    this.#wakeConsumer?.();
  }

  async #read(): Promise<void> {
    try {
      this.#pool.checkOpen();
      const machine = this.#machine(await this.#pool.localSettings(this.#settings));
      for await (const text of this.#texts()) {
        machine.write(text);
        while (
          this.#results.length > RESULTS_PER_WORKER * this.#pool.size && !this.#stop.signal.aborted
        ) {
          await new Promise<void>((resolve) => this.#wakeReader = resolve);
        }
      }
      if (!this.#stop.signal.aborted) machine.end();
    } catch (error) {
      this.#output(Promise.reject(error));
    }
    this.#isRead = true;
    this.#wakeConsumer?.();
  }

  #machine(local: StreamSettings): Machine {
    const given = this.#settings;
    const { signal } = this.#stop;
    given.signal?.addEventListener("abort", () => this.#stop.abort(given.signal!.reason), {
      signal,
    });
    return new BlockCutter(
      this.#pool,
      { given, local },
      this.#decoder,
      signal,
      (results) => this.#output(results),
    );
  }

  /** The source's text. Chunks that are ready together are joined, up to a block's length. */
  async *#texts(): AsyncGenerator<string> {
    let text = "";
    let turn: Promise<typeof NOT_READY> | undefined;
    try {
      for (;;) {
        const pending = this.#chunks.next();
        if (text !== "" && await Promise.race([pending, turn]) === NOT_READY) {
          yield text;
          text = "";
        }
        const chunk = await pending;
        if (chunk === undefined) break;
        if (text === "") turn = nextTurn().then(nextTurn).then(() => NOT_READY);
        text += this.#decoder.decode(chunk);
        if (text.length < BLOCK_LENGTH) continue;
        yield text;
        text = "";
      }
      text += this.#decoder.end();
    } finally {
      // What arrived before the source failed is delivered first.
      yield text;
    }
  }
}
