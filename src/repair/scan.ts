import type { JsonErrorCode } from "../errors.ts";
import type { Cursor } from "../scan/cursor.ts";
import type { Expect, Frame } from "../scan/stack.ts";
import { unexpected } from "../scan/strict.ts";
import { QUOTE } from "../text/chars.ts";
import { Fault, type Topic } from "../text/fault.ts";
import type { Text } from "../text/text.ts";
import { DoubtfulStrings } from "./doubtful_strings.ts";
import type { Edit } from "./edits.ts";
import { bodyEdits, type BodyStyle } from "./faults/escapes.ts";
import type { Family } from "./faults/quotes.ts";
import { Habits } from "./habits.ts";
import { allowsKind, type RepairMode } from "./policy.ts";
import type { RepairKind } from "./report.ts";
import type { Spot, Token } from "./token.ts";
import { type Budget, MeteredText } from "./weigh/budget.ts";
import { EarlierKeys } from "./weigh/earlier_keys.ts";
import { Guide, keyName } from "./weigh/guide.ts";
import type { LazyOutline } from "./weigh/outline.ts";

export interface ScanOptions {
  readonly repair: RepairMode;
  readonly maxBytes: number;
  readonly maxDepth: number;
  readonly truncated: "keep" | "drop" | "error";
  readonly multiple: "array" | "lines" | "error";
  /** Input that holds only comments and the like is no error. */
  readonly allowsEmpty?: boolean;
  /** Roots that valid JSON would tell apart need no line of their own. */
  readonly rootsAreRecords?: boolean;
  /** A first root that is longer is passed on, and can then be joined by no second in an array. */
  readonly longestFirstRoot?: number;
  /** The root stands in other text, so anything may follow it, and the scan ends with it. */
  readonly isEmbedded?: boolean;
  /** A closing tag follows the text, so what is still open has lost its bracket, and is not cut off. */
  readonly isDelimited?: boolean;
  /** The root is the parentheses of a Python call with keywords. */
  readonly isKeywordCall?: boolean;
  /** Its strings stand between Gemma's tokens. */
  readonly hasQuoteTokens?: boolean;
  /** A code fence is open where the text starts. */
  readonly startsInFence?: boolean;
  /** What the caller's schema expects of a root. */
  readonly outline?: LazyOutline | undefined;
}

/** As much of a key or string value as can be shown while its end is still being sought. */
export interface UnfinishedString {
  /** Where it starts: before its current piece, if it is joined to others by `+`. */
  readonly start: number;
  readonly bodyStart: number;
  readonly isKey: boolean;
  /** The offset from which the text is still being read. */
  readonly readingAt: number;
  /** The offset up to which the text belongs to it on any likely reading. */
  readonly certainTo: number;
}

/** What the weighing of a reading needs. It changes nothing but the budget. */
export type Weighing =
  & Spot
  & Pick<Scan, "cursor" | "budget" | "options" | "earlierKeys" | "guide" | "doubt">;

/** What a tolerant step works on: a cursor, the document's habits, a budget, and the edits so far. */
export class Scan implements Spot {
  readonly cursor: Cursor;
  readonly habits: Habits = new Habits();
  readonly earlierKeys: EarlierKeys = new EarlierKeys();
  readonly guide: Guide | undefined;
  readonly budget: Budget;
  readonly text: Text;
  readonly options: ScanOptions;
  /** Those that have not been passed on, in text order. */
  readonly edits: Edit[] = [];
  /** The string being read. `resume` tells whether it got anywhere without more input. */
  string: (UnfinishedString & { resume(): boolean }) | undefined = undefined;
  roots = 0;
  /** The bracket before the first root, which the second root calls for long after. */
  rootsOpener: { readonly guess: boolean } | undefined = undefined;
  truncated = false;
  finished = false;
  /** The search for a lost opening quote has found none to answer it before this offset. */
  noQuoteBefore = 0;
  /** The key here has been found to stand in the right object. */
  checkedAt = -1;
  /** The root being read has needed a repair. */
  isDamaged = false;
  readonly doubtfulStrings: DoubtfulStrings;
  /** A caller who forbids the repair of raw backslashes has said that there are none. */
  readonly trustsEscapes: boolean;
  #hasDoubt = false;

  constructor(cursor: Cursor, options: ScanOptions, budget: Budget) {
    this.cursor = cursor;
    this.options = options;
    this.budget = budget;
    this.habits.inFence = options.startsInFence ?? false;
    const outline = options.repair === false ? undefined : options.outline?.();
    this.guide = outline && new Guide(cursor, outline);
    this.text = new MeteredText(cursor.window, budget);
    this.doubtfulStrings = new DoubtfulStrings(options.maxBytes);
    this.trustsEscapes = !allowsKind(options.repair, "invalid-escape");
  }

