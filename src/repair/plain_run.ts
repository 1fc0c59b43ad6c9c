/**
 * The tokens that need no thought: valid ones that their surroundings bear out, and the three habits
 * of JavaScript, because a literal has one in almost every token. A token that has not arrived far
 * enough to tell is waited for, so the same tokens are left to the step however the input is cut.
 */

import type { Course, Lexicon } from "../scan/cursor.ts";
import { passValid } from "../scan/kernel/leap.ts";
import { codeAt, isUnfinished, scalarEnd, stringEnd, whitespaceEnd } from "../scan/lexemes.ts";
import { type Expect, VALUE } from "../scan/stack.ts";
import { NO_PAUSE } from "../scan/strict.ts";
import {
  APOSTROPHE,
  BACKSLASH,
  COLON,
  COMMA,
  END,
  isDigit,
  isJsonCloser,
  LINE_FEED,
  QUOTE,
  SPACE,
} from "../text/chars.ts";
import { CERTAIN, IN_QUOTES } from "./edits.ts";
import { LONGEST_KEY } from "./extents.ts";
import { firstStringWithRawBackslash, showsRawBackslash } from "./faults/backslashes.ts";
import { dropPendingComma } from "./faults/punctuation.ts";
import { nameEnd, proofOfKey, proofOfScalar, proofOfString } from "./plainness.ts";
import type { RepairKind } from "./report.ts";
import type { Scan, UnfinishedString } from "./scan.ts";
import { keyName } from "./weigh/guide.ts";

const EDITS_PER_BATCH = 512;
/** The kernel is tried only after this much that needed no edit. */
const QUIET_STRETCH = 256;

export class PlainRun implements Lexicon {
  /** Whether it is time to pass edits on. Those that die young cost the collector nothing. */
  hasPaused = false;
  readonly #scan: Scan;
  #isWaiting = false;
  #editsForPause = EDITS_PER_BATCH;
  /** The start of the last root that has shown more lines than two. */
  #longRootStart = -1;
  /** The quote of the string value being waited for, or 0, and how far that has been read. */
  #openQuote = 0;
  #readTo = 0;
  /** It has ended, and a comma or closer follows. */
  #isPunctuated = false;
  /** The string last read has an escape. */
  #hasEscape = false;
  /** The name of the key last read, if there is a guide. */
  #key = "";

  constructor(scan: Scan) {
    this.#scan = scan;
  }

  /** The string value being waited for, once it cannot turn out a key. */
  get string(): UnfinishedString | undefined {
    const start = this.#scan.position;
    const readTo = this.#readTo;
    if (this.#openQuote === 0 || (readTo - start < LONGEST_KEY && !this.#isPunctuated)) {
      return undefined;
    }
    return { start, bodyStart: start + 1, isKey: false, readingAt: readTo, certainTo: readTo };
  }

