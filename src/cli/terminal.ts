/** Standard output and standard error, and what a terminal behind them may be shown. */

import process from "node:process";
import { unicodeEscape } from "../write/escape.ts";
import { isTerminal, kindOf, write } from "./channels.ts";

const COLOURS = { red: 31, green: 32, yellow: 33, blue: 34, magenta: 35, cyan: 36 } as const;

export type Paint = (colour: keyof typeof COLOURS, text: string) => string;

export function painterFor(onTerminal: boolean): Paint {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  const hasColour = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== "0" : onTerminal);
  return hasColour ? (colour, text) => `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : (_, text) => text;
}

/** A terminal would obey these. JSON has some in strings, and a comment or a diff may have any. */
// deno-lint-ignore no-control-regex
const OBEYED = /[\0-\x08\v\f\x0e-\x1f\u007f-\u009f\u202a-\u202e\u2066-\u2069]/g;
/** Between tokens it is whitespace, but a terminal would write over the line. */
const LONE_RETURN = /\r(?!\n)/g;

export function forTerminal(json: string): string {
  return json.replace(OBEYED, unicodeEscape).replace(LONE_RETURN, "\n");
}

/** Thrown when nobody reads standard output any more, which is no failure. */
export class ClosedPipe extends Error {}

/** Whether the last line of the output has no end yet. */
let isLineOpen = false;

/** Resolves once the text has been handed to the system, so that a slow reader slows the work. */
export async function print(text: string): Promise<void> {
  isLineOpen = !text.endsWith("\n");
  try {
    await write("stdout", text);
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === "EPIPE" ? new ClosedPipe() : error;
  }
}

const CLEAR_LINE = "\r\x1b[K";
let hasStatus = false;

/** Shows a line that the next one replaces. Empty text takes it away. */
export function showStatus(text: string): void {
  if (hasStatus || text !== "") tell(CLEAR_LINE + text);
  hasStatus = text !== "";
}

export function warn(line: string): void {
  showStatus("");
  // What goes into a pipe may well come out on the same screen.
  const breaksLine = isLineOpen && isTerminal("stderr") && !kindOf("stdout")?.isFile();
  isLineOpen = false;
  tell(`${breaksLine ? "\n" : ""}${line}\n`);
}

let lastTold: Promise<void> | undefined;

/** There is nobody to tell that this has failed. */
function tell(text: string): void {
  lastTold = write("stderr", text).catch(() => {});
}

/** Standard input may still be open, and must not keep the process waiting. */
export async function exit(status: number): Promise<never> {
  await lastTold;
  process.exit(status);
}
