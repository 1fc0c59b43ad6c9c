import { finishValueAsync } from "../calls/finish.ts";
import { valueSettings } from "../calls/parse.ts";
import { resolve } from "../calls/settings.ts";
import type { StandardSchema } from "../calls/standard_schema.ts";
import { Report } from "../result.ts";
import { Items, type Producer } from "../stream/outlet.ts";
import type { DeepPartial } from "../stream/partial/partial.ts";
import { LLM_DEFAULTS } from "./completion.ts";
import { LiveCalls } from "./live_calls.ts";
import { ReplyStream, type ReplyStreamSettings, STREAM_CHECKS } from "./reply_stream.ts";
import type { ToolCall, ToolCallOf, ToolCallOptions, ToolSchemas } from "./tool_calls.ts";
import { type FoundCall, TOOL_CHECKS, Toolbox, type ToolSettings } from "./toolbox.ts";

/**
 * A call that is still arriving. It is not validated, and is to be shown, never run.
 *
 * @example
 * ```ts
 * import type { LiveToolCall } from "jsonmend/llm";
 *
 * const label = (call: LiveToolCall) => `${call.index + 1}. ${call.name} ${JSON.stringify(call.value)}`;
 * ```
 */
export interface LiveToolCall<Name extends string = string, T = unknown> {
  /** The provider's id for the call, if it has one. */
  readonly id: string | undefined;
  /** The tool's name. */
  readonly name: Name;
  /** Its place among the calls so far, which tells apart those with no id. */
  readonly index: number;
  /** Only a call that is done has a result. */
  readonly done: false;
  /** The arguments so far. */
  readonly value: DeepPartial<T>;
}

/**
 * What {@linkcode streamToolCalls} yields. A check of `name` narrows the type of the value.
 *
 * @example
 * ```ts
 * import type { ToolCallEvent } from "jsonmend/llm";
 *
 * const canRun = (event: ToolCallEvent) => event.done && event.result.ok;
 * ```
 */
export type ToolCallEvent<S extends ToolSchemas = ToolSchemas> =
  | ({ readonly done: true } & ToolCallOf<S>)
  | (string extends keyof S ? LiveToolCall
    :
      | {
        [Name in keyof S & string]: LiveToolCall<
          Name,
          S[Name] extends StandardSchema<infer T> ? T : never
        >;
      }[keyof S & string]
      | LiveToolCall<string, never>
      | LiveToolCall<"", unknown>);

/**
 * The options of {@linkcode streamToolCalls}.
 *
 * @example
 * ```ts
 * import type { StreamToolCallOptions } from "jsonmend/llm";
 *
 * const options: StreamToolCallOptions = { inText: true, timeout: 30_000 };
 * ```
 */
export interface StreamToolCallOptions<S extends ToolSchemas = ToolSchemas>
  extends ToolCallOptions<S> {
  /** The longest wait for the next chunk, in milliseconds, after which the error is `TIMEOUT`. */
  readonly timeout?: number;
  /** Ends the stream with `ABORTED`. */
  readonly signal?: AbortSignal;
  /** Updates the value of a call in a response's fields in place, and spares a copy for each chunk. */
  readonly live?: boolean;
}

type CallSettings = ToolSettings & ReplyStreamSettings;

const CHECKS = { ...TOOL_CHECKS, ...STREAM_CHECKS };

/**
 * Yields the arguments of each tool call while they arrive. Once the stream has ended, and so has
 * said why the model stopped, it yields each call as `parseToolCalls` gives it.
 *
 * @example
 * ```ts
 * import { streamToolCalls } from "jsonmend/llm";
 *
 * const chunks = ['<tool_call>{"name": "ping", "arguments": {"host": "o', 'ak"}}</tool_call>'];
 * for await (const call of streamToolCalls(chunks, { inText: true })) {
 *   console.log(call.name, call.done ? call.result : call.value);
 * }
 * ```
 */
export function streamToolCalls<S extends ToolSchemas = ToolSchemas>(
  stream: object | string,
  options?: StreamToolCallOptions<S>,
): AsyncIterableIterator<ToolCallEvent<S>> {
  const settings = valueSettings(resolve<CallSettings>(options, LLM_DEFAULTS, CHECKS));
  return new Items(new CallProducer(stream, settings) as Producer<ToolCallEvent<S>>);
}

class CallProducer implements Producer<ToolCallEvent> {
  readonly #stream: ReplyStream;
  readonly #toolbox: Toolbox;
  readonly #live: LiveCalls;

  constructor(source: unknown, settings: CallSettings) {
    this.#toolbox = new Toolbox(settings);
    this.#live = new LiveCalls(settings, this.#toolbox);
    this.#stream = new ReplyStream(source, settings, {
      call: (call) => this.#live.update(call, this.#stream.decoder),
      step: () => this.#live.beginStep(),
    });
  }

  async next(): Promise<ToolCallEvent[] | undefined> {
    const stream = this.#stream;
    while (!stream.isClosed && await stream.advance()) {
      const shown = this.#live.next(stream.reply);
      if (shown.length > 0) return shown;
    }
    if (stream.isClosed) return undefined;
    const results: ToolCallEvent[] = [];
    for (const call of this.#toolbox.callsIn(stream.finish())) {
      results.push({ done: true, ...await settle(call) });
    }
    return results.length > 0 ? results : undefined;
  }

  check(): void {
    this.#stream.throwIfFailed();
  }

  close(reason?: unknown): Promise<void> {
    return this.#stream.close(reason);
  }
}

async function settle({ head, settings, read }: FoundCall): Promise<ToolCall> {
  const report = new Report();
  try {
    return {
      ...head,
      result: report.success(await finishValueAsync(read(report), settings, report)),
    };
  } catch (error) {
    return { ...head, result: report.failure(error) };
  }
}