  get #hasManyEdits(): boolean {
    return this.#scan.edits.length >= this.#editsForPause;
  }

  /** Doubling keeps the time linear while edits pile up that cannot be passed on yet. */
  beginBatch(): void {
    this.#editsForPause = 2 * this.#scan.edits.length + EDITS_PER_BATCH;
  }

  /** Passes all that it can, and tells whether it now waits for more input. */
  run(): boolean {
    const { cursor, cursor: { window } } = this.#scan;
    this.#isWaiting = false;
    if (this.#openQuote !== 0) {
      window.reach(this.#readTo);
      this.#stringEnd(window.text, this.#readTo - window.base, this.#openQuote);
      if (this.#isWaiting) return true;
      this.#openQuote = 0;
    }
    passValid(cursor, this, NO_PAUSE);
    this.hasPaused = this.#hasManyEdits;
    return this.#isWaiting || (cursor.position === window.end && !window.ended);
  }

  keyEnd(text: string, index: number, code: number): number {
    if (code !== QUOTE && this.#hasManyEdits) return -1;
    const isName = code !== QUOTE && code !== APOSTROPHE;
    const end = isName ? nameEnd(text, index) : this.#quotedEnd(text, index + 1, code);
    if (end < 0) return this.#decline(!isName && isUnfinished(text, ~end));
    if (isDigit(code) && /\D/.test(text.slice(index, end))) return -1;
    if (codeAt(text, end) !== COLON && this.#ifProved(text, end, proofOfKey(text, end)) < 0) {
      return -1;
    }
    if (this.#scan.guide !== undefined && !this.#fitsGuide(text, index, end)) return -1;
    if (code === QUOTE && this.#unlessRaw(text, index, end) < 0) return -1;
    this.#scan.guide?.top.passKey(this.#key);
    if (code === QUOTE) return end;
    this.#requote(isName ? "unquoted-key" : "quote-style", index, end);
    if (isName) this.#scan.habits.bareKeyEnd = this.#scan.cursor.window.base + end;
    return end;
  }

  valueEnd(text: string, index: number, code: number, expect: Expect): number {
    if (this.#scan.guide !== undefined && this.#doubtsBracket(text, index)) return -1;
    if (code !== QUOTE && code !== APOSTROPHE) {
      const end = scalarEnd(text, index);
      if (end < 0) return this.#decline(~end === text.length);
      return this.#ifProved(text, end, proofOfScalar(text, end, expect === VALUE));
    }
    const end = this.#stringEnd(text, index + 1, code);
    if (end < 0) return end;
    if (code === QUOTE) return this.#unlessRaw(text, index, end);
    this.#requote("quote-style", index, end);
    return end;
  }

  /** A key that belongs in another object goes to the step, once. */
  #fitsGuide(text: string, index: number, end: number): boolean {
    const { guide, cursor: { window }, checkedAt } = this.#scan;
    this.#key = keyName(text.slice(index, end));
    return window.base + index === checkedAt || end - index >= LONGEST_KEY ||
      guide!.depthAwaiting(this.#key) < 0;
  }

  /** So does a value with a bracket too few or too many for the schema. */
  #doubtsBracket(text: string, index: number): boolean {
    const { guide, cursor: { window, depth }, checkedAt } = this.#scan;
    return depth > 0 && window.base + index !== checkedAt &&
      guide!.top.doubtsBracket(text.charCodeAt(index));
  }

  /** A valid string whose backslashes may be raw goes to the step, or waits for a fault. */
  #unlessRaw(text: string, index: number, end: number): number {
    if (!this.#hasEscape) return end;
    const { habits, trustsEscapes, isDamaged, doubtfulStrings, cursor } = this.#scan;
    if (isDamaged && habits.hasRawBackslashes) return -1;
    if (trustsEscapes || !showsRawBackslash(text.slice(index + 1, end - 1))) return end;
    if (isDamaged) return -1;
    const { base } = cursor.window;
    doubtfulStrings.add({ start: base + index, end: base + end });
    return end;
  }

  /** In JSON Lines, a record that was cut off is followed by one that would fit right in. */
  mayOpen(text: string, index: number): boolean {
    const { rootStart, depth, window } = this.#scan.cursor;
    if (this.#scan.guide !== undefined && this.#doubtsBracket(text, index)) return false;
    if (this.#longRootStart === rootStart || depth === 0) return true;
    if (text.charCodeAt(index - 1) !== LINE_FEED) return true;
    if (window.isOneLine(rootStart, window.base + index - 1)) return false;
    this.#longRootStart = rootStart;
    return true;
  }

  mayCloseAfterComma(): boolean {
    dropPendingComma(this.#scan);
    return true;
  }

  course(floor: number): Course | undefined {
    const { guide, edits, cursor: { position, rootStart } } = this.#scan;
    const isAmongEdits = edits.length > 0 && edits[edits.length - 1].to > position - QUIET_STRETCH;
    if (guide !== undefined || isAmongEdits || this.#isWaiting) return undefined;
    return { task: {}, floor, mayBeLine: this.#longRootStart !== rootStart, needsProof: true };
  }

  /** As `#unlessRaw`, for all the strings of a stretch. */
  plainEnd(text: string, from: number, to: number): number {
    const { habits, trustsEscapes, isDamaged } = this.#scan;
    const declinesAll = isDamaged && habits.hasRawBackslashes;
    if (trustsEscapes && !declinesAll) return to;
    const stretch = text.slice(from, to);
    const index = declinesAll ? stretch.indexOf("\\") : firstStringWithRawBackslash(stretch);
    return index < 0 ? to : from + index;
  }

  #stringEnd(text: string, index: number, quote: number): number {
    const end = this.#quotedEnd(text, index, quote);
    const proof = end < 0 ? end : proofOfString(this.#scan, text, end);
    // The input's end bears a string out, so no string of a valid root ever goes to the step.
    const plainEnd = end < 0
      ? this.#decline(isUnfinished(text, ~end))
      : proof >= 0 && this.#scan.cursor.window.ended
      ? end
      : this.#ifProved(text, end, proof);
    if (this.#isWaiting) {
      this.#openQuote = quote;
      const next = end < 0 ? END : codeAt(text, whitespaceEnd(text, end));
      this.#isPunctuated = next === COMMA || isJsonCloser(next);
      this.#readTo = this.#scan.cursor.window.base + (end < 0 ? ~end : end - 1);
    }
    return plainEnd;
  }

  #ifProved(text: string, end: number, proof: number): number {
    return proof >= 0 && proof < text.length ? end : this.#decline(proof >= 0);
  }

  #decline(ranOut: boolean): number {
    this.#isWaiting = ranOut && !this.#scan.cursor.window.ended;
    return -1;
  }

  #requote(kind: RepairKind, index: number, end: number): void {
    const { cursor: { window: { base } }, edits, isDamaged } = this.#scan;
    if (!isDamaged) return this.#scan.edit(kind, base + index, base + end, IN_QUOTES, CERTAIN);
    edits.push({ kind, from: base + index, to: base + end, inserted: IN_QUOTES, guess: CERTAIN });
  }

  /** Reads on from inside quotes, if the body could stand between double ones as it is. */
  #quotedEnd(text: string, index: number, quote: number): number {
    this.#hasEscape = false;
    for (; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code > BACKSLASH) continue;
      if (code === quote) return index + 1;
      if (code === QUOTE || code === BACKSLASH || code < SPACE) break;
    }
    if (quote !== QUOTE) return ~index;
    this.#hasEscape = true;
    return stringEnd(text, index);
  }
}
