/** Prices the text inside a string: how much does it look like prose or code, and not like JSON? */

import { holdsMembers } from "../../scan/stack.ts";
import {
  APOSTROPHE,
  BACKSLASH,
  BACKTICK,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  CLOSE_PAREN,
  COLON,
  COMMA,
  END,
  isDigit,
  isJsonCloser,
  isLineBreak,
  isWhitespace,
  isWordPart,
  LOWER_S,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  QUOTE,
  SPACE,
} from "../../text/chars.ts";
import type { Text } from "../../text/text.ts";
import { NEAR, spacesEnd, visibleBefore } from "../faults/fillers.ts";
import { CURLY_DOUBLE, CURLY_SINGLE, type Family, quoteFamily } from "../faults/quotes.ts";
import type { Weighing } from "../scan.ts";
import { CONTENT, CONTINUATION, ENDING, HABITS, HOPELESS } from "./costs.ts";
import { keyName } from "./guide.ts";
import { costBesideKey } from "./prospect.ts";

function codesOf(characters: string): Set<number> {
  return new Set([...characters].map((character) => character.charCodeAt(0)));
}

/** After these, a quote reads as the start of a quotation. */
const BEFORE_QUOTATION = codesOf(" \t\n\r([{=,:+");
/** Before these, a quote reads as the end of one. */
const AFTER_QUOTATION = codesOf(" \t\n\r,:;)]}").add(END);

const AFTER_SHORT_QUOTATION = codesOf(" );");

