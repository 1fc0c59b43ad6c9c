/** Strings whose quotes are more than one character: `"""…"""`, `""…""`, `\"…\"`, `&quot;…&quot;`. */

import { BACKSLASH, END, QUOTE } from "../../text/chars.ts";
import type { Text } from "../../text/text.ts";
import { endsToken } from "../extents.ts";
import { endsPlainly } from "../plainness.ts";
import type { Scan } from "../scan.ts";
import type { Budget } from "../weigh/budget.ts";
import type { Ending } from "../weigh/string_end.ts";
import { fencedCode } from "./markdown.ts";
import { escapedQuoteAt, QUOTE_TOKENS, quoteFamily } from "./quotes.ts";

interface LongString {
  readonly longDelimiter: string;
  readonly isKey: boolean;
  cursor: number;
  /** No quote that could have been the end has been passed. */
  isClean: boolean;
}

/** The long delimiter that opens a string at `at`, or `""`. */
export function longDelimiterAt(scan: Scan, at: number, isKey: boolean): string {
  const { text } = scan;
  const quote = text.at(at);
  if (quoteFamily(quote) === 0) return scan.habits.escapedQuote = escapedQuoteAt(text, at);
  if (text.at(at + 1) !== quote || endsPlainly(scan, at + 2, isKey)) return "";
  const third = text.at(at + 2);
  if (quote === QUOTE && (scan.habits.hasDoubledQuotes || (isKey && isDoubledKey(text, at)))) {
    scan.habits.hasDoubledQuotes = true;
    return '""';
  }
  // `"""` before a comma is a string that holds one quote, and `""""` one that starts with three.
  const isTriple = third === quote && !isKey && !endsPlainly(scan, at + 3, isKey) &&
    (text.at(at + 3) !== quote || text.at(at + 4) === quote);
  return isTriple ? text.slice(at, at + 3) : "";
}

const LONGEST_DOUBLED_KEY = 96;

function isDoubledKey(text: Text, start: number): boolean {
  let at = start + 2;
  while (at < start + LONGEST_DOUBLED_KEY && text.at(at) !== QUOTE && text.at(at) !== END) at++;
  return at > start + 2 && text.startsWith('""', at);
}

/** Such a string ends at the first delimiter that punctuation follows. */
export function findLongEnding({ text, budget }: Scan, string: LongString): Ending {
  const { longDelimiter } = string;
  if (isRawText(longDelimiter) || isCode(longDelimiter)) {
    return findSpelledEnding(text, budget, string);
  }
  const layers = longDelimiter.lastIndexOf("\\") + 1;
  const quote = longDelimiter.charCodeAt(layers);
  for (;;) {
    budget.commit();
    const start = string.cursor;
    let at = start;
    while (text.at(at) === BACKSLASH) at++;
    const code = text.at(at);
    if (code === END) return { how: "cut", bodyEnd: at, end: at, passedQuotes: false };
    const backslashes = at - start;
    let end = at + 1;
    if (code === quote) {
      // Each layer of escaping doubles the backslashes before a quote, and adds one.
      const closes = layers > 0
        ? backslashes === 0 || backslashes % (2 * layers + 2) === layers
        : backslashes % 2 === 0 && text.startsWith(longDelimiter, at);
      const after = layers > 0 ? at + 1 : at + longDelimiter.length;
      if (closes && endsToken(text, after, string.isKey)) {
        const bodyEnd = at - Math.min(layers, backslashes);
        return { how: "own", bodyEnd, end: after, passedQuotes: !string.isClean };
      }
      if (closes && longDelimiter.length < 3) string.isClean = false;
      if (longDelimiter === '""' && text.at(at + 1) === QUOTE && backslashes % 2 === 1) end++;
    }
    string.cursor = end;
  }
}

/** Whether the text between such delimiters has no escapes at all. */
export function isRawText(longDelimiter: string): boolean {
  return longDelimiter === "```" || QUOTE_TOKENS.includes(longDelimiter);
}

/** `\x22` or `\u0022`. */
function isCode(longDelimiter: string): boolean {
  return longDelimiter.startsWith("\\") && longDelimiter.endsWith("22");
}

/** The same, where a backslash before the delimiter does not escape it. */
function findSpelledEnding(text: Text, budget: Budget, string: LongString): Ending {
  const { longDelimiter, isKey } = string;
  for (;; string.cursor++) {
    budget.commit();
    const at = string.cursor;
    if (text.at(at) === END) return { how: "cut", bodyEnd: at, end: at, passedQuotes: false };
    if (!text.startsWith(longDelimiter, at) || endsInCodedBackslash(text, at)) continue;
    const end = at + longDelimiter.length;
    if (endsToken(text, end, isKey)) {
      return { how: "own", bodyEnd: at, end, passedQuotes: !string.isClean };
    }
    string.isClean = false;
  }
}

const CODED_BACKSLASHES = /(?:\\x5c)*$/i;
const CODE_LENGTH = "\\x5C".length;

/** nginx writes an escaped quote as `\x5C\x22`. */
function endsInCodedBackslash(text: Text, at: number): boolean {
  const [run] = CODED_BACKSLASHES.exec(text.slice(at - 4 * CODE_LENGTH, at))!;
  return run.length / CODE_LENGTH % 2 === 1;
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

/** Other names, and the numbers that HTML reads as Windows-1252. */
const OTHER_ENTITY = /&(?:(?!quot|apos|amp|lt|gt)[a-z]{2,8}\d{0,2}|#1[2-5]\d|#x[89][\da-f]);/i;

/** Whether the text between such delimiters may have been meant otherwise than it is taken. */
export function isLayerInDoubt(body: string, longDelimiter: string): boolean {
  return longDelimiter === "```" || (longDelimiter.startsWith("&") && OTHER_ENTITY.test(body));
}

/** Undoes the doubling or the extra escaping in the body of such a string. */
export function removeLayers(body: string, longDelimiter: string): string {
  if (longDelimiter === '""') return body.replaceAll('""', '"');
  if (longDelimiter === "```") return JSON.stringify(fencedCode(body)).slice(1, -1);
  if (isRawText(longDelimiter)) return JSON.stringify(body).slice(1, -1);
  if (isCode(longDelimiter)) return body.replaceAll(longDelimiter, '"').replace(/\\x5c/gi, "\\");
  if (longDelimiter.startsWith("&")) return body.replace(ENTITY, characterOf);
  for (let width = longDelimiter.length; width > 1; width >>= 1) {
    body = body.replace(/\\(["'\\/])/g, "$1");
  }
  return body;
}
