/** The text beside a payload, and the pieces of JSON that are sought in it. */

import type { Span } from "../../repair/doubtful_strings.ts";

export const NEAR = 256;
const FAR = 4096;
export const KEY: string = `(?:\\\\?"[^"\\n]{1,64}"|'[^'\\n]{1,64}')\\s{0,8}:`;
export const VALUE_START: string = `\\s{0,8}(?:["'[{]|-?\\d|true|false|null)`;
export const SCALAR: string = `(?:"[^"\\n]*"|'[^'\\n]*'|-?[\\d.]+|true|false|null)`;

/** The text on each side of a payload, as far as the finds next to it. */
export interface Sides {
  readonly before: string;
  readonly after: string;
  /** Nothing comes after `after`. */
  readonly isLast: boolean;
}

export function sidesOf(text: string, payload: Span, finds: readonly Span[]): Sides {
  let [from, to] = [Math.max(payload.start - FAR, 0), payload.end + FAR];
  for (const { start, end } of finds) {
    if (end <= payload.start) from = Math.max(from, end);
    if (start >= payload.end) to = Math.min(to, start);
  }
  return {
    before: text.slice(from, payload.start),
    after: text.slice(payload.end, to),
    isLast: to >= text.length,
  };
}

const OTHER_CODE = /```(?!json|text)\w+\n[^]*?(?:```|$)/g;

/** Code in another language has braces of its own. */
export function withoutCode(text: string): string {
  return text.includes("```") ? text.replace(OTHER_CODE, "") : text;
}

export function lastLineOf(text: string): string {
  return text.slice(text.lastIndexOf("\n") + 1);
}

const NUMBER = /\d+|\b(?:first|second|third)\b/gi;
const NUMBERED_HEADING = /(?:^|\n)([^\n0]*0.*:)\**\s+(?:```\w*\s+)?$/;

/** The text before a find on its line, or the numbered heading above it, with numbers made alike. */
export function leadOf(text: string, { start }: Span): string {
  const before = text.slice(Math.max(start - NEAR, 0), start).replace(NUMBER, "0");
  return lastLineOf(before).trim() || (NUMBERED_HEADING.exec(before)?.[1] ?? "");
}
