/** Gathers issues up to a limit: a short text can have very many, each with a long path. */

import type { Issue } from "../errors.ts";
import type { Path } from "../path.ts";
import { pathOfTrail, type PathTrail } from "./trail.ts";

const MOST_ISSUES = 10_000;
const MOST_PATH_STEPS = 100_000;

interface Entry {
  readonly trail: PathTrail;
  readonly message: string;
  readonly isVague: boolean;
}

export class IssueList {
  readonly #entries: Entry[] = [];

  get length(): number {
    return this.#entries.length;
  }

  /** Whether to stop looking. */
  get isFull(): boolean {
    return this.#entries.length > MOST_ISSUES;
  }

  /** A vague issue is left out if another says what is wrong at or within its place. */
  add(trail: PathTrail, message: string, isVague: boolean = false): void {
    if (!this.isFull) this.#entries.push({ trail, message, isVague });
  }

  list(): Issue[] {
    const entries = withinLimits(this.#entries);
    let issues = entries.map(({ trail, message }): Issue => ({
      path: pathOfTrail(trail),
      message,
    }));
    if (entries.some(({ isVague }) => isVague)) {
      const explained = treeOf(issues.filter((_, index) => !entries[index].isVague));
      issues = issues.filter(({ path }, index) =>
        !entries[index].isVague || !isInTree(path, explained)
      );
    }
    if (entries.length < this.#entries.length) {
      issues.push({ path: [], message: "There are more issues than can be listed" });
    }
    return issues;
  }
}

/** The first entries, and the deepest: in nested unions, that is the cause of the others. */
function withinLimits(entries: readonly Entry[]): readonly Entry[] {
  let steps = 0;
  const end = entries.findIndex(({ trail }, index) =>
    index === MOST_ISSUES || (steps += trail.depth) > MOST_PATH_STEPS
  );
  if (end === -1) return entries;
  const first = entries.slice(0, end);
  const deepest = entries.reduce((a, b) => b.trail.depth > a.trail.depth ? b : a);
  return first.includes(deepest) ? first : [...first.slice(0, MOST_ISSUES - 1), deepest];
}

type PathTree = Map<Path[number], PathTree>;

function treeOf(issues: readonly Issue[]): PathTree | undefined {
  const root: PathTree = new Map();
  for (const { path } of issues) {
    let tree = root;
    for (const key of path) {
      if (!tree.has(key)) tree.set(key, new Map());
      tree = tree.get(key)!;
    }
  }
  return issues.length === 0 ? undefined : root;
}

function isInTree(path: Path, tree: PathTree | undefined): boolean {
  for (const key of path) tree = tree?.get(key);
  return tree !== undefined;
}
