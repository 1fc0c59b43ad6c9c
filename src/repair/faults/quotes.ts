/** The characters and sequences that people put around strings. */

import {
  AMPERSAND,
  APOSTROPHE,
  BACKSLASH,
  BACKTICK,
  END,
  LAST_ASCII,
  LESS_THAN,
  QUOTE,
} from "../../text/chars.ts";
import type { Text } from "../../text/text.ts";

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
function overEscapeAt(text: Text, at: number): number {
  let count = 0;
  while (count < MOST_BACKSLASHES && text.at(at + count) === BACKSLASH) count++;
  const next = text.at(at + count);
  return next === QUOTE || next === APOSTROPHE ? count : 0;
}

/** How logs and encoders write a quote. */
const QUOTE_CODES = ["\\x22", "\\u0022"];
/** The tokens with which Gemma models quote. */
export const QUOTE_TOKENS: readonly string[] = ['<|"|>', "<escape>"];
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
export function escapedQuoteAt(text: Text, at: number): string {
  const code = text.at(at);
  if (code !== AMPERSAND && code !== LESS_THAN && code !== BACKSLASH) return "";
  const backslashes = code === BACKSLASH ? overEscapeAt(text, at) : 0;
  if (backslashes > 0) return text.slice(at, at + backslashes + 1);
  const spellings = code === AMPERSAND
    ? QUOTE_ENTITIES
    : code === LESS_THAN
    ? QUOTE_TOKENS
    : QUOTE_CODES;
  return spellings.find((spelling) => text.startsWith(spelling, at)) ?? "";
}

export function startsString(text: Text, at: number): boolean {
  return quoteFamily(text.at(at)) !== 0 || escapedQuoteAt(text, at) !== "";
}

/** The next unescaped quote of a family; or where the input ends; or `limit`. */
export function nextQuote(text: Text, at: number, family: Family, limit: number): number {
  for (; at < limit; at++) {
    const code = text.at(at);
    if (code === END || quoteFamily(code) === family) return at;
    if (code === BACKSLASH && text.at(at + 1) !== END) at++;
  }
  return limit;
}

/**
 * The offset past the string that starts at `start`, taken at face value. It is `limit` or more
 * if the string does not end before that, and past the input if the input ends first.
 */
export function faceValueEnd(
  text: Text,
  start: number,
  limit: number,
  isDoubled: boolean,
): number {
  const delimiter = isDoubled && text.startsWith('""', start) ? '""' : escapedQuoteAt(text, start);
  if (delimiter === "") {
    return nextQuote(text, start + 1, quoteFamily(text.at(start)), limit) + 1;
  }
  const end = closingDelimiterEnd(text, start + delimiter.length, limit, delimiter);
  return end < 0 ? limit : end;
}

/** The offset past the next unescaped `delimiter`, or -1 if there is none before `limit`. */
export function closingDelimiterEnd(
  text: Text,
  at: number,
  limit: number,
  delimiter: string,
): number {
  for (; at < limit && text.at(at) !== END; at++) {
    if (text.startsWith(delimiter, at) && text.at(at - 1) !== BACKSLASH) {
      return at + delimiter.length;
    }
  }
  return -1;
}
