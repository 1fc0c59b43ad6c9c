/**
 * A summary of durations, in milliseconds.
 *
 * @example
 * ```ts
 * import { createPool, type Durations } from "jsonmend/pool";
 *
 * const waits: Durations = createPool().stats().waitTime;
 * ```
 */
export interface Durations {
  /** The mean of all tasks that reached a worker. */
  readonly mean: number;
  /** The longest of them. */
  readonly max: number;
}

/**
 * The state of a pool, as plain data for a health endpoint.
 *
 * @example
 * ```ts
 * import { createPool, type PoolStats } from "jsonmend/pool";
 *
 * const stats: PoolStats = createPool().stats();
 * Response.json(stats);
 * ```
 */
export interface PoolStats {
  /** The workers that exist now. */
  readonly workers: number;
  /** The tasks that have a worker. */
  readonly running: number;
  /** The tasks that wait for one. */
  readonly queued: number;
  /** The calls and blocks of records that gave a result, inline ones included. */
  readonly completed: number;
  /** Those that gave an error, be it for bad input or a fault of the pool. */
  readonly failed: number;
  /** How long workers took. */
  readonly runTime: Durations;
  /** How long tasks waited for a worker, or for its start. */
  readonly waitTime: Durations;
}

export class Stopwatch {
  #count = 0;
  #total = 0;
  #max = 0;

  addSince(start: number): void {
    const duration = performance.now() - start;
    this.#count++;
    this.#total += duration;
    this.#max = Math.max(this.#max, duration);
  }

  get summary(): Durations {
    return { mean: this.#count === 0 ? 0 : this.#total / this.#count, max: this.#max };
  }
}
