/** Pulls from any kind of source, and lets go of it again. */

import { JsonError } from "../errors.ts";
import { bytesOf, type Input, invalidInput } from "../text/input.ts";
import { utf8Length } from "../text/size.ts";
import { Pacer } from "../turns.ts";
import { afterwards, LATER, promiseOf, type Waiter } from "./waiter.ts";

/**
 * Anything that text or bytes come from, whole or in chunks. Node's streams are async iterables.
 *
 * @example
 * ```ts
 * import { readJson, type Source } from "jsonmend/stream";
 *
 * const source: Source = ['{"a"', ": 1}"];
 * await readJson(source); // { a: 1 }
 * ```
 */
export type Source =
  | Input
  | ReadableStream<Input>
  | AsyncIterable<Input>
  | Iterable<Input>
  | Response
  | Blob;

interface Puller<T> {
  next(): IteratorResult<T, unknown> | Promise<IteratorResult<T, unknown>>;
  /** Lets go of the source, telling it first unless it has ended by itself. */
  release(hasEnded: boolean, reason?: unknown): unknown;
}

function pullerOf(source: unknown): Puller<unknown> {
  if (typeof source === "string" || bytesOf(source) !== undefined) return pullerOf([source]);
  const duck = Object(source);
  if (typeof duck.getReader === "function") return readerOf(duck);
  const iterate = duck[Symbol.asyncIterator] ?? duck[Symbol.iterator];
  if (typeof iterate === "function") return iteratorOf(iterate.call(source), duck);
  if (duck.bodyUsed === true) {
    throw new JsonError("INVALID_INPUT", "The body has already been read");
  }
  if (duck.bodyUsed === false) return pullerOf(duck.body ?? []);
  if (typeof duck.stream === "function") return readerOf(duck.stream());
  throw invalidInput(source, "text, bytes, or a source of them");
}

function readerOf(stream: ReadableStream<unknown>): Puller<unknown> {
  if (stream.locked) throw new JsonError("INVALID_INPUT", "The stream is already being read");
  const reader = stream.getReader();
  return {
    next: () => reader.read() as Promise<IteratorResult<unknown>>,
    release(hasEnded, reason) {
      const cancelled = hasEnded ? undefined : reader.cancel(reason);
      reader.releaseLock();
      return cancelled;
    },
  };
}

function iteratorOf(
  iterator: AsyncIterator<unknown>,
  source: { destroy?(): void; controller?: { abort?(): void } },
): Puller<unknown> {
  return {
    next: () => iterator.next(),
    release(hasEnded) {
      if (hasEnded) return;
      const returned = iterator.return?.();
      // A Node stream or an SDK's that is waiting for data does not hear of `return`.
      source.destroy?.();
      source.controller?.abort?.();
      return returned;
    },
  };
}

export function aborted(signal: AbortSignal): JsonError {
  return new JsonError("ABORTED", "The work was aborted", { cause: signal.reason });
}

/** The milliseconds after which a source that is always ready has to let the event loop turn. */
export const LONGEST_STRETCH = 8;

const TINY_CHUNK = 32;
const TINY_ITEMS_PER_LOOK = 16;

type Item<T> = { readonly value: T } | undefined;

/**
 * The items of a source, one at a time. A wait for one ends as soon as the intake is closed.
 * Chunks may be tiny and many, so nothing here makes a promise where it has no need to wait.
 */
