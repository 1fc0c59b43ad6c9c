import type { NoInfer } from "../no_infer.ts";
import { Report, type Result } from "../result.ts";
import { passWhole } from "../scan/kernel/whole.ts";
import { isValidNatively } from "../scan/native.ts";
import { ANY_SIZE, type Input, undecoded } from "../text/input.ts";
import { parseDocument } from "./document.ts";
import { fallBack } from "./finish.ts";
import type { Known, ParseOptions, SharedOptions } from "./options.ts";
import { DEFAULTS, resolve, type Settings } from "./settings.ts";

/** A value has no lines, so several roots can only become an array. */
export function valueSettings<S extends Settings>(settings: S): S {
  return settings.multiple === "lines" ? { ...settings, multiple: "array" } : settings;
}

/** With `fallback: null`, a type that is given by hand needs no second one. */
export function parse<T = unknown, F = null>(
  input: Input,
  options: ParseOptions<T, F> & { readonly fallback: F },
): NoInfer<T | F>;
/**
 * Parses JSON under guard. With `repair`, it mends broken JSON first.
 *
 * @example
 * ```ts
 * import { parse } from "jsonmend";
 *
 * parse('{"port": 8080}'); // { port: 8080 }
 * parse("{port: 8080,}", { repair: true }); // { port: 8080 }
 * ```
 *
 * @throws {JsonError} For anything wrong with the input, unless there is a `fallback`.
 */
export function parse<T = unknown, F = never>(
  input: Input,
  options?: ParseOptions<T, F> | SharedOptions,
): NoInfer<T | Known<F>>;
export function parse<T, F>(
  input: Input,
  options?: ParseOptions<T, F>,
): T | F {
  const settings = valueSettings(resolve(options, DEFAULTS));
  try {
    return parseDocument(input, settings) as T;
  } catch (error) {
    return fallBack(error, settings) as F;
  }
}

/**
 * Like {@linkcode parse}, but returns the error and the report. It never throws on bad input.
 *
 * @example
 * ```ts
 * import { safeParse } from "jsonmend";
 *
 * const result = safeParse('{"city": "Lis', { repair: true });
 * if (result.ok) console.log(result.value, result.truncated); // { city: "Lis" } true
 * ```
 */
export function safeParse<T = unknown>(
  input: Input | null | undefined,
  options?: ParseOptions<T, unknown> | SharedOptions,
): Result<NoInfer<T>> {
  return safeParseWith(input, valueSettings(resolve(options, DEFAULTS))) as Result<T>;
}

export function safeParseWith(input: unknown, settings: Settings): Result<unknown> {
  return Report.of((report) => parseDocument(input, settings, report));
}

/**
 * Tells whether an input is well-formed JSON. It applies no limit and no guard.
 *
 * @example
 * ```ts
 * import { isValid } from "jsonmend";
 *
 * isValid("[1, 2]"); // true
 * isValid("[1, 2,]"); // false
 * ```
 */
export function isValid(input: Input | null | undefined): boolean {
  try {
    const verdict = passWhole(undecoded(input, ANY_SIZE) ?? "", {});
    return verdict === "undecided" ? isValidNatively(input) : verdict === "valid";
  } catch {
    return false;
  }
}
