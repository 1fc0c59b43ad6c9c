/** Strings that have a closing quote but no opening one. */

import { BACKSLASH, COLON, COMMA, END, isCloser, isJsonOpener, QUOTE } from "../../text/chars.ts";
import { CERTAIN, GUESS } from "../edits.ts";
import { endsToken } from "../extents.ts";
import { endsPlainly } from "../plainness.ts";
import type { Scan } from "../scan.ts";
import { bodyEdits, mendBody } from "./escapes.ts";
import { NEAR, spacesEnd, visibleBefore } from "./fillers.ts";
import { removeLayers } from "./long_delimiters.ts";
import { closingDelimiterEnd, escapedQuoteAt, nextQuote, quoteFamily } from "./quotes.ts";

const LOST_QUOTE_REACH = 2048;
const MEMBER_START = /[,\n][^\S\n]*\w+\s?:/;

/** Reads such a string, and tells whether there was one. */
export function readStringWithoutStart(scan: Scan): boolean {
  if (scan.options.hasQuoteTokens && supplyOpeningToken(scan)) return true;
  if (scan.habits.escapedQuote !== "" && supplyEscapedOpeningQuote(scan)) return true;
  const quote = findLoneClosingQuote(scan);
  if (quote >= 0) supplyOpeningQuote(scan, quote);
  return quote >= 0;
}

export function endsInLoneQuote(text: string): boolean {
  const family = quoteFamily(text.charCodeAt(text.length - 1));
  if (family === 0) return false;
  let count = 0;
  for (let index = 0; index < text.length; index++) {
    if (quoteFamily(text.charCodeAt(index)) === family) count++;
  }
  return count === 1;
}

/** The next quote, if it ends a string that no quote began; otherwise -1. */
export function findLoneClosingQuote(scan: Scan): number {
  const { text, position, cursor: { window } } = scan;
  const limit = position + LOST_QUOTE_REACH;
  // The search goes on from where it stopped, so it is not charged: it reads nothing twice.
  let quote = Math.max(position, scan.noQuoteBefore);
  for (let code; quote < limit && (code = window.at(quote)) !== QUOTE && code !== END;) {
    scan.noQuoteBefore = quote += code === BACKSLASH && window.at(quote + 1) !== END ? 2 : 1;
  }
  if (quote >= limit || text.at(quote) === END || !endsPlainly(scan, quote + 1, false)) return -1;
  const before = visibleBefore(text, quote, position);
  const followsMark = before === COMMA || before === COLON || isJsonOpener(before);
  if (followsMark && isKeyOrItem(scan, quote)) return -1;
  return scan.habits.hasBareKeys && MEMBER_START.test(text.slice(position, quote)) ? -1 : quote;
}

/** Whether the quote starts a string that ends plainly, as in `[a, ", "]`. */
function isKeyOrItem(scan: Scan, quote: number): boolean {
  const end = nextQuote(scan.text, quote + 1, QUOTE, quote + NEAR);
  if (scan.text.at(end) !== QUOTE) return false;
  const next = scan.text.at(spacesEnd(scan.text, end + 1, end + NEAR));
  return next === COMMA || next === COLON || isCloser(next);
}

/** Gemma's closing token, with no member's start or other token before it. */
const UP_TO_TOKEN = /^(?:(?![,{] ?\w+:|[[,]<)[^<]|<(?!\|"\|>|escape>))+(?=<\|"\|>|<escape>)/;

/** The same where a token is the quote. Tells whether there was one. */
function supplyOpeningToken(scan: Scan): boolean {
  const { text, position } = scan;
  const body = UP_TO_TOKEN.exec(text.restOfLine(position, NEAR, "}"))?.[0];
  if (body === undefined) return false;
  const end = position + body.length + escapedQuoteAt(text, position + body.length).length;
  if (!endsToken(text, end)) return false;
  scan.edit("missing-quote", position, end, JSON.stringify(body), GUESS);
  scan.cursor.finishValue(end);
  return true;
}

/** The same in an over-escaped document. Tells whether there was such a quote. */
function supplyEscapedOpeningQuote(scan: Scan): boolean {
  const { text, position, habits: { escapedQuote } } = scan;
  const end = closingDelimiterEnd(text, position, position + LOST_QUOTE_REACH / 4, escapedQuote);
  if (end < 0 || !endsToken(text, end)) return false;
  const body = removeLayers(text.slice(position, end - escapedQuote.length), escapedQuote);
  scan.edit("missing-quote", position, end, `"${mendBody(body)}"`, GUESS);
  scan.cursor.finishValue(end);
  return true;
}

export function supplyOpeningQuote(scan: Scan, quote: number): void {
  const { text, position } = scan;
  const family = quoteFamily(text.at(quote));
  const style = scan.styleOf(family, true);
  scan.edit("missing-quote", position, position, '"', GUESS);
  for (const edit of bodyEdits(text.slice(position, quote), position, style)) {
    scan.edits.push(edit);
  }
  if (family !== QUOTE) scan.edit("quote-style", quote, quote + 1, '"', CERTAIN);
  scan.cursor.finishValue(quote + 1);
}
