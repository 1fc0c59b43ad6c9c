/** A step that waits in the queue for its turn. It gives an item, or `NOTHING`. */
class Deferred {
  readonly run: () => unknown;

  constructor(run: () => unknown) {
    this.run = run;
  }
}

export const NOTHING: unique symbol = Symbol("nothing");

/** What a stream has made and nobody has taken yet: items, and steps that must wait their turn. */
export class Queue {
  items: unknown[] = [];
  #hasDeferred = false;
  #taken = 0;

  get isEmpty(): boolean {
    return this.items.length === 0;
  }

  /** It may keep the array. */
  addAll(items: unknown[]): void {
    if (this.items.length === 0) this.items = items;
    else for (const item of items) this.items.push(item);
  }

  defer(run: () => unknown): void {
    this.items.push(new Deferred(run));
    this.#hasDeferred = true;
  }

  /** Runs work whose failure comes only after all that it made. Tells whether it failed. */
  failAfter(work: () => void): boolean {
    try {
      work();
      return false;
    } catch (error) {
      this.defer(() => Promise.reject(error));
      return true;
    }
  }

  /** Moves everything to a new queue. */
  handOver(): Queue {
    const queue = new Queue();
    queue.#hasDeferred = this.#hasDeferred;
    queue.items = this.#empty();
    return queue;
  }

  /** The next items; none only if it is empty. A step runs once all before it have been taken. */
  take(): unknown[] | Promise<unknown[]> {
    return this.#hasDeferred ? this.#takeInOrder() : this.#empty();
  }

  #empty(): unknown[] {
    const { items } = this;
    this.items = [];
    this.#hasDeferred = false;
    this.#taken = 0;
    return items;
  }

  async #takeInOrder(): Promise<unknown[]> {
    const batch: unknown[] = [];
    while (this.#taken < this.items.length) {
      const item = this.items[this.#taken];
      if (item instanceof Deferred && batch.length > 0) return batch;
      this.#taken++;
      const value = item instanceof Deferred ? await item.run() : item;
      if (value !== NOTHING) batch.push(value);
    }
    this.#empty();
    return batch;
  }
}
