/** Prices the text after a point: how well does it continue the containers that are open there? */

import {
  afterComma,
  closerOf,
  type Expect,
  type Frame,
  holdsItems,
  holdsMembers,
  ITEM,
  KEY,
  KEY_COLON,
  NO_FRAME,
  SEPARATOR,
  VALUE,
} from "../../scan/stack.ts";
import {
  BACKSLASH,
  CLOSE_PAREN,
  COLON,
  COMMA,
  END,
  isCloser,
  isColonLike,
  isCommaLike,
  isJsonCloser,
  isLineBreak,
  isOpener,
  isWhitespace,
  isWordPart,
  LESS_THAN,
  OPEN_BRACE,
  OPEN_PAREN,
  PLUS,
  QUOTE,
} from "../../text/chars.ts";
import type { Text } from "../../text/text.ts";
import {
  closerEnd,
  endsToken,
  isFence,
  isFinalFence,
  isKeyAt,
  joinedPieceAt,
  wordEnd,
} from "../extents.ts";
import { isConflictMarker } from "../faults/conflicts.ts";
import { gapEnd, hasLineBreak, NEAR, spacesEnd, startsComment } from "../faults/fillers.ts";
import {
  faceValueEnd,
  type Family,
  nextQuote,
  quoteFamily,
  startsString,
} from "../faults/quotes.ts";
import { isImplied } from "../frames.ts";
import type { Habits } from "../habits.ts";
import { markAt, valueAt } from "../readers.ts";
import type { Weighing } from "../scan.ts";
import type { Spot, Token } from "../token.ts";
import { CONTINUATION, HOPELESS, SCHEMA } from "./costs.ts";
import { typeStartingWith } from "./guide.ts";
import { Prospect } from "./prospect.ts";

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
/** With a low budget, it shrinks from this many tokens, so that the same fault all over is still mended. */
const SHORT_REACH_TOKENS = 24;
const EARLY_TOKENS = 6;
const MOST_WORDS_IN_KEY = 3;
const LONGEST_COMMENT = 160;
/** The work that a token takes beyond the reading of its characters. */
const UNITS_PER_TOKEN = 6;
const UNITS_PER_GUIDED_TOKEN = 16;

/** The cost of what follows a string that ends at `from`. It may stop counting at `ceiling`. */
export function costAfterString(
  scan: Weighing,
  from: number,
  string: { readonly isKey: boolean; readonly family: Family; readonly isMended: boolean },
  ceiling: number,
): number {
  const start = { from, expect: string.isKey ? KEY_COLON : SEPARATOR, depth: scan.cursor.depth };
  return new LookAhead(scan, start, STRING_REACH, string.family, string.isMended).run(ceiling);
}

/** The cost of what follows an unquoted value that ends at `from`. */
export function costAfterValue(scan: Weighing, from: number): number {
  return costAfterString(scan, from, { isKey: false, family: 0, isMended: true }, HOPELESS);
}

/** The cost of what follows, supposing that the brackets were mended in some way. */
export function costOfNesting(scan: Weighing, start: Supposition, ceiling: number): number {
  let reach = BRACKET_REACH;
  if (scan.budget.reserve < 1) {
    const tokens = 2 + Math.floor(SHORT_REACH_TOKENS * scan.budget.reserve);
    reach = { characters: NEAR, tokens, stopsAtProof: false };
    scan.doubt();
  }
  return new LookAhead(scan, start, reach, 0, false).run(ceiling);
}

/** A reading that changes nothing, and only counts what it would have to assume. */
class LookAhead implements Spot {
  readonly text: Text;
  readonly habits: Readonly<Habits>;
  position: number;
  expect: Expect;
  readonly #scan: Weighing;
  readonly #reach: Reach;
  readonly #horizon: number;
  /** The quotes that the strings ahead should have, or 0 for any. */
  readonly #family: Family;
  /** The point of departure is itself a guess, which gets less benefit of the doubt. */
  readonly #followsGuess: boolean;
  readonly #opened: Frame[];
  readonly #prospect: Prospect;
  #depth: number;
  #gapStart: number;
  #sawKey = false;
  #keyWasBare = false;
  #sawPlus = false;
  #sawInnerQuote = false;
  #afterComma = false;
  #cost = 0;
  /** The cost when one sound member had been read. From there on only the schema can add to it. */
  #costAtProof = -1;
  #done = false;

