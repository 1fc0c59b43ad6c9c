/** Whether the text around a payload puts it in doubt. Each reason has its file in this folder. */

import { showsRawBackslash } from "../../repair/faults/backslashes.ts";
import type { Mended } from "../../repair/mend_text.ts";
import type { Find } from "../find.ts";
import { hasOuterEscapes, repeatsPrefix } from "./carriers.ts";
import { isAmended, isTakenBack } from "./commentary.ts";
import { hasDebrisAfter, hasDebrisBefore } from "./debris.ts";
import { isInOtherNotation } from "./notations.ts";
import { hasLooseTwin, hasSkippedRival, isOutdone } from "./rivals.ts";
import type { Sides } from "./sides.ts";

/** The places of the doubts: just before the payload, at its end, or at its start. */
export function doubtsAbout(text: string, payload: Find, mended: Mended, sides: Sides): number[] {
  const { start, end, fence } = payload;
  const { json } = mended;
  const doubts: number[] = [];
  if (hasDebrisBefore(sides) || isTakenBack(sides)) doubts.push(start - 1);
  if (
    hasDebrisAfter(sides) || isAmended(sides, json) || isOutdone(sides, json, fence !== undefined)
  ) {
    doubts.push(end);
  }
  const hasRival = hasLooseTwin(sides, json) || hasSkippedRival(sides, json);
  if (hasRival || mayBeMisread(text.slice(start, end), payload, mended, sides)) doubts.push(start);
  return doubts;
}

function mayBeMisread(written: string, payload: Find, mended: Mended, sides: Sides): boolean {
  const { json, repairs, fault } = mended;
  const isFenced = payload.fence !== undefined && sides.before.endsWith("\n");
  // A valid payload is never changed, though its `\frac` is hardly meant as a form feed.
  const isValid = fault === undefined && repairs.length === 0;
  return (payload.unprefixed === undefined && repeatsPrefix(sides, written, json)) ||
    hasOuterEscapes(sides, written, repairs, isFenced) ||
    (!isFenced && isInOtherNotation(sides, written)) || (isValid && showsRawBackslash(json));
}
