/** Chooses the payload among the finds, and mends it as the caller's settings allow. */

import { type Mended, type MendSettings, mendText, unmendable } from "../repair/mend_text.ts";
import type { Repair } from "../repair/report.ts";
import { Budget, tooMuchWork } from "../repair/weigh/budget.ts";
import { whitespaceEnd } from "../scan/lexemes.ts";
import { Fault } from "../text/fault.ts";
import { TextWindow } from "../text/window.ts";
import type { Candidate, ExtractMode } from "./candidate.ts";
import { type Find, Finder } from "./finder.ts";
import { isDecoy, judge, SCORES, settingIn, type Verdict } from "./rank.ts";
import { isSameValue } from "./same_value.ts";

export type Judged = Find & Verdict;

export interface ExtractSettings extends MendSettings {
  readonly extract: ExtractMode;
}

function payloadsOf(finder: Finder, text: string): Find[] {
  return finder.findAll((find) =>
    find.mended.fault !== undefined || (find.fence === "json" && text[find.start - 1] === "\n") ||
    !isDecoy(find, settingIn(text, find))
  );
}

function judgeAll(text: string, finds: readonly Find[]): Judged[] {
  return finds.map((find) => {
    const { source, score, isTemplate } = judge(find, settingIn(text, find));
    const { start, end, fence, mended } = find;
    return { start, end, fence, mended, source, score, isTemplate };
  });
}

/** All of them, or a refusal: a list has no way to mark what it may have missed. */
export function findCandidates(
  text: string,
  settings: MendSettings,
  budget: Budget = new Budget(),
): Judged[] {
  const finder = new Finder(text, settings, budget);
  const found = payloadsOf(finder, text);
  if (finder.skippedAt >= 0) throw tooMuchWork(finder.skippedAt);
  return judgeAll(text, found);
}

/** A find under the caller's own settings, which may allow less than those it was found with. */
export function mendFind(
  text: string,
  { start, end, mended }: Find,
  settings: MendSettings,
  budget: Budget,
): Mended {
  const isAsLenient = settings.repair === true && settings.rules.length === 0 &&
    (settings.truncated === "keep" || !mended.truncated);
  if (isAsLenient || mended.fault !== undefined || mended.repairs.length === 0) return mended;
  return mendText(TextWindow.of(text.slice(start, end), start), settings, true, budget);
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
  fits: ((json: string) => boolean) | undefined,
  budget: Budget = new Budget(),
): Mended {
  const { extract } = settings;
  const finder = new Finder(text, settings, budget);
  const found = Fault.or(() => payloadsOf(finder, text));
  if (found instanceof Fault) return unmendable(found);
  // Most replies hold one payload, and scoring it would cost as much as parsing it.
  const payload = found.length === 1 && (extract === true || typeof extract === "string")
    ? found[0]
    : choose(text, thoseThatFit(judgeAll(text, found), fits), extract);
  if (payload instanceof Fault) return unmendable(payload);
  const isGuess = finder.skippedAt >= 0;
  if (payload === undefined) {
    const cause = found.length === 0 ? "The text holds no JSON" : "No JSON in the text matches";
    return unmendable(isGuess ? tooMuchWork(finder.skippedAt) : new Fault("NO_JSON", cause));
  }
  if (isGuess && settings.repair === "safe") return unmendable(tooMuchWork(finder.skippedAt));
  const mended = mendFind(text, payload, settings, budget.anew());
  const isValid = mended.fault === undefined && mended.repairs.length === 0 &&
    whitespaceEnd(text, 0) === payload.start && whitespaceEnd(text, payload.end) === text.length;
  if (isValid) return { ...mended, json: text };
  const repairs = payload.start > 0 ? [removal(text, 0, payload.start, isGuess)] : [];
  for (const repair of mended.repairs) repairs.push(repair);
  if (payload.end < text.length) repairs.push(removal(text, payload.end, text.length, isGuess));
  const { json, truncated, roots, value, fault } = mended;
  return { json, repairs, truncated, roots, value, fault };
}

function removal(text: string, offset: number, end: number, guess: boolean): Repair {
  return {
    kind: "surrounding-text",
    offset,
    removed: text.slice(offset, end),
    inserted: "",
    guess,
  };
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
    found.filter(({ isTemplate, mended }) => !mended.fault && !isTemplate && fits(mended.json)),
  );
  if (fitting.size === 0) return found;
  return found.filter((find) =>
    fitting.has(find) || (find.mended.truncated && find === found.at(-1))
  );
}

function choose(
  text: string,
  found: readonly Judged[],
  mode: ExtractMode,
): Judged | Fault | undefined {
  if (typeof mode === "object") {
    return found.find(({ start, end }) => text.slice(start, end).search(mode) >= 0);
  }
  if (typeof mode === "function") {
    return found.find((find) =>
      !find.mended.fault && mode(candidateOf(find, find.mended, JSON.parse(find.mended.json)))
    );
  }
  if (mode === "first" || mode === "last") return found.at(mode === "first" ? 0 : -1);
  const measure = mode === "largest"
    ? ({ start, end }: Judged) => end - start
    : ({ score }: Judged) => score;
  const best = found.reduce((best, find) => measure(find) > measure(best) ? find : best, found[0]);
  if (mode === "largest" || found.length < 2) return best;

  const equals = found.filter(({ score, mended }) =>
    best.score - score < SCORES.margin && mended.fault === undefined
  );
  // A payload that was cut off and then written again in full is the same payload.
  const whole = equals.filter(({ mended }) => !mended.truncated);
  const [first, ...others] = whole.length > 0 ? whole : equals;
  if (first === undefined || others.length === 0) return first ?? best;
  const rival = others.find(({ mended }) => !isSameValue(mended.value, first.mended.value));
  if (rival === undefined) return first;
  const cause = "A second payload, as likely as the first, starts";
  return new Fault("AMBIGUOUS", cause, rival.start);
}
