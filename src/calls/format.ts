import { guardingTask } from "../guard/shortcut.ts";
import type { NoInfer } from "../no_infer.ts";
import type { Report } from "../result.ts";
import { type Input, undecoded } from "../text/input.ts";
import { layOut, layOutQuickly } from "../write/layout.ts";
import { LAYOUT_CHECKS, type LayoutOptions } from "../write/options.ts";
import { fallBack } from "./finish.ts";
import type { RepairOptions, TextOr } from "./options.ts";
import { repairInput, TEXT_DEFAULTS } from "./repair.ts";
import { PARSE_CHECKS, resolve, type Settings } from "./settings.ts";

/**
 * The options of {@linkcode format} and {@linkcode minify}. Here `repair` is off unless asked for.
 *
 * @example
 * ```ts
 * import { format, type FormatOptions } from "jsonmend";
 *
 * const options: FormatOptions = { repair: true, indent: 4 };
 * format("{a: 1}", options);
 * ```
 */
export interface FormatOptions<F = unknown> extends RepairOptions<F>, LayoutOptions {}

export type FormatSettings = Settings & LayoutOptions;

export const MINIFY_DEFAULTS: FormatSettings = { ...TEXT_DEFAULTS, repair: false, tolerant: false };
export const FORMAT_DEFAULTS: FormatSettings = { ...MINIFY_DEFAULTS, indent: 2 };
export const FORMAT_CHECKS = { ...PARSE_CHECKS, ...LAYOUT_CHECKS };

export function formatInput(input: unknown, settings: FormatSettings, report?: Report): string {
  const needsOnlyTokens = !settings.sortKeys && !settings.extract && settings.schema === undefined;
  const task = needsOnlyTokens ? guardingTask(settings) : undefined;
  return (task && layOutQuickly(undecoded(input, settings) ?? "", settings, task)) ??
    layOut(repairInput(input, settings, report), settings);
}

function formatOrFallBack(input: Input, settings: FormatSettings): string {
  try {
    return formatInput(input, settings);
  } catch (error) {
    return fallBack(error, settings) as string;
  }
}

/**
 * Indents JSON, by two spaces unless told otherwise. It goes from text to text, so digits, escapes,
 * the order of keys and repeated keys all stay as they are.
 *
 * @example
 * ```ts
 * import { format } from "jsonmend";
 *
 * format('{"id":12345678901234567890}'); // '{\n  "id": 12345678901234567890\n}'
 * ```
 */
export function format<F = never>(
  input: Input,
  options?: FormatOptions<F>,
): TextOr<NoInfer<F>> {
  return formatOrFallBack(input, resolve(options, FORMAT_DEFAULTS, FORMAT_CHECKS));
}

/**
 * Removes the whitespace between tokens, and changes nothing else.
 *
 * @example
 * ```ts
 * import { minify } from "jsonmend";
 *
 * minify('{ "price": 1.50 }'); // '{"price":1.50}'
 * ```
 */
export function minify<F = never>(
  input: Input,
  options?: FormatOptions<F>,
): TextOr<NoInfer<F>> {
  return formatOrFallBack(input, resolve(options, MINIFY_DEFAULTS, FORMAT_CHECKS));
}
