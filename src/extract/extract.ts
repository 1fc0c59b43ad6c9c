/** Chooses the payload among the finds, and mends it as the caller's settings allow. */

import { JsonError } from "../errors.ts";
import { type Mended, type MendSettings, mendText } from "../repair/mend_text.ts";
import type { Repair } from "../repair/report.ts";
import { TextWindow } from "../text/window.ts";
import type { Candidate, ExtractMode } from "./candidate.ts";
import { type Find, Finder, placedAt } from "./finder.ts";
import { isSameValue } from "./same_value.ts";
import { isPayload, judge, SCORES, type Verdict } from "./rank.ts";

export type Judged = Find & Verdict;

export interface ExtractSettings extends MendSettings {
  readonly extract: ExtractMode;
}

function findPayloads(text: string, settings: MendSettings): Find[] {
  return new Finder(text, settings).findAll((find) => isPayload(text, find));
}

function judgeAll(text: string, finds: readonly Find[]): Judged[] {
  return finds.map((find) => ({ ...find, ...judge(text, find) }));
}

export function findCandidates(text: string, settings: MendSettings): Judged[] {
  return judgeAll(text, findPayloads(text, settings));
}

/** A find under the caller's own settings, which may allow less than those it was found with. */
export function mendFind(source: TextWindow, find: Find, settings: MendSettings): Mended {
  const { start, end, error, mended } = find;
  if (error !== undefined) throw error;
  if (mended.repairs.length === 0) return mended;
  try {
    return placedAt(start, mendText(source.slice(start, end), settings, true));
  } catch (error) {
    throw error instanceof JsonError ? source.relocate(error, start + (error.offset ?? 0)) : error;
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
  const { extract } = settings;
  const found = findPayloads(text, settings);
  // Most replies hold one payload, and scoring it would cost as much as parsing it.
  const payload = found.length === 1 && (extract === true || typeof extract === "string")
    ? found[0]
    : choose(text, thoseThatFit(judgeAll(text, found), fits), extract);
  if (payload === undefined) {
    throw new JsonError(
      "NO_JSON",
      found.length === 0 ? "The text holds no JSON" : "No JSON in the text matches",
    );
  }
  const mended = mendFind(TextWindow.of(text), payload, settings);
  const repairs = payload.start > 0 ? [removal(text, 0, payload.start)] : [];
  for (const repair of mended.repairs) repairs.push(repair);
  if (payload.end < text.length) repairs.push(removal(text, payload.end, text.length));
  const { json, truncated, roots, value } = mended;
  return { json, repairs, truncated, roots, value };
}

function removal(text: string, offset: number, end: number): Repair {
  const removed = text.slice(offset, end);
  return { kind: "surrounding-text", offset, removed, inserted: "", guess: false };
}

/**
 * An echoed template fits its schema only too well, so it cannot win by that. A payload that is cut
 * off might have fitted, so it cannot lose by that, or an example before it would take its place.
 */
function thoseThatFit(
  found: readonly Judged[],
  fits: ((json: string) => boolean) | undefined,
): readonly Judged[] {
  if (fits === undefined || found.length < 2) return found;
  const fitting = new Set(
    found.filter(({ error, isTemplate, mended }) => !error && !isTemplate && fits(mended.json)),
  );
  if (fitting.size === 0) return found;
  return found.filter((find) =>
    fitting.has(find) || (find.mended.truncated && find === found.at(-1))
  );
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
  const rival = others.find(({ mended }) => !isSameValue(mended.value, first.mended.value));
  if (rival === undefined) return first;
  const cause = "A second payload, as likely as the first, starts";
  throw TextWindow.of(text).errorAt(rival.start, "AMBIGUOUS", cause);
}
