/** Reads a string in any style of quotes, and rewrites it as JSON. */

import { BACKSLASH, END, PLUS, QUOTE, SPACE } from "../../text/chars.ts";
import { applyEdits, CERTAIN, type Edit, GUESS, IN_QUOTES } from "../edits.ts";
import { bodyEdits, wholeLength } from "./escapes.ts";
import { gapEnd, hasLineBreak } from "./fillers.ts";
import { endsPlainly } from "../glance.ts";
import { findLongEnding, longDelimiterAt, removeLayers } from "./long_delimiters.ts";
import { type Family, quoteFamily } from "./quotes.ts";
import type { RepairKind } from "../report.ts";
import type { Scan, StringInProgress } from "../scan.ts";
import { type Ending, EndSearch } from "../weigh/string_end.ts";
import { dropTail, noteTruncation } from "./truncation.ts";

/** A string that has begun. It remembers how far it has been read, so none is read twice. */
class OpenString implements StringInProgress {
  readonly start: number;
  /** The opening quotes, if they are longer than one character; otherwise `""`. */
  readonly longDelimiter: string;
  readonly family: Family;
  readonly bodyStart: number;
  readonly isKey: boolean;
  cursor: number;
  /** The body so far needs no edit between double quotes. */
  isClean = true;
  search: EndSearch | undefined = undefined;
  ending: Ending | undefined = undefined;

  constructor(scan: Scan, opener: number, isKey: boolean, start: number = opener) {
    this.start = start;
    this.isKey = isKey;
    this.longDelimiter = start === opener ? longDelimiterAt(scan, opener, isKey) : "";
    this.bodyStart = this.cursor = opener + (this.longDelimiter.length || 1);
    this.family = quoteFamily(scan.source.at(this.bodyStart - 1)) || QUOTE;
  }

  get certainTo(): number {
    if (this.longDelimiter.length > 0 && styleKindOf(this.longDelimiter) !== "quote-style") {
      return this.bodyStart;
    }
    const { ending, search } = this;
    return (ending ?? search?.best)?.bodyEnd ?? search?.cursor ?? this.cursor;
  }

  resume(scan: Scan): boolean {
    if (!seekFirstQuote(scan, this)) return false;
    finishPiece(scan, this);
    return true;
  }

  get readingAt(): number {
    return this.ending?.end ?? this.search?.cursor ?? this.cursor;
  }
}

export function readString(scan: Scan, isKey: boolean): void {
  scan.string = new OpenString(scan, scan.position, isKey);
}

function finishPiece(scan: Scan, string: OpenString): void {
  const ending = string.ending ??= findEnding(scan, string);
  if (ending.how === "cut") return finishCutString(scan, string, ending);
  const nextPiece = string.isKey ? -1 : joinedPieceAt(scan, ending.end);
  if (nextPiece >= 0) {
    rewrite(scan, string, ending, false);
    scan.edit("concatenation", ending.bodyEnd, nextPiece + 1, "", CERTAIN);
    scan.string = new OpenString(scan, nextPiece, false, string.start);
    return;
  }
  if (mayBePrefix(scan, string, ending)) noteTruncation(scan);
  rewrite(scan, string, ending, true);
  finish(scan, string, ending.end);
}

function findEnding(scan: Scan, string: OpenString): Ending {
  if (string.longDelimiter !== "") return findLongEnding(scan, string);
  if (string.search === undefined) {
    const quote = string.cursor;
    scan.furthestQuoteSearch = quote;
    const isPlain = scan.source.at(quote) !== END && endsPlainly(scan, quote + 1, string.isKey);
    if (isPlain && !mayEndAtStraightQuote(scan, string, quote)) {
      return { how: "own", bodyEnd: quote, end: quote + 1, passedQuotes: false };
    }
    string.isClean = false;
    string.search = new EndSearch(scan, string, quote);
  }
  return string.search.run();
}

