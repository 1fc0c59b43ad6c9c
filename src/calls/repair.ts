import type { NoInfer } from "../no_infer.ts";
import { Report, type Result } from "../result.ts";
import type { Input } from "../text/input.ts";
import { parseDocument, readInput, readJsonText } from "./document.ts";
import { fallBack } from "./finish.ts";
import type { RepairOptions, TextOr } from "./options.ts";
import { DEFAULTS, resolve, type Settings } from "./settings.ts";

/** Text pollutes no prototype, and valid JSON must come back as it is. */
export const TEXT_DEFAULTS: Settings = {
  ...DEFAULTS,
  repair: true,
  tolerant: true,
  unsafeKeys: "keep",
};

/**
 * Returns valid JSON text for an input. Whatever needs no repair keeps its layout and its digits.
 *
 * @example
 * ```ts
 * import { repair } from "jsonmend";
 *
 * repair("{name: 'Ada', tags: ['x',]}"); // '{"name": "Ada", "tags": ["x"]}'
 * ```
 *
 * @throws {JsonError} If the input has no sensible reading, or breaks a limit.
 */
export function repair<F = never>(
  input: Input,
  options?: RepairOptions<F>,
): TextOr<NoInfer<F>> {
  const settings = resolve(options, TEXT_DEFAULTS);
  try {
    return repairInput(input, settings);
  } catch (error) {
    return fallBack(error, settings) as string;
  }
}

/** A schema cannot change the text, but it can refuse it. */
export function repairInput(input: unknown, settings: Settings, report?: Report): string {
  const json = readInput(readJsonText, input, settings, report);
  if (settings.schema !== undefined) {
    parseDocument(json, {
      ...settings,
      multiple: "array",
      extract: false,
      maxBytes: Infinity,
      onRepair: undefined,
    });
  }
  return json;
}

/**
 * Like {@linkcode repair}, but returns the report too, and never throws on bad input.
 *
 * @example
 * ```ts
 * import { diagnose } from "jsonmend";
 *
 * const { repairs } = diagnose("[1 2,]");
 * repairs.map((repair) => repair.kind); // ["missing-comma", "trailing-comma"]
 * ```
 */
export function diagnose(
  input: Input | null | undefined,
  options?: RepairOptions,
): Result<string> {
  const settings = resolve(options, TEXT_DEFAULTS);
  return Report.of((report) => repairInput(input, settings, report));
}
