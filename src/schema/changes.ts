/** What coercion has changed in a value. */

import type { Path } from "../path.ts";
import type { CoercionBudget } from "./budget.ts";
import { PathTrail } from "./trail.ts";

export interface Change {
  /** Absent for something that was added. */
  readonly from?: unknown;
  /** Absent for something that was dropped. */
  readonly to?: unknown;
  /** `default`: it is the schema's own. `lenient`: a person would accept it. `lossy`: it drops or invents data. `tie`: it was not made. */
  readonly sort: "lossless" | "default" | "lenient" | "lossy" | "tie";
  /** It completes JSON in a string that was cut off. */
  readonly isCutOff?: boolean;
}

export interface PlacedChange {
  readonly trail: PathTrail;
  readonly change: Change;
}

interface Entry {
  /** The member that it is about, if not the value itself. */
  readonly key: Path[number] | undefined;
  readonly content: Change | Changes;
  next: Entry | undefined;
}

/** No number of changes that lose nothing is as bad as one that does. */
const COSTS = { default: 0, lossless: 1, tie: 1, lenient: 2 ** 13, lossy: 2 ** 26 } as const;

/** A tree, so that passing changes up a level costs the same however many there are. */
export class Changes {
  /** What they weigh, together. */
  cost = 0;
  /** Linked, as most have one entry, and an array would reserve room for many. */
  #first: Entry | undefined = undefined;
  #last: Entry | undefined = undefined;

  get isEmpty(): boolean {
    return this.#first === undefined;
  }

  get isLossy(): boolean {
    return this.cost >= COSTS.lossy;
  }

  add(change: Change, key?: Path[number]): this {
    this.#append({ key, content: change, next: undefined });
    this.cost += COSTS[change.sort];
    return this;
  }

  include(changes: Changes, key?: Path[number]): this {
    if (!changes.isEmpty) this.#append({ key, content: changes, next: undefined });
    this.cost += changes.cost;
    return this;
  }

  #append(entry: Entry): void {
    if (this.#last === undefined) this.#first = entry;
    else this.#last.next = entry;
    this.#last = entry;
  }

  /** Branches may be shared, so the list can be far longer than the work that made the tree. */
  list(budget: CoercionBudget): PlacedChange[] {
    const placed: PlacedChange[] = [];
    const open = [{ entry: this.#first, trail: PathTrail.ROOT }];
    while (open.length > 0) {
      const branch = open[open.length - 1];
      if (branch.entry === undefined) {
        open.pop();
        continue;
      }
      budget.spendSteps(1);
      const { key, content, next } = branch.entry;
      branch.entry = next;
      const trail = key === undefined ? branch.trail : branch.trail.to(key);
      if (content instanceof Changes) open.push({ entry: content.#first, trail });
      else placed.push({ trail, change: content });
    }
    return placed;
  }
}
