/** Other readings of a value that does not fit, which a person would accept from a model. */

import type { Settings } from "../calls/settings.ts";
import { isRecord } from "../option_checks.ts";
import { mendText } from "../repair/mend_text.ts";
import { Budget } from "../repair/weigh/budget.ts";
import { type LazyOutline, looseKey } from "../repair/weigh/outline.ts";
import { TextWindow } from "../text/window.ts";
import { convert } from "./conversions.ts";
import { isContainer } from "./fingerprints.ts";

export interface LenientReading {
  readonly value: unknown;
  readonly isCutOff?: boolean;
}

/** What such an object holds is no answer. */
const NO_WRAPPER =
  /\b(?:errors?|exception|fault|fail\w*|refus\w+|warnings?|not?|non|never|exclude[ds]?|except|invalid|wrong|(?:dis|un)\w+ed)\b/i;
const PLAIN_WRAPPER = /^(?:value|val|data|result|answer|text|content|output|item)$/i;

/**
 * The one item of a list, or the one member of an object whose key the schema does not name.
 * `place` is the key under which the value stands, if any.
 */
export function unwrapped(
  value: unknown,
  named: ReadonlySet<string>,
  place: string | undefined,
): LenientReading | undefined {
  if (Array.isArray(value)) return value.length === 1 ? { value: value[0] } : undefined;
  if (!isRecord(value) || value instanceof Date) return undefined;
  const [key, ...others] = Object.keys(value);
  if (key === undefined || others.length > 0 || named.has(looseKey(key))) return undefined;
  if (NO_WRAPPER.test(key.replace(/_|(?<=[a-z])(?=[A-Z])/g, " "))) return undefined;
  // In `weight: {lbs: 150}` the key says what the scalar means.
  const addsMeaning = place !== undefined && !isContainer(value[key]) &&
    !PLAIN_WRAPPER.test(key) && looseKey(key) !== looseKey(place);
  return addsMeaning ? undefined : { value: value[key] };
}

/** The mark between groups, and the one before the fraction. */
const GROUPED =
  /^([+-]?[1-9]\d{0,2}(?:(?:,\d\d)+(?=,))?([,. '’_\u00a0\u202f])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?$/;
const LONGEST_NUMERAL = 64;

/** `1,200` and `1.200` could be fractions, so they count only where a whole number is wanted, and with a comma. */
export function ungrouped(text: string, isWhole: boolean): LenientReading | undefined {
  const match = text.length > LONGEST_NUMERAL ? null : GROUPED.exec(text.trim());
  if (match === null) return undefined;
  const [, whole, mark, point, fraction] = match;
  const groups = whole.split(mark);
  const mayBeFraction = groups.length === 2 && point === undefined &&
    (mark === "." || (mark === "," && !isWhole));
  const mayBeAddress = mark === "." && groups.length === 4 && point === undefined &&
    groups.every((group) => Number(group) < 256);
  const value = convert(groups.join("") + (point ? `.${fraction}` : ""), "number");
  return mayBeFraction || mayBeAddress || value === undefined ? undefined : { value };
}

/** Damaged JSON in a string, mended as the call's own text would be. */
export function mendedContainer(
  text: string,
  guards: Settings,
  outline: LazyOutline,
): LenientReading | undefined {
  if (!guards.tolerant || !/^\s*(?:```\w*\s*)?[[{]/.test(text)) return undefined;
  const settings = { ...guards, rules: [], multiple: "error", outline } as const;
  const { json, fault, truncated } = mendText(
    TextWindow.of(text),
    settings,
    false,
    Budget.forRecord(text.length),
  );
  const type = json.trimStart().startsWith("[") ? "array" : "object";
  const value = fault === undefined ? convert(json, type, guards) : undefined;
  return value === undefined ? undefined : { value, isCutOff: truncated };
}
