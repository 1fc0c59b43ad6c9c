/** Reads a string in any style of quotes, and rewrites it as JSON. */

import { ARRAY, holdsItems, holdsMembers, NO_FRAME } from "../../scan/stack.ts";
import { APOSTROPHE, BACKSLASH, COMMA, END, LOWER_B, QUOTE, SPACE } from "../../text/chars.ts";
import type { TextWindow } from "../../text/window.ts";
import { applyEdits, CERTAIN, type Edit, GUESS, IN_QUOTES } from "../edits.ts";
import { isKeyAt, joinedPieceAt } from "../extents.ts";
import { CALL } from "../frames.ts";
import { endsPlainly } from "../plainness.ts";
import type { RepairKind } from "../report.ts";
import type { Scan, UnfinishedString } from "../scan.ts";
import { type Ending, EndSearch } from "../weigh/string_end.ts";
import { bodyEdits, type BodyStyle, LONGEST_ESCAPE, wholeLength } from "./escapes.ts";
import { hasLineBreak, NEAR, spacesEnd } from "./fillers.ts";
import {
  findLongEnding,
  isLayerInDoubt,
  isRawText,
  longDelimiterAt,
  removeLayers,
} from "./long_delimiters.ts";
import { type Family, quoteFamily, startsString } from "./quotes.ts";
import { refuseRestart } from "./restarts.ts";
import { isInDoubt, mayBeOtherJoint } from "./string_doubts.ts";
import { dropTail, noteTruncation } from "./truncation.ts";

/** A string that has begun. It remembers how far it has been read, so none is read twice. */
class OpenString implements UnfinishedString {
  readonly #scan: Scan;
  readonly start: number;
  /** The opening quotes, if they are longer than one character; otherwise `""`. */
  readonly longDelimiter: string;
  readonly family: Family;
  readonly bodyStart: number;
  readonly isKey: boolean;
  /** It is no later piece of a string. */
  readonly opens: boolean;
  cursor: number;
  /** The body so far needs no edit between double quotes. */
  isClean = true;
  search: EndSearch | undefined = undefined;
  unguidedSearch: EndSearch | undefined = undefined;
  ending: Ending | undefined = undefined;

  constructor(scan: Scan, opener: number, isKey: boolean, start: number = opener) {
    this.#scan = scan;
    this.start = start;
    this.isKey = isKey;
    this.opens = start === opener;
    this.longDelimiter = start === opener ? longDelimiterAt(scan, opener, isKey) : "";
    this.bodyStart = this.cursor = opener + (this.longDelimiter.length || 1);
    this.family = quoteFamily(scan.text.at(this.bodyStart - 1)) || QUOTE;
  }

  get certainTo(): number {
    if (hasLayers(this.longDelimiter)) return this.bodyStart;
    const { ending, search } = this;
    return (ending ?? search?.best)?.bodyEnd ?? search?.cursor ?? this.cursor;
  }

