/** What a value could be coerced to, and the choice between such candidates. */

import { Changes } from "./changes.ts";
import { convert, looseName } from "./conversions.ts";
import { type Fingerprints, isContainer } from "./fingerprints.ts";
import type { LenientReading } from "./lenient.ts";
import { oncePer } from "./memo.ts";

export interface CoercedValue {
  readonly value: unknown;
  readonly fits: boolean;
  readonly changes: Changes;
}

const UNCHANGED = new Changes();

export function asIs(value: unknown, fits: boolean): CoercedValue {
  return { value, fits, changes: UNCHANGED };
}

export function changed(from: unknown, then: CoercedValue, to: unknown = then.value): CoercedValue {
  const changes = new Changes().add({ from, to, sort: "lossless" }).include(then.changes);
  return { value: then.value, fits: then.fits, changes };
}

/** The same for a change that only `lenient` allows. */
export function guessed(
  from: unknown,
  { value: to, isCutOff }: LenientReading,
  then: CoercedValue,
): CoercedValue {
  const changes = new Changes().add({ from, to, sort: "lenient", isCutOff }).include(then.changes);
  return { value: then.value, fits: then.fits, changes };
}

/** `second` was made from the value of `first`. */
export function inSequence(first: CoercedValue, second: CoercedValue): CoercedValue {
  if (first.fits && first.changes.isEmpty) return second;
  const changes = new Changes().include(first.changes).include(second.changes);
  return { value: second.value, fits: first.fits && second.fits, changes };
}

const indexOfChoices = oncePer((choices: readonly unknown[]) => {
  const byLooseName = new Map<string, string[]>();
  for (const choice of choices) {
    if (typeof choice !== "string") continue;
    const name = looseName(choice);
    byLooseName.set(name, [...byLooseName.get(name) ?? [], choice]);
  }
  return {
    positions: new Map(choices.map((choice, position) => [choice, position])),
    containers: choices.filter(isContainer),
    scalarTypes: new Set(
      choices.filter((choice) => !isContainer(choice))
        .map((choice) => choice === null ? "null" : typeof choice),
    ),
    byLooseName,
  };
});

export function coerceToChoice(
  value: unknown,
  choices: readonly unknown[],
  fingerprints: Fingerprints,
): CoercedValue {
  const { positions, containers, scalarTypes, byLooseName } = indexOfChoices(choices);
  if (positions.has(value)) return asIs(value, true);
  if (isContainer(value)) {
    return asIs(value, containers.some((choice) => fingerprints.areEqual(choice, value)));
  }
  const matches: unknown[] = [];
  for (const type of scalarTypes) {
    if (type === "string" && typeof value === "string") {
      matches.push(...byLooseName.get(looseName(value)) ?? []);
    } else {
      const position = positions.get(convert(value, type));
      if (position !== undefined) matches.push(choices[position]);
    }
  }
  matches.sort((a, b) => positions.get(a)! - positions.get(b)!);
  return choose(value, matches.map((choice) => changed(value, asIs(choice, true))), fingerprints);
}

/** The candidate that fits with the fewest changes. Two different ones of that cost are a tie. */
export function choose(
  value: unknown,
  candidates: readonly CoercedValue[],
  fingerprints: Fingerprints,
): CoercedValue {
  if (candidates.length === 1 && candidates[0].fits) return candidates[0];
  const fitting = candidates.filter(({ fits }) => fits);
  if (fitting.length === 0) {
    // What could be mended within the one candidate that came near makes for a truer error.
    const near = candidates.filter(({ changes }) => changes.cost > 0);
    return near.length === 1 ? near[0] : asIs(value, false);
  }
  const best = fitting.reduce((a, b) => b.changes.cost < a.changes.cost ? b : a);
  const { cost } = best.changes;
  const rival = cost === 0
    ? undefined
    : fitting.find((other) =>
      other.changes.cost === cost && !fingerprints.areEqual(other.value, best.value)
    );
  if (rival === undefined) return best;
  const changes = new Changes().add({ from: best.value, to: rival.value, sort: "tie" });
  return { value, fits: false, changes };
}
