/** The way of one whole document: decode, mend, guard, revive, validate. */

import { extractPayload } from "../extract/extract.ts";
import { guardIsIdle } from "../guard/idle.ts";
import { guardsClosely } from "../guard/idle.ts";
import { refusingOnly } from "../guard/limits.ts";
import {
  faultInHead,
  guardedValue,
  guardingTask,
  guardStart,
  guardsText,
  isClear,
  mayObject,
} from "../guard/shortcut.ts";
import { TextGuard } from "../guard/text_guard.ts";
import { type Mended, mendText } from "../repair/mend_text.ts";
import { OffsetMap } from "../repair/offset_map.ts";
import type { Budget } from "../repair/weigh/budget.ts";
import { Report, tell } from "../result.ts";
import { kernelFor, SHORTEST_INPUT } from "../scan/kernel/kernel.ts";
import { passWhole } from "../scan/kernel/whole.ts";
import { looksBottomless, looksBroken, parseNatively } from "../scan/native.ts";
import { nestsDeeper } from "../scan/walker.ts";
import { Fault } from "../text/fault.ts";
import { type Decoded, decodeInput } from "../text/input.ts";
import { placedIn } from "../text/place.ts";
import { TextWindow } from "../text/window.ts";
import { isThenable } from "../thenable.ts";
import { finishValue, finishValueAsync } from "./finish.ts";
import { answerReaderOf } from "./own_schema.ts";
import type { Settings } from "./settings.ts";

/** It may throw a `Fault`, with an offset into the text. `bytes` are the text's UTF-8, if at hand. */
export type TextReader<T> = (
  text: string,
  settings: Settings,
  report?: Report,
  bytes?: Uint8Array,
) => T;

/** The finished value of an input. */
export function parseDocument(input: unknown, settings: Settings, report?: Report): unknown {
  return finishValue(readInput(readValue, input, settings, report), settings, report);
}

/** Checks and decodes an input for `read`. */
export function readInput<T>(
  read: TextReader<T>,
  input: unknown,
  settings: Settings,
  report?: Report,
): T {
  return readDecoded(read, decodeInput(input, settings), settings, report);
}

export function readDecoded<T>(
  read: TextReader<T>,
  { text, cutCharacter, bytes }: Decoded,
  settings: Settings,
  report?: Report,
): T {
  if (cutCharacter !== undefined) report ??= new Report();
  try {
    const result = read(text, settings, report, bytes);
    if (cutCharacter === undefined || report!.truncated) return result;
  } catch (error) {
    throw placedIn(text, error);
  }
  throw cutCharacter;
}

/** The guarded value of a text, before the caller's own functions have seen it. */
export function readValue(
  text: string,
  settings: Settings,
  report?: Report,
  bytes?: Uint8Array,
): unknown {
  if (guardsClosely(settings) && !picksPayload(settings) && isClear(bytes ?? text, settings)) {
    return JSON.parse(text);
  }
  const triesParsing = !isQuickToMend(text, settings, bytes) && isWorthParsing(text, settings);
  const value = triesParsing ? parseNatively(text) : undefined;
  if (value !== undefined) return guardedValue(text, settings, value);
  const mended = mendAndTell(text, settings, report, bytes);
  lastWasDamaged = mended.json !== text;
  if (needsNoGuard(mended, settings)) return JSON.parse(mended.json);
  return blamingInput(text, settings, () => guardedValue(mended.json, settings, mended.value));
}

/** The valid JSON for a text. The guard may refuse it, but never changes it. */
export function readJsonText(
  text: string,
  settings: Settings,
  report?: Report,
  bytes?: Uint8Array,
): string {
  return readUnrefusedText(text, refusingOnly(settings), report, bytes);
}

/** The same for a reader of tokens, which can leave out what the guard removes. */
export function readUnrefusedText(
  text: string,
  settings: Settings,
  report?: Report,
  bytes?: Uint8Array,
): string {
  const task = text.length < SHORTEST_INPUT || picksPayload(settings)
    ? undefined
    : guardingTask(settings);
  const verdict = task && passWhole(bytes ?? text, task);
  if (verdict === "valid") return text;
  const isBroken = verdict === "stopped" && !task!.flags && !needsWholeText(settings);
  const value = !isBroken && isWorthParsing(text, settings) ? parseNatively(text) : undefined;
  if (value !== undefined) {
    // A value that a repeated key replaces is still in the text, which the kernel would refuse too.
    if (mayObject([value], text, settings) || nestsDeeper(text, settings.maxDepth)) {
      new TextGuard(settings).write(text);
    }
    return text;
  }
  const { json, roots } = mendAndTell(text, settings, report, bytes);
  // Only the guard sees the depth of an array around several roots, or of a valid find.
  const mayBeTooDeep = (roots > 1 && settings.multiple === "array") || settings.extract;
  if (mayBeTooDeep || guardsText(settings)) {
    blamingInput(text, settings, () => new TextGuard(settings).write(json));
  }
  return json;
}

