/** Pulls from any kind of source, and lets go of it again. */

import { JsonError } from "../errors.ts";
import { bytesOf, type Input, invalidInput } from "../text/input.ts";
import { utf8Length } from "../text/size.ts";
import { Pacer } from "../turns.ts";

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
const LONGEST_STRETCH = 8;

/** The items of a source, one at a time. A wait for one ends as soon as the intake is closed. */
export class Intake<T> {
  readonly #source: unknown;
  readonly #signal: AbortSignal | undefined;
  readonly #pacer = new Pacer(LONGEST_STRETCH);
  #puller: Puller<T> | undefined;
  #isClosed = false;
  #failure: { error: unknown } | undefined;
  #interrupt: (() => void) | undefined;
  readonly #onAbort = (): void => this.fail(aborted(this.#signal!));

  constructor(source: unknown, signal: AbortSignal | undefined) {
    this.#source = source;
    this.#signal = signal;
  }

  /** The next item, or `undefined` at the end. */
  async next(): Promise<{ value: T } | undefined> {
    await this.pace();
    if (this.#isClosed) return undefined;
    const result = await new Promise<IteratorResult<T, unknown> | undefined>((resolve, reject) => {
      this.#interrupt = () => resolve(undefined);
      Promise.resolve(this.#open().next()).then(resolve, reject);
    }).finally(() => this.#interrupt = undefined);
    this.throwIfFailed();
    if (result?.done) await this.#release(true);
    return result?.done ? undefined : result;
  }

  /** Gives the event loop a turn when it is due one. */
  async pace(): Promise<void> {
    await this.#pacer.turnIfDue();
    this.throwIfFailed();
  }

  get isClosed(): boolean {
    return this.#isClosed;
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

  #open(): Puller<T> {
    if (this.#puller !== undefined) return this.#puller;
    this.#signal?.addEventListener("abort", this.#onAbort);
    return this.#puller = pullerOf(this.#source) as Puller<T>;
  }

  async #release(hasEnded: boolean, reason?: unknown): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    const interrupt = this.#interrupt;
    interrupt?.();
    // The outcome is settled, so a source's trouble in closing changes nothing.
    const released = (async () => await this.#open().release(hasEnded, reason))().catch(() => {});
    this.#signal?.removeEventListener("abort", this.#onAbort);
    // A generator that is waiting finishes that wait before it closes, which may be never.
    if (interrupt === undefined) await released;
  }
}

/** Longer chunks are cut, so that memory and the time between turns do not depend on the source. */
const LONGEST_CHUNK = 1 << 16;

/** The chunks of a source, none of them long. */
export class Chunks {
  readonly intake: Intake<unknown>;
  /** The bytes taken so far. Text is counted only if `countsText` was asked for. */
  bytes = 0;
  readonly #countsText: boolean;
  #rest: string | Uint8Array = "";

  constructor(source: unknown, signal: AbortSignal | undefined, countsText: boolean) {
    this.intake = new Intake(source, signal);
    this.#countsText = countsText;
  }

  async next(): Promise<string | Uint8Array | undefined> {
    if (this.#rest.length > 0) await this.intake.pace();
    else {
      const item = await this.intake.next();
      if (item === undefined) return undefined;
      const chunk = typeof item.value === "string" ? item.value : bytesOf(item.value);
      if (chunk === undefined) throw invalidInput(item.value, "a chunk of text or bytes");
      this.#rest = chunk;
    }
    const chunk = part(this.#rest, 0, LONGEST_CHUNK);
    this.#rest = chunk.length === this.#rest.length
      ? ""
      : part(this.#rest, LONGEST_CHUNK, Infinity);
    if (typeof chunk !== "string") this.bytes += chunk.length;
    else if (this.#countsText) this.bytes += utf8Length(chunk);
    return chunk;
  }
}

function part(chunk: string | Uint8Array, from: number, to: number): string | Uint8Array {
  if (from === 0 && chunk.length <= to) return chunk;
  return typeof chunk === "string" ? chunk.slice(from, to) : chunk.subarray(from, to);
}
