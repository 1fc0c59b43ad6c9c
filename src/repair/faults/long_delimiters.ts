/** Strings whose quotes are more than one character: `"""…"""`, `""…""`, `\"…\"`, `&quot;…&quot;`. */

import { BACKSLASH, END, QUOTE } from "../../text/chars.ts";
import type { TextWindow } from "../../text/window.ts";
import { endsPlainly } from "../glance.ts";
import { endsToken } from "../peek.ts";
import { escapedQuoteAt, quoteFamily } from "./quotes.ts";
import type { Scan } from "../scan.ts";
import type { Ending } from "../weigh/string_end.ts";

interface LongString {
  readonly longDelimiter: string;
  readonly isKey: boolean;
  cursor: number;
  /** No quote that could have been the end has been passed. */
  isClean: boolean;
}

/** The long delimiter that opens a string at `at`, or `""`. */
export function longDelimiterAt(scan: Scan, at: number, isKey: boolean): string {
  const { source } = scan;
  const quote = source.at(at);
  if (quoteFamily(quote) === 0) return scan.escapedQuote = escapedQuoteAt(source, at);
  if (source.at(at + 1) !== quote || endsPlainly(scan, at + 2, isKey)) return "";
  const third = source.at(at + 2);
  if (quote === QUOTE && (scan.hasDoubledQuotes || (isKey && isDoubledKey(source, at)))) {
    scan.hasDoubledQuotes = true;
    return '""';
  }
  // `"""` before a comma is a string that holds one quote, and `""""` one that starts with three.
  const isTriple = third === quote && !isKey && !endsPlainly(scan, at + 3, isKey) &&
    (source.at(at + 3) !== quote || source.at(at + 4) === quote);
  return isTriple ? source.slice(at, at + 3) : "";
}

const LONGEST_DOUBLED_KEY = 96;

function isDoubledKey(source: TextWindow, start: number): boolean {
  let at = start + 2;
  while (at < start + LONGEST_DOUBLED_KEY && source.at(at) !== QUOTE && source.at(at) !== END) at++;
  return at > start + 2 && source.startsWith('""', at);
}

/** Such a string ends at the first delimiter that punctuation follows. */
export function findLongEnding({ source }: Scan, string: LongString): Ending {
  const { longDelimiter } = string;
  const layers = longDelimiter.lastIndexOf("\\") + 1;
  const quote = longDelimiter.charCodeAt(layers);
  for (;;) {
    const start = string.cursor;
    let at = start;
    while (source.at(at) === BACKSLASH) at++;
    const code = source.at(at);
    if (code === END) return { how: "cut", bodyEnd: at, end: at, passedQuotes: false };
    const backslashes = at - start;
    let end = at + 1;
    if (code === quote) {
      // Each layer of escaping doubles the backslashes before a quote, and adds one.
      const closes = layers > 0
        ? backslashes === 0 || backslashes % (2 * layers + 2) === layers
        : backslashes % 2 === 0 && source.startsWith(longDelimiter, at);
      const after = layers > 0 ? at + 1 : at + longDelimiter.length;
      if (closes && endsToken(source, after, string.isKey)) {
        const bodyEnd = at - Math.min(layers, backslashes);
        return { how: "own", bodyEnd, end: after, passedQuotes: !string.isClean };
      }
      if (closes && longDelimiter.length < 3) string.isClean = false;
      if (longDelimiter === '""' && source.at(at + 1) === QUOTE && backslashes % 2 === 1) end++;
    }
    string.cursor = end;
  }
}

const ENTITY = /&(?:(quot|apos|amp|lt|gt)|#(\d{1,6})|#x([\da-f]{1,5}));/gi;
const NAMED_CHARACTERS: Readonly<Record<string, string>> = {
  quot: '"',
  apos: "'",
  amp: "&",
  lt: "<",
  gt: ">",
};

function characterOf(_entity: string, name?: string, decimal?: string, hex?: string): string {
  if (name !== undefined) return NAMED_CHARACTERS[name.toLowerCase()];
  return String.fromCodePoint(Number(decimal ?? `0x${hex}`));
}

/** Undoes the doubling or the extra escaping in the body of such a string. */
export function removeLayers(body: string, longDelimiter: string): string {
  if (longDelimiter === '""') return body.replaceAll('""', '"');
  if (longDelimiter.startsWith("&")) return body.replace(ENTITY, characterOf);
  for (let width = longDelimiter.length; width > 1; width >>= 1) {
    body = body.replace(/\\(["'\\/])/g, "$1");
  }
  return body;
}
