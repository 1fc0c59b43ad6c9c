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
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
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

/** A running account of a string's content, fed from left to right. */
export class Content {
  /** The price of everything passed so far. It never falls. */
  cost = 0;
  /** The unescaped quotes passed that could have ended the string. */
  quotes = 0;
  readonly #source: Source;
  readonly #family: Family;
  readonly #start: number;
  #inQuotation = false;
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
    return this.cost + (this.#inQuotation ? ENDING.openQuotation : 0) +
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
    if (family === this.#otherQuotation) this.#otherQuotation = 0;
    else if (!isApostrophe) this.#otherQuotation = family;
  }

  passBracket(code: number): void {
    if (this.#inQuotation) return;
    if (code === OPEN_BRACE) this.#braces++;
    else if (code === OPEN_BRACKET) this.#brackets++;
    else if (code === OPEN_PAREN) this.#parens++;
    else if (code === CLOSE_BRACE && this.#braces > 0) this.#braces--;
    else if (code === CLOSE_BRACKET && this.#brackets > 0) this.#brackets--;
    else if (code === CLOSE_PAREN) this.#parens = Math.max(this.#parens - 1, 0);
    else this.cost += CONTENT.unopenedBracket;
  }

  /** Takes one of the string's own quotes as content. Tells whether it had no business there. */
  passQuote(at: number): boolean {
    const source = this.#source;
    const before = at === this.#start ? OPEN_PAREN : source.at(at - 1);
    const after = source.at(at + 1);
    const isPair = quoteFamily(after) === this.#family && isWordPart(source.at(at + 2));
    const structure = this.#costAsStructure(at);
    this.quotes++;
    if (this.#isApostrophe(before, after)) {
      this.cost += CONTENT.apostrophe + structure;
      return false;
    }
    if (this.#inQuotation) {
      this.#inQuotation = false;
      const isMisfit = BEFORE_QUOTATION.has(before) && isWordPart(after);
      this.cost += (isMisfit ? CONTENT.misfitQuote : 0) + structure;
      return false;
    }
    if (isDigit(before) && after !== COLON) {
      this.cost += CONTENT.inchMark + structure;
      return false;
    }
    const looksLikeEnd = !BEFORE_QUOTATION.has(before) && (AFTER_QUOTATION.has(after) || isPair);
    if (this.#otherQuotation === CURLY_DOUBLE && !BEFORE_QUOTATION.has(before)) {
      this.#otherQuotation = 0;
      this.cost += CONTENT.quotation + structure;
      return false;
    }
    this.#inQuotation = !looksLikeEnd;
    this.cost += looksLikeEnd ? CONTENT.strayQuote + structure : CONTENT.quotation;
    return looksLikeEnd;
  }

  /** `don't`, and `the dogs' bowls` where no quotation is open. */
  #isApostrophe(before: number, after: number): boolean {
    if (this.#family !== APOSTROPHE && this.#family !== CURLY_SINGLE) return false;
    if (!isWordPart(before)) return false;
    return isWordPart(after) || (!this.#inQuotation && isWhitespace(after));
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
