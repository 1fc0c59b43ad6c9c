/** Chooses the payload among the finds, and mends it as the caller's settings allow. */

import { JsonError } from "../errors.ts";
import { type Mended, type MendSettings, mendText } from "../repair/mend_text.ts";
import type { Repair } from "../repair/report.ts";
import { Source } from "../text/source.ts";
import type { Candidate, ExtractMode } from "./candidate.ts";
import { type Find, Finder } from "./finder.ts";
import { judge, SCORES, type Verdict } from "./scores.ts";

export type Judged = Find & Verdict;

export interface ExtractSettings extends MendSettings {
  readonly extract: ExtractMode;
}

export function findCandidates(text: string, settings: MendSettings): Judged[] {
  return new Finder(text, settings).findAll((find) => {
    const verdict = judge(text, find);
    return verdict && { ...find, ...verdict };
  });
}

/** A find under the caller's own settings, which may allow less than those it was found with. */
export function mendFind(text: string, find: Find, settings: MendSettings): Mended {
  const { start, end, error, mended } = find;
  if (error !== undefined) throw error;
  if (mended.repairs.length === 0) return mended;
  try {
    const again = mendText(text.slice(start, end), settings, true);
    return {
      ...again,
      repairs: again.repairs.map((repair) => ({ ...repair, offset: start + repair.offset })),
    };
  } catch (error) {
    throw error instanceof JsonError
      ? Source.of(text).relocate(error, start + (error.offset ?? 0))
      : error;
  }
}

export function candidateOf(
  { start, end, source, score }: Judged,
  { repairs, truncated }: Mended,
  value: unknown,
): Candidate {
  return { value, start, end, source, score, repairs, truncated };
}

/** The payload's valid text. `fits` tells whether the caller's schema takes some JSON. */
export function extractPayload(
  text: string,
  settings: ExtractSettings,
  fits?: (json: string) => boolean,
): Mended {
  const found = findCandidates(text, settings);
  const payload = choose(
    text,
    found.length > 1 && fits ? thoseThatFit(found, fits) : found,
    settings.extract,
  );
  if (payload === undefined) {
    throw new JsonError(
      "NO_JSON",
      found.length === 0 ? "The text holds no JSON" : "No JSON in the text matches",
    );
  }
  const mended = mendFind(text, payload, settings);
  const around = (from: number, to: number): Repair[] =>
    from === to ? [] : [{
      kind: "surrounding-text",
      offset: from,
      removed: text.slice(from, to),
      inserted: "",
      guess: false,
    }];
  return {
    ...mended,
    repairs: [...around(0, payload.start), ...mended.repairs, ...around(payload.end, text.length)],
  };
}

/** An echoed template fits its schema only too well, so it cannot win by that. */
function thoseThatFit(
  found: readonly Judged[],
  fits: (json: string) => boolean,
): readonly Judged[] {
  const fitting = found.filter(({ error, isTemplate, mended }) =>
    !error && !isTemplate && fits(mended.json)
  );
  return fitting.length > 0 ? fitting : found;
}

function choose(text: string, found: readonly Judged[], mode: ExtractMode): Judged | undefined {
  if (mode instanceof RegExp) {
    return found.find(({ start, end }) => text.slice(start, end).search(mode) >= 0);
  }
  if (typeof mode === "function") {
    return found.find((find) =>
      !find.error && mode(candidateOf(find, find.mended, JSON.parse(find.mended.json)))
    );
  }
  if (mode === "first" || mode === "last") return found.at(mode === "first" ? 0 : -1);
  const measure = mode === "largest"
    ? ({ start, end }: Judged) => end - start
    : ({ score }: Judged) => score;
  const best = found.reduce((best, find) => measure(find) > measure(best) ? find : best, found[0]);
  if (mode === "largest" || found.length < 2) return best;

  const equals = found.filter(({ score, error }) =>
    best.score - score < SCORES.margin && error === undefined
  );
  // A payload that was cut off and then written again in full is the same payload.
  const whole = equals.filter(({ mended }) => !mended.truncated);
  const [first, ...others] = whole.length > 0 ? whole : equals;
  if (first === undefined || others.length === 0) return first ?? best;
  const identity = identityOf(first);
  const rival = others.find((other) => identityOf(other) !== identity);
  if (rival === undefined) return first;
  const cause =
    'Set "extract" to "first" or "last", or give a schema: a second payload, as likely as the first, starts';
  throw Source.of(text).errorAt(rival.start, "AMBIGUOUS", cause);
}

/** The same for values that differ only in layout and in the order of their keys. */
function identityOf({ mended }: Judged): string {
  const byKey = ([a]: [string, unknown], [b]: [string, unknown]): number => a < b ? -1 : 1;
  return JSON.stringify(
    mended.value,
    (_, value) =>
      typeof value === "object" && value !== null && !Array.isArray(value)
        ? Object.fromEntries(Object.entries(value).sort(byKey))
        : value,
  );
}
