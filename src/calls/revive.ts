/** The `dates` and `reviver` options, as one walk from the leaves up. */

import { setOwn } from "../guard/builder.ts";
import type { Settings } from "./strict_settings.ts";

const ISO_DATE =
  /^(\d{4}-\d\d-\d\d)(?:T((?:[01]\d|2[0-3]):[0-5]\d)(:[0-5]\d)?(\.\d{1,9})?(?:Z|([+-]\d\d)(?::?(\d\d))?)?)?$/;

/** The moment that an ISO 8601 string names. Without a zone it is UTC, on every machine alike. */
export function dateOf(text: string): Date | undefined {
  const match = ISO_DATE.exec(text);
  if (match === null) return undefined;
  const [, day, time = "00:00", seconds = ":00", fraction = ".", hours = "+00", minutes = "00"] =
    match;
  const local = `${day}T${time}${seconds}${fraction.padEnd(4, "0").slice(0, 4)}`;
  // Engines roll 30 February over into March.
  if (new Date(`${local}Z`).getUTCDate() !== Number(day.slice(-2))) return undefined;
  const date = new Date(`${local}${hours}:${minutes}`);
  return Number.isNaN(+date) ? undefined : date;
}

interface Visit {
  readonly holder: Record<string, unknown>;
  readonly keys: readonly string[];
  next: number;
}

type ReviveSettings = Pick<Settings, "dates" | "reviver">;

const VALUES_PER_STEP = 4096;

export function revive(root: unknown, settings: ReviveSettings): unknown {
  if (!settings.dates && settings.reviver === undefined) return root;
  for (const steps = reviveInSteps(root, settings);;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Yields now and then, so that a large value need not hold up the event loop. */
export function* reviveInSteps(
  root: unknown,
  { dates, reviver }: ReviveSettings,
): Generator<void, unknown> {
  if (!dates && reviver === undefined) return root;
  const top: Record<string, unknown> = { "": root };
  const visits: Visit[] = [{ holder: top, keys: [""], next: 0 }];
  let childIsDone = false;
  for (let count = 1; visits.length > 0; count++) {
    if (count % VALUES_PER_STEP === 0) yield;
    const visit = visits[visits.length - 1];
    if (visit.next === visit.keys.length) {
      visits.pop();
      childIsDone = true;
      continue;
    }
    const { holder } = visit;
    const key = visit.keys[visit.next];
    const original = holder[key];
    if (typeof original === "object" && original !== null && !childIsDone) {
      visits.push({ holder: original as typeof holder, keys: Object.keys(original), next: 0 });
      continue;
    }
    let value = dates && typeof original === "string" ? dateOf(original) ?? original : original;
    if (reviver !== undefined) value = reviver.call(holder, key, value);
    if (value === undefined) delete holder[key];
    else setOwn(holder, key, value);
    childIsDone = false;
    visit.next++;
  }
  return top[""];
}
