import { type Checks, oneOf, satisfies } from "../option_checks.ts";
import type { ParseOptions } from "../calls/options.ts";
import { valueSettings } from "../calls/parse.ts";
import { DEFAULTS, PARSE_CHECKS, resolve, type Settings } from "../calls/settings.ts";

/**
 * The options of the main `parse`, less those that would change types behind the back of `meta`.
 * The limits apply to the document's `json`, and `schema` to the rebuilt value.
 *
 * @example
 * ```ts
 * import { parse, type TypedParseOptions } from "jsonmend/typed";
 *
 * const options: TypedParseOptions = { repair: "safe", maxItems: 100 };
 * parse('{json: [1, 2,], meta: {values: ["set"], v: 1}}', options); // Set { 1, 2 }
 * ```
 */
export interface TypedParseOptions<T = unknown, F = never>
  extends Omit<ParseOptions<T, F>, "dates" | "reviver" | "bigIntegers" | "truncated"> {
  /** A document that is cut off is always refused, since its types come last. */
  readonly truncated?: "error";
}

const leftOut = satisfies("left out, since meta gives the types", () => false);

const CHECKS: Checks = {
  ...PARSE_CHECKS,
  dates: leftOut,
  reviver: leftOut,
  bigIntegers: leftOut,
  truncated: oneOf("error"),
};

export function settingsOf(options: object | undefined): Settings {
  return valueSettings(resolve(options, DEFAULTS, CHECKS));
}
