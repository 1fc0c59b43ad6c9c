/**
 * JSON so broken that extraction takes it for prose. That does no harm while the text stays, but
 * replacing the text by its pieces would delete it.
 */

import type { Span } from "../../repair/doubtful_strings.ts";
import type { MendSettings } from "../../repair/mend_text.ts";
import { Mender } from "../../repair/mender.ts";
import { Budget } from "../../repair/weigh/budget.ts";
import { Fault } from "../../text/fault.ts";
import { TextWindow } from "../../text/window.ts";

/** A line that starts with a member or an item, or a quoted key after a brace anywhere. */
const START =
  /^[ \t]{0,64}(?:\{\s{0,64}(?:["']|[\w$]{1,64} ?:)|\[\s{0,64}(?:["'[{]|-?[\d.]{1,64} ?,))|\{\s{0,64}"[^"\n]{1,64}" ?:/gm;

/** The first fault in each stretch of text that no find covers. */
export function wrecksBetween(
  text: string,
  finds: readonly Span[],
  settings: MendSettings,
): Fault[] {
  const gapStarts = [0, ...finds.map(({ end }) => end)];
  return gapStarts.flatMap((from, index) =>
    firstWreck(text, from, finds[index]?.start ?? text.length, settings) ?? []
  );
}

function firstWreck(
  text: string,
  from: number,
  to: number,
  settings: MendSettings,
): Fault | undefined {
  const gap = TextWindow.of(text.slice(from, to), from);
  // What needs no guess is not broken, and has been passed over for where it stands.
  const embedded = { ...settings, repair: "safe", truncated: "error", isEmbedded: true } as const;
  const budget = new Budget(from);
  let readTo = from;
  for (const { index } of gap.text.matchAll(START)) {
    if (from + index < readTo) continue;
    const mender = new Mender(embedded, {}, gap, from + index, budget);
    const fault = Fault.or(() => mender.end());
    if (fault instanceof Fault) {
      return new Fault(fault.code, `A broken piece would be deleted: ${fault.cause}`, from + index);
    }
    readTo = mender.scan.cursor.valueEnd;
  }
}
