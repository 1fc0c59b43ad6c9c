import type { NoInfer } from "../no_infer.ts";
import { aBoolean, aCount, anAmount, orOptions } from "../option_checks.ts";
import { Report, type Result } from "../result.ts";
import { decodeInput, type Input } from "../text/input.ts";
import { Cache, type CacheOptions } from "./cache.ts";
import { parseDocument } from "./document.ts";
import { fallBack } from "./finish.ts";
import type { ParseOptions } from "./options.ts";
import { safeParseWith, valueSettings } from "./parse.ts";
import { DEFAULTS, PARSE_CHECKS, resolve, type Settings } from "./settings.ts";

/**
 * The options of {@linkcode createParser}.
 *
 * @example
 * ```ts
 * import { createParser, type ParserOptions } from "jsonmend";
 *
 * const options: ParserOptions = { repair: true, cache: { maxEntries: 100 } };
 * createParser(options);
 * ```
 */
export interface ParserOptions<T = unknown, F = never> extends ParseOptions<T, F> {
  /** Remembers the results for recent inputs. Each caller gets a copy of its own. */
  readonly cache?: boolean | CacheOptions;
}

/**
 * {@linkcode parse} and {@linkcode safeParse} with their options fixed.
 *
 * @example
 * ```ts
 * import { createParser, type Parser } from "jsonmend";
 *
 * const lenient: Parser = createParser({ repair: true });
 * lenient.parse("[1,]"); // [1]
 * ```
 */
export interface Parser<T = unknown, F = never> {
  /** Returns the value, or throws a `JsonError`. */
  readonly parse: (input: Input) => T | F;
  /** Returns the value or the error, with the report. */
  readonly safeParse: (input: Input | null | undefined) => Result<T>;
}

const CHECKS = {
  ...PARSE_CHECKS,
  cache: orOptions(aBoolean, "cache", { maxEntries: aCount, maxBytes: aCount, ttl: anAmount }),
};

/**
 * Checks options once, for many parses.
 *
 * @example
 * ```ts
 * import { createParser } from "jsonmend";
 *
 * const { parse } = createParser({ repair: "safe", maxBytes: 65_536, cache: { ttl: 60_000 } });
 * parse("{retries: 3}"); // { retries: 3 }
 * ```
 */
export function createParser<T = unknown, F = never>(
  options: ParserOptions<T, F> = {},
): Parser<NoInfer<T>, NoInfer<F>> {
  const settings = valueSettings(resolve(options, DEFAULTS, CHECKS));
  const cache = options.cache &&
    new Cache<Result<unknown>>(options.cache === true ? {} : options.cache);
  const safeParse = (input: unknown): Result<unknown> =>
    cache ? parseThroughCache(input, settings, cache) : safeParseWith(input, settings);
  const parse = (input: Input): unknown => {
    try {
      if (!cache) return parseDocument(input, settings);
      const result = safeParse(input);
      if (result.ok) return result.value;
      throw result.error;
    } catch (error) {
      return fallBack(error, settings);
    }
  };
  return { parse, safeParse } as Parser<T, F>;
}

function parseThroughCache(
  input: unknown,
  settings: Settings,
  cache: Cache<Result<unknown>>,
): Result<unknown> {
  let text: string;
  try {
    const decoded = decodeInput(input, settings);
    if (decoded.cutCharacter !== undefined) return safeParseWith(input, settings);
    text = decoded.text;
  } catch (error) {
    return new Report().failure(error);
  }
  const remembered = cache.get(text);
  if (remembered !== undefined) {
    for (const repair of remembered.repairs) settings.onRepair?.(repair);
    return remembered;
  }
  const result = safeParseWith(text, settings);
  if (result.ok) cache.set(text, result);
  return result;
}
