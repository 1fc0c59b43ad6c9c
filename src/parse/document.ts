/** The way of one whole document: decode, mend, guard, revive, validate. */

import { type Mended, mendText, parseNatively } from "../repair/mend_text.ts";
import { OffsetMap } from "../repair/offset_map.ts";
import { type Decoded, decodeInput } from "../text/input.ts";
import { exceedsBytes } from "../text/size.ts";
import { Source } from "../text/source.ts";
import { Builder } from "./builder.ts";
import { type Blame, Guard, IGNORE_VALUES } from "./guard.ts";
import { Report } from "./result.ts";
import { revive } from "./revive.ts";
import { guardsText, isSuspect, looksBottomless, looksBroken, needsTokens } from "./screen.ts";
import type { Settings } from "./settings.ts";
import { conform, outputOf } from "./standard_schema.ts";

export type TextReader<T> = (text: string, settings: Settings, report?: Report) => T;

/** The finished value of an input. */
export function parseDocument(input: unknown, settings: Settings, report?: Report): unknown {
  return finishValue(readInput(readValue, input, settings, report), settings);
}

/** Applies the caller's own functions: reviver and schema. */
export function finishValue(value: unknown, settings: Settings): unknown {
  value = revive(value, settings);
  return settings.schema === undefined ? value : conform(value, settings.schema);
}

/** The same, where the schema may be asynchronous. Only then is the result a promise. */
export function finishValueAsync(value: unknown, settings: Settings): unknown {
  value = revive(value, settings);
  if (settings.schema === undefined) return value;
  const result = settings.schema["~standard"].validate(value);
  return result instanceof Promise ? result.then(outputOf) : outputOf(result);
}

/** Checks and decodes an input for `read`. */
export function readInput<T>(
  read: TextReader<T>,
  input: unknown,
  settings: Settings,
  report?: Report,
): T {
  if (typeof input === "string" && !exceedsBytes(input, settings.maxBytes)) {
    return read(input, settings, report);
  }
  return readDecoded(read, decodeInput(input, settings), settings, report);
}

export function readDecoded<T>(
  read: TextReader<T>,
  { text, cutCharacter }: Decoded,
  settings: Settings,
  report?: Report,
): T {
  if (cutCharacter === undefined) return read(text, settings, report);
  const result = read(text, settings, report ??= new Report());
  if (!report.truncated) throw cutCharacter;
  return result;
}

/** The guarded value of a text, before the caller's own functions have seen it. */
export function readValue(
  text: string,
  settings: Settings,
  report?: Report,
): unknown {
  let json = text;
  let value = isWorthTrying(text, settings) ? parseNatively(text) : undefined;
  if (value === undefined) value = JSON.parse(json = mend(text, settings, report).json);
  return guardValue(value, text, json, settings);
}

/** Guards `value`, which is parsed from `json`, which is `text` or its repair. */
export function guardValue(
  value: unknown,
  text: string,
  json: string,
  settings: Settings,
): unknown {
  if (!needsTokens(json, settings) && !isSuspect(value, settings)) return value;
  const builder = new Builder(settings.duplicateKeys === "array");
  new Guard(settings, builder, blameInput(text, json, settings)).reader.write(json);
  return builder.root;
}

/** The valid JSON for a text. The guard may refuse it, but never changes it. */
export function readJsonText(
  text: string,
  settings: Settings,
  report?: Report,
): string {
  const value = isWorthTrying(text, settings) ? parseNatively(text) : undefined;
  const { json, roots } = value === undefined
    ? mend(text, settings, report)
    : { json: text, roots: 1 };
  const mayBeRefused = value === undefined
    ? guardsText(settings) || (roots > 1 && settings.multiple === "array")
    : needsTokens(json, settings) || isSuspect(value, settings);
  if (mayBeRefused) {
    new Guard(refusingOnly(settings), IGNORE_VALUES, blameInput(text, json, settings)).reader.write(
      json,
    );
  }
  return json;
}

/** A key cannot be removed from text that has to stay as it is, so it is refused instead. */
export function refusingOnly(settings: Settings): Settings {
  return settings.unsafeKeys === "remove" ? { ...settings, unsafeKeys: "error" } : settings;
}

function isWorthTrying(text: string, settings: Settings): boolean {
  return !(settings.tolerant && looksBroken(text)) && !looksBottomless(text);
}

/** Mends a text, and tells those who asked. `reports` asks for the repairs in any case. */
export function mend(
  text: string,
  settings: Settings,
  report?: Report,
  reports: boolean = false,
): Mended {
  const { onRepair } = settings;
  const mended = mendText(
    text,
    settings,
    reports || report !== undefined || onRepair !== undefined,
  );
  if (report !== undefined) {
    report.repairs = mended.repairs;
    report.truncated = mended.truncated;
  }
  if (onRepair !== undefined) { for (const repair of mended.repairs) onRepair(repair); }
  return mended;
}

/** Errors point into the input, not into the repaired text that the guard reads. */
function blameInput(text: string, json: string, settings: Settings): Blame {
  return (offset, code, cause, path) => {
    if (json !== text) {
      offset = OffsetMap.of(mendText(text, settings, true).repairs).original(offset);
    }
    return Source.of(text).errorAt(offset, code, cause, path);
  };
}
