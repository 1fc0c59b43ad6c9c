/** Takes the payload from a text, and mends it as the caller's settings allow. */

import { isConflictMarker, unresolvedConflict } from "../repair/faults/conflicts.ts";
import { type Mended, type MendSettings, unmendable } from "../repair/mend_text.ts";
import type { Repair } from "../repair/report.ts";
import { Budget, tooMuchWork } from "../repair/weigh/budget.ts";
import { whitespaceEnd } from "../scan/lexemes.ts";
import { Fault } from "../text/fault.ts";
import { TextWindow } from "../text/window.ts";
import { type Fits, judgeAll, type Judged } from "./choice.ts";
import type { Find } from "./find.ts";
import { Finder } from "./finder.ts";
import { type ExtractSettings, type Picked, Picker } from "./picker.ts";
import { isDecoy, settingIn } from "./rank.ts";

function payloadsOf(finder: Finder, text: string): Find[] {
  return finder.findAll((find) =>
    find.mended.fault !== undefined || (find.fence === "json" && text[find.start - 1] === "\n") ||
    !isDecoy(find, settingIn(text, find))
  );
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

/** The payload's valid text. */
export function extractPayload(
  text: string,
  settings: ExtractSettings,
  fits: Fits | undefined,
  budget: Budget = new Budget(),
): Mended {
  const finder = new Finder(text, settings, budget);
  const found = Fault.or(() => payloadsOf(finder, text));
  if (found instanceof Fault) return unmendable(found);
  const pick = Fault.or(() => new Picker(text, found, settings, fits, budget).pick());
  const conflict = conflictAt(text, pick instanceof Fault ? undefined : pick?.payload);
  if (conflict >= 0) return unmendable(unresolvedConflict(conflict));
  if (pick instanceof Fault) return unmendable(pick);
  const { skippedAt, abandonedAt, looseReasoningAt } = finder;
  if (skippedAt >= 0 && (pick === undefined || settings.repair === "safe")) {
    return unmendable(tooMuchWork(skippedAt));
  }
  if (pick === undefined) {
    const cause = found.length === 0 ? "The text holds no JSON" : "No JSON in the text matches";
    return unmendable(new Fault("NO_JSON", cause));
  }
  const doubts = [...pick.doubts, skippedAt, abandonedAt, looseReasoningAt].filter((at) => at >= 0);
  const mended = withSurroundings(text, pick, doubts);
  const needsGuess = mended.fault === undefined && mended.repairs.some(({ guess }) => guess);
  if (!needsGuess || settings.repair !== "safe") return mended;
  const cause = "Taking the payload needs a guess, because of the text";
  return unmendable(new Fault("AMBIGUOUS", cause, doubts[0]));
}

const CONFLICT_START = "<<<<<<<";

/** A marker of a merge conflict that the payload lies in, or that may have kept one from being found; or -1. */
function conflictAt(text: string, payload: Find | undefined): number {
  const isSound = payload !== undefined && payload.mended.fault === undefined;
  const start = isSound
    ? text.lastIndexOf(CONFLICT_START, payload.start)
    : text.indexOf(CONFLICT_START);
  if (start < 0 || !isConflictMarker(TextWindow.of(text), start)) return -1;
  return isSound && text.lastIndexOf("\n>>>>>>>", payload.start) > start ? -1 : start;
}

/** Adds the text that was dropped to the report. That on a side with a doubt is a guess. */
function withSurroundings(
  text: string,
  { payload, mended }: Picked,
  doubts: readonly number[],
): Mended {
  const { start, end } = payload;
  const isValid = mended.fault === undefined && mended.repairs.length === 0 &&
    whitespaceEnd(text, 0) === start && whitespaceEnd(text, end) === text.length;
  if (isValid) return { ...mended, json: text };
  const repairs = start > 0 ? [removal(text, 0, start, doubts.some((at) => at < end))] : [];
  for (const repair of mended.repairs) repairs.push(repair);
  const hasDoubtAfter = doubts.some((at) => at >= end || start === 0);
  if (end < text.length) repairs.push(removal(text, end, text.length, hasDoubtAfter));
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
