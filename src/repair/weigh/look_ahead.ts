/** Prices the text after a point: how well does it continue the containers that are open there? */

import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  CLOSE_PAREN,
  COLON,
  COMMA,
  END,
  EQUALS,
  GREATER_THAN,
  isCloser,
  isColonLike,
  isCommaLike,
  isLineBreak,
  isOpener,
  isWhitespace,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  PLUS,
  QUOTE,
} from "../../text/chars.ts";
import type { TextWindow } from "../../text/window.ts";
import { CONTINUATION as COST, HOPELESS } from "./costs.ts";
import {
  commentEnd,
  gapEnd,
  hasLineBreak,
  litterEnd,
  spacesEnd,
  startsComment,
} from "../faults/fillers.ts";
import { ellipsisEnd, endsToken, isFence, wordEnd } from "../peek.ts";
import {
  faceValueEnd,
  type Family,
  nextQuote,
  quoteFamily,
  startsString,
} from "../faults/quotes.ts";
import { isScalar } from "../faults/spellings.ts";
import { type Expect, ITEM, KEY, KEY_COLON, type Scan, SEPARATOR, VALUE } from "../scan.ts";
import {
  ARRAY,
  closerOf,
  type Frame,
  holdsItems,
  holdsMembers,
  isImplied,
  NO_FRAME,
  OBJECT,
  TEMPLATE_OBJECT,
  TUPLE,
} from "../../scan/stack.ts";

/** A supposed state of the scan, from which to read on. */
export interface Supposition {
  readonly from: number;
  readonly expect: Expect;
  /** How many of the scan's levels are open. */
  readonly depth: number;
  /** One more container, on top of those. */
  readonly opened?: Frame;
}

interface Reach {
  readonly characters: number;
  readonly tokens: number;
  /** Whether one sound member or item is proof enough. */
  readonly stopsAtProof: boolean;
}

const STRING_REACH: Reach = { characters: 1024, tokens: 16, stopsAtProof: true };
/** Only the closers tell which bracket is wrong, and they may be some way off. */
const BRACKET_REACH: Reach = { characters: 4096, tokens: 256, stopsAtProof: false };
const EARLY_TOKENS = 6;
const LONGEST_COMMENT = 160;

/** The cost of what follows a string that ends at `from`. It may stop counting at `ceiling`. */
export function costAfterString(
  scan: Scan,
  from: number,
  string: { readonly isKey: boolean; readonly family: Family; readonly isMended: boolean },
  ceiling: number,
): number {
  const start = { from, expect: string.isKey ? KEY_COLON : SEPARATOR, depth: scan.stack.depth };
  return new LookAhead(scan, start, STRING_REACH, string.family, string.isMended).run(ceiling);
}

/** The cost of what follows an unquoted value that ends at `from`. */
export function costAfterValue(scan: Scan, from: number): number {
  const start = { from, expect: SEPARATOR, depth: scan.stack.depth };
  return new LookAhead(scan, start, STRING_REACH, 0, true).run(HOPELESS);
}

/** The cost of what follows, supposing that the brackets were mended in some way. */
export function costOfNesting(scan: Scan, start: Supposition, ceiling: number): number {
  return new LookAhead(scan, start, BRACKET_REACH, 0, false).run(ceiling);
}

/** A rough reading that changes nothing and only counts what it would have to assume. */
class LookAhead {
  readonly #scan: Scan;
  readonly #source: TextWindow;
  readonly #reach: Reach;
  readonly #horizon: number;
  /** The quotes that the strings ahead should have, or 0 for any. */
  readonly #family: Family;
  /** The point of departure is itself a guess, which gets less benefit of the doubt. */
  readonly #followsGuess: boolean;
  readonly #opened: Frame[];
  #depth: number;
  #at: number;
  #expect: Expect;
  #gapStart: number;
  #sawKey = false;
  #keyWasBare = false;
  #sawPlus = false;
  #sawInnerQuote = false;
  #afterComma = false;
  #cost = 0;
  #done = false;

  constructor(scan: Scan, start: Supposition, reach: Reach, family: Family, followsGuess: boolean) {
    this.#scan = scan;
    this.#source = scan.source;
    this.#reach = reach;
    this.#horizon = start.from + reach.characters;
    this.#family = family;
    this.#followsGuess = followsGuess;
    this.#opened = start.opened === undefined ? [] : [start.opened];
    this.#depth = start.depth;
    this.#at = this.#gapStart = start.from;
    this.#expect = start.expect;
  }

