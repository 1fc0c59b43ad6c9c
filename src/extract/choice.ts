/** Chooses the payload among the finds. */

import type { Mended } from "../repair/mend_text.ts";
import { Fault } from "../text/fault.ts";
import type { Candidate, ExtractMode } from "./candidate.ts";
import { breaksOff, type Find } from "./find.ts";
import { judge, SCORES, settingIn, type Verdict } from "./rank.ts";
import { isSameValue } from "./same_value.ts";

export type Judged = Find & Verdict;
/** Whether the caller's schema takes some JSON. */
export type Fits = (json: string) => boolean;

export function judgeAll(text: string, finds: readonly Find[]): Judged[] {
  return finds.map((find, index) => {
    const isLast = index === finds.length - 1;
    const { source, score, isTemplate, role, isDisowned } = judge(
      find,
      settingIn(text, find),
      isLast,
    );
    const { start, end, fence, mended, unprefixed } = find;
    return { start, end, fence, mended, unprefixed, source, score, isTemplate, role, isDisowned };
  });
}

export function candidateOf(
  { start, end, source, score }: Judged,
  { repairs, truncated }: Mended,
  value: unknown,
): Candidate {
  return { value, start, end, source, score, repairs, truncated };
}

/**
 * An echoed template fits its schema only too well, so it cannot win by that. A payload that is cut
 * off might have fitted, so it cannot lose by that, or an example before it would take its place.
 */
export function thoseThatFit(
  found: readonly Judged[],
  fits: Fits | undefined,
): readonly Judged[] {
  if (fits === undefined || found.length < 2) return found;
  const fitting = new Set(
    found.filter(({ isTemplate, mended }) => !mended.fault && !isTemplate && fits(mended.json)),
  );
  if (fitting.size === 0) return found;
  return found.filter((find) =>
    fitting.has(find) || (find.mended.truncated && find === found.at(-1))
  );
}

/** The find that the caller's own rule picks. */
export function choose(
  text: string,
  found: readonly Judged[],
  mode: Exclude<ExtractMode, true>,
): Judged | undefined {
  if (typeof mode === "object") {
    return found.find(({ start, end }) => text.slice(start, end).search(mode) >= 0);
  }
  if (typeof mode === "function") {
    return found.find((find) =>
      !find.mended.fault && mode(candidateOf(find, find.mended, JSON.parse(find.mended.json)))
    );
  }
  if (mode === "first" || mode === "last") return found.at(mode === "first" ? 0 : -1);
  return greatest(found, ({ start, end }) => end - start);
}

function greatest(found: readonly Judged[], measure: (find: Judged) => number): Judged | undefined {
  return found.reduce((best, find) => measure(find) > measure(best) ? find : best, found[0]);
}

export function bestOf(found: readonly Judged[]): Judged | undefined {
  return greatest(found, ({ score }) => score);
}

/** The one among those as good as the best. It throws if they differ. */
export function amongEquals(found: readonly Judged[], best: Judged): Judged {
  const equals = found.filter(({ score, mended }) =>
    best.score - score < SCORES.margin && mended.fault === undefined
  );
  // A payload that was cut off and then written again in full is the same payload.
  const whole = equals.filter(({ mended }) => !mended.truncated);
  const [first, ...others] = whole.length > 0 ? whole : equals;
  if (first === undefined || others.length === 0) return first ?? best;
  const rival = others.find(({ mended }) => !isSameValue(mended.value, first.mended.value));
  if (rival !== undefined) throw rivalAt(rival.start);
  return first;
}

export function rivalAt(offset: number): Fault {
  return new Fault("AMBIGUOUS", "A second payload, as likely as the first, starts", offset);
}

export function isSamePayload(first: Find, second: Find): boolean {
  return !first.mended.fault && !second.mended.fault &&
    isSameValue(first.mended.value, second.mended.value);
}

const BETWEEN_ROOTS = /^\s*(?:[,;]\s*)?$/;

/** After one that breaks off, a blank line starts a new attempt. */
function areInRow(first: Judged, second: Judged, gap: string): boolean {
  if (first.isTemplate || second.isTemplate || !BETWEEN_ROOTS.test(gap)) return false;
  return !breaksOff(first) || !/\n\r?\n/.test(gap);
}

/** The finds in groups of those that stand in a row, with nothing but a comma between them. */
export function rowsOf(text: string, found: readonly Judged[]): Judged[][] {
  const rows: Judged[][] = [];
  for (const find of found) {
    const last = rows.at(-1)?.at(-1);
    const joins = last !== undefined && areInRow(last, find, text.slice(last.end, find.start));
    if (joins) rows.at(-1)!.push(find);
    else rows.push([find]);
  }
  return rows;
}
