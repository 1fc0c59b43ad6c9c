/** A body in JSON, Gemma's objects or Python. The value decides where it ends, and no tag in its strings. */

import { isWhole, type Mended, type MendSettings, unmendable } from "../../repair/mend_text.ts";
import { groupEnd } from "../../repair/extents.ts";
import type { Repair } from "../../repair/report.ts";
import type { LazyOutline } from "../../repair/weigh/outline.ts";
import { Fault } from "../../text/fault.ts";
import { TextWindow } from "../../text/window.ts";
import type { Boundary, CallText, Reading } from "./call_text.ts";
import { END, matchAt, NEXT_CALL, past, SPACES } from "./markers.ts";

export interface Place {
  readonly start: number;
  readonly inFence: boolean;
  /** A marker came before it, so that a closing tag further on is its own. */
  readonly isMarked: boolean;
}

export interface Literal extends Place {
  readonly notation: "json" | "object" | "python";
  readonly outline: LazyOutline | undefined;
  /** Another call of its kind may come right after it. */
  readonly mayHaveNext: boolean;
}

/** After this many boundaries inside strings, the stretch doubles with each try. */
const SINGLE_STEPS = 3;
const LONGEST_REST = 256;
/** What may follow a value that has ended. */
const SEQUEL = /^['`)]?\s*(?:$|[\];]|,?\s*(?:\{|[\w.-]+\(|$))/;
const KEYWORDS = /\(\s*(?:\)|["']?[\w-]+["']?\s*[=:]|\w*\s*$)/y;

export function readLiteral(source: CallText, literal: Literal): Reading {
  const { text, settings } = source;
  const { start, notation } = literal;
  if (notation === "python" && matchAt(KEYWORDS, text, start) === null) {
    const fault = new Fault("INVALID_JSON", "The call's arguments have no names", start);
    const closedAt = groupEnd(TextWindow.of(text), start);
    const end = closedAt > start + 1 ? closedAt : source.boundaryFrom(start, literal.inFence).start;
    return { end, mended: unmendable(fault), isDoubtful: true };
  }
  const valid = notation === "python" ? undefined : readValid(source, literal);
  if (valid !== undefined && restOf(source, literal, valid.end) === "") return valid;
  const reading = readDamaged(source, literal, valid?.end ?? start);
  let { mended } = reading;
  const drops = mended.truncated && settings.truncated === "drop";
  if (mended.fault === undefined && (drops || settings.rules.length > 0)) {
    const options = optionsOf(literal, !mended.truncated);
    const { rules } = settings;
    mended = source.mend(start, reading.end, {
      ...options,
      rules,
      truncated: drops ? "drop" : "keep",
    });
  }
  // What a notation has by right is no repair.
  const repairs = mended.repairs.filter(({ guess }) => guess || notation === "json");
  return { end: reading.end, mended: { ...mended, repairs } };
}

function readValid(source: CallText, { start }: Literal): Reading | undefined {
  const mended = source.mend(start, source.text.length, { tolerant: false });
  const json = mended.json.trimEnd();
  if (mended.fault !== undefined && mended.fault.topic !== "text after root") return undefined;
  return { end: start + json.length, mended: { json, repairs: [], truncated: false, roots: 1 } };
}

function optionsOf({ notation, outline }: Literal, isDelimited: boolean): Partial<MendSettings> {
  return {
    outline,
    isDelimited,
    isKeywordCall: notation === "python",
    hasQuoteTokens: notation === "object",
  };
}

/** The text after a value that may be more of it: all before its closing tag, or else the line's rest. */
function restOf(source: CallText, literal: Literal, end: number): string {
  const { text } = source;
  const { start, marker } = source.boundaryFrom(end, literal.inFence);
  const near = text.slice(end, Math.min(start, end + LONGEST_REST));
  const isClosed = marker === "```" || (literal.isMarked && matchAt(END, text, start) !== null);
  const rest = isClosed ? near : near.split("\n", 1)[0];
  const isSecondValue = !literal.mayHaveNext && /^\s*,?\s*\{/.test(near);
  if (isSecondValue) return near;
  return SEQUEL.test(rest) || !(isClosed || /["}]/.test(rest)) ? "" : rest;
}

function readDamaged(source: CallText, literal: Literal, notBefore: number): Reading {
  const { start, inFence } = literal;
  let boundary = source.boundaryFrom(notBefore, inFence);
  for (let tries = 1;; tries++) {
    const reading = readUpTo(source, literal, boundary);
    if (boundary.marker === "" || !mayBeInString(source, reading, boundary, inFence)) {
      return reading;
    }
    const step = tries < SINGLE_STEPS ? boundary.marker.length : boundary.start - start;
    boundary = source.boundaryFrom(Math.min(boundary.start + step, source.text.length), inFence);
  }
}

/** Whether the boundary at which a reading stopped is more likely part of a string. */
function mayBeInString(
  source: CallText,
  { mended: { truncated, repairs, fault } }: Reading,
  { start, marker }: Boundary,
  inFence: boolean,
): boolean {
  if (fault !== undefined) return false;
  if (truncated) return true;
  const last = repairs.findLast(({ kind }) =>
    kind !== "missing-bracket" && kind !== "wrong-bracket"
  );
  const hasDoubtfulEnd = last?.kind === "missing-quote" ||
    (last !== repairs.at(-1) && repairs.some(({ kind }) => kind === "inner-quote"));
  if (!hasDoubtfulEnd) return false;
  const { text } = source;
  const after = start + marker.length;
  const next = past(SPACES, text, after);
  const isAlone = next === text.length || matchAt(NEXT_CALL, text, next) !== null;
  if (isAlone || matchAt(END, text, next) !== null) return false;
  return !text.slice(after, next).includes("\n") ||
    source.boundaryFrom(after, inFence).marker === marker;
}

function readUpTo(source: CallText, literal: Literal, boundary: Boundary): Reading {
  const { text } = source;
  const { start } = literal;
  const options = optionsOf(literal, boundary.marker !== "");
  const mended = source.mend(start, boundary.start, { ...options, isEmbedded: true });
  if (mended.fault !== undefined) return { end: boundary.start, mended };
  const length = mended.repairs.reduce(
    (length, { removed, inserted }) => length + removed.length - inserted.length,
    mended.json.length,
  );
  const end = mended.truncated
    ? boundary.start
    : start + text.slice(start, start + length).trimEnd().length;
  const rest = restOf(source, literal, end);
  if (rest === "") return { end, mended };

  // The value may have closed too early, at a quote and a brace in one of its strings.
  const whole = source.mend(start, boundary.start, options);
  if (isWhole(whole)) return { end: boundary.start, mended: whole };
  if (/^\s*,?\s*\{/.test(rest)) {
    return { end: boundary.start, mended: unmendable(secondValueAt(end)) };
  }
  const removed = rest.trimEnd();
  const dropped: Repair = {
    kind: "surrounding-text",
    offset: end,
    removed,
    inserted: "",
    guess: true,
  };
  const withDoubt: Mended = { ...mended, repairs: [...mended.repairs, dropped] };
  return { end: end + removed.length, mended: withDoubt };
}

export function secondValueAt(offset: number): Fault {
  return new Fault("INVALID_JSON", "The call has a second value for its arguments", offset);
}
