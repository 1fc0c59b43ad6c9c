import { fallBack, finishValueAsync } from "../calls/finish.ts";
import { valueSettings } from "../calls/parse.ts";
import { resolve } from "../calls/settings.ts";
import type { NoInfer } from "../no_infer.ts";
import { Report } from "../result.ts";
import { Items, type Producer } from "../stream/outlet.ts";
import { type DeepPartial, liveReading, type PartialOptions } from "../stream/partial/partial.ts";
import { Snapshots } from "../stream/partial/snapshots.ts";
import { LLM_DEFAULTS, readReply } from "./completion.ts";
import { LiveArguments } from "./live_calls.ts";
import type { ReplyCall } from "./reply_call.ts";
import { ReplyStream, type ReplyStreamSettings, STREAM_CHECKS } from "./reply_stream.ts";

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

/**
 * Yields the JSON in a model's reply while it arrives, past any prose and reasoning. The last value
 * is the one that `parseCompletion` gives, validated if there is a schema.
 *
 * The stream is an SDK's, a provider's raw response, or chunks of text.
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
  stream: object | string,
  options?: StreamCompletionOptions<T, F>,
): AsyncIterableIterator<NoInfer<DeepPartial<T> | F>> {
  const settings = valueSettings(
    resolve<ReplyStreamSettings>(options, LLM_DEFAULTS, STREAM_CHECKS),
  );
  return new Items(new CompletionProducer(stream, settings));
}

class CompletionProducer<T> implements Producer<T> {
  readonly #stream: ReplyStream;
  readonly #settings: ReplyStreamSettings;
  readonly #snapshots: Snapshots;
  #liveText: ReturnType<typeof liveReading>;
  /** The call whose arguments are being shown in place of the text. */
  #shown: { readonly call: ReplyCall; readonly live: LiveArguments } | undefined;

  constructor(source: unknown, settings: ReplyStreamSettings) {
    this.#settings = settings;
    this.#snapshots = new Snapshots(settings.live);
    this.#stream = new ReplyStream(source, settings, {
      text: (piece) => this.#liveText.write(piece),
      call: (call) => this.#showCall(call),
      step: () => this.#beginStep(),
    });
    this.#liveText = liveReading(settings, this.#stream.decoder);
  }

  async next(): Promise<T[] | undefined> {
    const stream = this.#stream;
    for (let { length } = stream; !stream.isClosed && await stream.advance(); { length } = stream) {
      const value = this.#shown === undefined
        ? this.#snapshots.next(this.#liveText.builder, stream.length - length)
        : this.#shown.live.next();
      if (value !== undefined) return [value as T];
    }
    return stream.isClosed ? undefined : [await this.#finish() as T];
  }

  close(reason?: unknown): Promise<void> {
    return this.#stream.close(reason);
  }

  #showCall(call: ReplyCall): void {
    if (this.#shown === undefined && this.#liveText.builder.root === undefined) {
      this.#shown = { call, live: new LiveArguments(call, this.#settings, this.#stream.decoder) };
    }
    if (call === this.#shown?.call) this.#shown.live.update();
  }

  #beginStep(): void {
    this.#shown = undefined;
    this.#liveText = liveReading(this.#settings, this.#stream.decoder);
  }

  async #finish(): Promise<unknown> {
    const settings = this.#settings;
    try {
      return await finishValueAsync(
        readReply(this.#stream.finish(), settings, new Report()),
        settings,
      );
    } catch (error) {
      return fallBack(error, settings);
    }
  }
}