  constructor(
    scan: Weighing,
    start: Supposition,
    reach: Reach,
    family: Family,
    followsGuess: boolean,
  ) {
    this.text = scan.text;
    this.habits = scan.habits;
    this.position = this.#gapStart = start.from;
    this.expect = start.expect;
    this.#scan = scan;
    this.#reach = reach;
    this.#horizon = start.from + reach.characters;
    this.#family = family;
    this.#followsGuess = followsGuess;
    this.#opened = start.opened === undefined ? [] : [start.opened];
    this.#depth = start.depth;
    this.#prospect = new Prospect(
      scan,
      start.depth,
      reach.stopsAtProof && start.expect === SEPARATOR,
    );
    if (start.opened !== undefined) this.#prospect.open(start.opened);
  }

  get frame(): Frame {
    const opened = this.#opened;
    return opened.length > 0
      ? opened[opened.length - 1]
      : this.#scan.cursor.levels[this.#depth].frame;
  }

  run(ceiling: number): number {
    const { tokens: mostTokens, stopsAtProof } = this.#reach;
    const prospect = this.#prospect;
    ceiling = Math.min(ceiling, HOPELESS);
    for (let tokens = 0; !this.#done && this.#cost + prospect.cost < ceiling; tokens++) {
      this.position = spacesEnd(this.text, this.position, this.#horizon);
      if (tokens === mostTokens || this.position >= this.#horizon) {
        this.#stop(stopsAtProof && this.#costAtProof < 0 ? CONTINUATION.unconfirmed : 0);
        break;
      }
      const [before, unexpectedBefore] = [this.#cost, prospect.cost];
      this.#scan.budget.spend(
        this.#scan.guide ? UNITS_PER_GUIDED_TOKEN : UNITS_PER_TOKEN,
        this.position,
      );
      this.#readToken(this.text.at(this.position));
      if (this.#costAtProof >= 0 && this.#cost !== this.#costAtProof) {
        return this.#costAtProof + unexpectedBefore;
      }
      if (stopsAtProof) continue;
      if (this.#cost > before) this.#discountLateFault(before, tokens);
      prospect.cost = unexpectedBefore +
        (prospect.cost - unexpectedBefore) * SCHEMA.shareForBrackets;
    }
    return this.#cost + prospect.cost;
  }

  #discountLateFault(costBefore: number, tokens: number): void {
    const isLateNonsense = tokens > EARLY_TOKENS && this.#cost - costBefore >= HOPELESS;
    if (isLateNonsense) this.#cost = costBefore + CONTINUATION.lateNonsense;
    if (this.#cost - costBefore > 1) this.#cost -= tokens * CONTINUATION.progress;
  }

  /** Counts a fault that has no bearing on brackets. */
  #aside(cost: number): void {
    this.#cost += this.#reach.stopsAtProof ? cost : cost * CONTINUATION.unrelatedShare;
  }

  get #cutOffCost(): number {
    return this.#followsGuess ? CONTINUATION.cutOffAfterRepair : CONTINUATION.cutOff;
  }

  #pop(): void {
    this.#prospect.close();
    if (this.#opened.pop() === undefined && this.#depth > 0) this.#depth--;
  }

  #stop(cost: number): void {
    this.#cost += cost;
    this.#done = true;
  }

  #readToken(code: number): void {
    const atRoot = this.frame === NO_FRAME;
    if (atRoot && this.#scan.options.isEmbedded) return this.#readTextAfterRoot(code);
    if (code === LESS_THAN && isConflictMarker(this.text, this.position)) {
      return this.#stop(CONTINUATION.conflictMarker);
    }
    const limit = this.#reach.stopsAtProof ? this.position + LONGEST_COMMENT : this.#horizon;
    // Right after a quote that is only supposed, `\n` is far more likely still in the string.
    const mark = this.#followsGuess && code === BACKSLASH ? undefined : markAt(this, code, limit);
    if (mark?.role === "filler") return this.#passFiller(mark, limit);
    const hasRootComma = atRoot && this.#afterComma;
    this.#afterComma = mark?.role === "comma";
    if (code === END || (atRoot && code === this.habits.wrapperEnd)) this.#readEnd();
    else if (mark?.role === "closer") this.#readCloser(code);
    else if (mark?.role === "comma") this.#readComma(mark);
    else if (mark?.role === "colon") this.#readColon(mark);
    else if (mark !== undefined && this.expect !== SEPARATOR) this.#passEllipsis(mark);
    else if (this.expect !== VALUE && this.#isClosingFence()) this.#readFence();
    else if (code === PLUS && this.expect === SEPARATOR) this.#readPlus();
    else this.#readKeyOrValue(code, hasRootComma);
    this.#gapStart = this.position;
  }

  #passFiller({ kind, guess, end }: Token, limit: number): void {
    const start = this.position;
    this.position = end;
    if (
      kind === "stray-backslash" && this.habits.escapedQuote === "" &&
      !this.habits.hasStrayBackslashes
    ) {
      return this.#aside(CONTINUATION.strayBackslash);
    }
    if (kind !== "comment") return this.#aside(guess ? CONTINUATION.doubtfulFiller : 0);
    if (!startsComment(this.text, start)) return this.#aside(CONTINUATION.remark);
    if (!this.#reach.stopsAtProof) return;
    const isGlued = start === this.#gapStart && !this.#afterComma;
    const hasQuote = nextQuote(this.text, start, this.#family || QUOTE, end) < end;
    this.#cost += (isGlued ? CONTINUATION.gluedComment : CONTINUATION.comment) +
      (hasQuote ? CONTINUATION.commentWithQuote : 0);
    if (end >= limit) this.#stop(CONTINUATION.unconfirmed);
  }

  #passEllipsis({ end }: Token): void {
    this.position = end;
    this.expect = SEPARATOR;
    this.#aside(CONTINUATION.ellipsis);
  }

  /** Prose may follow an embedded root, but more of the document's own punctuation would be odd. */
  #readTextAfterRoot(code: number): void {
    const isDocument = isJsonCloser(code) ||
      (code === COMMA && startsString(this.text, gapEnd(this.text, this.position + 1)));
    if (isDocument) return this.#stop(CONTINUATION.extraBracket);
    // A brace in prose or LaTeX is followed by more of the line, and one in a fence by its end.
    const goesOn = code !== END && !isFence(this.text, this.position) && code !== LESS_THAN &&
      (this.habits.inFence || !hasLineBreak(this.text, this.#gapStart, this.position));
    this.#stop(goesOn && this.#followsGuess ? CONTINUATION.textAfterRepair : 0);
  }

  #isClosingFence(): boolean {
    const { text, position } = this;
    if (!isFence(text, position)) return false;
    const mayClose = this.habits.inFence || this.habits.inInnerFence ||
      this.#scan.options.isEmbedded;
    if (!mayClose && this.frame !== NO_FRAME && !isFinalFence(text, position)) return false;
    if (!this.#followsGuess) return true;
    // One that is indented, or names a language, is more likely part of the string.
    const before = text.at(position - 1);
    return !isWordPart(text.at(position + "```".length)) &&
      (isLineBreak(before) || (this.habits.inFence && !isWhitespace(before)));
  }

  /** With prose after the fence, the only other reading would take that into the string. */
  #readFence(): void {
    const isAfterString = this.#reach.stopsAtProof;
    if (isAfterString && this.#scan.options.isEmbedded && this.habits.inFence) this.#stop(0);
    else this.#readEnd();
  }

  #readEnd(): void {
    while (isImplied(this.frame)) this.#pop();
    const isWhole = this.frame === NO_FRAME && this.expect !== KEY_COLON;
    this.#stop(isWhole ? 0 : this.#cutOffCost);
  }

  #endMember(): void {
    if (this.expect === KEY_COLON) this.#cost += CONTINUATION.keyAlone;
    if (this.expect === VALUE) this.#cost += CONTINUATION.missingValue;
  }

  #readCloser(code: number): void {
    this.#endMember();
    while (code !== closerOf(this.frame) && isImplied(this.frame)) this.#pop();
    const { frame } = this;
    this.expect = SEPARATOR;
    this.position = closerEnd(
      this.text,
      this.position,
      code === closerOf(frame) ? frame : NO_FRAME,
    );
    this.#pop();
    if (code === closerOf(frame)) return;
    if (code === CLOSE_PAREN) return this.#stop(HOPELESS);
    this.#cost += frame === NO_FRAME ? CONTINUATION.extraBracket : CONTINUATION.wrongBracket;
    // It may close the next container out as well, unless that has another item.
    if (code === closerOf(this.frame) && !(holdsItems(this.frame) && this.#hasOpenerNext())) {
      this.#pop();
    }
  }

  #hasOpenerNext(): boolean {
    const { text } = this;
    const comma = spacesEnd(text, this.position, this.#horizon);
    return text.at(comma) === COMMA && isOpener(text.at(spacesEnd(text, comma + 1, this.#horizon)));
  }

  #readComma({ kind, end }: Token): void {
    if (kind !== undefined) this.#aside(CONTINUATION.otherSeparator);
    this.#endMember();
    if (this.expect === KEY || this.expect === ITEM) this.#aside(CONTINUATION.extraComma);
    this.position = end;
    this.expect = this.frame === NO_FRAME ? SEPARATOR : afterComma(this.frame);
  }

  #readColon({ kind, end }: Token): void {
    if (this.expect !== KEY_COLON) {
      const isMisplacedKey = this.expect === SEPARATOR && this.#sawKey && !holdsMembers(this.frame);
      return this.#stop(isMisplacedKey ? CONTINUATION.misplaced : HOPELESS);
    }
    if (kind !== undefined) this.#aside(CONTINUATION.otherSeparator);
    this.position = end;
    this.expect = VALUE;
  }

  #readPlus(): void {
    const piece = joinedPieceAt(this.text, this.position);
    if (piece < 0) return this.#stop(HOPELESS);
    this.position = faceValueEnd(this.text, piece, this.#horizon, false);
    if (!endsToken(this.text, this.position)) return this.#stop(HOPELESS);
    if (!this.#sawPlus) this.#aside(CONTINUATION.concatenation);
    this.#sawPlus = true;
  }

  #readKeyOrValue(code: number, hasRootComma: boolean): void {
    const lacksSeparator = this.expect === SEPARATOR || this.expect === KEY_COLON;
    if (lacksSeparator) this.#supplySeparator(hasRootComma);
    if (startsString(this.text, this.position)) return this.#readString(code);
    if (code === OPEN_PAREN && (lacksSeparator || this.expect === KEY)) return this.#stop(HOPELESS);
    if (this.expect === KEY && !isOpener(code)) return this.#readWords(true);
    if (this.expect === KEY) {
      if (!isLineBreak(this.text.at(this.position - 1))) return this.#stop(CONTINUATION.misplaced);
      // A block of code starts its line with a brace too.
      const isRecord = !this.#followsGuess || code !== OPEN_BRACE ||
        isKeyAt(this, spacesEnd(this.text, this.position + 1));
      return this.#stop(isRecord ? -CONTINUATION.nextRoot : HOPELESS);
    }
    const token = valueAt(this, code);
    const isWordy = token?.role !== "scalar" && !isOpener(code);
    if (isWordy && (this.frame === NO_FRAME || lacksSeparator)) return this.#stop(HOPELESS);
    if (!isWordy) this.#prospect.passValue(typeStartingWith(code, true));
    // `name: text` is as common in prose and code as in damaged JSON.
    if (this.#isProved() && isWordy && this.#keyWasBare) {
      return this.#stop(CONTINUATION.unquotedValue);
    }
    if (this.#stopsAtProof()) return;
    if (isWordy && this.expect === ITEM && this.#passItemWithoutStart()) return;
    if (token === undefined) return this.#readWords(false);
    if (isWordy) this.#aside(CONTINUATION.unquotedValue);
    this.#passValueToken(token);
  }

  #passValueToken({ role, end, frame }: Token): void {
    this.position = end;
    if (role === "label") return;
    const opens = role === "opener" || role === "call";
    if (opens) {
      this.#opened.push(frame);
      this.#prospect.open(frame);
    } else this.#sawKey = false;
    this.expect = opens ? afterComma(frame) : SEPARATOR;
  }

  #supplySeparator(hasRootComma: boolean): void {
    if (this.expect === KEY_COLON) {
      this.#aside(CONTINUATION.missingColon);
      this.expect = VALUE;
      return;
    }
    const cost = this.#gapStart === this.position
      ? CONTINUATION.missingCommaAndSpace
      : hasLineBreak(this.text, this.#gapStart, this.position)
      ? CONTINUATION.missingCommaAtLineEnd
      : CONTINUATION.missingComma;
    if (hasRootComma) this.#cost += CONTINUATION.nextRoot;
    else if (this.frame !== NO_FRAME) this.#aside(cost);
    else if (cost !== CONTINUATION.missingCommaAtLineEnd) this.#cost += cost;
    this.expect = afterComma(this.frame);
  }

  /** A key and its colon have been read, and a value is starting. */
  #isProved(): boolean {
    return this.#reach.stopsAtProof && this.#sawKey && this.expect === VALUE;
  }

  /** With a schema it reads on, as the keys that follow may yet give the reading away. */
  #stopsAtProof(): boolean {
    if (!this.#isProved() || this.#costAtProof >= 0) return false;
    if (this.#scan.guide === undefined) this.#done = true;
    else this.#costAtProof = this.#cost;
    return this.#done;
  }

  #readString(code: number): void {
    if (this.expect !== KEY) this.#prospect.passValue("string");
    if (this.#stopsAtProof()) return;
    const { text } = this;
    const family = quoteFamily(code);
    if (this.#family !== 0 && family !== this.#family) this.#cost += CONTINUATION.otherQuoteStyle;
    let end = faceValueEnd(text, this.position, this.#horizon, this.habits.hasDoubledQuotes);
    if (this.expect === KEY && this.#passKeyWithoutEnd(end)) return;
    const provesItem = this.expect === ITEM && holdsItems(this.frame) && this.#reach.stopsAtProof;
    // Quotes that nothing sensible follows are inner ones, and say little about our own question.
    while (end < this.#horizon && !endsToken(text, end)) {
      if (provesItem) return this.#stop(CONTINUATION.innerQuote);
      if (!this.#sawInnerQuote || this.expect === KEY) this.#cost += CONTINUATION.innerQuote;
      this.#sawInnerQuote = true;
      if (this.#cost >= HOPELESS) return;
      end = nextQuote(text, end, family || QUOTE, this.#horizon) + 1;
    }
    if (text.at(end - 1) === END) return this.#stop(this.#cutOffCost);
    this.#finishToken(end);
    if (provesItem && end < this.#horizon) {
      const next = text.at(gapEnd(text, end));
      if (!isColonLike(next) && !isCloser(next)) this.#stop(0);
    }
  }

  /** Passes `"name: `, a key that lost its closing quote, and tells whether it is one. */
  #passKeyWithoutEnd(faceEnd: number): boolean {
    const { text, position } = this;
    if (faceEnd < this.#horizon && text.at(gapEnd(text, faceEnd)) === COLON) return false;
    const end = wordEnd(text, position + 1, this.#horizon, true);
    if (end === position + 1 || text.at(end) !== COLON) return false;
    this.#aside(CONTINUATION.keyWithoutClosingQuote);
    this.#finishToken(end);
    return true;
  }

  /** Passes an item that lost its opening quote, and tells whether it is one. */
  #passItemWithoutStart(): boolean {
    const { text } = this;
    if (this.#followsGuess || this.#family === 0) return false;
    const quote = nextQuote(text, this.position, this.#family, this.#horizon);
    if (quote >= this.#horizon || text.at(quote) === END) return false;
    if (isWhitespace(text.at(quote - 1)) || !endsToken(text, quote + 1)) return false;
    this.#aside(CONTINUATION.lostOpeningQuote);
    this.#finishToken(quote + 1);
    return true;
  }

  #finishToken(end: number): void {
    if (this.expect === KEY) this.#prospect.passKey(this.position, end);
    this.#sawKey = this.expect === KEY || this.expect === ITEM;
    this.expect = this.expect === KEY ? KEY_COLON : SEPARATOR;
    this.position = end;
  }

  #readWords(isKey: boolean): void {
    const { text, position, habits: { hasBareKeys } } = this;
    const firstEnd = wordEnd(text, position, this.#horizon, isKey);
    this.#keyWasBare = isKey;
    if (
      isKey && hasBareKeys && isWhitespace(text.at(firstEnd)) && startsString(text, firstEnd + 1)
    ) {
      return this.#finishToken(firstEnd);
    }
    let end = this.#wordsEnd(firstEnd, isKey);
    const next = text.at(end);
    if (next === END) return this.#stop(this.#cutOffCost + CONTINUATION.unquotedValue);
    if (next === OPEN_PAREN && !isKey) return this.#stop(CONTINUATION.unquotedValue);
    if (quoteFamily(next) !== 0) {
      if (!endsToken(text, ++end)) return this.#stop(HOPELESS);
      // The quote that the last string lacks may be the one that this key lacks: one slip, not two.
      const isShared = isKey && this.#followsGuess && end === firstEnd + 1 &&
        hasLineBreak(text, this.#gapStart, position);
      this.#aside(isShared ? CONTINUATION.sharedQuote : CONTINUATION.lostOpeningQuote);
    } else if (!isKey || !hasBareKeys) {
      this.#aside(isKey ? CONTINUATION.unquotedKey : CONTINUATION.unquotedValue);
    }
    if (isKey && !isColonLike(text.at(spacesEnd(text, end, this.#horizon)))) {
      return this.#stop(HOPELESS);
    }
    if (end > spacesEnd(text, firstEnd, end) + 1) {
      const isSentence = isKey && text.slice(position, end).split(" ").length > MOST_WORDS_IN_KEY;
      this.#aside(isSentence ? CONTINUATION.sentenceAsKey : CONTINUATION.severalWords);
    }
    this.#finishToken(Math.max(end, position + 1));
  }

  /** Where unquoted text stops: at punctuation, a line's end or a quote that is no apostrophe. */
  #wordsEnd(at: number, isKey: boolean): number {
    const { text } = this;
    for (; at < this.#horizon; at++) {
      const code = text.at(at);
      if (code === END || isLineBreak(code) || isCommaLike(code)) break;
      if (isJsonCloser(code) || code === closerOf(this.frame)) break;
      if (isKey && isColonLike(code)) break;
      if (code === OPEN_PAREN && !isWhitespace(text.at(at - 1))) break;
      if (code === QUOTE || (this.#family !== 0 && quoteFamily(code) === this.#family)) break;
    }
    return at;
  }
}
