/** The caller's own rewrites, reported like any other repair. */

import type { Repair } from "./report.ts";

/**
 * A rewrite for a fault that only your inputs have.
 *
 * @example
 * ```ts
 * import { parse, type Rule } from "jsonmend";
 *
 * const entities: Rule = { name: "entities", apply: (text) => text.replaceAll("&quot;", '"') };
 * parse("{&quot;a&quot;: 1}", { rules: [entities] }); // { a: 1 }
 * ```
 */
export interface Rule {
  /** Appears as `rule` in the repairs that this one makes. */
  readonly name: string;
  /** Returns the text, rewritten or as it was. */
  apply(text: string): string;
}

/** After a difference, this many equal characters bring the two texts back in step. */
const IN_STEP = 3;
const LONGEST_DIFFERENCE = 48;

/** What a rule changed. Differences that are too long to align become one repair. */
export function differences(before: string, after: string, rule: string): Repair[] {
  const repairs: Repair[] = [];
  let tail = 0;
  const shorter = Math.min(before.length, after.length);
  while (tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  before = before.slice(0, before.length - tail);
  after = after.slice(0, after.length - tail);

  for (let from = 0, to = 0; from < before.length || to < after.length;) {
    if (before[from] === after[to]) {
      from++;
      to++;
      continue;
    }
    const [removedLength, insertedLength] = alignment(before, from, after, to);
    const removed = before.slice(from, from + removedLength);
    const inserted = after.slice(to, to + insertedLength);
    repairs.push({ kind: "rule", offset: from, removed, inserted, guess: false, rule });
    from += removed.length;
    to += inserted.length;
  }
  return repairs;
}

/** The fewest characters to skip in each text before they agree again. */
function alignment(before: string, from: number, after: string, to: number): [number, number] {
  for (let total = 1; total <= LONGEST_DIFFERENCE; total++) {
    for (let skipped = 0; skipped <= total; skipped++) {
      const probe = before.slice(from + skipped, from + skipped + IN_STEP);
      const agrees = probe.length === IN_STEP && after.startsWith(probe, to + total - skipped);
      if (agrees) return [skipped, total - skipped];
    }
  }
  return [Infinity, Infinity];
}

/** Joins the repairs of `input` with later repairs of their result into one report on `input`. */
export function compose(
  input: string,
  first: readonly Repair[],
  later: readonly Repair[],
): Repair[] {
  const report: Repair[] = [];
  const pending = [...first].reverse();
  /** How much longer the intermediate text is than the input, before the next pending repair. */
  let growth = 0;

  /** Moves earlier repairs that start before `end` to the report, cut off at `end`. */
  const passUpTo = (end: number, keepsText: boolean): number => {
    while (pending.length > 0 && pending.at(-1)!.offset + growth < end) {
      const repair = pending.pop()!;
      const { offset, removed } = repair;
      const inserted = repair.inserted.slice(0, end - offset - growth);
      const rest = repair.inserted.slice(inserted.length);
      if (keepsText) report.push({ ...repair, inserted });
      growth += inserted.length - removed.length;
      if (rest === "") continue;
      pending.push({ ...repair, offset: offset + removed.length, removed: "", inserted: rest });
    }
    return end - growth;
  };

  for (const repair of later) {
    const offset = passUpTo(repair.offset, true);
    const end = passUpTo(repair.offset + repair.removed.length, false);
    report.push({ ...repair, offset, removed: input.slice(offset, end) });
  }
  passUpTo(Infinity, true);
  return report;
}
