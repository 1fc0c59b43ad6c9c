/** The way of one whole document: decode, mend, guard, revive, validate. */

import { extractPayload } from "../extract/extract.ts";
import { type Mended, mendText, parseNatively } from "../repair/mend_text.ts";
import { OffsetMap } from "../repair/offset_map.ts";
import type { Repair } from "../repair/report.ts";
import { type Decoded, decodeInput } from "../text/input.ts";
import { exceedsBytes } from "../text/size.ts";
import { TextWindow } from "../text/window.ts";
import { Builder } from "../guard/builder.ts";
import { refuseEarly } from "./early_refusal.ts";
import { type Blame, Guard, IGNORE_VALUES } from "../guard/guard.ts";
import { Report, tell } from "../result.ts";
import { validateUnder } from "./own_schema.ts";
import { revive } from "./revive.ts";
import {
  guardsText,
  isSuspect,
  looksBottomless,
  looksBroken,
  needsTokens,
} from "../guard/shortcut.ts";
import type { Settings } from "./settings.ts";
import { outputOf, type StandardResult } from "./standard_schema.ts";

export type TextReader<T> = (text: string, settings: Settings, report?: Report) => T;

/** The finished value of an input. */
export function parseDocument(input: unknown, settings: Settings, report?: Report): unknown {
  return finishValue(readInput(readValue, input, settings, report), settings, report);
}

/** Applies the caller's own functions: reviver and schema. */
export function finishValue(value: unknown, settings: Settings, report?: Report): unknown {
  const finished = finishValueAsync(value, settings, report);
  if (settings.schema === undefined || !(finished instanceof Promise)) return finished;
  // Nobody will wait for it, so its failure must not end the process.
  finished.catch(() => {});
  throw new TypeError("An asynchronous schema needs an asynchronous call, such as readJson");
}

/** The same, where the schema may be asynchronous. Only then is the result a promise. */
export function finishValueAsync(value: unknown, settings: Settings, report?: Report): unknown {
  value = revive(value, settings);
  if (settings.schema === undefined) return value;
  const settle = (result: StandardResult<unknown> & { coercions?: readonly Repair[] }): unknown => {
    if (result.coercions !== undefined) tell(result.coercions, settings, report);
    return outputOf(result);
  };
  const result = validateUnder(settings, settings.schema, value);
  return result instanceof Promise ? result.then(settle) : settle(result);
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
  refuseEarly(text, settings);
  let json = text;
  let value = isWorthTrying(text, settings) ? parseNatively(text) : undefined;
  if (value === undefined) {
    ({ json, value } = mend(text, settings, report));
    value ??= JSON.parse(json);
  }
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
  const { tolerant, extract } = settings;
  if (!tolerant && extract === false) return !looksBottomless(text);
  // A predicate or pattern must see the whole input too.
  return typeof extract !== "function" && typeof extract !== "object" && !looksBroken(text) &&
    !looksBottomless(text);
}

/** Mends a text, and tells those who asked. `reports` asks for the repairs in any case. */
export function mend(
  text: string,
  settings: Settings,
  report?: Report,
  reports: boolean = false,
): Mended {
  const mended = mendQuietly(
    text,
    settings,
    reports || report !== undefined || settings.onRepair !== undefined,
  );
  if (report !== undefined) report.truncated ||= mended.truncated;
  tell(mended.repairs, settings, report);
  return mended;
}

export function mendQuietly(text: string, settings: Settings, reports: boolean): Mended {
  if (settings.extract === false) return mendText(text, settings, reports);
  return extractPayload(text, settings, settings.schema && ((json) => fitsSchema(json, settings)));
}

/** An asynchronous schema cannot answer in time, and so rules nothing out. */
function fitsSchema(json: string, settings: Settings): boolean {
  const quiet = { ...settings, onRepair: undefined };
  const { ok } = Report.of(() => {
    const finished = finishValueAsync(guardValue(JSON.parse(json), json, json, quiet), quiet);
    if (finished instanceof Promise) finished.catch(() => {});
  });
  return ok;
}

/** Errors point into the input, not into the repaired text that the guard reads. */
function blameInput(text: string, json: string, settings: Settings): Blame {
  return (offset, code, cause, path) => {
    if (json !== text) {
      offset = OffsetMap.of(mendQuietly(text, settings, true).repairs).original(offset);
    }
    return TextWindow.of(text).errorAt(offset, code, cause, path);
  };
}