/** The scanner has seen to the depth of one root, unless that was only found, and valid. */
export function needsNoGuard({ json, roots }: Mended, settings: Settings): boolean {
  return roots === 1 && !settings.extract && guardIsIdle(json, settings);
}

/** A predicate or pattern must see even a valid input. */
export function picksPayload({ extract }: Settings): boolean {
  return typeof extract === "function" || typeof extract === "object";
}

const LARGE_TEXT = 1 << 15;
/** On a shorter text, a parse that fails costs more than the whole repair. */
const SHORT_TEXT = 1 << 10;
/** Damaged texts tend to come in runs. This changes the way that the next one takes, never its result. */
let lastWasDamaged = false;
const BEYOND_LATIN_1 = /[^\0-\xff]/;

/** Whether repair passes the text's valid stretches in less time than a parse would lose by failing. */
function isQuickToMend(text: string, settings: Settings, bytes: Uint8Array | undefined): boolean {
  if (!settings.tolerant || needsWholeText(settings)) return false;
  if (text.length < LARGE_TEXT) {
    return lastWasDamaged && text.length < SHORT_TEXT && settings.outline === undefined;
  }
  // A schema keeps the kernel out, and wide text is slow to encode for it.
  return settings.outline === undefined && (bytes !== undefined || !BEYOND_LATIN_1.test(text)) &&
    !guardsClosely(settings) && kernelFor(text.length) !== undefined;
}

/** Whether a text may well be valid, and within its limits. If not, the scanner is quicker to tell. */
export function isWorthParsing(text: string, settings: Settings): boolean {
  const { tolerant, extract } = settings;
  if (picksPayload(settings)) return false;
  if ((tolerant || extract !== false) && looksBroken(text)) return false;
  if (looksBottomless(text)) return false;
  const fault = faultInHead(text, settings);
  // Where nothing can be mended, nothing that comes later can undo it.
  if (fault !== undefined && !tolerant && !needsWholeText(settings)) throw fault;
  return fault === undefined;
}

/** Whether the settings ask for something that only the whole text can give. */
export function needsWholeText({ rules, extract }: Settings): boolean {
  return rules.length > 0 || extract !== false;
}

/** Mends a text, and tells those who asked. */
export function mendAndTell(
  text: string,
  settings: Settings,
  report?: Report,
  bytes?: Uint8Array,
): Mended {
  const reports = report !== undefined || settings.onRepair !== undefined;
  const mended = mendInput(text, settings, reports, undefined, bytes);
  if (mended.fault !== undefined) throw firstFault(text, settings, mended);
  tellOf(mended, settings, report);
  return mended;
}

export function tellOf({ repairs, truncated }: Mended, settings: Settings, report?: Report): void {
  if (report !== undefined) report.truncated ||= truncated;
  tell(repairs, settings, report);
}

export function mendInput(
  text: string,
  settings: Settings,
  reports: boolean,
  budget?: Budget,
  bytes?: Uint8Array,
): Mended {
  if (settings.extract === false) {
    const window = TextWindow.of(text);
    window.bytes = bytes;
    return mendText(window, settings, reports, budget);
  }
  const help = settings.schema && {
    fits: (json: string): boolean => fitsSchema(json, settings),
    answerIn: answerReaderOf(settings.schema),
  };
  return extractPayload(text, settings, help, budget);
}

/** The fault of a text that cannot be mended. As in a stream, the guard's comes first if it is earlier. */
export function firstFault(
  text: string,
  settings: Settings,
  { json, fault }: Mended,
  budget?: Budget,
): Fault {
  return Fault.or(() => blamingInput(text, settings, () => guardStart(json, settings), budget)) ??
    fault!;
}

/** Runs work on the repair of a text, and moves its fault to the place in the text itself. */
export function blamingInput<T>(
  text: string,
  settings: Settings,
  work: () => T,
  budget?: Budget,
): T {
  const result = Fault.or(work);
  if (!(result instanceof Fault)) return result;
  const { repairs } = mendInput(text, settings, true, budget);
  throw result.movedTo(OffsetMap.of(repairs).original(result.offset!));
}

/** An asynchronous schema cannot answer in time, and so rules nothing out. */
function fitsSchema(json: string, settings: Settings): boolean {
  const value = Fault.or(() => guardedValue(json, settings));
  return !(value instanceof Fault) && Report.of(() => {
    const finished = finishValueAsync(value, { ...settings, onRepair: undefined });
    if (isThenable(finished)) finished.then(undefined, () => {});
  }).ok;
}
