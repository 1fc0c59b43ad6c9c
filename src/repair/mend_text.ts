/** From a whole text that `JSON.parse` refused to valid JSON, or to the fault that says why not. */

import { parseNatively } from "../scan/native.ts";
import { Fault } from "../text/fault.ts";
import { joined } from "../text/size.ts";
import { TextWindow } from "../text/window.ts";
import type { MenderOutput } from "./emitter.ts";
import { Mender, type MenderSettings } from "./mender.ts";
import { OffsetMap } from "./offset_map.ts";
import { NO_REPAIRS, type Repair } from "./report.ts";
import { compose, differences, type Rule } from "./rules.ts";
import type { Budget } from "./weigh/budget.ts";

export interface MendSettings extends MenderSettings {
  readonly rules: readonly Rule[];
}

export interface Mended {
  /** If there is a fault, this is the valid start that came before it. */
  readonly json: string;
  readonly repairs: readonly Repair[];
  readonly truncated: boolean;
  readonly roots: number;
  /** The parse of `json`, if it had to be made anyway. */
  readonly value?: unknown;
  readonly fault?: Fault | undefined;
}

export function unmendable(fault: Fault): Mended {
  return { json: "", repairs: NO_REPAIRS, truncated: false, roots: 0, fault };
}

/** Whether there is a reading, and it needed no completing. */
export function isWhole({ fault, truncated }: Mended): boolean {
  return fault === undefined && !truncated;
}

/** Building the report is a fair share of the work, so it is done only if `reports` asks for it. */
export function mendText(
  window: TextWindow,
  settings: MendSettings,
  reports: boolean,
  budget?: Budget,
): Mended {
  if (settings.rules.length === 0) return scanText(window, settings, reports, budget);
  const { text, base } = window;
  return mendRewritten(
    window,
    applyRules(text, settings.rules),
    (ruled) => scanText(ruled, settings, reports, base === 0 ? budget : undefined),
  );
}

/** A text after changes that came before repair, with offsets from its start. */
export type Rewritten = Pick<Mended, "json" | "repairs">;

/** Mends what a text was rewritten to, and gives the report and the fault their places in the text. */
export function mendRewritten(
  { text, base }: TextWindow,
  rewritten: Rewritten,
  mend: (window: TextWindow) => Mended,
): Mended {
  const { fault, ...mended } = mend(TextWindow.of(rewritten.json));
  const repairs = compose(text, rewritten.repairs, mended.repairs);
  return {
    ...mended,
    repairs: repairs.map((repair) => ({ ...repair, offset: base + repair.offset })),
    fault: fault?.offset === undefined
      ? fault
      : fault.movedTo(base + OffsetMap.of(rewritten.repairs).original(fault.offset)),
  };
}

function scanText(
  window: TextWindow,
  settings: MendSettings,
  reports: boolean,
  budget?: Budget,
): Mended {
  const repairs: Repair[] = [];
  let json = "";
  const output: MenderOutput = {
    text: (piece) => json = joined(json, piece),
    repair: reports ? (repair) => repairs.push(repair) : undefined,
  };
  const mender = new Mender(settings, output, window, window.base, budget);
  const fault = Fault.or(() => mender.end()) ?? undefined;
  const { truncated, roots } = mender.scan;
  return { json, repairs, truncated, roots, fault };
}

/** Applies the rules one after another, until the text is valid. */
function applyRules(text: string, rules: readonly Rule[]): Rewritten {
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
