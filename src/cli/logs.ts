/** Passes text through a line at a time, and pretty-prints the JSON in it. */

import { findCandidates } from "../extract/extract.ts";
import type { FormatSettings } from "../calls/format.ts";
import { parseNatively } from "../repair/mend_text.ts";
import type { Machine } from "../stream/pump.ts";
import { unicodeEscape } from "../write/escape.ts";
import { layOut } from "../write/layout.ts";
import { forTerminal, type Paint } from "./terminal.ts";
import { mapTokens } from "./tokens.ts";

/** A longer line is passed on in parts, as plain text. */
const LONGEST_LINE = 1 << 22;
// deno-lint-ignore no-control-regex
const COLOUR_CODES = /\x1b\[[\d;]*m/g;
/** The decoder leaves a lone surrogate for each. */
const INVALID_BYTES = /\p{Cs}/gu;
const CONTROLS = /(?![\t\n])\p{Cc}/gu;

export function logsMachine(
  settings: FormatSettings,
  paint: Paint,
  output: (text: string) => void,
): Machine {
  let unfinished = "";
  return {
    write(text): void {
      const lines = text.replace(INVALID_BYTES, "\ufffd").split("\n");
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop()!;
      output(lines.map((line) => `${prettyLine(line, settings, paint)}\n`).join(""));
      if (unfinished.length <= LONGEST_LINE) return;
      output(harmless(unfinished));
      unfinished = "";
    },
    end: () => output(prettyLine(unfinished, settings, paint)),
  };
}

function harmless(text: string): string {
  return forTerminal(text.replace(CONTROLS, unicodeEscape));
}

/** What would need a guess is shown as it was written. */
function prettyLine(written: string, settings: FormatSettings, paint: Paint): string {
  const line = written.replace(COLOUR_CODES, "").replace(/\r$/, "");
  let text = "";
  let copied = 0;
  for (
    const { start, end, mended, error } of /[{[]/.test(line) ? findCandidates(line, settings) : []
  ) {
    if (
      error !== undefined || typeof mended.value !== "object" ||
      mended.repairs.some(({ guess }) => guess)
    ) continue;
    text += harmless(line.slice(copied, start)) +
      coloured(forTerminal(layOut(unwrapped(mended.json), settings)), paint);
    copied = end;
  }
  return text + harmless(line.slice(copied));
}

/** Each level doubles the backslashes, so the recursion is shallow on any input. */
function unwrapped(json: string): string {
  return mapTokens(json, (token, isKey) => {
    const inner = !isKey && /^" *[{[]/.test(token) ? JSON.parse(token) : "";
    return inner === "" || parseNatively(inner) === undefined ? token : unwrapped(inner);
  }, (rest) => rest);
}

function coloured(json: string, paint: Paint): string {
  const scalars = (text: string): string =>
    text.replace(/[\w.+-]+/g, (word) => paint(/\d/.test(word) ? "yellow" : "magenta", word));
  return mapTokens(json, (token, isKey) => paint(isKey ? "cyan" : "green", token), scalars);
}