/** In `'wax", "wick": "cotton'`, the first `"` answers the opening quote. */
const UNOPENED_STRAIGHT_QUOTE = /^[^"]*[^\s"([{=,:\\]"(?::|,\s*")/;

function mayEndAtStraightQuote({ source }: Scan, string: OpenString, quote: number): boolean {
  if (string.isClean || string.family === QUOTE) return false;
  return UNOPENED_STRAIGHT_QUOTE.test(source.slice(string.bodyStart, quote));
}

/** Moves the cursor to the first quote that could end the string, and tells whether it has arrived. */
function seekFirstQuote({ source }: Scan, string: OpenString): boolean {
  if (string.longDelimiter !== "") return true;
  for (const { end, ended } = source; string.cursor < end; string.cursor++) {
    const code = source.at(string.cursor);
    if (quoteFamily(code) === string.family) return true;
    if (code === BACKSLASH && string.cursor + 1 < end) string.cursor++;
    else if (code === BACKSLASH && !ended) return false;
    if (code === BACKSLASH || code === QUOTE || code < SPACE) string.isClean = false;
  }
  return source.ended;
}

/** The opening quote of the string in `+ "…"`, or -1. */
function joinedPieceAt({ source }: Scan, end: number): number {
  const plus = gapEnd(source, end);
  if (source.at(plus) !== PLUS) return -1;
  const quote = gapEnd(source, plus + 1);
  return quoteFamily(source.at(quote)) !== 0 ? quote : -1;
}

/** `{"a": "b}` may have lost a quote, or be the start of `{"a": "b}c"}`. The caller must know. */
function mayBePrefix({ source }: Scan, string: OpenString, ending: Ending): boolean {
  const neverCloses = string.longDelimiter === "" && source.ended && string.cursor === source.end;
  if (!neverCloses || string.family !== QUOTE) return false;
  const rest = source.slice(string.bodyStart, source.end);
  return !hasLineBreak(source, ending.bodyEnd, source.end) &&
    bodyEdits(rest.slice(0, wholeLength(rest)), 0, AS_WRITTEN).length === 0;
}

const AS_WRITTEN = { family: QUOTE, quotesAreContent: false, hasRawBackslashes: false };
const CLOSING_FENCE = /\r?\n```\s{0,8}$/;

function finishCutString(scan: Scan, string: OpenString, ending: Ending): void {
  noteTruncation(scan);
  if (string.isKey || scan.options.truncated === "drop") {
    scan.string = undefined;
    return dropTail(scan);
  }
  let body = scan.source.slice(string.bodyStart, ending.bodyEnd);
  if (scan.inFence) body = body.replace(CLOSING_FENCE, "");
  rewrite(scan, string, { ...ending, bodyEnd: string.bodyStart + wholeLength(body) }, true);
  finish(scan, string, ending.end);
}

function finish(scan: Scan, string: OpenString, end: number): void {
  scan.string = undefined;
  if (string.isKey) scan.finishKey(string.start, end);
  else scan.finishValue(end);
}

/** Edits the opening quote, the body and, if the value ends here, the closing quote. */
function rewrite(scan: Scan, string: OpenString, ending: Ending, closes: boolean): void {
  const { start, bodyStart, family, longDelimiter } = string;
  const opens = bodyStart === start + (longDelimiter.length || 1);
  const isPlainQuote = family === QUOTE && longDelimiter === "";
  const style = styleKindOf(longDelimiter);

  if (string.isClean && longDelimiter === "" && opens && closes) {
    if (!isPlainQuote) scan.edit(style, start, ending.end, IN_QUOTES, CERTAIN);
    return;
  }
  if (opens && !isPlainQuote) scan.edit(style, start, bodyStart, '"', CERTAIN);
  for (const edit of editsOfBody(scan, string, ending)) {
    scan.edits.push(edit);
    if (edit.kind === "invalid-escape") scan.hasRawBackslashes = true;
    if (edit.kind === "inner-quote") scan.hasInnerQuotes = true;
  }
  if (!closes) return;
  const close = (kind: RepairKind, guess: boolean): void =>
    scan.edit(kind, ending.bodyEnd, ending.end, '"', guess);
  if (ending.how === "cut") close("truncation", GUESS);
  else if (ending.how === "missing") close("missing-quote", GUESS);
  else if (ending.how === "other") close("mismatched-quote", GUESS);
  // An apostrophe that was passed needs no edit, so the closing quote carries the guess.
  else if (!isPlainQuote) close(ending.passedQuotes ? "inner-quote" : style, ending.passedQuotes);
}

function styleKindOf(longDelimiter: string): RepairKind {
  if (longDelimiter.startsWith("\\")) return "over-escaped";
  if (longDelimiter.startsWith("&")) return "html-entities";
  return longDelimiter === '""' ? "doubled-quotes" : "quote-style";
}

/** `""Ada""`, unless it reads as a quoted sentence. */
const DOUBLED_WHOLE = /^"[^"]*[^".!?。！？,]"$/;
/** `say ""hello"" twice`, as CSV and SQL escape quotes. */
const DOUBLED_QUOTATION = /(?<![^\s(])""(?=[\p{L}\p{N}])[^"]*[^"\s]""/gu;

function editsOfBody(scan: Scan, string: OpenString, ending: Ending): Edit[] {
  const { bodyStart: from, family, longDelimiter } = string;
  const body = scan.source.slice(from, ending.bodyEnd);
  const quotesAreContent = family !== QUOTE || longDelimiter === '"""';
  const style = { family, quotesAreContent, hasRawBackslashes: scan.hasRawBackslashes };
  const kind = styleKindOf(longDelimiter);

  if (kind !== "quote-style") {
    const bare = removeLayers(body, longDelimiter);
    const edits = bodyEdits(bare, 0, style);
    const inserted = applyEdits(bare, edits);
    const guess = edits.some((edit) => edit.guess);
    return inserted === body ? [] : [{ kind, from, to: ending.bodyEnd, inserted, guess }];
  }
  const edits = bodyEdits(body, from, style);
  if (quotesAreContent || !ending.passedQuotes) return edits;
  const isWhole = !scan.hasInnerQuotes && ending.how === "own" && DOUBLED_WHOLE.test(body);
  if (!isWhole && body.replace(DOUBLED_QUOTATION, "").includes('"')) return edits;
  let quotes = 0;
  return edits.map((edit) => {
    if (edit.kind !== "inner-quote") return edit;
    const inserted = isWhole || quotes++ % 2 === 1 ? "" : edit.inserted;
    return { ...edit, kind: "doubled-quotes", inserted };
  });
}
