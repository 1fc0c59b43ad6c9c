/** Words the changes of a coercion as repairs, and its ties as issues. */

import { type Issue, JsonError } from "../errors.ts";
import type { Path } from "../path.ts";
import type { Repair } from "../repair/report.ts";
import type { CoercionBudget } from "./budget.ts";
import type { PlacedChange } from "./changes.ts";
import { isContainer } from "./fingerprints.ts";
import { IssueList } from "./issue_list.ts";
import { pathOfTrail, PathTrail } from "./trail.ts";

type Coercion = Omit<Repair, "offset">;

/** A longer path is made when it is first read: all of them would take depth times size. */
const LONGEST_READY_PATH = 32;
const PLACE = Symbol("place");
/** One getter for all: with one each, no two repairs would share a hidden class. */
const LAZY_PATH: PropertyDescriptor = {
  enumerable: true,
  configurable: true,
  get(this: { [PLACE]: { readonly trail: PathTrail; path: Path | undefined } }): Path {
    return this[PLACE].path ??= pathOfTrail(this[PLACE].trail);
  },
};

export function issuesOfTies(changes: readonly PlacedChange[]): Issue[] {
  const issues = new IssueList();
  for (const { trail, change: { from, to, sort } } of changes) {
    if (sort !== "tie" || issues.isFull) continue;
    const message = `The value is ambiguous: it could be read as ${textOf(from)} or as ${
      textOf(to)
    }`;
    issues.add(trail, message);
  }
  return issues.list();
}

export function repairsOf(
  changes: readonly PlacedChange[],
  output: unknown,
  budget: CoercionBudget,
): Coercion[] {
  const outputs = new Outputs(output);
  return changes.map(({ trail, change: { from, to, sort } }) => {
    // A library's default may be computed, so the output tells best what it was.
    const supplied = sort === "default" ? outputs.at(trail) : undefined;
    const removed = textOf(from);
    const inserted = textOf(supplied ?? to);
    if (isContainer(from)) budget.spendCharacters(removed.length + inserted.length);
    return coercionAt(trail, removed, inserted, sort === "lossy" || sort === "lenient");
  });
}

function coercionAt(trail: PathTrail, removed: string, inserted: string, guess: boolean): Coercion {
  if (trail.depth <= LONGEST_READY_PATH) {
    return { kind: "coercion", path: pathOfTrail(trail), removed, inserted, guess };
  }
  const coercion = { kind: "coercion", removed, inserted, guess };
  Object.defineProperty(coercion, PLACE, { value: { trail, path: undefined } });
  return Object.defineProperty(coercion, "path", LAZY_PATH) as Coercion;
}

/** Finds the values at trails that come in document order, walking only where they part. */
class Outputs {
  /** The way to the last one, by depth. */
  readonly #way: { readonly trail: PathTrail; readonly value: unknown }[];

  constructor(root: unknown) {
    this.#way = [{ trail: PathTrail.ROOT, value: root }];
  }

  at(trail: PathTrail): unknown {
    const steps: PathTrail[] = [];
    for (let step = trail; this.#way[step.depth]?.trail !== step; step = step.parent!) {
      steps.push(step);
    }
    for (const step of steps.reverse()) {
      const holder = this.#way[step.depth - 1].value as Record<string, unknown> | undefined;
      this.#way[step.depth] = { trail: step, value: holder?.[step.key] };
    }
    return this.#way[trail.depth].value;
  }
}

function textOf(value: unknown): string {
  try {
    return JSON.stringify(value) ?? "";
  } catch {
    return textWithBigInts(value);
  }
}

/** Apart, since a replacer is slow. */
function textWithBigInts(value: unknown): string {
  try {
    return JSON.stringify(value, (_, part) => typeof part === "bigint" ? String(part) : part);
  } catch (cause) {
    const reason = "A coerced value is nested too deeply to be reported";
    throw new JsonError("TOO_DEEP", reason, { path: [], cause });
  }
}
