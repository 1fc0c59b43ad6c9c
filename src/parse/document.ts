/** The way of one whole document: decode, mend, guard, revive, validate. */

import { type Mended, mendText } from "../repair/mend_text.ts";
import { originalOffset } from "../repair/report.ts";
import { decodeInput } from "../text/input.ts";
import { exceedsBytes } from "../text/size.ts";
import { type Position, Source } from "../text/source.ts";
import { Builder } from "./builder.ts";
import { type Blame, Guard, IGNORE_VALUES } from "./guard.ts";
import { Report } from "./result.ts";
import { revive } from "./revive.ts";
import { guardsText, isSuspect, looksBottomless, looksBroken, needsTokens } from "./screen.ts";
import type { Settings } from "./settings.ts";
import { conform } from "./standard_schema.ts";

/** Reads decoded text, which may be a part of a larger input that starts at `origin`. */
type TextReader<T> = (text: string, settings: Settings, report?: Report, origin?: Position) => T;

/** The finished value of an input. */
export function parseDocument(input: unknown, settings: Settings, report?: Report): unknown {
  return finishValue(readInput(readValue, input, settings, report), settings);
}

/** Applies the caller's own functions: reviver and schema. */
export function finishValue(value: unknown, settings: Settings): unknown {
  if (settings.dates || settings.reviver !== undefined) value = revive(value, settings);
  return settings.schema === undefined ? value : conform(value, settings.schema);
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
  const { text, cutCharacter } = decodeInput(input, settings);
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
  origin?: Position,
): unknown {
  let json = text;
  let value = isWorthTrying(text, settings) ? parseNatively(text) : undefined;
  if (value === undefined) value = JSON.parse(json = mend(text, settings, report, origin).json);
  if (!needsTokens(json, settings) && !isSuspect(value, settings)) return value;
  const builder = new Builder(settings.duplicateKeys === "array");
  new Guard(settings, builder, blameInput(text, json, settings, origin)).reader.write(json);
  return builder.root;
}

/** The valid JSON for a text. The guard may refuse it, but never changes it. */
export function readJsonText(
  text: string,
  settings: Settings,
  report?: Report,
  origin?: Position,
): string {
  const value = isWorthTrying(text, settings) ? parseNatively(text) : undefined;
  const json = value === undefined ? mend(text, settings, report, origin).json : text;
  const mayBeRefused = value === undefined
    ? guardsText(settings)
    : needsTokens(json, settings) || isSuspect(value, settings);
  if (mayBeRefused) {
    new Guard(settings, IGNORE_VALUES, blameInput(text, json, settings, origin)).reader.write(json);
  }
  return json;
}

function isWorthTrying(text: string, settings: Settings): boolean {
  return !(settings.tolerant && looksBroken(text)) && !looksBottomless(text);
}

/** No JSON text parses to `undefined`. */
function parseNatively(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function mend(text: string, settings: Settings, report?: Report, origin?: Position): Mended {
  const { onRepair } = settings;
  const mended = mendText(text, settings, report !== undefined || onRepair !== undefined, origin);
  if (report !== undefined) {
    report.repairs = mended.repairs;
    report.truncated = mended.truncated;
  }
  if (onRepair !== undefined) { for (const repair of mended.repairs) onRepair(repair); }
  return mended;
}

/** Errors point into the input, not into the repaired text that the guard reads. */
function blameInput(text: string, json: string, settings: Settings, origin?: Position): Blame {
  return (offset, code, cause, path) => {
    if (json !== text) offset = originalOffset(mendText(text, settings, true).repairs, offset);
    return Source.of(text, origin).errorAt(offset, code, cause, path);
  };
}