export class Intake<T> {
  readonly #source: unknown;
  readonly #signal: AbortSignal | undefined;
  readonly #pacer = new Pacer(LONGEST_STRETCH);
  #puller: Puller<T> | undefined;
  #tinyItems = 0;
  #isClosed = false;
  #failure: { error: unknown } | undefined;
  #waiter: Waiter<Item<T>> | undefined;
  readonly #onAbort = (): void => this.fail(aborted(this.#signal!));
  readonly #onResult = (result: IteratorResult<T, unknown>): void => {
    const waiter = this.#stopWaiting();
    const item = waiter === undefined ? LATER : this.#itemOf(result, waiter);
    if (item !== LATER) waiter!.resolve(item);
  };
  readonly #onError = (error: unknown): void => this.#stopWaiting()?.reject(error);

  constructor(source: unknown, signal: AbortSignal | undefined) {
    this.#source = source;
    this.#signal = signal;
    signal?.addEventListener("abort", this.#onAbort);
  }

  /** The next item, or `undefined` at the end. */
  next(): Promise<Item<T>> {
    return promiseOf((waiter) => this.pull(waiter, false));
  }

  /** The same, at once if it is there. */
  pull(waiter: Waiter<Item<T>>, wasTiny: boolean): Item<T> | typeof LATER {
    // Reading the clock costs as much as reading a tiny chunk.
    const turn = !wasTiny || ++this.#tinyItems % TINY_ITEMS_PER_LOOK === 0
      ? this.pace()
      : undefined;
    return turn === undefined
      ? this.#pull(waiter)
      : afterwards(turn, () => this.#pull(waiter), waiter);
  }

  /** Gives the event loop a turn if it is due one. */
  pace(): Promise<void> | undefined {
    this.throwIfFailed();
    return this.#pacer.turnIfDue();
  }

  #pull(waiter: Waiter<Item<T>>): Item<T> | typeof LATER {
    this.throwIfFailed();
    if (this.#isClosed) return undefined;
    const result = this.#open().next();
    if (!("then" in result)) return this.#itemOf(result, waiter);
    this.#waiter = waiter;
    result.then(this.#onResult, this.#onError);
    return LATER;
  }

  #itemOf(result: IteratorResult<T, unknown>, waiter: Waiter<Item<T>>): Item<T> | typeof LATER {
    return result.done ? afterwards(this.#release(true), () => undefined, waiter) : result;
  }

  #stopWaiting(): Waiter<Item<T>> | undefined {
    const waiter = this.#waiter;
    this.#waiter = undefined;
    return waiter;
  }

  throwIfFailed(): void {
    if (this.#failure === undefined && this.#signal?.aborted) this.#onAbort();
    if (this.#failure !== undefined) throw this.#failure.error;
  }

  /** Closes the intake, and makes the current and every later wait throw `error`. */
  fail(error: unknown): void {
    this.#failure ??= { error };
    this.close(error);
  }

  close(reason?: unknown): Promise<void> {
    return this.#release(false, reason);
  }

  /** Takes hold of the source now, and not at the first pull, which still reports any fault in that. */
  open(): void {
    try {
      this.#open();
    } catch {
      this.#puller = undefined;
    }
  }

  #open(): Puller<T> {
    return this.#puller ??= pullerOf(this.#source) as Puller<T>;
  }

  async #release(hasEnded: boolean, reason?: unknown): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#signal?.removeEventListener("abort", this.#onAbort);
    const waiter = this.#stopWaiting();
    const failure = this.#failure;
    // Its code must not run in the midst of the caller's.
    if (waiter !== undefined) {
      queueMicrotask(() => failure ? waiter.reject(failure.error) : waiter.resolve(undefined));
    }
    // The outcome is settled, so a source's trouble in closing changes nothing.
    const released = (async () => await this.#open().release(hasEnded, reason))().catch(() => {});
    // A generator that is waiting finishes that wait before it closes, which may be never.
    if (waiter === undefined) await released;
  }
}

export type Chunk = string | Uint8Array;

/** Longer chunks are cut, so that memory and the time between turns do not depend on the source. */
export const LONGEST_CHUNK = 1 << 16;

/** The chunks of a source, none of them long. */
export class Chunks {
  readonly intake: Intake<unknown>;
  /** The bytes taken so far. Text is counted only if `countsText` was asked for. */
  bytes = 0;
  longest: number = LONGEST_CHUNK;
  readonly #countsText: boolean;
  #rest: Chunk = "";
  #lastLength = 0;
  #waiter: Waiter<Chunk | undefined> | undefined;

  constructor(source: unknown, signal: AbortSignal | undefined, countsText: boolean) {
    this.intake = new Intake(source, signal);
    this.#countsText = countsText;
  }

  next(): Promise<Chunk | undefined> {
    return promiseOf((waiter) => this.pull(waiter));
  }

  pull(waiter: Waiter<Chunk | undefined>): Chunk | undefined | typeof LATER {
    this.#waiter = waiter;
    const item = this.#rest.length === 0
      ? this.intake.pull(this.#itemWaiter, this.#lastLength < TINY_CHUNK)
      : this.#restInTurn();
    return item === LATER ? LATER : this.#cut(item);
  }

  #restInTurn(): Item<unknown> | typeof LATER {
    const [item, turn] = [{ value: this.#rest }, this.intake.pace()];
    return turn === undefined ? item : afterwards(turn, () => item, this.#itemWaiter);
  }

  readonly #itemWaiter: Waiter<Item<unknown>> = {
    reject: (error) => this.#waiter!.reject(error),
    resolve: (item) => {
      let chunk: Chunk | undefined;
      try {
        chunk = this.#cut(item);
      } catch (error) {
        return this.#waiter!.reject(error);
      }
      this.#waiter!.resolve(chunk);
    },
  };

  readonly #cut = (item: Item<unknown>): Chunk | undefined => {
    if (item === undefined) return undefined;
    const whole = typeof item.value === "string" ? item.value : bytesOf(item.value);
    if (whole === undefined) throw invalidInput(item.value, "a chunk of text or bytes");
    const chunk = part(whole, 0, this.longest);
    this.#rest = chunk.length === whole.length ? "" : part(whole, this.longest, Infinity);
    this.#lastLength = chunk.length;
    if (typeof chunk !== "string") this.bytes += chunk.length;
    else if (this.#countsText) this.bytes += utf8Length(chunk);
    return chunk;
  };
}

function part(chunk: string | Uint8Array, from: number, to: number): string | Uint8Array {
  if (from === 0 && chunk.length <= to) return chunk;
  return typeof chunk === "string" ? chunk.slice(from, to) : chunk.subarray(from, to);
}
