/** Standard output and standard error, and what a terminal behind them may be shown. */

import process from "node:process";
import { unicodeEscape } from "../write/escape.ts";

const COLOURS = { red: 31, green: 32, yellow: 33, blue: 34, magenta: 35, cyan: 36 } as const;

export type Paint = (colour: keyof typeof COLOURS, text: string) => string;

export function painterFor(isTerminal: boolean | undefined): Paint {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  const hasColour = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== "0" : isTerminal);
  return hasColour ? (colour, text) => `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : (_, text) => text;
}

/** JSON lets these stand raw in a string, but a terminal would obey them. */
const OBEYED = /[\u007f-\u009f\u202a-\u202e\u2066-\u2069]/g;
/** Between tokens it is whitespace, but a terminal would write over the line. */
const LONE_RETURN = /\r(?!\n)/g;

export function forTerminal(json: string): string {
  return json.replace(OBEYED, unicodeEscape).replace(LONE_RETURN, "\n");
}

/** Thrown when nobody reads standard output any more, which is no failure. */
export class ClosedPipe extends Error {}

/** Resolves once the text has been handed to the system, so that a slow reader slows the work. */
export function print(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const fail = (error: unknown): void =>
      reject((error as NodeJS.ErrnoException).code === "EPIPE" ? new ClosedPipe() : error);
    try {
      process.stdout.write(text, (error) => error ? fail(error) : resolve());
    } catch (error) {
      fail(error);
    }
  });
}

const CLEAR_LINE = "\r\x1b[K";
let hasStatus = false;

/** Shows a line that the next one replaces. Empty text takes it away. */
export function showStatus(text: string): void {
  if (hasStatus || text !== "") process.stderr.write(CLEAR_LINE + text);
  hasStatus = text !== "";
}

export function warn(line: string): void {
  showStatus("");
  process.stderr.write(`${line}\n`);
}
