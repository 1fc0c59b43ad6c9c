/** The characters and sequences that people put around strings. */

import { APOSTROPHE, BACKSLASH, BACKTICK, END, LAST_ASCII, QUOTE } from "../text/chars.ts";
import type { Source } from "../text/source.ts";

/** Quotes that answer each other are a family, named by the code of its first member. */
export type Family = number;

const TYPOGRAPHIC_FAMILIES = ["“”„‟", "‘’‚‛´", "«»", "‹›", "「」", "＂"];
const FAMILY_OF = new Map<number, Family>(
  TYPOGRAPHIC_FAMILIES.flatMap((quotes) =>
    [...quotes].map((quote) => [quote.charCodeAt(0), quotes.charCodeAt(0)] as const)
  ),
);

export const CURLY_DOUBLE: Family = "“".charCodeAt(0);
export const CURLY_SINGLE: Family = "‘".charCodeAt(0);

/** The family of a quote, or 0 for any other character. */
export function quoteFamily(code: number): Family {
  if (code === QUOTE || code === APOSTROPHE || code === BACKTICK) return code;
  return code > LAST_ASCII ? FAMILY_OF.get(code) ?? 0 : 0;
}

/** A document escaped three times over has seven backslashes before each quote. */
const MOST_BACKSLASHES = 7;

/** The number of backslashes at `at`, if a straight quote follows them; otherwise 0. */
export function overEscapeAt(source: Source, at: number): number {
  let count = 0;
  while (count < MOST_BACKSLASHES && source.at(at + count) === BACKSLASH) count++;
  const next = source.at(at + count);
  return next === QUOTE || next === APOSTROPHE ? count : 0;
}

export function startsString(source: Source, at: number): boolean {
  const code = source.at(at);
  return code === BACKSLASH ? overEscapeAt(source, at) > 0 : quoteFamily(code) !== 0;
}

/** The next unescaped quote of a family; or where the input ends; or `limit`. */
export function nextQuote(source: Source, at: number, family: Family, limit: number): number {
  for (; at < limit; at++) {
    const code = source.at(at);
    if (code === END || quoteFamily(code) === family) return at;
    if (code === BACKSLASH && source.at(at + 1) !== END) at++;
  }
  return limit;
}

/**
 * The offset past the string that starts at `start`, taken at face value. It is `limit` or more
 * if the string does not end before that, and past the input if the input ends first.
 */
export function faceValueEnd(
  source: Source,
  start: number,
  limit: number,
  isDoubled: boolean,
): number {
  const escapes = overEscapeAt(source, start);
  const width = escapes > 0 ? escapes + 1 : isDoubled && source.startsWith('""', start) ? 2 : 1;
  if (width === 1) return nextQuote(source, start + 1, quoteFamily(source.at(start)), limit) + 1;
  const end = closingDelimiterEnd(source, start + width, limit, source.slice(start, start + width));
  return end < 0 ? limit : end;
}

/** The offset past the next unescaped `delimiter`, or -1 if there is none before `limit`. */
export function closingDelimiterEnd(
  source: Source,
  at: number,
  limit: number,
  delimiter: string,
): number {
  for (; at < limit && source.at(at) !== END; at++) {
    if (source.startsWith(delimiter, at) && source.at(at - 1) !== BACKSLASH) {
      return at + delimiter.length;
    }
  }
  return -1;
}
