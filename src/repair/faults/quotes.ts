/** The characters and sequences that people put around strings. */

import {
  AMPERSAND,
  APOSTROPHE,
  BACKSLASH,
  BACKTICK,
  END,
  LAST_ASCII,
  QUOTE,
} from "../../text/chars.ts";
import type { TextWindow } from "../../text/window.ts";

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
function overEscapeAt(source: TextWindow, at: number): number {
  let count = 0;
  while (count < MOST_BACKSLASHES && source.at(at + count) === BACKSLASH) count++;
  const next = source.at(at + count);
  return next === QUOTE || next === APOSTROPHE ? count : 0;
}

const QUOTE_ENTITIES = [
  "&quot;",
  "&#34;",
  "&#034;",
  "&#x22;",
  "&apos;",
  "&#39;",
  "&#039;",
  "&#x27;",
];

/** The escaped quote at `at`, such as `\"` or `&quot;`; otherwise `""`. */
export function escapedQuoteAt(source: TextWindow, at: number): string {
  const code = source.at(at);
  if (code === AMPERSAND) {
    return QUOTE_ENTITIES.find((entity) => source.startsWith(entity, at)) ?? "";
  }
  const backslashes = code === BACKSLASH ? overEscapeAt(source, at) : 0;
  return backslashes === 0 ? "" : source.slice(at, at + backslashes + 1);
}

export function startsString(source: TextWindow, at: number): boolean {
  return quoteFamily(source.at(at)) !== 0 || escapedQuoteAt(source, at) !== "";
}

/** The next unescaped quote of a family; or where the input ends; or `limit`. */
export function nextQuote(source: TextWindow, at: number, family: Family, limit: number): number {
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
  source: TextWindow,
  start: number,
  limit: number,
  isDoubled: boolean,
): number {
  const delimiter = isDoubled && source.startsWith('""', start)
    ? '""'
    : escapedQuoteAt(source, start);
  if (delimiter === "") {
    return nextQuote(source, start + 1, quoteFamily(source.at(start)), limit) + 1;
  }
  const end = closingDelimiterEnd(source, start + delimiter.length, limit, delimiter);
  return end < 0 ? limit : end;
}

/** The offset past the next unescaped `delimiter`, or -1 if there is none before `limit`. */
export function closingDelimiterEnd(
  source: TextWindow,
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
