import { finishValueAsync } from "../calls/document.ts";
import { fallBack, valueSettings } from "../calls/parse.ts";
import { PARSE_CHECKS, resolve } from "../calls/settings.ts";
import { JsonError } from "../errors.ts";
import { aBoolean, anAmount } from "../option_checks.ts";
import { Report } from "../result.ts";
import { ChunkDecoder } from "../stream/chunk_decoder.ts";
import { Intake } from "../stream/intake.ts";
import { aSignal } from "../stream/options.ts";
import { Items, type Producer } from "../stream/outlet.ts";
import {
  type DeepPartial,
  liveReading,
  type PartialOptions,
  type PartialSettings,
} from "../stream/partial/partial.ts";
import { Snapshots } from "../stream/partial/snapshots.ts";
import { bytesOf, invalidInput } from "../text/input.ts";
import { tooLarge } from "../text/size.ts";
import { after } from "../turns.ts";
import { LLM_DEFAULTS, readReply } from "./completion.ts";
import { absorb } from "./providers.ts";
import { providerFault, Reply, type ReplyCall } from "./reply.ts";
import { ServerEvents } from "./server_events.ts";

/**
 * The options of {@linkcode streamCompletion}.
 *
 * @example
 * ```ts
 * import { streamCompletion, type StreamCompletionOptions } from "jsonmend/llm";
 *
 * const options: StreamCompletionOptions = { timeout: 30_000 };
 * for await (const value of streamCompletion(["[1, ", "2]"], options)) console.log(value);
 * ```
 */
export interface StreamCompletionOptions<T = unknown, F = never>
  extends Omit<PartialOptions<T, F>, "onProgress"> {
  /** The longest wait for the next chunk, in milliseconds, after which the error is `TIMEOUT`. */
  readonly timeout?: number;
}

type CompletionSettings = PartialSettings & { readonly timeout?: number };

const CHECKS = { ...PARSE_CHECKS, signal: aSignal, live: aBoolean, timeout: anAmount };

/**
 * Yields the JSON in a model's reply while it arrives, past any prose and reasoning. The last value
 * is the one that `parseCompletion` gives, validated if there is a schema.
 *
 * The stream is one of the OpenAI, Anthropic or Gemini SDKs', raw server-sent events, or text chunks.
 *
 * @example
 * ```ts
 * import { streamCompletion } from "jsonmend/llm";
 *
 * const chunks = ["<think>Easy.</think>", '{"city": "Lis', 'bon"}'];
 * for await (const value of streamCompletion(chunks)) console.log(value);
 * ```
 */
export function streamCompletion<T = unknown, F = never>(
  stream: AsyncIterable<unknown> | Iterable<unknown> | ReadableStream<unknown> | Response,
  options?: StreamCompletionOptions<T, F>,
): AsyncIterableIterator<NoInfer<DeepPartial<T> | F>> {
  const settings = valueSettings(resolve<CompletionSettings>(options, LLM_DEFAULTS, CHECKS));
  return new Items(new CompletionProducer(stream, settings));
}

/** Providers add new kinds of event, but each says what kind it is. */
function checkIsEvent(data: unknown): void {
  if (typeof Object(data).type !== "string") {
    throw invalidInput(data, "text, or an event of OpenAI, Anthropic or Gemini");
  }
}

/** No arguments mean `{}` only if the model has stopped, and not if the connection has. */
function checkArgumentsCame({ calls, hasStopped }: Reply): void {
  if (!hasStopped && [...calls.values()].some(({ text }) => text.trim() === "")) {
    throw new JsonError("TRUNCATED", "The stream ended before a tool call's arguments");
  }
}

class CompletionProducer<T> implements Producer<T> {
  readonly #stream: unknown;
  readonly #settings: CompletionSettings;
  readonly #intake: Intake<unknown>;
  readonly #decoder: ChunkDecoder;
  readonly #reply = new Reply();
  readonly #events = new ServerEvents({
    text: (text) => this.#reply.addText(text),
    data: (data) => absorb(data, this.#reply),
    strange: checkIsEvent,
  });
  #live: ReturnType<typeof liveReading>;
  /** The call whose arguments are being shown in place of the text. */
  #shownCall: ReplyCall | undefined;
  readonly #snapshots: Snapshots;
  #length = 0;
  #isFinished = false;

  constructor(stream: unknown, settings: CompletionSettings) {
    this.#stream = stream;
    this.#settings = settings;
    this.#intake = new Intake(stream, settings.signal);
    this.#decoder = new ChunkDecoder(settings.encoding);
    this.#live = liveReading(settings, this.#decoder);
    this.#snapshots = new Snapshots(settings.live);
    this.#reply.onPiece = (piece, call) => this.#show(piece, call);
  }

  async next(): Promise<T[] | undefined> {
    const { ok, status } = Object(this.#stream);
    if (ok === false) throw providerFault(`HTTP status ${status}`);
    while (!this.#isFinished) {
      const item = await this.#nextItem();
      if (item === undefined) return this.#isFinished ? undefined : [await this.#finish() as T];
      const lengthBefore = this.#length;
      const isText = typeof item.value === "string" || bytesOf(item.value) !== undefined;
      if (isText) this.#events.write(this.#decoder.decode(item.value), false);
      else if (!absorb(item.value, this.#reply)) checkIsEvent(item.value);
      const { maxBytes } = this.#settings;
      if (this.#length + this.#events.heldBack > maxBytes) throw tooLarge(maxBytes, "The reply");
      const value = this.#snapshots.next(this.#live.builder, this.#length - lengthBefore);
      if (value !== undefined) return [value as T];
    }
  }

  close(reason?: unknown): Promise<void> {
    this.#isFinished = true;
    return this.#intake.close(reason);
  }

  async #nextItem(): Promise<{ value: unknown } | undefined> {
    const { timeout = Infinity } = this.#settings;
    const timer = after(
      timeout,
      () =>
        this.#intake.fail(
          new JsonError("TIMEOUT", `The stream stalled for longer than timeout (${timeout} ms)`),
        ),
    );
    try {
      return await this.#intake.next();
    } catch (error) {
      // The SDKs throw an error event themselves.
      throw error instanceof JsonError ? error : providerFault(error);
    } finally {
      clearTimeout(timer);
    }
  }

  #show(piece: string, call: ReplyCall | undefined): void {
    this.#length += piece.length;
    if (
      call !== undefined && this.#shownCall === undefined && this.#live.builder.root === undefined
    ) {
      this.#shownCall = call;
      this.#live = liveReading(this.#settings, this.#decoder);
    }
    if (call === this.#shownCall) this.#live.write(piece);
  }

  async #finish(): Promise<unknown> {
    this.#isFinished = true;
    try {
      this.#events.write(this.#decoder.end(), true);
      checkArgumentsCame(this.#reply);
      return await finishValueAsync(
        readReply(this.#reply, this.#settings, new Report()),
        this.#settings,
      );
    } catch (error) {
      return fallBack(error, this.#settings);
    }
  }
}
