/** The ways in which a value can be bent, and the choice between them. */

import type { Path } from "../path.ts";
import { convert, looseName } from "./conversions.ts";

export interface Change {
  readonly path: Path;
  /** Absent for something that was added. */
  readonly from?: unknown;
  /** Absent for something that was dropped. */
  readonly to?: unknown;
  /** `default`: it is the schema's own. `lossy`: it drops or invents data. `tie`: it was not made. */
  readonly sort: "lossless" | "default" | "lossy" | "tie";
}

export interface Bent {
  readonly value: unknown;
  readonly fits: boolean;
  readonly changes: Changes;
}

/** No number of changes that lose nothing is as bad as one that does. */
const COSTS = { default: 0, lossless: 1, tie: 1, lossy: 2 ** 26 } as const;

/** A tree, so that passing changes up a level costs the same however many there are. */
export class Changes {
  /** What they weigh, together. */
  cost = 0;
  readonly #entries: (Change | readonly [Path, Changes])[] = [];

  add(change: Change): this {
    this.#entries.push(change);
    this.cost += COSTS[change.sort];
    return this;
  }

  include(changes: Changes, ...under: Path): this {
    if (changes.#entries.length > 0) this.#entries.push([under, changes]);
    this.cost += changes.cost;
    return this;
  }

  list(prefix: Path = [], into: Change[] = []): Change[] {
    for (const entry of this.#entries) {
      if ("path" in entry) into.push({ ...entry, path: [...prefix, ...entry.path] });
      else entry[1].list([...prefix, ...entry[0]], into);
    }
    return into;
  }
}

const UNCHANGED = new Changes();

export function asIs(value: unknown, fits: boolean): Bent {
  return { value, fits, changes: UNCHANGED };
}

export function changed(from: unknown, then: Bent, to: unknown = then.value): Bent {
  return {
    ...then,
    changes: new Changes().add({ path: [], from, to, sort: "lossless" }).include(then.changes),
  };
}

export function bendToChoice(value: unknown, choices: readonly unknown[]): Bent {
  if (choices.includes(value)) return asIs(value, true);
  if (typeof value === "object" && value !== null) {
    return asIs(
      value,
      choices.some((choice) => isEqual(choice, value)),
    );
  }
  const matches = choices.filter((choice) =>
    typeof choice === "string" && typeof value === "string"
      ? looseName(choice) === looseName(value)
      : convert(value, choice === null ? "null" : typeof choice) === choice
  );
  return choose(value, matches.map((choice) => changed(value, asIs(choice, true))));
}

/** The reading that fits with the fewest changes. Two different ones of that cost are a tie. */
export function choose(value: unknown, readings: readonly Bent[]): Bent {
  const fitting = readings.filter(({ fits }) => fits);
  if (fitting.length === 0) {
    // What could be mended within the one reading that came near makes for a truer error.
    const near = readings.filter(({ changes }) => changes.cost > 0);
    return near.length === 1 ? near[0] : asIs(value, false);
  }
  const cost = Math.min(...fitting.map(({ changes }) => changes.cost));
  const [best, ...rivals] = fitting.filter(({ changes }) => changes.cost === cost);
  const rival = cost === 0 ? undefined : rivals.find((rival) => !isEqual(rival.value, best.value));
  if (rival === undefined) return best;
  return {
    value,
    fits: false,
    changes: new Changes().add({ path: [], from: best.value, to: rival.value, sort: "tie" }),
  };
}

function isEqual(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null || a === b) {
    return a === b;
  }
  if (a instanceof Date || b instanceof Date) return a.valueOf() === b.valueOf();
  const entries = Object.entries(a);
  return Array.isArray(a) === Array.isArray(b) && entries.length === Object.keys(b).length &&
    entries.every(([key, value]) => isEqual(value, (b as Record<string, unknown>)[key]));
}
