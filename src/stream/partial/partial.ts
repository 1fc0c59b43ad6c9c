import { needsWholeText, readValue } from "../../calls/document.ts";
import { fallBack, finishValue, finishValueAsync } from "../../calls/finish.ts";
import type { ParseOptions } from "../../calls/options.ts";
import { valueSettings } from "../../calls/parse.ts";
import { DEFAULTS, resolve, type Settings } from "../../calls/settings.ts";
import { isSameValue } from "../../extract/same_value.ts";
import { Builder } from "../../guard/builder.ts";
import type { NoInfer } from "../../no_infer.ts";
import { aBoolean } from "../../option_checks.ts";
import { parsePattern, type PathPattern } from "../../path.ts";
import { Report, type Result } from "../../result.ts";
import type { Input } from "../../text/input.ts";
import { ChunkDecoder } from "../chunk_decoder.ts";
import { DocumentMachine } from "../document_machine.ts";
import type { Source } from "../intake.ts";
import { READ_CHECKS, type ReadOptions, type ReadSettings } from "../options.ts";
import { Items } from "../outlet.ts";
import { type Machine, Pump } from "../pump.ts";
import { NOTHING, type Queue } from "../queue.ts";
import { WholeText } from "../whole_text.ts";
import { LivePayload } from "./live_payload.ts";
import { LiveValue } from "./live_value.ts";
import { Snapshots } from "./snapshots.ts";

/**
 * A `T` in which any member may not have arrived yet, and any string may be unfinished.
 *
 * @example
 * ```ts
 * import type { DeepPartial } from "jsonmend/stream";
 *
 * const soFar: DeepPartial<{ author: { name: string; age: number } }> = { author: { name: "Ad" } };
 * ```
 */
export type DeepPartial<T> = T extends string ? string
  : T extends readonly (infer Item)[] ? DeepPartial<Item>[]
  : T extends Date ? T | string
  : T extends object ? { [Key in keyof T]?: DeepPartial<T[Key]> }
  : T;

/**
 * Shows a document while it arrives.
 *
 * @example
 * ```ts
 * import { createPartialParser, type PartialParser } from "jsonmend/stream";
 *
 * const parser: PartialParser = createPartialParser();
 * parser.push('{"title": "Dune", "tags": ["sci');
 * parser.isComplete("title"); // true
 * ```
 */
export interface PartialParser<T = unknown> {
  /** Reads a chunk, and returns the live value, which later chunks update in place. */
  push(chunk: Input): DeepPartial<T> | undefined;
  /** The value as it is now. It never changes, and shares its finished parts with later ones. */
  snapshot(): DeepPartial<T> | undefined;
  /** Whether the value at `path`, by default the root, has arrived in full. */
  isComplete(path?: PathPattern): boolean;
  /** What `safeParse` gives for all the chunks. A fault in them is reported here, not by `push`. */
  end(): Result<T>;
}

export function liveReading(settings: Settings, decoder: ChunkDecoder): LiveValue | LivePayload {
  return new (settings.extract ? LivePayload : LiveValue)(settings, decoder);
}

/**
 * Makes a parser that shows a value while it arrives, at a constant cost for each character.
 *
 * @example
 * ```ts
 * import { createPartialParser } from "jsonmend/stream";
 *
 * const parser = createPartialParser();
 * parser.push('{"text": "Hel'); // { text: "Hel" }
 * parser.push('lo"}'); // { text: "Hello" }
 * parser.end().ok; // true
 * ```
 */
export function createPartialParser<T = unknown>(
  options?: ParseOptions<T, unknown>,
): PartialParser<NoInfer<T>> {
  return new ChunkParser(valueSettings(resolve(options, DEFAULTS)));
}

