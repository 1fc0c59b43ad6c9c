/** Walks valid JSON with the strict scanner, down to the values that are records. */

import { needsWholeText } from "../../calls/document.ts";
import type { Path } from "../../path.ts";
import { Budget } from "../../repair/weigh/budget.ts";
import { Cursor } from "../../scan/cursor.ts";
import { codeAt, whitespaceEnd } from "../../scan/lexemes.ts";
import { isAtSecondLine, startsAlike, startsRecord, textAfterRoot } from "../../scan/record_end.ts";
import {
  holdsItems,
  isKeyExpected,
  isValueExpected,
  SEPARATOR,
  STRING_REST,
} from "../../scan/stack.ts";
import { StrictScanner, unexpected } from "../../scan/strict.ts";
import {
  BYTE_ORDER_MARK,
  CLOSE_BRACKET,
  END,
  isDigit,
  isJsonOpener,
  LINE_FEED,
  RECORD_SEPARATOR,
} from "../../text/chars.ts";
import { Fault } from "../../text/fault.ts";
import { exceedsBytes } from "../../text/size.ts";
import { unlessStarved } from "../../text/text.ts";
import { looksInside, type StreamSettings } from "../options.ts";
import type { Machine } from "../pump.ts";
import type { Queue } from "../queue.ts";
import { type BadRecord, isPastLimit, ItemEndSearch, rootEndSearch } from "./bad_record_end.ts";
import { type RecordContext, Records } from "./records.ts";
import { Recovery, RootRecovery } from "./recovery.ts";
import { Route } from "./route.ts";
import { Shortcuts } from "./shortcuts.ts";

/** A root is reported from its start if it goes wrong within this distance of that. */
export const ROOT_REACH = 1 << 16;
const EVERY_TOKEN = 2 ** 30;

/** The value that the scanner is running through. */
interface Passage {
  readonly start: number;
  readonly depth: number;
  /** False if the path skips it. */
  readonly isRecord: boolean;
}

export class Splitter implements Machine {
  readonly records: Records;
  readonly #cursor: Cursor;
  readonly #scanner: StrictScanner;
  readonly #route: Route;
  readonly #shortcuts: Shortcuts;
  /** Whether each root is a record, with no path to follow and no array to flatten. */
  readonly #takesRoots: boolean;
  #passage: Passage | undefined;
  #recovery: Recovery | undefined;
  /** Shared by the bad records whose readings overlap, and by nothing after them. */
  #budget = Budget.forRecord(0);
  #isOneDocument = false;
  /** No record that is still to come starts before this offset. */
  #settledTo = 0;
  #lastFaultAt = -1;

