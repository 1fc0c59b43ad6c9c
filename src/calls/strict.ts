/**
 * Guarded parsing without repair and extraction, for bundles that have to be small. Options, results
 * and errors are those of the main entry.
 *
 * @example
 * ```ts
 * import { parse } from "jsonmend/strict";
 *
 * parse('{"port": 8080}', { maxBytes: 4096, duplicateKeys: "error" });
 * ```
 *
 * @module
 */

import { guardedWhole } from "../guard/whole_text.ts";
import type { NoInfer } from "../no_infer.ts";
import { Report, type Result } from "../result.ts";
import { isValidNatively } from "../scan/native.ts";
import { decodeText, type Input } from "../text/input.ts";
import { placedIn } from "../text/place.ts";
import { fallBack, finishValue } from "./finish.ts";
import type { ParseOptions } from "./options.ts";
import { DEFAULTS, resolveStrictly, type Settings, STRICT_CHECKS } from "./strict_settings.ts";

export { JsonError } from "../errors.ts";
export type * from "../types.ts";

/**
 * The options of {@linkcode parse}: all but `repair`, `extract` and `rules`.
 *
 * @example
 * ```ts
 * import type { StrictOptions } from "jsonmend/strict";
 *
 * const options: StrictOptions = { maxDepth: 20, bigIntegers: "bigint" };
 * ```
 */
export interface StrictOptions<T = unknown, F = never> extends ParseOptions<T, F> {
  /** Needs the main entry. */
  readonly repair?: false;
  /** Needs the main entry. */
  readonly extract?: false;
  /** Needs the main entry. */
  readonly rules?: never;
}

/** With `fallback: null`, a type that is given by hand needs no second one. */
export function parse<T = unknown>(
  input: Input,
  options: StrictOptions<T, null> & { readonly fallback: null },
): NoInfer<T> | null;
/**
 * Parses JSON under guard.
 *
 * @example
 * ```ts
 * import { parse } from "jsonmend/strict";
 *
 * parse("[12345678901234567890]", { bigIntegers: "bigint" }); // [12345678901234567890n]
 * ```
 *
 * @throws {JsonError} For anything wrong with the input, unless there is a `fallback`.
 */
export function parse<T = unknown, F = never>(
  input: Input,
  options?: StrictOptions<T, F>,
): NoInfer<T | F>;
export function parse<T, F>(
  input: Input,
  options?: StrictOptions<T, F>,
): T | F {
  const settings = resolveStrictly(options, DEFAULTS, STRICT_CHECKS);
  try {
    return parseStrictly(input, settings) as T;
  } catch (error) {
    return fallBack(error, settings) as F;
  }
}

/**
 * Like {@linkcode parse}, but returns the error. It never throws on bad input.
 *
 * @example
 * ```ts
 * import { safeParse } from "jsonmend/strict";
 *
 * const result = safeParse('{"__proto__": {}}');
 * if (!result.ok) console.log(result.error.code); // FORBIDDEN_KEY
 * ```
 */
export function safeParse<T = unknown>(
  input: Input | null | undefined,
  options?: StrictOptions<T, unknown>,
): Result<NoInfer<T>> {
  const settings = resolveStrictly(options, DEFAULTS, STRICT_CHECKS);
  return Report.of((report) => parseStrictly(input, settings, report)) as Result<T>;
}

/**
 * Tells whether an input is well-formed JSON. It applies no limit and no guard.
 *
 * @example
 * ```ts
 * import { isValid } from "jsonmend/strict";
 *
 * isValid("[1, 2,]"); // false
 * ```
 */
export function isValid(input: Input | null | undefined): boolean {
  try {
    return isValidNatively(input);
  } catch {
    return false;
  }
}

function parseStrictly(input: unknown, settings: Settings, report?: Report): unknown {
  const { text, cutCharacter } = decodeText(input, settings);
  let value: unknown;
  try {
    value = guardedWhole(text, settings);
  } catch (error) {
    throw placedIn(text, error);
  }
  if (cutCharacter !== undefined) throw cutCharacter;
  return finishValue(value, settings, report);
}
