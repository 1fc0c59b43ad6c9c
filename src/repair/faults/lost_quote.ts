/** Strings that have a closing quote but no opening one. */

import { BACKSLASH, COLON, COMMA, END, isCloser, QUOTE } from "../../text/chars.ts";
import { CERTAIN, GUESS } from "../edits.ts";
import { bodyEdits, mendBody } from "./escapes.ts";
import { NEAR, spacesEnd } from "./fillers.ts";
import { endsPlainly } from "../glance.ts";
import { removeLayers } from "./long_delimiters.ts";
import { endsToken } from "../peek.ts";
import { closingDelimiterEnd, nextQuote, quoteFamily } from "./quotes.ts";
import type { Scan } from "../scan.ts";

const LOST_QUOTE_REACH = 2048;

/** Reads such a string, and tells whether there was one. */
export function readStringWithoutStart(scan: Scan): boolean {
  if (scan.escapedQuote !== "" && supplyEscapedOpeningQuote(scan)) return true;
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
  const { source, position } = scan;
  const limit = position + LOST_QUOTE_REACH;
  const quote = nextQuote(source, Math.max(position, scan.noQuoteBefore), QUOTE, limit);
  // Stepping back keeps an escape in one piece for the next search.
  scan.noQuoteBefore = quote < limit ? quote : Math.max(scan.noQuoteBefore, wordStart(scan, quote));
  if (quote >= limit || source.at(quote) === END || !endsPlainly(scan, quote + 1, false)) return -1;
  const text = source.slice(position, quote);
  const looksLikeOpener = /[,:[{]\s*$/.test(text.slice(-NEAR)) && isKeyOrItem(scan, quote);
  const spansMembers = scan.hasBareKeys && /[,\n]\s*\w+\s?:/.test(text);
  return looksLikeOpener || spansMembers ? -1 : quote;
}

function wordStart({ source, position }: Scan, at: number): number {
  while (at > position && source.at(at - 1) === BACKSLASH) at--;
  return at;
}

/** Whether the quote starts a string that ends plainly, as in `[a, ", "]`. */
function isKeyOrItem(scan: Scan, quote: number): boolean {
  const end = nextQuote(scan.source, quote + 1, QUOTE, quote + NEAR);
  if (scan.source.at(end) !== QUOTE) return false;
  const next = scan.source.at(spacesEnd(scan.source, end + 1, end + NEAR));
  return next === COMMA || next === COLON || isCloser(next);
}

/** The same in an over-escaped document. Tells whether there was such a quote. */
function supplyEscapedOpeningQuote(scan: Scan): boolean {
  const { source, position, escapedQuote } = scan;
  const end = closingDelimiterEnd(source, position, position + LOST_QUOTE_REACH / 4, escapedQuote);
  if (end < 0 || !endsToken(source, end)) return false;
  const body = removeLayers(source.slice(position, end - escapedQuote.length), escapedQuote);
  scan.edit("missing-quote", position, end, `"${mendBody(body)}"`, GUESS);
  scan.finishValue(end);
  return true;
}

export function supplyOpeningQuote(scan: Scan, quote: number): void {
  const { source, position } = scan;
  const family = quoteFamily(source.at(quote));
  const style = { family, quotesAreContent: true, hasRawBackslashes: scan.hasRawBackslashes };
  scan.edit("missing-quote", position, position, '"', GUESS);
  for (const edit of bodyEdits(source.slice(position, quote), position, style)) {
    scan.edits.push(edit);
  }
  if (family !== QUOTE) scan.edit("quote-style", quote, quote + 1, '"', CERTAIN);
  scan.finishValue(quote + 1);
}
