/** Passes text through a line at a time, and pretty-prints the JSON in it. */

import type { FormatSettings } from "../../calls/format.ts";
import { JsonError } from "../../errors.ts";
import { findCandidates } from "../../extract/extract.ts";
import { Budget } from "../../repair/weigh/budget.ts";
import { parseNatively } from "../../scan/native.ts";
import { Walker } from "../../scan/walker.ts";
import type { Machine } from "../../stream/pump.ts";
import type { Queue } from "../../stream/queue.ts";
import { END, isAsciiWordPart, MINUS, QUOTE } from "../../text/chars.ts";
import { Fault } from "../../text/fault.ts";
import { unicodeEscape } from "../../write/escape.ts";
import { layOut } from "../../write/layout.ts";
import { isTerminal } from "../channels.ts";
import type { Job } from "../job.ts";
import { forTerminal, type Paint, painterFor } from "../terminal.ts";

/** A longer line is passed on in parts, as plain text. */
const LONGEST_LINE = 1 << 22;
// deno-lint-ignore no-control-regex
const COLOUR_CODES = /\x1b\[[\d;]*m/g;
/** The decoder leaves a lone surrogate for each. */
const INVALID_BYTES = /\p{Cs}/gu;
const CONTROLS = /(?![\t\n])\p{Cc}/gu;

export function logsMachine({ settings, target, inputReport }: Job, queue: Queue): Machine {
  const paint = painterFor(target === undefined && isTerminal("stdout"));
  const output = (text: string): void => {
    if (text !== "") queue.items.push(text);
  };
  let unfinished = "";
  /** A line that is too tangled to search, or too deep to indent, is shown as it was written. */
  const show = (written: string): string => {
    const line = written.replace(COLOUR_CODES, "").replace(/\r$/, "");
    try {
      return prettyLine(line, settings, paint);
    } catch (error) {
      if (error instanceof JsonError) inputReport.addError(error);
      else if (!(error instanceof Fault)) throw error;
      return harmless(line);
    }
  };
  return {
    write(text): void {
      const lines = text.replace(INVALID_BYTES, "\ufffd").split("\n");
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop()!;
      output(lines.map((line) => `${show(line)}\n`).join(""));
      if (unfinished.length <= LONGEST_LINE) return;
      output(harmless(unfinished));
      unfinished = "";
    },
    end: () => output(show(unfinished)),
  };
}

function harmless(text: string): string {
  return forTerminal(text.replace(CONTROLS, unicodeEscape));
}

/** What would need a guess is shown as it was written. */
function prettyLine(line: string, settings: FormatSettings, paint: Paint): string {
  let text = "";
  let copied = 0;
  const found = /[{[]/.test(line)
    ? findCandidates(line, settings, Budget.forRecord(line.length))
    : [];
  for (const { start, end, mended } of found) {
    if (typeof mended.value !== "object" || mended.repairs.some(({ guess }) => guess)) continue;
    text += harmless(line.slice(copied, start)) +
      coloured(forTerminal(layOut(unwrapped(mended.json), settings)), paint);
    copied = end;
  }
  return text + harmless(line.slice(copied));
}

/** Rewrites each key and scalar of valid JSON. */
function mapTokens(json: string, rewrite: (token: string, isKey: boolean) => string): string {
  const walker = new Walker(json);
  let text = "";
  let copied = 0;
  for (let code = walker.next(); code !== END; code = walker.next()) {
    if (code !== QUOTE && code !== MINUS && !isAsciiWordPart(code)) continue;
    text += json.slice(copied, walker.start) + rewrite(walker.token, walker.isKey);
    copied = walker.end;
  }
  return text + json.slice(copied);
}

/** Each level doubles the backslashes, so the recursion is shallow on any input. */
function unwrapped(json: string): string {
  return mapTokens(json, (token, isKey) => {
    const inner = !isKey && /^" *[{[]/.test(token) ? JSON.parse(token) : "";
    return inner === "" || parseNatively(inner) === undefined ? token : unwrapped(inner);
  });
}

function coloured(json: string, paint: Paint): string {
  return mapTokens(json, (token, isKey) => {
    if (token.startsWith('"')) return paint(isKey ? "cyan" : "green", token);
    return paint(/\d/.test(token) ? "yellow" : "magenta", token);
  });
}