class ChunkParser<T> implements PartialParser<T> {
  readonly #settings: Settings;
  readonly #decoder: ChunkDecoder;
  /** A live value for the show, and the whole text for the verdict. */
  readonly #live: LiveValue | LivePayload;
  readonly #whole: WholeText;
  #result: Result<T> | undefined;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#decoder = new ChunkDecoder(settings.encoding);
    this.#live = liveReading(settings, this.#decoder);
    this.#whole = new WholeText(settings, this.#decoder);
  }

  readonly push = (chunk: Input): DeepPartial<T> | undefined => {
    const text = this.#decoder.decode(chunk);
    try {
      if (this.#result === undefined) this.#whole.write(text);
      if (this.#result === undefined) this.#live.write(text);
    } catch (error) {
      this.#result = new Report().failure(error);
    }
    return this.#live.builder.root as DeepPartial<T>;
  };

  readonly snapshot = (): DeepPartial<T> | undefined =>
    (this.#result?.ok ? this.#result.value : this.#live.builder.snapshot()) as DeepPartial<
      T
    >;

  readonly isComplete = (path: PathPattern = []): boolean => {
    const steps = parsePattern(path);
    if (this.#result?.ok && steps.length === 0) return !this.#result.truncated;
    return this.#live.builder.isComplete(steps);
  };

  readonly end = (): Result<T> => {
    this.push(this.#decoder.end());
    const report = new Report();
    try {
      return this.#result ??= report.success(
        finishValue(this.#whole.read(readValue, report), this.#settings, report) as T,
      );
    } catch (error) {
      return this.#result = report.failure(error);
    }
  };
}

/**
 * The options of {@linkcode parsePartial}.
 *
 * @example
 * ```ts
 * import { parsePartial, type PartialOptions } from "jsonmend/stream";
 *
 * const options: PartialOptions = { live: true };
 * for await (const value of parsePartial(["[1, ", "2]"], options)) console.log(value);
 * ```
 */
export interface PartialOptions<T = unknown, F = never> extends ParseOptions<T, F>, ReadOptions {
  /** Yields one value, updated in place, and spares the copying of a snapshot for each chunk. */
  readonly live?: boolean;
}

export type PartialSettings = ReadSettings & { readonly live?: boolean };
const PARTIAL_CHECKS = { ...READ_CHECKS, live: aBoolean };

/**
 * Yields snapshots of a document as chunks change it: each change while it is small, and fewer
 * while much is open. The last value is the one that `parse` gives, validated if there is a schema.
 *
 * @example
 * ```ts
 * import { parsePartial } from "jsonmend/stream";
 *
 * for await (const value of parsePartial(['{"text": "Hel', 'lo"}'])) console.log(value);
 * ```
 */
export function parsePartial<T = unknown, F = never>(
  source: Source,
  options?: PartialOptions<T, F>,
): AsyncIterableIterator<NoInfer<DeepPartial<T> | F>> {
  const settings = valueSettings(resolve<PartialSettings>(options, DEFAULTS, PARTIAL_CHECKS));
  return new Items(
    new Pump(source, settings, (queue, decoder) => new PartialMachine(settings, queue, decoder)),
  );
}

class PartialMachine implements Machine {
  readonly #settings: PartialSettings;
  readonly #queue: Queue;
  readonly #decoder: ChunkDecoder;
  readonly #live: LiveValue | LivePayload;
  readonly #whole: WholeText;
  readonly #snapshots: Snapshots;
  #readLength = 0;
  /** The live value is read for the show, so a fault in it only starts this reading, as `parse` reads. */
  #check: DocumentMachine | undefined;

  constructor(settings: PartialSettings, queue: Queue, decoder: ChunkDecoder) {
    this.#settings = settings;
    this.#queue = queue;
    this.#decoder = decoder;
    this.#live = liveReading(settings, decoder);
    this.#whole = new WholeText(settings, decoder);
    this.#snapshots = new Snapshots(settings.live);
  }

  write(text: string): void {
    this.#whole.write(text, this.#readUrgently);
    this.#read(text, false);
  }

  end(): void {
    this.#read("", true);
    this.#queue.defer(() => this.#lastValue().catch((error) => fallBack(error, this.#settings)));
  }

  readonly #readUrgently = (text: string): void => this.#read(text, true);

  #read(text: string, isUrgent: boolean): void {
    const settings = this.#settings;
    this.#live.write(text, isUrgent);
    const value = this.#snapshots.next(this.#live.builder, text.length);
    if (value !== undefined) this.#queue.items.push(value);
    if (this.#live.fault === undefined || needsWholeText(settings) || settings.hasFallback) {
      this.#readLength += text.length;
      return;
    }
    const unchecked = this.#check ? text : this.#whole.text.slice(0, this.#readLength) + text;
    this.#check ??= new DocumentMachine(settings, this.#decoder, { values: new Builder(false) });
    this.#check.write(unchecked, isUrgent);
  }

  async #lastValue(): Promise<unknown> {
    const { dates, reviver, duplicateKeys, extract } = this.#settings;
    const { builder } = this.#live;
    const report = new Report();
    const read = this.#whole.read(readValue, report);
    const value = await finishValueAsync(read, this.#settings);
    const isAsRead = value === read && !dates && !reviver && duplicateKeys !== "array";
    const wasShown = isAsRead && builder.isDone && this.#snapshots.hasShown(builder) &&
      report.repairs.length === 0 && (!extract || isSameValue(builder.root, value));
    return wasShown ? NOTHING : value;
  }
}
