/**
 * JSON so broken that extraction takes it for prose. That does no harm while the text stays, but
 * replacing the text by its pieces would delete it.
 */

import type { Find } from "../../extract/find.ts";
import type { Span } from "../../repair/doubtful_strings.ts";
import type { MendSettings } from "../../repair/mend_text.ts";
import { Mender } from "../../repair/mender.ts";
import { Budget } from "../../repair/weigh/budget.ts";
import { Fault } from "../../text/fault.ts";
import { TextWindow } from "../../text/window.ts";

const STARTS = [
  // A line that starts with a brace, with an item, or with a bracket that it never closes.
  /^[ \t]{0,64}(?:\{|\[\s{0,64}(?:["'[{]|-?[\d.]{1,64} ?,)|\[[^\]\n]{0,256}$)/,
  // A member anywhere, with or without its brace.
  /(?:\{\s{0,64})?"[^"\n]{1,64}" ?: ?(?:["[{\d-]|true|false|null)/,
];
const START = new RegExp(STARTS.map(({ source }) => source).join("|"), "gm");
/** In JSON Lines a scalar is a record too, though extraction finds none. */
const SCALAR_LINE = /^[ \t]{0,64}(?:"|-?\d[\d.eE+-]{0,64}\s{0,8}$|(?:true|false|null)\s{0,8}$)/m;

/** The first fault in each stretch of text that no find covers. */
export function wrecksBetween(
  text: string,
  finds: readonly Span[],
  settings: MendSettings,
  isLines: boolean,
): Fault[] {
  const gapStarts = [0, ...finds.map(({ end }) => end)];
  return gapStarts.flatMap((from, index) => {
    const to = finds[index]?.start ?? text.length;
    const scalar = isLines ? text.slice(from, to).search(SCALAR_LINE) : -1;
    return firstWreck(text, from, to, settings) ??
      (scalar < 0 ? [] : new Fault(
        "INVALID_JSON",
        "A record that is no object or array would be deleted",
        from + scalar,
      ));
  });
}

/** A guess may be why a piece misses the schema, or why a record takes in the next lines. */
export function harmTo(text: string, find: Find, isDeleted: boolean): Fault | undefined {
  const { start, end, mended: { repairs } } = find;
  if (!repairs.some(({ guess }) => guess)) return undefined;
  if (isDeleted) {
    return new Fault(
      "SCHEMA_MISMATCH",
      "A broken piece that misses the schema would be deleted",
      start,
    );
  }
  return text.slice(start, end).trimEnd().includes("\n")
    ? new Fault("INVALID_JSON", "A broken record would take in the lines after it", start)
    : undefined;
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
  for (const { index, 0: start } of gap.text.matchAll(START)) {
    if (from + index < readTo) continue;
    if (start.startsWith('"')) {
      return new Fault("INVALID_JSON", "A member outside any piece would be deleted", from + index);
    }
    const mender = new Mender(embedded, {}, gap, from + index, budget);
    const fault = Fault.or(() => mender.end());
    if (fault instanceof Fault) {
      return new Fault(fault.code, `A broken piece would be deleted: ${fault.cause}`, from + index);
    }
    readTo = mender.scan.cursor.valueEnd;
  }
}