  resume(): boolean {
    if (!seekFirstQuote(this.#scan.cursor.window, this)) return false;
    this.ending ??= findEnding(this.#scan, this);
    this.#scan.budget.commit();
    if (this.ending !== undefined) finishPiece(this.#scan, this, this.ending);
    return this.ending !== undefined;
  }

  get readingAt(): number {
    return this.ending?.end ?? (this.unguidedSearch ?? this.search)?.cursor ?? this.cursor;
  }
}

export function readString(scan: Scan, isKey: boolean): void {
  scan.string = new OpenString(scan, scan.position, isKey);
}

function finishPiece(scan: Scan, string: OpenString, ending: Ending): void {
  if (string.longDelimiter === "") refuseRestart(scan, string.bodyStart, ending, string.isKey);
  if (ending.how === "cut") return finishCutString(scan, string, ending);
  const joined = string.isKey ? -1 : joinedPieceAt(scan.text, ending.end);
  const wrapped = joined < 0 && ending.how === "own"
    ? wrappedPieceAt(scan, string, ending.end)
    : -1;
  const nextPiece = wrapped >= 0 && !mayBeNextItem(scan, string, wrapped) ? wrapped : joined;
  if (nextPiece >= 0) {
    const mayBeTwo = joined < 0 && (holdsItems(scan.frame) || string.family === QUOTE);
    const guess = mayBeTwo || ending.passedQuotes || splitsCharacter(scan, nextPiece) ||
      mayBeOtherJoint(scan.text.slice(ending.bodyEnd - 1, nextPiece + 2));
    scan.string = new OpenString(scan, nextPiece, false, string.start);
    rewrite(scan, string, ending, false);
    scan.edit("concatenation", ending.bodyEnd, nextPiece + 1, "", guess);
    return;
  }
  if (hasCommaInside(scan, string, ending)) return finishBeforeComma(scan, string, ending);
  if (mayBePrefix(scan, string, ending)) noteTruncation(scan);
  if (wrapped >= 0) scan.doubt();
  rewrite(scan, string, ending, true);
  finish(scan, string, ending.end);
}

/** `{"a": "b," "c": 1}`: the comma that is missing stands just inside the quote. */
function hasCommaInside(scan: Scan, string: OpenString, { how, bodyEnd, end }: Ending): boolean {
  const { text, frame } = scan;
  if (how !== "own" || string.isKey || string.longDelimiter !== "" || frame === NO_FRAME) {
    return false;
  }
  if (bodyEnd - 1 <= string.bodyStart || text.at(bodyEnd - 1) !== COMMA) return false;
  const next = spacesEnd(text, end, end + NEAR);
  return startsString(text, next) && isKeyAt(scan, next) === holdsMembers(frame);
}

function finishBeforeComma(scan: Scan, string: OpenString, ending: Ending): void {
  string.isClean = false;
  rewrite(scan, string, { ...ending, bodyEnd: ending.bodyEnd - 1 }, false);
  scan.edit("missing-comma", ending.bodyEnd - 1, ending.end, '"', GUESS);
  finish(scan, string, ending.end);
}

/**
 * The quote of the next piece, where Python's `pprint` has wrapped a long string over lines; or -1.
 * It breaks bytes anywhere, and text after a space, which tells such pieces from items that lack
 * their commas.
 */
function wrappedPieceAt(scan: Scan, string: OpenString, end: number): number {
  const { text, frame } = scan;
  if (string.isKey || string.longDelimiter !== "" || frame === NO_FRAME) return -1;
  const start = spacesEnd(text, end, end + NEAR);
  const isBytes = text.at(start) === LOWER_B &&
    (!string.opens || text.at(string.start - 1) === LOWER_B);
  const next = isBytes ? start + 1 : start;
  const quote = text.at(next);
  if ((quote !== APOSTROPHE && quote !== QUOTE) || !hasLineBreak(text, end, next)) return -1;
  const isBroken = ENDS_IN_SPACE.test(
    text.slice(Math.max(end - LONGEST_ESCAPE - 1, string.bodyStart), end - 1),
  );
  return (isBroken || isBytes || frame === CALL) && !isKeyAt(scan, next) ? next : -1;
}

const ENDS_IN_SPACE = /(?: |\\(?:[nrt]|x(?:0[bc]|1[c-f]|85|a0)|u20[0-2].|u3000))$/;

/** Each piece is decoded alone, which garbles a character whose bytes stand in two. */
function splitsCharacter({ text }: Scan, nextPiece: number): boolean {
  return /^\\x[89ab]/i.test(text.restOfLine(nextPiece + 1, "\\x8".length));
}

/** Between square brackets and double quotes, nothing speaks for Python. */
function mayBeNextItem({ text, frame }: Scan, string: OpenString, next: number): boolean {
  return frame === ARRAY && string.family !== APOSTROPHE && text.at(next) !== APOSTROPHE;
}

/** Whether a `+` ends the line and a string starts the next, as Node prints a long one. */
function goesOnInNextLine({ text }: Scan, end: number): boolean {
  return text.startsWith(" +\n", end) && joinedPieceAt(text, end) >= 0;
}

function findEnding(scan: Scan, string: OpenString): Ending | undefined {
  if (string.longDelimiter !== "") return findLongEnding(scan, string);
  if (string.search === undefined) {
    const quote = string.cursor;
    scan.budget.spend(quote - string.bodyStart, quote);
    const isPlain = scan.text.at(quote) !== END &&
      (endsPlainly(scan, quote + 1, string.isKey) || wrappedPieceAt(scan, string, quote + 1) >= 0 ||
        (string.family === APOSTROPHE && goesOnInNextLine(scan, quote + 1)));
    if (isPlain && !mayEndAtStraightQuote(scan, string, quote)) {
      return { how: "own", bodyEnd: quote, end: quote + 1, passedQuotes: false };
    }
    string.isClean = false;
    scan.earlierKeys.gather(scan.cursor, string.start);
    string.search = new EndSearch(scan, string, quote);
  }
  const ending = string.search.run();
  if (scan.guide === undefined || ending?.how !== "own" || ending.passedQuotes) return ending;
  // No edit would show that the schema decided it, so see whether it did.
  string.unguidedSearch ??= new EndSearch(scan.unguided, string, string.cursor);
  const unguided = string.unguidedSearch.run();
  if (unguided !== undefined && unguided.end !== ending.end) scan.doubt();
  return unguided && ending;
}

/** In `'wax", "wick": "cotton'`, the first `"` answers the opening quote. */
const UNOPENED_STRAIGHT_QUOTE = /^[^"]*?[^\s"([{=,:\\]"(?::|,\s*")/;

function mayEndAtStraightQuote(
  { text, options }: Scan,
  string: OpenString,
  quote: number,
): boolean {
  if (string.isClean || string.family === QUOTE || options.isKeywordCall) return false;
  return UNOPENED_STRAIGHT_QUOTE.test(text.slice(string.bodyStart, quote));
}

/** Moves the cursor to the first quote that could end the string, and tells whether it has arrived. */
function seekFirstQuote(window: TextWindow, string: OpenString): boolean {
  if (string.longDelimiter !== "") return true;
  for (const { end, ended } = window; string.cursor < end; string.cursor++) {
    const code = window.at(string.cursor);
    if (quoteFamily(code) === string.family) return true;
    if (code === BACKSLASH && string.cursor + 1 < end) string.cursor++;
    else if (code === BACKSLASH && !ended) return false;
    if (code === BACKSLASH || code === QUOTE || code < SPACE) string.isClean = false;
  }
  return window.ended;
}

/** `{"a": "b}` may have lost a quote, or be the start of `{"a": "b}c"}`. The caller must know. */
function mayBePrefix({ text, options }: Scan, string: OpenString, ending: Ending): boolean {
  const { longDelimiter, family, cursor: end } = string;
  if (longDelimiter !== "" || family !== QUOTE || text.at(end) !== END) return false;
  if (options.isDelimited || hasLineBreak(text, ending.bodyEnd, end)) return false;
  const rest = text.slice(string.bodyStart, end);
  return bodyEdits(rest.slice(0, wholeLength(rest)), 0, AS_WRITTEN).length === 0;
}

const AS_WRITTEN: BodyStyle = {
  family: QUOTE,
  quotesAreContent: false,
  hasRawBackslashes: false,
  trustsEscapes: true,
};
const CLOSING_FENCE = /\r?\n```\s{0,8}$/;

function finishCutString(scan: Scan, string: OpenString, ending: Ending): void {
  noteTruncation(scan);
  if (string.isKey || scan.options.truncated === "drop") {
    scan.string = undefined;
    return dropTail(scan);
  }
  let body = scan.text.slice(string.bodyStart, ending.bodyEnd);
  if (scan.habits.inFence) body = body.replace(CLOSING_FENCE, "");
  rewrite(scan, string, { ...ending, bodyEnd: string.bodyStart + wholeLength(body) }, true);
  finish(scan, string, ending.end);
}

function finish(scan: Scan, string: OpenString, end: number): void {
  scan.string = undefined;
  if (string.search !== undefined && !string.isKey) scan.earlierKeys.skipTo(end);
  if (string.isKey) scan.finishKey(string.start, end);
  else scan.cursor.finishValue(end);
}

/** Edits the opening quote, the body and, if the value ends here, the closing quote. */
function rewrite(scan: Scan, string: OpenString, ending: Ending, closes: boolean): void {
  const { start, bodyStart, family, longDelimiter, opens } = string;
  const isPlainQuote = family === QUOTE && longDelimiter === "";
  const style = styleKindOf(longDelimiter);

  if (isInDoubt(scan, string, ending.bodyEnd)) scan.doubt();
  if (string.isClean && longDelimiter === "" && opens && closes) {
    if (!isPlainQuote) scan.edit(style, start, ending.end, IN_QUOTES, CERTAIN);
    return;
  }
  if (ending.how === "unquoted") {
    const opener = JSON.stringify(scan.text.slice(start, bodyStart)).slice(0, -1);
    scan.edit("missing-quote", start, bodyStart, opener, GUESS);
  } else if (opens && !isPlainQuote) scan.edit(style, start, bodyStart, '"', CERTAIN);
  for (const { kind, from, to, inserted, guess } of editsOfBody(scan, string, ending)) {
    scan.edit(kind, from, to, inserted, guess);
    if (kind === "invalid-escape") scan.habits.hasRawBackslashes = true;
    if (kind === "inner-quote") scan.habits.hasInnerQuotes = true;
  }
  if (!closes) return;
  const close = (kind: RepairKind, guess: boolean): void =>
    scan.edit(kind, ending.bodyEnd, ending.end, '"', guess);
  if (ending.how === "cut") close("truncation", GUESS);
  else if (ending.how === "missing" || ending.how === "unquoted") close("missing-quote", GUESS);
  else if (ending.how === "other") close("mismatched-quote", GUESS);
  // An apostrophe that was passed needs no edit, so the closing quote carries the guess.
  else if (!isPlainQuote) close(ending.passedQuotes ? "inner-quote" : style, ending.passedQuotes);
}

function styleKindOf(longDelimiter: string): RepairKind {
  if (longDelimiter.startsWith("\\")) return "over-escaped";
  if (longDelimiter.startsWith("&")) return "html-entities";
  if (longDelimiter === "```") return "code-fence";
  return longDelimiter === '""' ? "doubled-quotes" : "quote-style";
}

/** Whether the body between such delimiters is written in another way than between quotes. */
function hasLayers(longDelimiter: string): boolean {
  return styleKindOf(longDelimiter) !== "quote-style" || isRawText(longDelimiter);
}

/** `""Ada""`, unless it reads as a quoted sentence. */
const DOUBLED_WHOLE = /^"[^"]*?[^".!?。！？,]"$/;
/** `"Ada""`, unless that may be an inch mark, or closes a quotation that began some other way. */
const DOUBLED_AT_ONE_END = /^[^"“\\\n]*[\p{L}.!?。！？)]"$|^"\p{L}[^"”\\\n]*$/u;
/** `say ""hello"" twice`, as CSV and SQL escape quotes. */
const DOUBLED_QUOTATION = /(?<![^\s(])""(?=[\p{L}\p{N}])[^"]*?[^"\s]""/gu;

function editsOfBody(scan: Scan, string: OpenString, ending: Ending): Edit[] {
  const { bodyStart: from, family, longDelimiter } = string;
  const body = scan.text.slice(from, ending.bodyEnd);
  const quotesAreContent = family !== QUOTE || longDelimiter === '"""';
  const style = scan.styleOf(family, quotesAreContent);
  const kind = styleKindOf(longDelimiter);

  if (hasLayers(longDelimiter)) {
    const bare = removeLayers(body, longDelimiter);
    const edits = isRawText(longDelimiter) ? [] : bodyEdits(bare, 0, style);
    const inserted = applyEdits(bare, edits);
    const guess = isLayerInDoubt(body, longDelimiter) || edits.some((edit) => edit.guess);
    return inserted === body && !guess ? [] : [{ kind, from, to: ending.bodyEnd, inserted, guess }];
  }
  const edits = bodyEdits(body, from, style);
  if (quotesAreContent || !ending.passedQuotes) return edits;
  const isWhole = !scan.habits.hasInnerQuotes && ending.how === "own" &&
    (DOUBLED_WHOLE.test(body) || DOUBLED_AT_ONE_END.test(body));
  if (!isWhole && body.replace(DOUBLED_QUOTATION, "").includes('"')) return edits;
  let quotes = 0;
  return edits.map((edit) => {
    if (edit.kind !== "inner-quote") return edit;
    const inserted = isWhole || quotes++ % 2 === 1 ? "" : edit.inserted;
    return { ...edit, kind: "doubled-quotes", inserted };
  });
}