  run(ceiling: number): number {
    ceiling = Math.min(ceiling, HOPELESS);
    for (let tokens = 0; !this.#done && this.#cost < ceiling; tokens++) {
      this.#at = spacesEnd(this.#source, this.#at, this.#horizon);
      if (tokens === this.#reach.tokens || this.#at >= this.#horizon) {
        return this.#cost + (this.#reach.stopsAtProof ? COST.unconfirmed : 0);
      }
      const before = this.#cost;
      if (!this.#skipFiller()) {
        this.#readToken(this.#source.at(this.#at));
        this.#gapStart = this.#at;
      }
      if (this.#cost > before && !this.#reach.stopsAtProof) this.#discountLateFault(before, tokens);
    }
    return this.#cost;
  }

  #discountLateFault(costBefore: number, tokens: number): void {
    const isLateNonsense = tokens > EARLY_TOKENS && this.#cost - costBefore >= HOPELESS;
    if (isLateNonsense) this.#cost = costBefore + COST.lateNonsense;
    if (this.#cost - costBefore > 1) this.#cost -= tokens * COST.progress;
  }

  /** Counts a fault that has no bearing on brackets. */
  #aside(cost: number): void {
    this.#cost += this.#reach.stopsAtProof ? cost : cost * COST.unrelatedShare;
  }

