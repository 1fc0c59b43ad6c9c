/** Takes the payload from a text, and mends it as the caller's settings allow. */

import type { Span } from "../repair/doubtful_strings.ts";
import { isConflictMarker, unresolvedConflict } from "../repair/faults/conflicts.ts";
import { type Mended, type MendSettings, unmendable } from "../repair/mend_text.ts";
import { allowsKind } from "../repair/policy.ts";
import type { Repair } from "../repair/report.ts";
import { Budget, tooMuchWork } from "../repair/weigh/budget.ts";
import { whitespaceEnd } from "../scan/lexemes.ts";
import { Fault } from "../text/fault.ts";
import { TextWindow } from "../text/window.ts";
import { type Fits, judgeAll, type Judged } from "./choice.ts";
import type { Find } from "./find.ts";
import { Finder } from "./finder.ts";
import { type ExtractSettings, type Picked, Picker } from "./picker.ts";
import { isDecoy, mayBeAskedFor, settingIn } from "./rank.ts";
import { withoutTokens } from "./reasoning.ts";

/** What the caller's schema has to say about a text. */
export interface SchemaHelp {
  readonly fits: Fits;
  /** A scalar that a reply gives in words, with its place in that reply. */
  readonly answerIn?:
    | ((reply: string) => (Span & { readonly json: string }) | undefined)
    | undefined;
}

/** A decoy such as `{color: red}` is the payload after all, if nothing else fits the schema and it does. */
function payloadsOf(finder: Finder, text: string, settings: MendSettings, fits?: Fits): Find[] {
  const decoys: Find[] = [];
  const found = finder.findAll((find) => {
    if (find.mended.fault !== undefined) return true;
    if (find.fence === "json" && text[find.start - 1] === "\n") return true;
    const setting = settingIn(text, find);
    if (!isDecoy(find, setting)) return true;
    const isApart = find.start >= (decoys.at(-1)?.end ?? 0);
    if (fits !== undefined && isApart && mayBeAskedFor(find, setting, settings.outline?.())) {
      decoys.push(find);
    }
    return false;
  });
  const fitsFind = ({ mended }: Find): boolean => mended.fault === undefined && fits!(mended.json);
  if (decoys.length === 0 || found.some((find) => find.mended.truncated || fitsFind(find))) {
    return found;
  }
  const fitting = decoys.filter((decoy) => decoy.start >= finder.answerStart && fitsFind(decoy));
  return fitting.length > 0 ? fitting : found;
}

/** The answer that a reply gives in words, for a schema that takes such. */
function answerInWords(
  text: string,
  from: number,
  help: SchemaHelp,
  settings: MendSettings,
): Picked | undefined {
  const { repair } = settings;
  if (repair === false || repair === "safe" || !allowsKind(repair, "unquoted-value")) {
    return undefined;
  }
  const reply = withoutTokens(text, from);
  const answer = help.answerIn?.(text.slice(reply.start, reply.end));
  if (answer === undefined) return undefined;
  const [start, end, { json }] = [reply.start + answer.start, reply.start + answer.end, answer];
  const removed = text.slice(start, end);
  const repairs = [
    { kind: "unquoted-value", offset: start, removed, inserted: json, guess: true } as const,
  ];
  const mended = { json, repairs, truncated: false, roots: 1 };
  return { payload: { start, end, fence: undefined, mended }, mended, doubts: [] };
}

/** All of them, or a refusal: a list has no way to mark what it may have missed. */
export function findCandidates(
  text: string,
  settings: MendSettings,
  budget: Budget = new Budget(),
): Judged[] {
  const finder = new Finder(text, settings, budget);
  const found = payloadsOf(finder, text, settings);
  if (finder.skippedAt >= 0) throw tooMuchWork(finder.skippedAt);
  return judgeAll(text, found);
}

/** The payload's valid text. */
export function extractPayload(
  text: string,
  settings: ExtractSettings,
  help: SchemaHelp | undefined,
  budget: Budget = new Budget(),
): Mended {
  const finder = new Finder(text, settings, budget);
  const found = Fault.or(() => payloadsOf(finder, text, settings, help?.fits));
  if (found instanceof Fault) return unmendable(found);
  const { answerStart, looseReasoningAt } = finder;
  let pick = Fault.or(() =>
    new Picker(text, found, settings, help?.fits, budget, answerStart).pick()
  );
  if (
    help?.answerIn !== undefined && looseReasoningAt < answerStart &&
    !isAnswer(pick, text, help.fits)
  ) {
    pick = answerInWords(text, answerStart, help, settings) ?? pick;
  }
  const conflict = conflictAt(text, pick instanceof Fault ? undefined : pick?.payload);
  if (conflict >= 0) return unmendable(unresolvedConflict(conflict));
  if (pick instanceof Fault) return unmendable(pick);
  const { skippedAt, abandonedAt } = finder;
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

/** Whether a pick stands, whatever the words around it say. A list within a line of them does not. */
function isAnswer(pick: Picked | Fault | undefined, text: string, fits: Fits): boolean {
  if (pick === undefined || pick instanceof Fault || pick.mended.fault !== undefined) return false;
  const { source } = settingIn(text, pick.payload);
  return source === "whole" ||
    (fits(pick.mended.json) && !(source === "inline" && pick.mended.json.startsWith("[")));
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
