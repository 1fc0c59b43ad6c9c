/** From a whole text that `JSON.parse` refused to valid JSON, or to the error that says why not. */

import { JsonError } from "../errors.ts";
import { type Position, Source } from "../text/source.ts";
import type { Edit } from "./edits.ts";
import { PolicyCheck, type RepairMode, repairOf } from "./policy.ts";
import { originalOffset, type Repair } from "./report.ts";
import { compose, differences, type Rule } from "./rules.ts";
import type { ScanOptions } from "./scan.ts";
import { Scanner } from "./scanner.ts";

export interface MendSettings extends ScanOptions {
  readonly repair: RepairMode;
  readonly rules: readonly Rule[];
}

export interface Mended {
  readonly json: string;
  readonly repairs: readonly Repair[];
  readonly truncated: boolean;
}

export const NO_REPAIRS: readonly Repair[] = Object.freeze([]);

/** Building the report is a fair share of the work, so it is done only if `reports` asks for it. */
export function mendText(
  text: string,
  settings: MendSettings,
  reports: boolean,
  origin?: Position,
): Mended {
  if (settings.rules.length === 0) return scanText(text, settings, reports, origin);
  const ruled = applyRules(text, settings.rules);
  try {
    const mended = scanText(ruled.json, settings, reports);
    return { ...mended, repairs: compose(text, ruled.repairs, mended.repairs) };
  } catch (error) {
    if (!(error instanceof JsonError) || error.offset === undefined) throw error;
    throw Source.of(text, origin).relocate(error, originalOffset(ruled.repairs, error.offset));
  }
}

function scanText(
  text: string,
  settings: MendSettings,
  reports: boolean,
  origin?: Position,
): Mended {
  const policy = typeof settings.repair === "boolean"
    ? undefined
    : new PolicyCheck(settings.repair);
  const source = Source.of(text, origin);
  const repairs: Repair[] = [];
  let json = "";
  const edit = (edit: Edit): void => {
    policy?.admit(edit, source);
    if (reports) repairs.push(repairOf(edit, source));
  };
  const scanner = new Scanner(settings, {
    edit: reports || policy ? edit : undefined,
    text: (piece) => json += piece,
  }, source);
  scanner.end();
  policy?.finish(source);
  return { json, repairs, truncated: scanner.truncated };
}

/** Applies the rules one after another, until the text is valid. */
function applyRules(text: string, rules: readonly Rule[]): Omit<Mended, "truncated"> {
  let json = text;
  let repairs = NO_REPAIRS;
  for (const rule of rules) {
    if (parsesNatively(json)) break;
    const rewritten: unknown = rule.apply(json);
    if (typeof rewritten !== "string") throw new TypeError(`Rule "${rule.name}" must return text`);
    repairs = compose(text, repairs, differences(json, rewritten, rule.name));
    json = rewritten;
  }
  return { json, repairs };
}

export function parsesNatively(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