  get #cutOffCost(): number {
    return this.#followsGuess ? COST.cutOffAfterRepair : COST.cutOff;
  }

  get #top(): Frame {
    return this.#opened.at(-1) ?? this.#scan.stack.levels[this.#depth].frame;
  }

  #pop(): void {
    if (this.#opened.pop() === undefined && this.#depth > 0) this.#depth--;
  }

  #stop(cost: number): void {
    this.#cost += cost;
    this.#done = true;
  }

  #skipFiller(): boolean {
    if (this.#top === NO_FRAME && this.#scan.options.isEmbedded) return false;
    const source = this.#source;
    const start = this.#at;
    // Right after a quote that is only supposed, `\n` is far more likely still in the string.
    if (this.#followsGuess && source.at(start) === BACKSLASH) return false;
    if (!startsComment(source, start)) {
      return (this.#at = litterEnd(source, start, this.#horizon)) > start;
    }
    const limit = this.#reach.stopsAtProof ? start + LONGEST_COMMENT : this.#horizon;
    this.#at = commentEnd(source, start, limit);
    if (!this.#reach.stopsAtProof) return true;
    const isGlued = start === this.#gapStart && !this.#afterComma;
    const hasQuote = nextQuote(source, start, this.#family || QUOTE, this.#at) < this.#at;
    this.#cost += (isGlued ? COST.gluedComment : COST.comment) +
      (hasQuote ? COST.commentWithQuote : 0);
    if (this.#at >= limit) this.#stop(COST.unconfirmed);
    return true;
  }

  #readToken(code: number): void {
    const source = this.#source;
    const atRoot = this.#top === NO_FRAME;
    const afterComma = this.#afterComma;
    this.#afterComma = isCommaLike(code);
    if (atRoot && this.#scan.options.isEmbedded) return this.#readTextAfterRoot(code);
    if (code === END || (atRoot && code === this.#scan.wrapperEnd)) return this.#readEnd();
    if (this.#expect !== VALUE && this.#isClosingFence()) {
      // With prose after the fence, the only other reading would take that into the string.
      return this.#scan.options.isEmbedded && this.#scan.inFence ? this.#stop(0) : this.#readEnd();
    }
    if (isCloser(code)) return this.#readCloser(code);
    if (isCommaLike(code)) return this.#readComma(code);
    if (isColonLike(code)) return this.#readColon(code);
    if (code === PLUS && this.#expect === SEPARATOR) return this.#readPlus();
    const ellipsis = ellipsisEnd(source, this.#at);
    if (ellipsis > this.#at && this.#expect !== SEPARATOR) {
      this.#at = ellipsis;
      this.#expect = SEPARATOR;
      this.#aside(COST.ellipsis);
      return;
    }
    const lacksSeparator = this.#expect === SEPARATOR || this.#expect === KEY_COLON;
    if (lacksSeparator) this.#supplySeparator(atRoot && afterComma);
    if (isOpener(code)) this.#readOpener(code, lacksSeparator);
    else if (startsString(source, this.#at)) this.#readString(code);
    else this.#readWords(lacksSeparator);
  }

  /** Prose may follow an embedded root, but more of the document's own punctuation would be odd. */
  #readTextAfterRoot(code: number): void {
    const isDocument = code === CLOSE_BRACE || code === CLOSE_BRACKET ||
      (code === COMMA && startsString(this.#source, gapEnd(this.#source, this.#at + 1)));
    this.#stop(isDocument ? COST.extraBracket : 0);
  }

  #isClosingFence(): boolean {
    const source = this.#source;
    const isExpected = !this.#followsGuess || this.#scan.inFence ||
      isLineBreak(source.at(this.#at - 1));
    return isExpected && isFence(source, this.#at);
  }

  #readEnd(): void {
    while (isImplied(this.#top)) this.#pop();
    const isWhole = this.#top === NO_FRAME && this.#expect !== KEY_COLON;
    this.#stop(isWhole ? 0 : this.#cutOffCost);
  }

  #readCloser(code: number): void {
    if (this.#expect === KEY_COLON) this.#cost += COST.keyAlone;
    if (this.#expect === VALUE) this.#cost += COST.missingValue;
    while (code !== closerOf(this.#top) && isImplied(this.#top)) this.#pop();
    const top = this.#top;
    this.#at++;
    this.#expect = SEPARATOR;
    this.#pop();
    if (code === closerOf(top)) {
      if (top === TEMPLATE_OBJECT && this.#source.at(this.#at) === CLOSE_BRACE) this.#at++;
    } else if (code === CLOSE_PAREN) {
      this.#stop(HOPELESS);
    } else if (top === NO_FRAME) {
      this.#cost += COST.extraBracket;
    } else {
      this.#cost += COST.wrongBracket;
      if (code === closerOf(this.#top)) this.#pop();
    }
  }

  #readComma(code: number): void {
    if (code !== COMMA) this.#aside(COST.otherSeparator);
    if (this.#expect === KEY_COLON) this.#cost += COST.keyAlone;
    else if (this.#expect === VALUE) this.#cost += COST.missingValue;
    else if (this.#expect !== SEPARATOR) this.#aside(COST.extraComma);
    this.#at++;
    this.#expect = this.#top === NO_FRAME ? SEPARATOR : holdsMembers(this.#top) ? KEY : ITEM;
  }

  #readColon(code: number): void {
    if (this.#expect !== KEY_COLON) {
      const isMisplacedKey = this.#expect === SEPARATOR && this.#sawKey && !holdsMembers(this.#top);
      return this.#stop(isMisplacedKey ? COST.misplaced : HOPELESS);
    }
    if (code !== COLON) this.#aside(COST.otherSeparator);
    this.#at += code === EQUALS && this.#source.at(this.#at + 1) === GREATER_THAN ? 2 : 1;
    this.#expect = VALUE;
  }

  #readPlus(): void {
    const source = this.#source;
    const piece = gapEnd(source, this.#at + 1);
    if (!startsString(source, piece)) return this.#stop(HOPELESS);
    this.#at = faceValueEnd(source, piece, this.#horizon, false);
    if (!endsToken(source, this.#at)) return this.#stop(HOPELESS);
    if (!this.#sawPlus) this.#aside(COST.concatenation);
    this.#sawPlus = true;
  }

  #supplySeparator(hasRootComma: boolean): void {
    if (this.#expect === KEY_COLON) {
      this.#aside(COST.missingColon);
      this.#expect = VALUE;
      return;
    }
    const cost = this.#gapStart === this.#at
      ? COST.missingCommaAndSpace
      : hasLineBreak(this.#source, this.#gapStart, this.#at)
      ? COST.missingCommaAtLineEnd
      : COST.missingComma;
    if (hasRootComma) this.#cost += COST.nextRoot;
    else if (this.#top !== NO_FRAME) this.#aside(cost);
    else if (cost !== COST.missingCommaAtLineEnd) this.#cost += cost;
    this.#expect = holdsMembers(this.#top) ? KEY : ITEM;
  }

  #readOpener(code: number, lacksSeparator: boolean): void {
    if (code === OPEN_PAREN && (lacksSeparator || this.#expect === KEY)) {
      return this.#stop(HOPELESS);
    }
    if (this.#expect === KEY) {
      const startsLine = isLineBreak(this.#source.at(this.#at - 1));
      return this.#stop(startsLine ? -COST.nextRoot : COST.misplaced);
    }
    if (this.#isProved()) return this.#stop(0);
    this.#opened.push(code === OPEN_BRACE ? OBJECT : code === OPEN_BRACKET ? ARRAY : TUPLE);
    this.#expect = code === OPEN_BRACE ? KEY : ITEM;
    this.#at++;
  }

  /** A key and its colon have been read, and a value is starting. */
  #isProved(): boolean {
    return this.#reach.stopsAtProof && this.#sawKey && this.#expect === VALUE;
  }

  #readString(code: number): void {
    if (this.#isProved()) return this.#stop(0);
    const source = this.#source;
    const family = quoteFamily(code);
    if (this.#family !== 0 && family !== this.#family) this.#cost += COST.otherQuoteStyle;
    let end = faceValueEnd(source, this.#at, this.#horizon, this.#scan.hasDoubledQuotes);
    if (this.#expect === KEY && this.#passKeyWithoutEnd(end)) return;
    const isItem = this.#expect === ITEM && holdsItems(this.#top);
    // Quotes that nothing sensible follows are inner ones, and say little about our own question.
    while (end < this.#horizon && !endsToken(source, end)) {
      if (isItem && this.#reach.stopsAtProof) return this.#stop(COST.innerQuote);
      if (!this.#sawInnerQuote || this.#expect === KEY) this.#cost += COST.innerQuote;
      this.#sawInnerQuote = true;
      if (this.#cost >= HOPELESS) return;
      end = nextQuote(source, end, family || QUOTE, this.#horizon) + 1;
    }
    if (end > source.end) return this.#stop(this.#cutOffCost);
    this.#finishToken(end);
    if (isItem && this.#reach.stopsAtProof && end < this.#horizon) {
      const next = source.at(gapEnd(source, end));
      if (!isColonLike(next) && !isCloser(next)) this.#stop(0);
    }
  }

  /** Passes `"name: `, a key that lost its closing quote, and tells whether it is one. */
  #passKeyWithoutEnd(faceEnd: number): boolean {
    const source = this.#source;
    if (faceEnd < this.#horizon && source.at(gapEnd(source, faceEnd)) === COLON) return false;
    const end = wordEnd(source, this.#at + 1, this.#horizon, true);
    if (end === this.#at + 1 || source.at(end) !== COLON) return false;
    this.#aside(COST.keyWithoutClosingQuote);
    this.#finishToken(end);
    return true;
  }

  /** Passes an item that lost its opening quote, and tells whether it is one. */
  #passItemWithoutStart(): boolean {
    const source = this.#source;
    if (this.#followsGuess || this.#family === 0) return false;
    const quote = nextQuote(source, this.#at, this.#family, this.#horizon);
    if (quote >= this.#horizon || source.at(quote) === END) return false;
    if (isWhitespace(source.at(quote - 1)) || !endsToken(source, quote + 1)) return false;
    this.#aside(COST.lostOpeningQuote);
    this.#finishToken(quote + 1);
    return true;
  }

  #finishToken(end: number): void {
    this.#sawKey = this.#expect === KEY || this.#expect === ITEM;
    this.#expect = this.#expect === KEY ? KEY_COLON : SEPARATOR;
    this.#at = end;
  }

  #readWords(lacksSeparator: boolean): void {
    const source = this.#source;
    const isKey = this.#expect === KEY;
    const firstEnd = wordEnd(source, this.#at, this.#horizon, isKey);
    if (!isKey && isScalar(source.slice(this.#at, firstEnd)) && endsToken(source, firstEnd, true)) {
      if (this.#isProved()) return this.#stop(0);
      this.#finishToken(firstEnd);
      this.#sawKey = false;
      return;
    }
    if (this.#top === NO_FRAME || (lacksSeparator && !isKey)) return this.#stop(HOPELESS);
    // `name: text` is as common in prose and code as in damaged JSON.
    if (this.#isProved()) return this.#stop(this.#keyWasBare ? COST.unquotedValue : 0);
    this.#keyWasBare = isKey;
    if (this.#expect === ITEM && this.#passItemWithoutStart()) return;
    if (isKey && this.#scan.hasBareKeys && this.#isBeforeString(firstEnd)) {
      return this.#finishToken(firstEnd);
    }
    let end = this.#wordsEnd(firstEnd, isKey);
    const next = source.at(end);
    if (next === END) return this.#stop(this.#cutOffCost + COST.unquotedValue);
    if (next === OPEN_PAREN && !isKey) return this.#stop(COST.unquotedValue);
    if (quoteFamily(next) !== 0) {
      if (!endsToken(source, ++end)) return this.#stop(HOPELESS);
      this.#aside(COST.lostOpeningQuote);
    } else if (!isKey) {
      this.#aside(COST.unquotedValue);
    } else if (!this.#scan.hasBareKeys) {
      this.#aside(COST.unquotedKey);
    }
    if (isKey && !isColonLike(source.at(spacesEnd(source, end, this.#horizon)))) {
      return this.#stop(HOPELESS);
    }
    if (end > spacesEnd(source, firstEnd, end) + 1) this.#aside(COST.severalWords);
    this.#finishToken(Math.max(end, this.#at + 1));
  }

  #isBeforeString(at: number): boolean {
    return isWhitespace(this.#source.at(at)) && startsString(this.#source, at + 1);
  }

  /** Where unquoted text stops: at punctuation, a line's end or a quote that is no apostrophe. */
  #wordsEnd(at: number, isKey: boolean): number {
    const source = this.#source;
    for (; at < this.#horizon; at++) {
      const code = source.at(at);
      if (code === END || isLineBreak(code) || isCommaLike(code)) break;
      if (code === CLOSE_BRACE || code === CLOSE_BRACKET || code === closerOf(this.#top)) break;
      if (isKey && isColonLike(code)) break;
      if (code === OPEN_PAREN && !isWhitespace(source.at(at - 1))) break;
      if (code === QUOTE || (this.#family !== 0 && quoteFamily(code) === this.#family)) break;
    }
    return at;
  }
}
