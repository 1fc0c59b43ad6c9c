import { aBoolean } from "../../option_checks.ts";
import { finishValue, finishValueAsync, readValue } from "../../calls/document.ts";
import type { ParseOptions } from "../../calls/options.ts";
import { fallBack, valueSettings } from "../../calls/parse.ts";
import { Report, type Result } from "../../result.ts";
import { DEFAULTS, resolve, type Settings } from "../../calls/settings.ts";
import { parsePattern, type PathPattern } from "../../path.ts";
import type { Input } from "../../text/input.ts";
import { ChunkDecoder } from "../chunk_decoder.ts";
import type { Source } from "../intake.ts";
import { LivePayload } from "./live_payload.ts";
import { LiveValue } from "./live_value.ts";
import { READ_CHECKS, type ReadOptions, type ReadSettings } from "../options.ts";
import { Items } from "../outlet.ts";
import { type Machine, Pump } from "../pump.ts";
import { NOTHING, type Queue } from "../queue.ts";
import { needsWholeText, WholeText } from "../whole_text.ts";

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

/** A live value for the show, and the whole text for the verdict. */
class Progressive {
  readonly live: LiveValue | LivePayload;
  readonly whole: WholeText;

  constructor(settings: Settings, decoder: ChunkDecoder) {
    this.live = liveReading(settings, decoder);
    this.whole = new WholeText(settings, decoder);
  }

  write(text: string): void {
    this.whole.write(text);
    this.live.write(text);
  }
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
  readonly #reading: Progressive;
  #result: Result<T> | undefined;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#decoder = new ChunkDecoder(settings.encoding);
    this.#reading = new Progressive(settings, this.#decoder);
  }

  readonly push = (chunk: Input): DeepPartial<T> | undefined => {
    const text = this.#decoder.decode(chunk);
    try {
      if (this.#result === undefined) this.#reading.write(text);
    } catch (error) {
      this.#result = new Report().failure(error);
    }
    return this.#reading.live.builder.root as DeepPartial<T>;
  };

  readonly snapshot = (): DeepPartial<T> | undefined =>
    (this.#result?.ok ? this.#result.value : this.#reading.live.builder.snapshot()) as DeepPartial<
      T
    >;

  readonly isComplete = (path: PathPattern = []): boolean => {
    const steps = parsePattern(path);
    if (this.#result?.ok && steps.length === 0) return !this.#result.truncated;
    return this.#reading.live.builder.isComplete(steps);
  };

  readonly end = (): Result<T> => {
    this.push(this.#decoder.end());
    const report = new Report();
    try {
      return this.#result ??= report.success(
        finishValue(this.#reading.whole.read(readValue, report), this.#settings, report) as T,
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
 * Yields a snapshot of a document whenever a chunk has changed it. The last value is the one that
 * `parse` gives, validated if there is a schema.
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
    new Pump(source, settings, (queue, decoder) => partialMachine(settings, queue, decoder)),
  );
}

function partialMachine(settings: PartialSettings, queue: Queue, decoder: ChunkDecoder): Machine {
  const reading = new Progressive(settings, decoder);
  const { live, whole } = reading;
  const mayStillSucceed = needsWholeText(settings) || settings.hasFallback;
  let shownVersion = 0;
  return {
    write(text): void {
      reading.write(text);
      const { builder, error } = live;
      if (builder.version !== shownVersion && builder.root !== undefined) {
        queue.items.push(settings.live ? builder.root : builder.snapshot());
      }
      shownVersion = builder.version;
      if (error !== undefined && !mayStillSucceed) throw error;
    },
    end: () =>
      queue.defer(async () => {
        const report = new Report();
        try {
          const read = whole.read(readValue, report);
          const value = await finishValueAsync(read, settings);
          const wasShown = live.builder.isDone && report.repairs.length === 0 && value === read &&
            !settings.dates && !settings.reviver && settings.duplicateKeys !== "array";
          return wasShown ? NOTHING : value;
        } catch (error) {
          return fallBack(error, settings);
        }
      }),
  };
}
