/** Prices the text inside a string: how much does it look like prose or code, and not like JSON? */

import {
  APOSTROPHE,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  CLOSE_PAREN,
  COLON,
  COMMA,
  END,
  isDigit,
  isWhitespace,
  isWordPart,
  LOWER_S,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  QUOTE,
} from "../text/chars.ts";
import type { Source } from "../text/source.ts";
import { CONTENT, ENDING } from "./costs.ts";
import { NEAR, spacesEnd } from "./gaps.ts";
import { CURLY_DOUBLE, CURLY_SINGLE, type Family, quoteFamily } from "./quotes.ts";

function codesOf(characters: string): Set<number> {
  return new Set([...characters].map((character) => character.charCodeAt(0)));
}

/** After these, a quote reads as the start of a quotation. */
const BEFORE_QUOTATION = codesOf(" \t\n\r([{=,:+");
/** Before these, a quote reads as the end of one. */
const AFTER_QUOTATION = codesOf(" \t\n\r,:;)]}").add(END);

/** The text before an inch mark: a number that is no part of a name or an address. */
const MEASURE = /(?:^|[^\w./'-]|[\d"]x|\d')[\d./-]+$/i;
const LONGEST_MEASURE = 24;

/** A running account of a string's content, fed from left to right. */
export class Content {
  /** The price of everything passed so far. It never falls. */
  cost = 0;
  /** The unescaped quotes passed that could have ended the string. */
  quotes = 0;
  hasUnopenedBracket = false;
  readonly #source: Source;
  readonly #family: Family;
  readonly #start: number;
  #inQuotation = false;
  #quotationIsDoubtful = false;
  /** The family of a quotation that was opened with other quotes than the string's. */
  #otherQuotation: Family = 0;
  #braces = 0;
  #brackets = 0;
  #parens = 0;

  constructor(source: Source, family: Family, start: number) {
    this.#source = source;
    this.#family = family;
    this.#start = start;
  }

  /** What it costs to end here, with whatever is still open in the string. */
  get costOfEnding(): number {
    const quotation = this.#quotationIsDoubtful
      ? ENDING.openDoubtfulQuotation
      : ENDING.openQuotation;
    return this.cost + (this.#inQuotation ? quotation : 0) +
      (this.#hasOpenBracket ? ENDING.openBracket : 0) +
      (this.#otherQuotation === CURLY_DOUBLE ? ENDING.openTypographicQuotation : 0);
  }

  get #hasOpenBracket(): boolean {
    return this.#braces + this.#brackets + this.#parens > 0;
  }

  closesOtherQuotation(family: Family): boolean {
    return family === this.#otherQuotation;
  }

  passOtherQuote(at: number, family: Family): void {
    const afterWord = isWordPart(this.#source.at(at - 1));
    const isApostrophe = afterWord && (family === APOSTROPHE || family === CURLY_SINGLE);
    if (family === QUOTE && this.#source.at(at + 1) === COLON && !this.#hasOpenBracket) {
      this.cost += CONTENT.otherKey;
    }
    const opens = !isApostrophe && !AFTER_QUOTATION.has(this.#source.at(at + 1));
    if (family === this.#otherQuotation) this.#otherQuotation = 0;
    else if (opens && this.#otherQuotation === 0) this.#otherQuotation = family;
  }

  passBreakInKey(): void {
    this.cost += CONTENT.breakInKey;
  }

  passBracket(code: number): void {
    if (this.#inQuotation) return;
    if (code === OPEN_BRACE) this.#braces++;
    else if (code === OPEN_BRACKET) this.#brackets++;
    else if (code === OPEN_PAREN) this.#parens++;
    else if (code === CLOSE_BRACE && this.#braces > 0) this.#braces--;
    else if (code === CLOSE_BRACKET && this.#brackets > 0) this.#brackets--;
    else if (code === CLOSE_PAREN) this.#parens = Math.max(this.#parens - 1, 0);
    else {
      this.cost += CONTENT.unopenedBracket;
      this.hasUnopenedBracket = true;
    }
  }

  /**
   * Takes one of the string's own quotes as content, and tells whether it had no business there.
   * `costOfRest` is the price of what follows, had the string ended at it.
   */
  passQuote(at: number, costOfRest: number): boolean {
    const source = this.#source;
    const before = at === this.#start ? OPEN_PAREN : source.at(at - 1);
    const after = source.at(at + 1);
    const isPair = quoteFamily(after) === this.#family && isWordPart(source.at(at + 2));
    const structure = this.#costAsStructure(at);
    const couldEnd = !this.#inQuotation && !this.#hasOpenBracket;
    const passing = couldEnd ? CONTENT.passedEnd - costOfRest : 0;
    const followsText = !BEFORE_QUOTATION.has(before);
    const followsWord = isWhitespace(before) && isWordPart(source.at(at - 2));
    let isStray = false;
    let cost: number = CONTENT.quotation;

    if (this.#isApostrophe(before, after)) {
      cost = CONTENT.apostrophe;
    } else if (this.#inQuotation) {
      this.#inQuotation = false;
      cost = !followsText && isWordPart(after) ? CONTENT.misfitQuote : 0;
    } else if (
      after !== COLON && isDigit(before) &&
      MEASURE.test(source.slice(Math.max(at - LONGEST_MEASURE, this.#start), at))
    ) {
      cost = CONTENT.inchMark;
    } else if (followsText && this.#otherQuotation === CURLY_DOUBLE) {
      this.#otherQuotation = 0;
    } else if (followsText && (AFTER_QUOTATION.has(after) || isPair)) {
      isStray = true;
      cost = CONTENT.strayQuote;
    } else {
      this.#inQuotation = true;
      this.#quotationIsDoubtful = isWordPart(before) || (this.#hasApostrophes && followsWord);
    }
    this.cost += Math.max(cost, passing) + (this.#inQuotation ? 0 : structure);
    this.quotes++;
    return isStray;
  }

  get #hasApostrophes(): boolean {
    return this.#family === APOSTROPHE || this.#family === CURLY_SINGLE;
  }

  /** `don't`, and `the dogs' bowls` where no quotation is open. */
  #isApostrophe(before: number, after: number): boolean {
    if (!this.#hasApostrophes || !isWordPart(before)) return false;
    if (isWordPart(after)) return true;
    return !this.#inQuotation && (isWhitespace(after) || (before === LOWER_S && after === COMMA));
  }

  /** The price of what follows a closing quote, if it looks like the document going on. */
  #costAsStructure(quote: number): number {
    const source = this.#source;
    const next = spacesEnd(source, quote + 1, quote + NEAR);
    const code = source.at(next);
    if (code === COLON) return this.#braces > 0 ? 0 : CONTENT.key;
    if (this.#hasOpenBracket) return 0;
    const following = code === COMMA ? spacesEnd(source, next + 1, next + NEAR) : next;
    const startsAnother = following > quote + 1 &&
      quoteFamily(source.at(following)) === this.#family;
    return startsAnother ? CONTENT.listSeparator : 0;
  }
}
