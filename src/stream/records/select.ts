import { mendInput, needsWholeText, readInput, tellOf } from "../../calls/document.ts";
import { fallBack } from "../../calls/finish.ts";
import type { ParseOptions } from "../../calls/options.ts";
import { valueSettings } from "../../calls/parse.ts";
import { DEFAULTS, mendingOnly, resolve, type Settings } from "../../calls/settings.ts";
import { JsonError } from "../../errors.ts";
import type { NoInfer } from "../../no_infer.ts";
import { parsePattern, type PathPattern } from "../../path.ts";
import { OffsetMap } from "../../repair/offset_map.ts";
import type { Report } from "../../result.ts";
import { SHORTEST_INPUT } from "../../scan/kernel/kernel.ts";
import type { Input } from "../../text/input.ts";
import { TextWindow } from "../../text/window.ts";
import { documentOutline } from "../options.ts";
import { Queue } from "../queue.ts";
import { selectQuickly } from "./kernel_route.ts";
import { Splitter } from "./splitter.ts";

/**
 * The values at a path, in text order. The rest is checked for syntax and depth, but never built.
 * Guards, `reviver` and `schema` apply to each value.
 *
 * @example
 * ```ts
 * import { select } from "jsonmend";
 *
 * select('{"items": [{"id": 1}, {"id": 2}]}', "items.*.id"); // [1, 2]
 * ```
 */
export function select<T = unknown, F = never>(
  input: Input,
  path: PathPattern,
  options?: ParseOptions<T, F>,
): NoInfer<T[] | F> {
  const settings = valueSettings(resolve(options, DEFAULTS));
  parsePattern(path);
  try {
    return selectFrom(input, path, settings) as T[];
  } catch (error) {
    return fallBack(error, settings) as F;
  }
}

export function selectFrom(
  input: unknown,
  path: PathPattern,
  settings: Settings,
  report?: Report,
): unknown[] {
  const read = (text: string, _: Settings, report?: Report): unknown[] =>
    selectInText(text, path, settings, report);
  const isLarge = !(Object(input).length < SHORTEST_INPUT);
  return (isLarge ? selectQuickly(input, { ...settings, path }) : undefined) ??
    readInput(read, input, settings, report);
}

const TEXT = { sawInvalid: false, encoding: "utf-8" };

function selectInText(
  text: string,
  path: PathPattern,
  settings: Settings,
  report?: Report,
): unknown[] {
  const isRepairable = settings.tolerant || needsWholeText(settings);
  const mended = isRepairable
    ? mendInput(text, mendingOnly(settings, documentOutline({ ...settings, path })), true)
    : undefined;
  if (mended !== undefined && mended.fault === undefined) tellOf(mended, settings, report);
  const offsets = OffsetMap.of(mended?.repairs ?? []);
  const origin = {
    window: TextWindow.of(text),
    inputOffset: (offset: number) => offsets.original(offset),
    inputEnd: (offset: number) => offsets.originalEnd(offset),
  };
  const context = {
    window: TextWindow.of(mended?.json ?? text),
    origin,
    decoder: TEXT,
    canWait: false,
  };
  const queue = new Queue();
  const splitSettings = {
    ...settings,
    path,
    tolerant: false,
    rules: [],
    extract: false,
    hasFallback: false,
  };
  try {
    new Splitter(splitSettings, queue, context).readOneRoot();
  } catch (error) {
    // What came before a fault in repair is cut off, of course, but may hold an earlier fault.
    const isCutOff = error instanceof JsonError && ["TRUNCATED", "NO_JSON"].includes(error.code);
    if (mended?.fault === undefined || !isCutOff) throw error;
  }
  if (mended?.fault !== undefined) throw mended.fault;
  return queue.items;
}