  get position(): number {
    return this.cursor.position;
  }

  get expect(): Expect {
    return this.cursor.expect;
  }

  get frame(): Frame {
    return this.cursor.top.frame;
  }

  /** The same, for weighing as if there were no schema. */
  get unguided(): Weighing {
    const { text, cursor, habits, budget, options, earlierKeys, frame, position, expect } = this;
    const doubt = (): void => this.doubt();
    return {
      text,
      cursor,
      habits,
      budget,
      options,
      earlierKeys,
      frame,
      position,
      expect,
      doubt,
      guide: undefined,
    };
  }

  /** Whether the first root can still be given a bracket before it. */
  get mayWrapRoots(): boolean {
    const { multiple, longestFirstRoot = Infinity } = this.options;
    return multiple === "array" && this.roots < 2 && this.cursor.valueEnd < longestFirstRoot;
  }

  /** Says that a reading was taken without full weighing. The next edit follows from it. */
  doubt(): void {
    this.#hasDoubt = true;
  }

  /** How to mend the body of a string in this document. */
  styleOf(family: Family, quotesAreContent: boolean): BodyStyle {
    const { habits: { hasRawBackslashes }, trustsEscapes } = this;
    return { family, quotesAreContent, hasRawBackslashes, trustsEscapes };
  }

  /** Says that the open root is not valid from `offset` on, which settles its doubtful strings. */
  noteDamage(offset: number): void {
    if (this.isDamaged || this.cursor.depth === 0) return;
    this.isDamaged = true;
    for (const { start, end } of this.doubtfulStrings.takeAt(offset)) {
      const body = this.cursor.window.slice(start + 1, end - 1);
      for (const edit of bodyEdits(body, start + 1, this.styleOf(QUOTE, false))) {
        this.edits.push(edit);
      }
      this.habits.hasRawBackslashes = true;
    }
    if (this.doubtfulStrings.hasLapsed) this.doubt();
  }

  /** Says that the last root was valid. In a fence it is a model's, so its escapes stay in doubt. */
  acceptEscapes(): void {
    if (this.doubtfulStrings.forget() && this.habits.inFence) this.doubt();
  }

  /** Records a change. It may lie before recent ones, as long as it has not been passed on. */
  edit(
    kind: RepairKind,
    from: number,
    to: number,
    inserted: Edit["inserted"],
    guess: boolean,
  ): void {
    const { edits } = this;
    this.noteDamage(from);
    const edit = { kind, from, to, inserted, guess: guess || this.#hasDoubt };
    this.#hasDoubt = false;
    let index = edits.length;
    while (index > 0 && edits[index - 1].to > from) index--;
    if (index === edits.length) edits.push(edit);
    else edits.splice(index, 0, edit);
  }

  /** Replaces the text from the current position up to `to`, and moves past it. */
  replace(kind: RepairKind, to: number, inserted: string, guess: boolean): void {
    this.edit(kind, this.position, to, inserted, guess);
    this.cursor.skipTo(to);
  }

  /** Makes the repair that the token at the current position needs, and moves past it. */
  take({ role, end, kind, inserted, guess, frame }: Token): void {
    const { cursor, position } = this;
    if (role === "opener" || role === "call") cursor.open(frame, end);
    else if (role === "scalar" || role === "constant") cursor.finishValue(end);
    else if (role === "comma") cursor.passComma();
    else if (role === "colon") cursor.finishColon(end);
    else cursor.skipTo(end);
    if (kind !== undefined) this.edit(kind, position, end, inserted, guess);
  }

  finishKey(start: number, end: number): void {
    this.cursor.finishKey(start, end);
    this.guide?.top.passKey(keyName(this.cursor.window.slice(start, end)));
  }

  beginRoot(): void {
    this.roots++;
    this.isDamaged = false;
    this.habits.needsClosingBrace = false;
    this.cursor.beginRoot();
  }

  fault(code: JsonErrorCode, cause: string, offset: number = this.position, topic?: Topic): Fault {
    return new Fault(code, cause, offset, this.cursor.path(), topic);
  }

  unexpected(offset?: number, expected?: string): Fault {
    return unexpected(this.cursor, offset, expected);
  }

  notJson(): Fault {
    const cause = "Expected JSON but found other text";
    return new Fault("NO_JSON", cause, this.position, undefined, "other text");
  }
}
