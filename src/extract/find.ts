/** A stretch of a text that is JSON, whole or damaged. */

import {
  type Mended,
  mendRewritten,
  type MendSettings,
  mendText,
  type Rewritten,
} from "../repair/mend_text.ts";
import { Budget } from "../repair/weigh/budget.ts";
import { wantsOnly } from "../repair/weigh/outline.ts";
import { TextWindow } from "../text/window.ts";
import type { Fence } from "./prose.ts";

export interface Find {
  readonly start: number;
  readonly end: number;
  readonly fence: Fence | undefined;
  /**
   * What the most lenient repair makes of it, with offsets into the text. It has a fault if it
   * clearly was meant as JSON, and has no reading.
   */
  readonly mended: Mended;
  /** Its text without the prefixes of its lines, if they have any. */
  readonly unprefixed?: Rewritten | undefined;
}

/** What a model writes once it holds a tool call to be complete. */
export const CALL_END = /\s{0,64}<[/|｜][\w:|]{0,16}?(?:tool[_▁]?call|function|call\||END_ACTION)/i;
export const LONGEST_CALL_END = 96;

/** Mends the stretch of a find, under any settings. */
export function mendStretch(
  text: string,
  { start, end, fence, unprefixed }: Omit<Find, "mended">,
  settings: MendSettings,
  budget: Budget,
): Mended {
  const isDelimited = text.slice(end, end + LONGEST_CALL_END).search(CALL_END) === 0;
  settings = { ...settings, startsInFence: fence !== undefined, isDelimited };
  const stretch = TextWindow.of(text.slice(start, end), start);
  if (unprefixed === undefined) return mendText(stretch, settings, true, budget);
  return mendRewritten(stretch, unprefixed, (bare) => {
    const own = Budget.forRecord(bare.end);
    const mended = mendText(bare, settings, true, own);
    budget.note(own.spent, end);
    return mended;
  });
}

/** A find under the caller's own settings, which may allow less than those it was found with. */
export function mendFind(
  text: string,
  find: Find,
  settings: MendSettings,
  budget: Budget,
): Mended {
  const { mended } = find;
  const isAsLenient = settings.repair === true && settings.rules.length === 0 &&
    (settings.truncated === "keep" || !mended.truncated);
  if (isAsLenient || mended.fault !== undefined || mended.repairs.length === 0) return mended;
  return mendStretch(text, find, settings, budget);
}

/** Whether its end had to be supplied. */
export function breaksOff({ end, mended: { truncated, repairs } }: Find): boolean {
  const last = repairs.at(-1);
  return truncated || (last?.kind === "missing-bracket" && last.offset === end);
}

/** Whether the caller's schema takes only a list. */
export function wantsList({ outline }: MendSettings): boolean {
  const root = outline?.();
  return root !== undefined && wantsOnly(root, "array");
}
