/** Passes text through a line at a time, and pretty-prints the JSON in it. */

import { findCandidates } from "../extract/extract.ts";
import type { FormatSettings } from "../parse/format.ts";
import { parseNatively } from "../repair/mend_text.ts";
import type { Machine } from "../stream/pump.ts";
import { QUOTE } from "../text/chars.ts";
import { closingQuote } from "../text/skim.ts";
import { unicodeEscape } from "../write/escape.ts";
import { layOut } from "../write/layout.ts";
import { forTerminal, type Paint } from "./terminal.ts";

/** A longer line is passed on in parts, as plain text. */
const LONGEST_LINE = 1 << 22;
// deno-lint-ignore no-control-regex
const COLOUR_CODES = /\x1b\[[\d;]*m/g;
const CONTROLS = /(?![\t\n])\p{Cc}/gu;

export function logsMachine(
  settings: FormatSettings,
  paint: Paint,
  output: (text: string) => void,
): Machine {
  let unfinished = "";
  return {
    write(text): void {
      const lines = text.split("\n");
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

/** Rewrites each string of valid JSON, and each stretch between two. */
function mapTokens(
  json: string,
  onString: (token: string, isKey: boolean) => string,
  onRest: (text: string) => string,
): string {
  let text = "";
  for (let start = 0; start < json.length;) {
    const isString = json.charCodeAt(start) === QUOTE;
    const end = isString
      ? closingQuote(json, start + 1) + 1
      : (json.indexOf('"', start) + 1 || json.length + 1) - 1;
    const token = json.slice(start, end);
    text += isString ? onString(token, /^\s*:/.test(json.slice(end, end + 64))) : onRest(token);
    start = end;
  }
  return text;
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
