import { oneOf, withOptions } from "../option_checks.ts";
import { Pacer } from "../turns.ts";
import { escapeAsAsked } from "../write/escape.ts";
import {
  indentText,
  type StringifyOptions,
  WRITE_CHECKS,
  WRITE_DEFAULTS,
  type WriteSettings,
} from "../write/options.ts";
import { write } from "../write/stringify.ts";
import { Writer } from "../write/writer.ts";
import { aborted, Intake, LONGEST_STRETCH } from "./intake.ts";
import { aSignal, type ReadOptions } from "./options.ts";
import { produceFrom, type Producer, readableOf } from "./outlet.ts";
import { Transform } from "./transform.ts";

/**
 * The options of {@linkcode StringifyStream}.
 *
 * @example
 * ```ts
 * import { StringifyStream, type StringifyStreamOptions } from "jsonmend/stream";
 *
 * const options: StringifyStreamOptions = { format: "array", indent: 2 };
 * new StringifyStream(options);
 * ```
 */
export interface StringifyStreamOptions extends StringifyOptions, Pick<ReadOptions, "signal"> {
  /** JSON Lines, one array, or an RFC 7464 sequence. Default: `"lines"`, which takes no `indent`. */
  readonly format?: "lines" | "array" | "seq";
}

type Settings = WriteSettings & Pick<StringifyStreamOptions, "signal" | "format">;

const CHECKS = { ...WRITE_CHECKS, signal: aSignal };
const PIECE_LENGTH = 1 << 14;

/**
 * A `TransformStream` from values to their JSON, one piece of text for each.
 *
 * @example
 * ```ts
 * import { StringifyStream } from "jsonmend/stream";
 *
 * const lines = ReadableStream.from([{ id: 1 }, { id: 2 }]).pipeThrough(new StringifyStream());
 * for await (const line of lines) console.log(line);
 * ```
 */
export class StringifyStream extends Transform<unknown, string> {
  /** Takes the options of `stringify`, and `format`. */
  constructor(options?: StringifyStreamOptions) {
    super();
    const settings = withOptions<Settings>(WRITE_DEFAULTS, options, {
      ...CHECKS,
      format: oneOf("lines", "array", "seq"),
    });
    if ((settings.format ?? "lines") === "lines" && indentText(settings.indent) !== "") {
      throw new TypeError('Option "indent" needs the format "array" or "seq"');
    }
    produceFrom(this, (input) => framedValues(new Intake(input, settings.signal), settings));
  }
}

function framedValues(intake: Intake<unknown>, settings: Settings): Producer<string> {
  const indent = indentText(settings.indent);
  const lineFeed = indent && "\n";
  const isArray = settings.format === "array";
  const itemSettings = { ...settings, depth: isArray && indent !== "" ? 1 : 0 };
  let count = 0;
  let isClosed = !isArray;
  return {
    async next(): Promise<string[] | undefined> {
      const item = await intake.next();
      if (item === undefined && isClosed) return undefined;
      if (item === undefined) {
        isClosed = true;
        return [count === 0 ? "[]" : `${lineFeed}]`];
      }
      const json = write(item.value, itemSettings);
      if (isArray) return [(count++ === 0 ? "[" : ",") + lineFeed + indent + json];
      return [`${settings.format === "seq" ? "\x1e" : ""}${json}\n`];
    },
    close: (reason) => intake.close(reason),
  };
}

/**
 * Writes one value of any size, as fast as it is read. An async iterable in it becomes an array.
 *
 * @example
 * ```ts
 * import { stringifyStream } from "jsonmend/stream";
 *
 * async function* rows() {
 *   yield { id: 1 };
 * }
 * const body = stringifyStream({ rows: rows() }).pipeThrough(new TextEncoderStream());
 * await new Response(body).text(); // '{"rows":[{"id":1}]}'
 * ```
 */
export function stringifyStream(
  value: unknown,
  options?: StringifyOptions & Pick<ReadOptions, "signal">,
): ReadableStream<string> {
  return readableOf(
    new ValueProducer(value, withOptions<Settings>(WRITE_DEFAULTS, options, CHECKS)),
  );
}

class ValueProducer implements Producer<string> {
  readonly #value: unknown;
  readonly #settings: Settings;
  readonly #pacer = new Pacer(LONGEST_STRETCH);
  /** One for each async iterable that is being written. */
  readonly #intakes = new Map<AsyncIterable<unknown>, Intake<unknown>>();
  #writer: Writer | undefined;

  constructor(value: unknown, settings: Settings) {
    this.#value = value;
    this.#settings = settings;
  }

  async next(): Promise<string[] | undefined> {
    const { signal } = this.#settings;
    await this.#pacer.turnIfDue();
    if (signal?.aborted) throw aborted(signal);
    const writer = this.#writer ??= new Writer(this.#value, { ...this.#settings, waits: true });
    // What has been written goes out before any wait, however little it is.
    for (let items; (items = writer.writeUpTo(PIECE_LENGTH)) !== undefined && writer.text === "";) {
      const intake = this.#intakes.get(items) ?? new Intake(items, signal);
      this.#intakes.set(items, intake);
      const item = await intake.next();
      if (item === undefined) this.#intakes.delete(items);
      writer.supply(item);
    }
    const { text } = writer;
    writer.text = "";
    return text === "" ? undefined : [escapeAsAsked(text, this.#settings)];
  }

  async close(reason?: unknown): Promise<void> {
    await Promise.all([...this.#intakes.values()].map((intake) => intake.close(reason)));
  }
}
