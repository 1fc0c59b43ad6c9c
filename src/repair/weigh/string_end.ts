/**
 * Where does a string end? When its first closing quote is not plainly the end, every place where
 * it could end is priced: what the string would hold, how it would end, and how well the rest would
 * continue the open containers. The cheapest place wins.
 */

import { closerOf } from "../../scan/stack.ts";
import {
  BACKSLASH,
  BACKTICK,
  COLON,
  COMMA,
  END,
  isAsciiWordPart,
  isCloser,
  isDigit,
  isJsonCloser,
  isLineBreak,
  isOpener,
  isWhitespace,
  LOWER_N,
  SPACE,
} from "../../text/chars.ts";
import { isKeyAt } from "../extents.ts";
import { isEscapeLetter } from "../faults/escapes.ts";
import { NEAR, spacesEnd } from "../faults/fillers.ts";
import { type Family, quoteFamily } from "../faults/quotes.ts";
import type { Weighing } from "../scan.ts";
import { ENDING, HOPELESS } from "./costs.ts";
import { costAfterString } from "./look_ahead.ts";
import { Content } from "./string_content.ts";

export interface Ending {
  /**
   * `own`, `other`: at a quote of the opener's family, or of another. `cut`: the input ran out.
   * `unquoted`: the value has no quotes of its own, and starts with a quotation.
   */
  readonly how: "own" | "other" | "missing" | "unquoted" | "cut";
  readonly bodyEnd: number;
  readonly end: number;
  /** Whether the body holds quotes that could have ended it. */
  readonly passedQuotes: boolean;
}

interface Subject {
  readonly bodyStart: number;
  readonly family: Family;
  readonly isKey: boolean;
  /** It is no later piece of a string. */
  readonly opens: boolean;
}

/** A lost quote is sought no further than this before the first quote that is there. */
const LOST_QUOTE_REACH = 2048;
/** How far past the best ending a better one is sought, and how far at most when the budget is low. */
const FULL_REACH = 1 << 18;
const SHORT_REACH = 64;
/** The work that a quote or other mark takes beyond the reading of it. */
const UNITS_PER_MARK = 4;

/** The search for one string's end. It can be resumed after the input has starved it. */
export class EndSearch {
  cursor: number;
  /** The best ending so far. */
  best: Ending | undefined = undefined;
  #bestCost = Infinity;
  readonly #scan: Weighing;
  readonly #string: Subject;
  readonly #content: Content;
  readonly #repairsFrom: number;
  #hasRawBackslash: boolean;
  #inEscapedQuotation = false;
  #lastVisible: number;
  #lastQuote = -1;

  /** `firstQuote` is the first unescaped quote of the string's family, or the end of the input. */
  constructor(scan: Weighing, string: Subject, firstQuote: number) {
    this.#scan = scan;
    this.#string = string;
    this.#content = new Content(scan, string.family, string.bodyStart);
    this.#repairsFrom = firstQuote - LOST_QUOTE_REACH;
    this.#hasRawBackslash = scan.habits.hasRawBackslashes;
    this.cursor = this.#lastVisible = string.bodyStart;
  }

  /** There is no answer while it waits for more input. */
  run(): Ending | undefined {
    const { text, budget, cursor: { window } } = this.#scan;
    // Content only gets dearer, so once it alone costs more, no later ending can win.
    while (this.#content.cost < this.#bestCost) {
      budget.commit();
      const overshoot = this.cursor - (this.best?.end ?? Infinity);
      if (overshoot > FULL_REACH) break;
      if (overshoot > 0 && budget.isLow && overshoot > SHORT_REACH * budget.reserve) {
        this.#scan.doubt();
        break;
      }
      // To starve at every chunk of a long string would cost more than reading it.
      if (this.cursor === window.end && !window.ended) return undefined;
      const code = text.at(this.cursor);
      if (code === END) {
        this.#considerCut();
        break;
      }
      // Letters and digits say nothing, and are most of any string.
      if (isAsciiWordPart(code)) this.#lastVisible = ++this.cursor;
      else this.#step(this.cursor, code);
    }
    return this.best;
  }

