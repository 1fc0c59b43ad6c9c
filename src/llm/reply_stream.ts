/** Reads a stream of any provider, or of text, into a reply. */

import { PARSE_CHECKS } from "../calls/settings.ts";
import { JsonError } from "../errors.ts";
import { aBoolean, anAmount, type Checks } from "../option_checks.ts";
import { ChunkDecoder } from "../stream/chunk_decoder.ts";
import { Intake } from "../stream/intake.ts";
import { aSignal } from "../stream/options.ts";
import type { PartialSettings } from "../stream/partial/partial.ts";
import { bytesOf } from "../text/input.ts";
import { tooLarge } from "../text/size.ts";
import { after } from "../turns.ts";
import { providerFault, Reply, type ReplyListener } from "./reply.ts";
import type { ReplyCall } from "./reply_call.ts";
import { Body, takeEvent } from "./wire/body.ts";

export type ReplyStreamSettings = PartialSettings & { readonly timeout?: number };

export const STREAM_CHECKS: Checks = {
  ...PARSE_CHECKS,
  signal: aSignal,
  live: aBoolean,
  timeout: anAmount,
};

/** The events of an AI SDK result, or of a Bedrock response, which are no streams themselves. */
function eventsOf(source: unknown): unknown {
  const holder = Object(source);
  if (Symbol.asyncIterator in holder || Symbol.iterator in holder) return source;
  const inner = holder.fullStream ?? holder.stream ?? ("$metadata" in holder ? holder.body : null);
  return typeof inner === "object" && inner !== null ? inner : source;
}

/** The SDKs wrap an abort in errors of their own. */
function isAbort(error: unknown): boolean {
  const { name, constructor, cause } = Object(error);
  return [name, constructor?.name, cause?.name].some((each) =>
    typeof each === "string" && /Abort(?:ed)?Error$/.test(each)
  ) || (error instanceof DOMException && name === "TimeoutError");
}

/** The SDKs throw an error event themselves. */
function errorFor(cause: unknown): JsonError {
  if (cause instanceof JsonError) return cause;
  return isAbort(cause)
    ? new JsonError("ABORTED", "The request was aborted", { cause })
    : providerFault(cause);
}

/** What a `fetch` response, or the stream helper of an SDK, says of itself. */
interface Source {
  readonly ok?: boolean;
  readonly status?: number;
  readonly controller?: AbortController;
  readonly ended?: boolean;
  readonly errored?: boolean;
  done?(): Promise<void>;
}

export class ReplyStream {
  readonly reply: Reply;
  readonly decoder: ChunkDecoder;
  readonly #source: Source;
  readonly #settings: ReplyStreamSettings;
  readonly #intake: Intake<unknown>;
  readonly #body: Body;
  /** A helper that has ended would keep an iterator waiting for ever. */
  readonly #cameTooLate: boolean;
  readonly #lengths = new Map<ReplyCall, number>();
  #length = 0;
  #isClosed = false;

  constructor(source: unknown, settings: ReplyStreamSettings, listener: ReplyListener) {
    this.#source = Object(source);
    this.#settings = settings;
    this.#intake = new Intake(eventsOf(source), settings.signal);
    // An SDK's helper sends its events only to iterators that exist already.
    if (typeof Object(source).on === "function" && "controller" in this.#source) {
      this.#intake.open();
    }
    this.#cameTooLate = this.#source.ended === true && this.#source.done !== undefined;
    this.decoder = new ChunkDecoder(settings.encoding);
    this.reply = new Reply({
      step: () => listener.step?.(),
      text: (piece) => {
        this.#length += piece.length;
        listener.text?.(piece);
      },
      call: (call) => {
        const length = call.name.length + call.soFar.length + 1;
        this.#length += length - (this.#lengths.get(call) ?? 0);
        this.#lengths.set(call, length);
        listener.call(call);
      },
    });
    this.#body = new Body(this.reply, Object(source).headers?.get?.("content-type") ?? "");
  }

  /** The characters of the text and the calls so far. */
  get length(): number {
    return this.#length;
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  /** Reads one more item, and tells whether there was one. */
  async advance(): Promise<boolean> {
    const { ok, status } = this.#source;
    if (ok === false) throw providerFault(`HTTP status ${status}`);
    const item = this.#cameTooLate ? undefined : await this.#nextItem();
    if (item === undefined) return this.#checkEnd();
    const isText = typeof item.value === "string" || bytesOf(item.value) !== undefined;
    if (isText) this.#body.write(this.decoder.decode(item.value), false);
    else takeEvent(item.value, this.reply);
    const { maxBytes } = this.#settings;
    if (this.#length + this.#body.heldBack > maxBytes) throw tooLarge(maxBytes, "The reply");
    return true;
  }

  /** Completes the reply, once there are no more items. */
  finish(): Reply {
    this.#isClosed = true;
    this.#body.end(this.decoder.end());
    const { reply } = this;
    if (reply.hasUnknownEvents && !reply.isProviders && reply.isEmpty) {
      throw new JsonError("INVALID_INPUT", "The stream's events are those of no known provider");
    }
    return reply;
  }

  throwIfFailed(): void {
    this.#intake.throwIfFailed();
  }

  close(reason?: unknown): Promise<void> {
    this.#isClosed = true;
    return this.#intake.close(reason);
  }

  /** The streams of some SDKs just end when their request fails or is aborted. */
  async #checkEnd(): Promise<false> {
    const source = this.#source;
    const signal = source.controller?.signal;
    if (this.#isClosed || this.reply.stop?.kind === "finished") return false;
    if (source.errored === true) {
      await source.done?.().catch((cause) => Promise.reject(errorFor(cause)));
    }
    if (signal?.aborted) {
      throw new JsonError("ABORTED", "The request was aborted", { cause: signal.reason });
    }
    if (!this.#cameTooLate) return false;
    throw new JsonError("INVALID_INPUT", "The stream had ended before it was handed over");
  }

  async #nextItem(): Promise<{ value: unknown } | undefined> {
    const { timeout = Infinity } = this.#settings;
    const cause = `The stream stalled for longer than timeout (${timeout} ms)`;
    const timer = after(timeout, () => this.#intake.fail(new JsonError("TIMEOUT", cause)));
    try {
      return await this.#intake.next();
    } catch (cause) {
      throw errorFor(cause);
    } finally {
      clearTimeout(timer);
    }
  }
}
