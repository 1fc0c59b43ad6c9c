/** Hands batches of results to consumers: as async iterators, and as Web streams. */

import { LATER, type Waiter } from "./waiter.ts";

/** Makes batches on demand. The asynchronous work is per batch, never per item. */
export interface Producer<T> {
  /** The next batch, which is not empty; `undefined` at the end. */
  next(): Promise<T[] | undefined>;
  /** The same without a promise, for batches that are many and small. */
  pull?(waiter: Waiter<T[] | undefined>): T[] | undefined | typeof LATER;
  /** Stops the work and releases the source. It may be called while `next` is waiting. */
  close(reason?: unknown): Promise<void>;
  /** Throws if the work has been aborted, so that no buffered item is delivered after that. */
  check?(): void;
}

type Resolver<T> = (
  result: IteratorResult<T, undefined> | Promise<IteratorResult<T, undefined>>,
) => void;

const DONE = { done: true, value: undefined } as const;

/** The items of all batches. An async generator would cost several times as much for each. */
export class Items<T> implements AsyncIterableIterator<T> {
  readonly #producer: Producer<T>;
  #batch: T[] = [];
  #index = 0;
  #filling: Promise<unknown> | undefined;
  #resolve: Resolver<T> | undefined;
  #isDone = false;

  constructor(producer: Producer<T>) {
    this.#producer = producer;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<T, undefined>> {
    if (this.#filling !== undefined) {
      const retry = (): Promise<IteratorResult<T, undefined>> => this.next();
      return this.#filling.then(retry, retry);
    }
    if (this.#index === this.#batch.length) {
      return this.#isDone ? Promise.resolve(DONE) : this.#fill();
    }
    try {
      this.#producer.check?.();
    } catch (error) {
      return this.#fail(error);
    }
    return Promise.resolve({ done: false, value: this.#batch[this.#index++] });
  }

  async return(): Promise<IteratorResult<T, undefined>> {
    await this.#close();
    return DONE;
  }

  #fill(): Promise<IteratorResult<T, undefined>> {
    const producer = this.#producer;
    const waiter = this.#batchWaiter;
    const filling = this.#filling = new Promise(this.#keepResolver);
    try {
      if (producer.pull === undefined) producer.next().then(waiter.resolve, waiter.reject);
      else {
        const batch = producer.pull(waiter);
        if (batch !== LATER) waiter.resolve(batch);
      }
    } catch (error) {
      waiter.reject(error);
    }
    return filling;
  }

  readonly #keepResolver = (resolve: Resolver<T>): void => void (this.#resolve = resolve);

  readonly #batchWaiter: Waiter<T[] | undefined> = {
    reject: (error) => this.#settle(this.#fail(error)),
    resolve: (batch) => {
      if (batch === undefined || this.#isDone) return this.#settle(this.return());
      this.#batch = batch;
      this.#index = 1;
      this.#settle({ done: false, value: batch[0] });
    },
  };

  #settle(result: Parameters<Resolver<T>>[0]): void {
    this.#filling = undefined;
    this.#resolve!(result);
  }

  async #fail(error: unknown): Promise<never> {
    await this.#close(error);
    throw error;
  }

  #close(reason?: unknown): Promise<void> {
    this.#isDone = true;
    this.#batch = [];
    this.#index = 0;
    return this.#producer.close(reason);
  }
}

/** A producer whose items are the batches of another. */
export function wholeBatches<T>(producer: Producer<T>): Producer<T[]> {
  return {
    next: () => producer.next().then((batch) => batch && [batch]),
    close: (reason) => producer.close(reason),
  };
}

/** It pulls only when its reader waits and its queue is empty, so an error discards no item. */
export function readableOf<T>(producer: Producer<T>): ReadableStream<T> {
  let isCancelled = false;
  return new ReadableStream<T>({
    async pull(controller): Promise<void> {
      try {
        const batch = await producer.next();
        if (isCancelled) return;
        if (batch === undefined) controller.close();
        else for (const item of batch) controller.enqueue(item);
      } catch (error) {
        await producer.close(error);
        throw error;
      }
    },
    cancel(reason): Promise<void> {
      isCancelled = true;
      return producer.close(reason);
    },
  }, { highWaterMark: 0 });
}

/**
 * Puts a producer behind a stream that passes its chunks through as they are. A transformer would
 * not do: when one fails, the items that it has made and nobody has read yet are lost.
 */
export function produceFrom<I, O>(
  stream: TransformStream<I, O>,
  start: (input: ReadableStream<I>) => Producer<O>,
): void {
  const producer = start(stream.readable as ReadableStream<unknown> as ReadableStream<I>);
  Object.defineProperty(stream, "readable", { value: readableOf(producer) });
}