  #step(at: number, code: number): void {
    if (code !== SPACE) this.#scan.budget.spend(UNITS_PER_MARK, at);
    const family = quoteFamily(code);
    let next = at + 1;
    if (family === this.#string.family) this.#atOwnQuote(at);
    else if (family !== 0) this.#atOtherQuote(at, family);
    else if (code === BACKSLASH) next = this.#atBackslash(at);
    else {
      if (this.#mayFollowString(code)) this.#considerMissingQuote();
      if (this.#string.isKey && (code === COLON || isLineBreak(code))) {
        this.#content.passBreakInKey();
      }
      if (isLineBreak(code)) this.#content.passLineBreak(true);
      if (isOpener(code) || isCloser(code)) this.#content.passBracket(at, code);
    }
    if (!isWhitespace(code)) this.#lastVisible = next;
    this.cursor = next;
  }

  #mayFollowString(code: number): boolean {
    if (this.#string.isKey) return code === COLON;
    return code === COMMA || isJsonCloser(code) || code === closerOf(this.#scan.frame) ||
      (isLineBreak(code) && !isLineBreak(this.#scan.text.at(this.cursor - 1)));
  }

  #atOwnQuote(at: number): void {
    const content = this.#content;
    const isFirst = content.quotes === 0;
    // A quote that starts a member may be the first after a string that was never closed.
    if (
      !this.#string.isKey && !content.hasOpenBrace && at > this.#lastVisible &&
      isKeyAt(this.#scan, at)
    ) {
      this.#considerMissingQuote();
    }
    const costOfRest = this.#consider("own", at, at + 1, 0);
    const lastResort = isFirst && this.#closesRoot(at + 1)
      ? content.costOfEndingAt(at) + ENDING.beforeStaleTail
      : ENDING.lastResort;
    content.passQuote(at, costOfRest);
    this.#lastQuote = at;
    if (isFirst && content.passedEvidentEnd) {
      this.#offer({ how: "own", bodyEnd: at, end: at + 1, passedQuotes: false }, lastResort);
    }
  }

  /** Whether the closers of all that is open come next. */
  #closesRoot(at: number): boolean {
    const { text, cursor: { levels, depth } } = this.#scan;
    for (let level = depth; level > 0; level--) {
      at = spacesEnd(text, at, at + NEAR);
      if (text.at(at++) !== closerOf(levels[level].frame)) return false;
    }
    return depth > 0 && !this.#string.isKey;
  }

  #atOtherQuote(at: number, family: Family): void {
    if (family === BACKTICK && this.#content.passBacktick(at)) return;
    // After a space, it opens something.
    const mayClose = at === this.#lastVisible && !this.#content.isInCode(at);
    if (mayClose && !this.#content.closesOtherQuotation(family)) {
      this.#considerRepair("other", at, at + 1, ENDING.mismatchedQuote);
    }
    this.#content.passOtherQuote(at, family);
  }

  /** A path may end in a backslash, which then only seems to escape the closing quote. */
  #atBackslash(at: number): number {
    const { text } = this.#scan;
    const escaped = text.at(at + 1);
    if (escaped === END) return at + 1;
    if (quoteFamily(escaped) === this.#string.family) {
      const isInchMark = isDigit(text.at(at - 1));
      if (this.#hasRawBackslash) {
        this.#considerRepair("own", at + 1, at + 2, ENDING.afterBackslash);
      } else if (!this.#inEscapedQuotation && !isInchMark) {
        this.#considerRepair("own", at + 1, at + 2, ENDING.afterLoneBackslash);
      }
      this.#inEscapedQuotation = !this.#inEscapedQuotation && !isInchMark;
    } else if (!isEscapeLetter(escaped) || this.#followsDrive(at, escaped)) {
      this.#hasRawBackslash = true;
    } else if (escaped === LOWER_N) this.#content.passLineBreak(false);
    return at + 2;
  }

  #followsDrive(at: number, escaped: number): boolean {
    return at === this.#string.bodyStart + "C:".length && escaped !== BACKSLASH &&
      this.#scan.text.at(at - 1) === COLON;
  }

  #considerMissingQuote(): void {
    const { passedEvidentEnd, startsWithQuotation } = this.#content;
    const end = this.#lastVisible;
    if (!passedEvidentEnd) this.#considerRepair("missing", end, end, ENDING.missingQuote);
    else if (
      startsWithQuotation && !this.#string.isKey && this.#string.opens && end > this.#lastQuote + 2
    ) {
      this.#considerRepair("unquoted", end, end, ENDING.missingQuote);
    }
  }

  #considerRepair(how: Ending["how"], bodyEnd: number, end: number, cost: number): void {
    const isBlank = bodyEnd === this.#string.bodyStart;
    const doubt = this.#content.holdsData ? ENDING.amongData : isBlank ? ENDING.blank : 0;
    if (end >= this.#repairsFrom) this.#consider(how, bodyEnd, end, cost + doubt);
  }

  /** Offers an ending, and returns the cost of what follows it, if that was worth finding out. */
  #consider(how: Ending["how"], bodyEnd: number, end: number, repairCost: number): number {
    const cost = this.#content.costOfEndingAt(bodyEnd) + repairCost;
    if (cost >= this.#bestCost) return HOPELESS;
    const { isKey, family } = this.#string;
    const ceiling = Math.min(this.#bestCost - cost, HOPELESS);
    const string = { isKey, family: how === "other" ? 0 : family, isMended: repairCost > 0 };
    const rest = costAfterString(this.#scan, end, string, ceiling);
    if (rest >= ceiling) return HOPELESS;
    this.#offer({ how, bodyEnd, end, passedQuotes: this.#content.quotes > 0 }, cost + rest);
    return rest;
  }

  #considerCut(): void {
    if (this.#content.passedEvidentEnd) return;
    const { cursor: end } = this;
    const passedQuotes = this.#content.quotes > 0;
    // Closers that the string never opened are more likely the document's own.
    const endsInCloser = isCloser(this.#scan.text.at(this.#lastVisible - 1));
    const doubt = passedQuotes && endsInCloser && this.#content.hasUnopenedBracket
      ? ENDING.missingQuote
      : 0;
    this.#offer(
      { how: "cut", bodyEnd: end, end, passedQuotes },
      this.#content.cost + ENDING.truncated + doubt,
    );
  }

  #offer(ending: Ending, cost: number): void {
    if (cost >= this.#bestCost) return;
    this.best = ending;
    this.#bestCost = cost;
  }
}