  constructor(settings: StreamSettings, queue: Queue, context: Omit<RecordContext, "pathTo">) {
    this.#cursor = new Cursor(context.window, settings.maxDepth);
    this.#scanner = new StrictScanner(this.#cursor);
    this.#takesRoots = !looksInside(settings);
    this.records = new Records(settings, queue, { ...context, pathTo: this.#pathTo.bind(this) });
    this.#route = new Route(this.#cursor, this.records);
    this.#shortcuts = new Shortcuts(this.#cursor, this.records);
  }

  /** The offset from which the text is still needed. */
  get heldFrom(): number {
    const from = this.#recovery?.holdFrom() ??
      (this.#passage?.isRecord ? this.#passage.start : this.#cursor.position);
    return Math.min(this.openRootStart ?? from, from);
  }

  /** The start of the root that is being read, while it is near. */
  get openRootStart(): number | undefined {
    const { position, rootStart, depth } = this.#cursor;
    const isInRoot = depth > 0 || this.#passage !== undefined;
    const readingAt = this.#recovery?.search.readingAt ?? position;
    return isInRoot && readingAt - rootStart < ROOT_REACH ? rootStart : undefined;
  }

  /** Says that no more will come though the text has not ended, so that a whole root need not wait. */
  interrupt(): void {
    if (this.#cursor.depth === 0 && this.#cursor.expect !== STRING_REST) this.write("\n", true);
  }

  write(text: string, isUrgent: boolean = false): void {
    const cursor = this.#cursor;
    if (!cursor.window.append(text) && !isUrgent) return;
    this.#run();
    cursor.compact(this.#recovery?.search.readingAt ?? cursor.position, this.heldFrom);
  }

  end(): void {
    this.#cursor.window.ended = true;
    this.#run();
  }

  /** Reads a text that is all there and must be one document. */
  readOneRoot(): void {
    const cursor = this.#cursor;
    this.#isOneDocument = true;
    const code = this.#nextCode();
    if (code !== END) cursor.beginRoot();
    this.#startValue(code);
    while (cursor.depth > 0 || this.#passage !== undefined) this.#step();
    this.#advance(EVERY_TOKEN);
  }

  #run(): void {
    unlessStarved(() => {
      while (this.#recovery !== undefined ? this.#resume(this.#recovery) : this.#step());
    });
  }

  /** Moves to the next token, and returns its first character. */
  #nextCode(): number {
    const { window, position } = this.#cursor;
    window.reach(position);
    const index = whitespaceEnd(window.text, position - window.base);
    this.#cursor.skipTo(window.base + index);
    return codeAt(window.text, index);
  }

  /** Takes one step, and tells whether another can follow without more input. */
  #step(): boolean {
    if (this.#passage !== undefined) return this.#pass(this.#passage);
    const cursor = this.#cursor;
    const code = this.#nextCode();
    const { window, position, rootStart } = cursor;
    if (cursor.depth === 0) return code !== END && this.#startRoot(code);
    if (this.#takeRoute()) return true;
    const startsValue = isValueExpected(cursor.expect) && code !== END && code !== CLOSE_BRACKET;
    if (!startsValue) return this.#advance(EVERY_TOKEN);
    const isNextRecord = isJsonOpener(code) && !this.#isOneDocument && isAtSecondLine(cursor) &&
      startsRecord(window, position, { start: rootStart, awaitsValue: true, isDamaged: false });
    if (!isNextRecord) return this.#startValue(code);
    const fault = new Fault("TRUNCATED", "The record is cut off", position - 1, cursor.path());
    if (!this.records.resumes) throw this.records.errorFor(fault);
    this.#skipRoot(fault, position, position);
    return true;
  }

  /** Items that are all records are quicker to parse as they stand. */
  #takeRoute(): boolean {
    const { position, rootStart, top } = this.#cursor;
    const areItems = this.#route.takesEveryChild && holdsItems(top.frame) &&
      position - rootStart > ROOT_REACH / 4;
    if (areItems && !this.#shortcuts.prefersRoute) return false;
    const lastRecordEnd = this.#shortcuts.takeRoute(!this.#isOneDocument);
    if (lastRecordEnd) this.#settledTo = lastRecordEnd;
    return lastRecordEnd !== undefined;
  }

  #startRoot(code: number): boolean {
    const cursor = this.#cursor;
    const { window, position } = cursor;
    // Whitespace in a separator has been passed.
    const separator = this.records.settings.separator?.trim() ?? "";
    if (code === RECORD_SEPARATOR || code === BYTE_ORDER_MARK) cursor.skipTo(position + 1);
    else if (this.#takesRoots && this.#shortcuts.takeLines()) return true;
    else if (separator !== "" && window.startsWith(separator, position)) {
      cursor.skipTo(position + separator.length);
    } else {
      cursor.beginRoot();
      return this.#startValue(code);
    }
    return true;
  }

  #startValue(code: number): boolean {
    const { depth, top, position } = this.#cursor;
    const verdict = this.#route.verdict(code);
    if (verdict === "enter") return this.#advance(EVERY_TOKEN);
    if (this.#route.takesEveryChild && holdsItems(top.frame) && this.#shortcuts.takeItems()) {
      this.#settledTo = this.#cursor.position;
    } else this.#passage = { start: position, depth, isRecord: verdict === "take" };
    return true;
  }

  #pass(passage: Passage): boolean {
    const cursor = this.#cursor;
    const isThrough = (): boolean => cursor.expect === SEPARATOR && cursor.depth === passage.depth;
    if (!isThrough() && !this.#advance(passage.depth)) {
      return passage.isRecord && this.#refuseIfLong(passage, cursor.window.end);
    }
    if (this.#passage !== passage || !isThrough()) return true;
    if (passage.isRecord) this.#finishRecord(passage);
    if (this.#passage === passage) this.#passage = undefined;
    return true;
  }

  #refuseIfLong({ start }: Passage, end: number): boolean {
    const isLong = end - start > this.records.settings.maxBytes;
    if (isLong) this.#fail(this.records.tooLarge(start), start + this.records.settings.maxBytes);
    return isLong;
  }

  #finishRecord(passage: Passage): void {
    const cursor = this.#cursor;
    const { window, position } = cursor;
    const { maxBytes, tolerant, separator } = this.records.settings;
    if (exceedsBytes(window.slice(passage.start, position), maxBytes)) {
      return this.#fail(
        this.records.tooLarge(passage.start),
        Math.min(position, passage.start + maxBytes),
      );
    }
    const isRoot = passage.depth === 0 && !this.#isOneDocument;
    const stray = isRoot ? textAfterRoot(window, cursor, tolerant, separator) : -1;
    // Whatever follows a valid root, no record starts inside it.
    if (isRoot) this.#settledTo = position;
    if (stray >= 0) return this.#fail(unexpected(cursor, stray, "the end of the record"));
    const mayBeCutShort = passage.depth > 0 && position === window.end &&
      isDigit(window.at(position - 1));
    if (mayBeCutShort) return this.#fail(unexpected(cursor));
    this.records.add(passage.start, position);
    this.#settledTo = position;
  }

  /** Scans up to a pause, and tells whether there is more to do without more input. */
  #advance(pauseDepth: number): boolean {
    try {
      return this.#scanner.run(pauseDepth);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const passage = this.#passage;
      if (!passage?.isRecord || !this.#refuseIfLong(passage, error.offset!)) this.#fail(error);
      return true;
    }
  }

  /** Begins to recover from a fault, or ends the stream. The scanner has read as far as `readTo`. */
  #fail(fault: Fault, readTo: number = fault.offset!): void {
    const { records, records: { settings } } = this;
    const { window, rootStart, position, depth } = this.#cursor;
    const faultAt = fault.offset!;
    const passage = this.#passage;
    // A line that is cut short goes wrong only where the next begins, but it is the one to name.
    const mayBeCutLine = fault.code === "INVALID_JSON" && !this.#isOneDocument &&
      window.at(faultAt - 1) === LINE_FEED && isJsonOpener(window.at(faultAt));
    const mayLoseItem = passage === undefined && this.#route.takesEveryChild;
    const isCutLine = mayBeCutLine && mayLoseItem && records.resumes && depth > 0 &&
      window.isOneLine(rootStart, faultAt - 1) &&
      startsAlike(window, rootStart, faultAt);
    const mayMend = (settings.tolerant || needsWholeText(settings)) && fault.code !== "TOO_LARGE";
    if (passage?.isRecord && !mayMend && fault.code !== "TOO_LARGE") {
      fault = records.faultInStart(passage.start, position) ?? fault;
    }
    if (!records.resumes && !(this.#takesRoots && (mayMend || mayBeCutLine))) {
      throw records.errorFor(fault);
    }
    this.#passage = undefined;

    const isInItem = passage !== undefined && passage.isRecord && passage.depth > 0;
    const isBetweenItems = mayLoseItem && !isCutLine &&
      faultAt > this.#lastFaultAt;
    this.#lastFaultAt = faultAt;
    if (!isInItem && !isBetweenItems) return this.#skipRoot(fault, faultAt, readTo);
    if (isKeyExpected(this.#cursor.expect) && !isInItem) this.#cursor.forgetKey();
    const start = passage?.start ?? faultAt;
    const record = this.#badRecord(start, faultAt, readTo, isPastLimit(fault));
    this.#cursor.leave(passage?.depth ?? depth);
    const search = new ItemEndSearch(window, record, window.isOneLine(rootStart, start));
    this.#recovery = new Recovery(window, records, fault, record, search);
  }

  #skipRoot(fault: Fault, faultAt: number, readTo: number): void {
    const { records } = this;
    const { window, rootStart } = this.#cursor;
    const isNear = this.#takesRoots || faultAt - rootStart < ROOT_REACH;
    const root = this.#badRecord(
      isNear ? rootStart : faultAt,
      faultAt,
      readTo,
      isNear && isPastLimit(fault),
    );
    const search = rootEndSearch(window, root, !isNear, records.settings.separator);
    this.#cursor.leave(0);
    this.#recovery = new (this.#takesRoots ? RootRecovery : Recovery)(
      window,
      records,
      fault,
      root,
      search,
    );
  }

  /** With a low budget, all that has been read counts as part of it, and is not read again. */
  #badRecord(start: number, faultAt: number, readTo: number, mayBeValid: boolean): BadRecord {
    if (start >= this.#budget.readTo) this.#budget = Budget.forRecord(readTo - start, start);
    const budget = this.#budget;
    const notBefore = budget.isLow ? readTo : this.#settledTo;
    return { start, faultAt, readTo, notBefore, mayBeValid, budget };
  }

  #resume(recovery: Recovery): true {
    const cursor = this.#cursor;
    const end = recovery.finish();
    const stop = recovery.search instanceof ItemEndSearch ? recovery.search.stop : "end of root";
    this.#recovery = undefined;
    cursor.skipTo(end);
    cursor.leave(stop === "end of root" ? 0 : cursor.depth);
    if (stop === "next item") cursor.beginNext();
    return true;
  }

  #pathTo(itemsLater: number): Path {
    const path = [...this.#cursor.path(this.#passage?.depth ?? this.#cursor.depth)];
    if (itemsLater > 0) (path[path.length - 1] as number) += itemsLater;
    return path;
  }
}
