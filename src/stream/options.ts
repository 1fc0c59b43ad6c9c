import type { ParseOptions } from "../calls/options.ts";
import { DEFAULTS, PARSE_CHECKS, resolve, type Settings } from "../calls/settings.ts";
import type { JsonError } from "../errors.ts";
import { aBoolean, aFunction, type Checks, satisfies } from "../option_checks.ts";
import { parsePattern, type PathPattern } from "../path.ts";
import { type LazyOutline, type Outline, outlineAround } from "../repair/weigh/outline.ts";

/**
 * How far a stream has come.
 *
 * @example
 * ```ts
 * import { type Progress, readJson } from "jsonmend/stream";
 *
 * await readJson("[1, 2]", { onProgress: ({ bytes }: Progress) => console.log(bytes) });
 * ```
 */
export interface Progress {
  /** The bytes read so far. Text counts as UTF-8. */
  readonly bytes: number;
  /** The records delivered so far. */
  readonly records: number;
}

/**
 * The options of everything that reads from a source.
 *
 * @example
 * ```ts
 * import { readJson, type ReadOptions } from "jsonmend/stream";
 *
 * const options: ReadOptions = { signal: AbortSignal.timeout(5000) };
 * await readJson(new Response("[1, 2]"), options);
 * ```
 */
export interface ReadOptions {
  /** Stops the reading with `ABORTED`, and releases the source. */
  readonly signal?: AbortSignal;
  /** Called after each chunk. */
  readonly onProgress?: (progress: Progress) => void;
}

/**
 * The options of record streams. The parse options among them apply to each record.
 *
 * @example
 * ```ts
 * import { parseStream, type StreamOptions } from "jsonmend/stream";
 *
 * const options: StreamOptions = { path: "items.*", onError: (error) => console.warn(error.message) };
 * for await (const item of parseStream('{"items": [1, 2]}', options)) console.log(item);
 * ```
 */
export interface StreamOptions<T = unknown, F = never> extends ParseOptions<T, F>, ReadOptions {
  /** The records are the values at this path in each root. Default: the roots. */
  readonly path?: PathPattern;
  /** An array that would be a record gives its elements instead. */
  readonly flatten?: boolean;
  /** Text that stands between roots, where that is not whitespace. */
  readonly separator?: string;
  /** Takes each bad record, in its turn, and lets the stream go on. A promise is awaited. */
  readonly onError?: (error: JsonError, rawText: string) => unknown;
}

export type ReadSettings = Settings & ReadOptions;
export type StreamSettings =
  & ReadSettings
  & Pick<StreamOptions, "path" | "flatten" | "separator" | "onError">
  & {
    /** Makes the item for a record from its JSON text, for a reader that must keep every digit. */
    readonly present?: (json: string, value: unknown, isCoerced: boolean, start: number) => unknown;
    /** With `present`: makes one item for several records, which are minified, one on each line. */
    readonly presentLines?: ((lines: string) => unknown) | undefined;
  };

export const aSignal = satisfies(
  "an AbortSignal",
  (signal) => typeof (signal as AbortSignal | null)?.addEventListener === "function",
);

export const READ_CHECKS: Checks = { ...PARSE_CHECKS, signal: aSignal, onProgress: aFunction };

export const STREAM_CHECKS: Checks = {
  ...READ_CHECKS,
  path: satisfies("a path", (path) => Array.isArray(parsePattern(path as PathPattern))),
  flatten: aBoolean,
  separator: satisfies("text that is not empty", (text) => typeof text === "string" && text !== ""),
  onError: aFunction,
};

export function streamSettings(
  options: object | undefined,
  checks: Checks = STREAM_CHECKS,
): StreamSettings {
  const settings = resolve<StreamSettings>(options, DEFAULTS, checks);
  if (looksInside(settings) && settings.tolerant && settings.separator !== undefined) {
    throw new TypeError('Option "separator" cannot be combined with repair and a path or flatten');
  }
  return settings;
}

/** Whether the records are inside the roots, and not the roots themselves. */
export function looksInside(
  { path = [], flatten = false }: Pick<StreamOptions, "path" | "flatten">,
): boolean {
  return flatten || parsePattern(path).length > 0;
}

/** What the schema of the records expects of the whole document. */
export function documentOutline(
  { outline, path = [], flatten }: Pick<StreamSettings, "outline" | "path" | "flatten">,
): LazyOutline | undefined {
  let around: Outline | undefined;
  return outline && (() => {
    const ofRecords = outline();
    return around ??= ofRecords && outlineAround(ofRecords, parsePattern(path), flatten);
  });
}
