/** Values without quotes: numbers and literals in any spelling, and text that was meant as a string. */

import {
  BACKSLASH,
  COLON,
  COMMA,
  DOT,
  END,
  isCloser,
  isCommaLike,
  isDigit,
  isLineBreak,
  isOpener,
  isWhitespace,
  isWordPart,
  OPEN_PAREN,
  QUOTE,
  SEMICOLON,
  SLASH,
} from "../text/chars.ts";
import { HOPELESS } from "./costs.ts";
import { bodyEdits } from "./escapes.ts";
import { gapEnd, hasLineBreak, isInvisible, NEAR, spacesEnd, startsComment } from "./gaps.ts";
import { endsPlainly } from "./glance.ts";
import { costAfterValue } from "./look_ahead.ts";
import { isFence, isKeyAt, wordEnd } from "./peek.ts";
import { nextQuote, quoteFamily, startsString } from "./quotes.ts";
import { completeScalar, isJsonScalar, isScalar, respell } from "./scalars.ts";
import { CERTAIN, GUESS, type Scan, VALUE } from "./scan.ts";
import { holdsMembers } from "./stack.ts";
import { dropTail, noteTruncation } from "./truncation.ts";

const LOST_QUOTE_REACH = 2048;
const REGULAR_EXPRESSION =
  /^\/(?:[^\\/[]|\\.|\[(?:[^\\\]]|\\.)*\])+\/[dgimsuvy]*(?=\s*(?:[,\]})]|\/[/*]|$))/;

/** Reads a number, boolean or null, and tells whether there was one. */
export function readScalar(scan: Scan): boolean {
  const { source, position } = scan;
  const end = scalarTextEnd(scan);
  const word = source.slice(position, end);
  if (source.at(end) === END && end > position && readLastWord(scan, word)) return true;
  const isJson = isJsonScalar(word);
  const spelling = isJson ? undefined : respell(word);
  if ((!isJson && spelling === undefined) || !standsAlone(scan, end)) return false;
  if (spelling !== undefined) {
    scan.edit(spelling.kind, position, end, spelling.json, spelling.guess);
  }
  scan.finishValue(end);
  return true;
}

/** The end of the first word. In an object, that takes in the commas of `1,234.5`. */
function scalarTextEnd(scan: Scan): number {
  const { source, position } = scan;
  const end = wordEnd(source, position, Infinity, false);
  if (!holdsMembers(scan.stack.top.frame)) return end;
  let longEnd = end;
  while (source.at(longEnd) === COMMA && isDigit(source.at(longEnd + 1)) && longEnd < end + NEAR) {
    longEnd++;
    while (isDigit(source.at(longEnd)) || source.at(longEnd) === DOT) longEnd++;
  }
  if (longEnd === end) return end;
  const next = source.at(spacesEnd(source, longEnd, longEnd + NEAR));
  const isNumber = next !== COLON && !isWordPart(source.at(longEnd)) &&
    isScalar(source.slice(position, longEnd));
  return isNumber ? longEnd : end;
}

/** Handles a word that the end of the input may have cut short, and tells whether it did. */
function readLastWord(scan: Scan, word: string): boolean {
  const end = scan.source.end;
  const completed = completeScalar(word);
  const mayGrow = scan.stack.depth > 0 && !/^(?:true|false|null|none)$/i.test(word);
  const drops = scan.options.truncated === "drop" && scan.stack.depth > 0;
  if (completed === undefined && !(drops && mayGrow)) return false;
  if (scan.stack.depth === 0 && (completed === "" || /^[A-Z]/.test(word))) throw scan.notJson();
  noteTruncation(scan);
  if (drops || (completed === "" && scan.expect !== VALUE)) dropTail(scan);
  else {
    scan.edit("truncation", scan.position, end, completed || "null", GUESS);
    scan.finishValue(end);
  }
  return true;
}

/** Whether a scalar is a value of its own, and not the start of `12 apples` or `true story`. */
function standsAlone(scan: Scan, end: number): boolean {
  const { source } = scan;
  const next = gapEnd(source, end);
  const code = source.at(next);
  if (code === END || isCommaLike(code) || isCloser(code) || isFence(source, next)) return true;
  if (scan.stack.depth === 0 && code === scan.wrapperEnd) return true;
  if (next >= end + NEAR || hasLineBreak(source, end, next) || isKeyAt(scan, next)) return true;
  if (isOpener(code)) return code !== OPEN_PAREN;
  if (startsString(source, next)) return next > end || !endsPlainly(scan, next + 1, false);
  const nextWord = source.slice(next, wordEnd(source, next, next + NEAR, false));
  return !holdsMembers(scan.stack.top.frame) && isScalar(nextWord);
}

/** Reads text that is no scalar as a string. */
export function readUnquotedString(scan: Scan): void {
  const { source, position } = scan;
  const lostQuote = findLoneClosingQuote(scan);
  if (lostQuote >= 0) return supplyOpeningQuote(scan, lostQuote);

  const pattern = source.at(position) === SLASH
    ? REGULAR_EXPRESSION.exec(source.restOfLine(position, NEAR))?.[0]
    : undefined;
  const end = pattern === undefined ? phraseEnd(scan) : position + pattern.length;
  const text = source.slice(position, end);
  if (!/[\p{L}\p{N}\p{S}*?#%&@_/-]/u.test(text)) throw scan.unexpected();
  if (source.at(end) === END && scan.options.truncated === "drop") {
    noteTruncation(scan);
    return dropTail(scan);
  }
  if (pattern === undefined && endsInLoneQuote(text)) return supplyOpeningQuote(scan, end - 1);
  const kind = pattern === undefined ? "unquoted-value" : "regular-expression";
  scan.edit(kind, position, end, JSON.stringify(text), pattern === undefined ? GUESS : CERTAIN);
  scan.finishValue(end);
}

function endsInLoneQuote(text: string): boolean {
  const family = quoteFamily(text.charCodeAt(text.length - 1));
  if (family === 0) return false;
  let count = 0;
  for (let index = 0; index < text.length; index++) {
    if (quoteFamily(text.charCodeAt(index)) === family) count++;
  }
  return count === 1;
}

/** The next quote, if it ends a string that no quote began; otherwise -1. */
function findLoneClosingQuote(scan: Scan): number {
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

function supplyOpeningQuote(scan: Scan, quote: number): void {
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

/** Where unquoted text ends: at the line's end, or at punctuation that the document needs. */
export function phraseEnd(scan: Scan): number {
  const { source, position } = scan;
  const inObject = holdsMembers(scan.stack.top.frame);
  let end = position;
  for (let at = position;; at++) {
    const code = source.at(at);
    if (code === END || isLineBreak(code) || isCloser(code)) return end;
    if (isWhitespace(code) || isInvisible(code)) continue;
    if (isCommaLike(code) && !isPartOfText(scan, at, inObject)) return end;
    const startsWord = at > end;
    if (startsWord && (startsComment(source, at) || isFence(source, at))) return end;
    const mayStartKey = code === QUOTE || (startsWord && (scan.hasBareKeys || !isWordPart(code)));
    if (inObject && at > position && mayStartKey && isKeyAt(scan, at)) return end;
    if (isOpener(code)) at = groupEnd(scan, at) - 1;
    end = at + 1;
  }
}

/** In an object, a comma that no member follows is part of the text. */
function isPartOfText(scan: Scan, comma: number, inObject: boolean): boolean {
  const { source } = scan;
  const next = spacesEnd(source, comma + 1, comma + NEAR);
  if (!isWordPart(source.at(next)) || hasLineBreak(source, comma, next)) return false;
  return inObject ? costAfterValue(scan, comma) >= HOPELESS : source.at(comma) === SEMICOLON;
}

/** The end of the balanced brackets that open at `start`; or just past the opener. */
export function groupEnd({ source }: Scan, start: number): number {
  let depth = 0;
  for (let at = start; at < start + NEAR; at++) {
    const code = source.at(at);
    if (code === END || isLineBreak(code)) break;
    if (isOpener(code)) depth++;
    else if (isCloser(code) && --depth === 0) {
      const isParenPair = (source.at(start) === OPEN_PAREN) === (source.slice(at, at + 1) === ")");
      return isParenPair ? at + 1 : start + 1;
    }
  }
  return start + 1;
}