/** The text before an inch mark: a number that is no part of a name or an address. */
const MEASURE = /(?:^|[^\w./'-]|[\d"]x|\d')[\d./-]+$/i;
const LONGEST_MEASURE = 24;
const LONGEST_PHRASE = 48;
const LONGEST_CODE = 160;

/** What one of the string's own quotes is doing in it. */
type Role =
  | "apostrophe"
  | "inch mark"
  | "opens"
  | "opens within"
  | "closes"
  | "closes other"
  | "stray";

/** A running tally of a string's content, fed from left to right. */
export class Content {
  /** The unescaped quotes passed that could have ended the string. */
  quotes = 0;
  hasUnopenedBracket = false;
  /** It has had a key that the document cannot have meant, so it holds JSON or code of its own. */
  holdsData = false;
  readonly #scan: Weighing;
  readonly #isGuided: boolean;
  #firstEndIsHopeless = false;
  readonly #text: Text;
  readonly #family: Family;
  readonly #start: number;
  /** The price of all that looks like the document going on. */
  #structure = 0;
  /** The price of quotes and brackets that do not pair up. */
  #disorder = 0;
  /** How many quotations are open on this line. */
  #quotations = 0;
  #quotationIsDoubtful = false;
  #quotationMayBeKey = false;
  #quotationStart = 0;
  /** It is the first, and follows a comma: the next item may have begun there. */
  #quotationMayBeItem = false;
  /** The first quote had all the looks of the end, so the string does not simply lack one. */
  passedEvidentEnd = false;
  /** The family of a quotation that was opened with other quotes than the string's. */
  #otherQuotation: Family = 0;
  #hasRawLineBreak = false;
  #firstQuoteEndsWord = false;
  /** The backtick that closes the inline code last met. */
  #codeEnd = -1;
  #tripleEnd = -1;
  #hasLines = false;
  #braces = 0;
  #brackets = 0;
  #parens = 0;

  constructor(scan: Weighing, family: Family, start: number) {
    this.#scan = scan;
    this.#isGuided = scan.guide?.top.namesKeys ?? false;
    this.#text = scan.text;
    this.#family = family;
    this.#start = start;
  }

  /** The price of everything passed so far. It never falls. */
  get cost(): number {
    return this.#structure +
      Math.min(this.#disorder, this.#mostDisorder);
  }

  /** Where a schema can tell the true end, disorder need not. */
  get #mostDisorder(): number {
    const isGuided = this.#isGuided;
    if (this.passedEvidentEnd && !(isGuided && this.#firstEndIsHopeless)) return Infinity;
    return isGuided ? CONTENT.mostGuidedDisorder : CONTENT.mostDisorder;
  }

  /** What it costs to end here, with whatever is still open in the string. */
  costOfEndingAt(end: number): number {
    // In a text of many lines, a long quotation may go on over the next.
    const mayGoOn = this.#hasLines && !this.#quotationMayBeItem &&
      end - this.#quotationStart > LONGEST_PHRASE;
    const quotation = this.#quotationIsDoubtful || mayGoOn
      ? ENDING.openDoubtfulQuotation
      : ENDING.openQuotation;
    return this.cost + (this.#quotations > 0 ? quotation : 0) +
      (this.#hasOpenBracket ? ENDING.openBracket : 0) +
      (this.isInCode(end) || end < this.#tripleEnd ? ENDING.inCode : 0) +
      (this.#otherQuotation === CURLY_DOUBLE ? ENDING.openTypographicQuotation : 0);
  }

  /** Its only quote so far looked like its end, but words follow on the same line. */
  get startsWithQuotation(): boolean {
    return this.quotes === 1 && this.#firstQuoteEndsWord && !this.#hasRawLineBreak;
  }

  get hasOpenBrace(): boolean {
    return this.#braces > 0;
  }

  isInCode(at: number): boolean {
    return at <= this.#codeEnd;
  }

  /** Tells whether it is an edge of Markdown's inline code, whose quotes and brackets say nothing. */
  passBacktick(at: number): boolean {
    if (this.isInCode(at)) return true;
    if (!BEFORE_QUOTATION.has(this.#before(at))) return false;
    const code = this.#text.restOfLine(at + 1, LONGEST_CODE, "`");
    const end = at + 1 + code.length;
    if (code === "" || this.#text.at(end) !== BACKTICK || isWordPart(this.#text.at(end + 1))) {
      return false;
    }
    this.#codeEnd = end;
    return true;
  }

  get #hasOpenBracket(): boolean {
    return this.#braces + this.#brackets + this.#parens > 0;
  }

  get #hasApostrophes(): boolean {
    return this.#family === APOSTROPHE || this.#family === CURLY_SINGLE;
  }

  closesOtherQuotation(family: Family): boolean {
    return family === this.#otherQuotation;
  }

  passOtherQuote(at: number, family: Family): void {
    const after = this.#text.at(at + 1);
    const isApostrophe = (family === APOSTROPHE || family === CURLY_SINGLE) &&
      isWordPart(this.#text.at(at - 1));
    if (this.isInCode(at)) return;
    if (family === QUOTE && after === COLON && !this.#hasOpenBracket) {
      this.#structure += CONTENT.otherKey;
    }
    if (family === this.#otherQuotation) this.#otherQuotation = 0;
    else if (!isApostrophe && !AFTER_QUOTATION.has(after)) this.#otherQuotation ||= family;
  }

  passBreakInKey(): void {
    this.#structure += CONTENT.breakInKey;
  }

  /** Few quotations span lines, so a quote that was misjudged misleads no further than its line. */
  passLineBreak(isRaw: boolean): void {
    if (this.#quotations > 0 && this.#quotationMayBeItem) this.#structure += ENDING.openQuotation;
    else if (this.#quotations > 0) this.#disorder += CONTENT.unclosedQuotation;
    this.#quotations = 0;
    this.#hasRawLineBreak ||= isRaw;
    this.#hasLines = true;
  }

  passBracket(at: number, code: number): void {
    if (this.#quotations > 0 || this.isInCode(at)) return;
    if (code === OPEN_BRACE) this.#braces++;
    else if (code === OPEN_BRACKET) this.#brackets++;
    else if (code === OPEN_PAREN) this.#parens++;
    else if (code === CLOSE_BRACE && this.#braces > 0) this.#braces--;
    else if (code === CLOSE_BRACKET && this.#brackets > 0) this.#brackets--;
    else if (code === CLOSE_PAREN) this.#parens = Math.max(this.#parens - 1, 0);
    else {
      this.#disorder += CONTENT.unopenedBracket;
      this.hasUnopenedBracket = true;
    }
  }

  /**
   * Takes one of the string's own quotes as content.
   * `costOfRest` is the price of what follows, had the string ended at it.
   */
  passQuote(at: number, costOfRest: number): void {
    if (this.isInCode(at) || this.#isInTriple(at) || this.#isEscapedInCode(at)) {
      this.#disorder += CONTENT.quotation;
      this.quotes++;
      return;
    }
    const role = this.#roleOf(at);
    const asStructure = role === "opens" || role === "opens within"
      ? 0
      : this.#costAsStructure(at, role);
    const couldEnd = this.#quotations === 0 &&
      (!this.#hasOpenBracket || costOfRest < CONTINUATION.cutOff || this.#endsOnlyLine(at));
    const asEnd = couldEnd ? CONTENT.passedEnd - costOfRest : 0;
    const disorder = role === "stray"
      ? CONTENT.strayQuote
      : role === "opens within"
      ? CONTENT.nestedQuote
      : 0;
    const ordinary = role === "inch mark"
      ? CONTENT.inchMark
      : role === "apostrophe"
      ? CONTENT.apostrophe
      : 0;
    if (role === "opens") this.#openQuotation(at);
    else if (role === "opens within") this.#quotations++;
    else if (role === "closes") this.#quotations--;
    else if (role === "closes other") this.#otherQuotation = 0;

    this.#structure += asStructure + Math.max(ordinary, asEnd > disorder ? asEnd : 0);
    this.#disorder += asEnd > disorder ? 0 : Math.max(disorder, CONTENT.quotation);
    if (this.quotes++ > 0) return;
    this.passedEvidentEnd = role === "stray";
    this.#firstEndIsHopeless = costOfRest >= HOPELESS;
    this.#firstQuoteEndsWord = this.#text.at(at + 1) === SPACE;
  }

  /** `\\"` in a quotation is code's own escaped quote, whose backslash was escaped in its turn. */
  #isEscapedInCode(at: number): boolean {
    const text = this.#text;
    return this.#quotations > 0 && text.at(at - 1) === BACKSLASH && text.at(at - 3) !== BACKSLASH;
  }

  /** Python's `"""` opens a text of many lines, so it pairs with nothing on its own. */
  #isInTriple(at: number): boolean {
    const text = this.#text;
    if (at < this.#tripleEnd) return true;
    const quote = text.at(at);
    if (this.#quotations > 0 || text.at(at + 1) !== quote || text.at(at + 2) !== quote) {
      return false;
    }
    // `""` may as well be the last thing in the string.
    const next = text.at(spacesEnd(text, at + 3, at + NEAR));
    if (next === COMMA || isJsonCloser(next)) return false;
    this.#tripleEnd = at + 3;
    return true;
  }

  #roleOf(at: number): Role {
    const text = this.#text;
    const before = this.#before(at);
    const after = text.at(at + 1);
    const followsText = !BEFORE_QUOTATION.has(before);
    if (this.#isApostrophe(before, after)) return "apostrophe";
    if (this.#quotations > 0) return !followsText && isWordPart(after) ? "opens within" : "closes";
    if (isDigit(before) && after !== COLON) {
      if (MEASURE.test(text.slice(Math.max(at - LONGEST_MEASURE, this.#start), at))) {
        return "inch mark";
      }
    }
    if (followsText && this.#otherQuotation === CURLY_DOUBLE) return "closes other";
    // One character in quotes, as in `cut -d" " file`.
    if (text.at(at + 2) === text.at(at) && AFTER_SHORT_QUOTATION.has(text.at(at + 3))) {
      return "opens";
    }
    const isPair = quoteFamily(after) === this.#family && isWordPart(text.at(at + 2));
    return followsText && (AFTER_QUOTATION.has(after) || isPair) ? "stray" : "opens";
  }

  /** The string's start counts as an opening bracket. */
  #before(at: number): number {
    return at <= this.#start ? OPEN_PAREN : this.#text.at(at - 1);
  }

  #openQuotation(at: number): void {
    const before = this.#before(at);
    const followsWord = isWhitespace(before) && isWordPart(this.#before(at - 1));
    const startsWord = isWordPart(this.#text.at(at + 1));
    this.#quotations = 1;
    this.#quotationStart = at;
    this.#quotationMayBeKey = !followsWord;
    this.#quotationMayBeItem = this.quotes === 0 &&
      visibleBefore(this.#text, at, Math.max(at - LONGEST_MEASURE, this.#start)) === COMMA;
    this.#quotationIsDoubtful = isWordPart(before) || (this.#hasApostrophes && followsWord) ||
      (!startsWord && !BEFORE_QUOTATION.has(before));
  }

  /** `don't`, and `the dogs' bowls` where no quotation is open. */
  #isApostrophe(before: number, after: number): boolean {
    if (!this.#hasApostrophes || !isWordPart(before)) return false;
    if (isWordPart(after)) return true;
    return this.#quotations === 0 &&
      (isWhitespace(after) || (before === LOWER_S && after === COMMA));
  }

  /** A comma and a line's end follow, and the string has so far kept to one line. */
  #endsOnlyLine(quote: number): boolean {
    const text = this.#text;
    return !this.#hasRawLineBreak && text.at(quote + 1) === COMMA &&
      isLineBreak(text.at(quote + 2));
  }

  /** A key costs the less, the less it could be the document's next. */
  #costAsKey(start: number, end: number): number {
    const scan = this.#scan;
    if (!holdsMembers(scan.frame)) return CONTENT.key;
    const level = scan.guide?.top;
    const name = level && keyName(this.#text.slice(start, end));
    const isAwaited = level?.awaits(name!) ?? false;
    if (isAwaited && !this.holdsData) return CONTENT.key;
    const isFirstThing =
      visibleBefore(this.#text, start, Math.max(start - NEAR, this.#start)) === END;
    const oddness = (level?.costOfKey(name!) ?? 0) + costBesideKey(scan, start, end, isAwaited);
    this.holdsData ||= isFirstThing || oddness >= CONTENT.key ||
      (this.quotes > 1 && oddness >= HABITS.deeperKey);
    return this.holdsData ? 0 : CONTENT.key - oddness / 2;
  }

  /** The price of what follows a closing quote, if it looks like the document going on. */
  #costAsStructure(quote: number, role: Role): number {
    const text = this.#text;
    const next = spacesEnd(text, quote + 1);
    const code = text.at(next);
    if (code === COLON) {
      if (role !== "closes") return this.#braces > 0 || this.holdsData ? 0 : CONTENT.key;
      return this.#braces > 0 || !this.#quotationMayBeKey
        ? 0
        : this.#costAsKey(this.#quotationStart, quote + 1);
    }
    if (
      this.#hasOpenBracket || this.holdsData || this.#isGuided
    ) return 0;
    const following = code === COMMA ? spacesEnd(text, next + 1) : next;
    const startsAnother = following > quote + 1 &&
      quoteFamily(text.at(following)) === this.#family;
    return startsAnother ? CONTENT.listSeparator : 0;
  }
}
