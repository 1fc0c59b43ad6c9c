/** From a whole text that `JSON.parse` refused to valid JSON, or to the error that says why not. */

import { JsonError } from "../errors.ts";
import { causeOf, TextWindow } from "../text/window.ts";
import { Mender, type MenderSettings } from "./mender.ts";
import { OffsetMap } from "./offset_map.ts";
import { NO_REPAIRS, type Repair } from "./report.ts";
import { LATE_SECOND_ROOT } from "./faults/roots.ts";
import { compose, differences, type Rule } from "./rules.ts";

export interface MendSettings extends MenderSettings {
  readonly rules: readonly Rule[];
}

export interface Mended {
  readonly json: string;
  readonly repairs: readonly Repair[];
  readonly truncated: boolean;
  readonly roots: number;
  /** The parse of `json`, if it had to be made anyway. */
  readonly value?: unknown;
}

/** Building the report is a fair share of the work, so it is done only if `reports` asks for it. */
export function mendText(text: string, settings: MendSettings, reports: boolean): Mended {
  if (settings.rules.length === 0) return scanText(text, settings, reports);
  const ruled = applyRules(text, settings.rules);
  try {
    const mended = scanText(ruled.json, settings, reports);
    return { ...mended, repairs: compose(text, ruled.repairs, mended.repairs) };
  } catch (error) {
    if (!(error instanceof JsonError) || error.offset === undefined) throw error;
    throw TextWindow.of(text).relocate(error, OffsetMap.of(ruled.repairs).original(error.offset));
  }
}

/** A first root that is longer is not held back for the sake of a second, which seldom comes. */
const LONGEST_HELD_ROOT = 1 << 13;

function scanText(text: string, settings: MendSettings, reports: boolean): Mended {
  if (text.length > LONGEST_HELD_ROOT && settings.multiple === "array") {
    try {
      return scanOnce(text, { ...settings, longestFirstRoot: LONGEST_HELD_ROOT }, reports);
    } catch (error) {
      if (!(error instanceof JsonError) || causeOf(error) !== LATE_SECOND_ROOT) throw error;
    }
  }
  return scanOnce(text, settings, reports);
}

function scanOnce(text: string, settings: MendSettings, reports: boolean): Mended {
  const repairs: Repair[] = [];
  let json = "";
  const mender = new Mender(settings, {
    text: (piece) => json += piece,
    repair: reports ? (repair) => repairs.push(repair) : undefined,
  }, TextWindow.of(text));
  mender.end();
  const { truncated, roots } = mender.scanner.scan;
  return { json, repairs, truncated, roots };
}

/** Applies the rules one after another, until the text is valid. */
function applyRules(text: string, rules: readonly Rule[]): Pick<Mended, "json" | "repairs"> {
  let json = text;
  let repairs = NO_REPAIRS;
  for (const rule of rules) {
    if (parseNatively(json) !== undefined) break;
    const rewritten: unknown = rule.apply(json);
    if (typeof rewritten !== "string") throw new TypeError(`Rule "${rule.name}" must return text`);
    repairs = compose(text, repairs, differences(json, rewritten, rule.name));
    json = rewritten;
  }
  return { json, repairs };
}

/** The value of valid JSON; otherwise `undefined`, which no JSON text parses to. */
export function parseNatively(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
