/** The way past one bad record: find its end, then mend it or report it. */

import { needsWholeText } from "../../calls/document.ts";
import type { JsonError } from "../../errors.ts";
import { LONGEST_KEY } from "../../repair/extents.ts";
import { isWhole, type Mended } from "../../repair/mend_text.ts";
import type { Repair } from "../../repair/report.ts";
import { GuidedLevel, keyName } from "../../repair/weigh/guide.ts";
import { Nesting } from "../../scan/record_end.ts";
import { OBJECT } from "../../scan/stack.ts";
import { isJsonOpener } from "../../text/chars.ts";
import { Fault } from "../../text/fault.ts";
import { exceedsBytes } from "../../text/size.ts";
import type { TextWindow } from "../../text/window.ts";
import {
  type BadRecord,
  type EndOfRecordSearch,
  longStringSearch,
  rootEndSearch,
} from "./bad_record_end.ts";
import type { Records } from "./records.ts";

/** The search for a record's end may read this far past it. */
const SEARCH_OVERSHOOT = 1024;

/** Reports a fault as it was found, once the text that it spoils has been passed. */
export class Recovery {
  search: EndOfRecordSearch;
  protected readonly window: TextWindow;
  protected readonly records: Records;
  protected readonly record: BadRecord;
  readonly #fault: Fault | JsonError;
  /** Set once the record is too large to hold. */
  #report: readonly [error: JsonError, excerpt: string] | undefined;

  constructor(
    window: TextWindow,
    records: Records,
    fault: Fault | JsonError,
    record: BadRecord,
    search: EndOfRecordSearch,
  ) {
    this.window = window;
    this.records = records;
    this.#fault = fault;
    this.record = record;
    this.search = search;
  }

  /** Between chunks: the offset from which the text is still needed. */
  holdFrom(): number {
    const { search: { readingAt }, record: { start } } = this;
    if (readingAt - start > this.records.settings.maxBytes + SEARCH_OVERSHOOT) this.#keepReport();
    return this.#report === undefined ? start : readingAt;
  }

  /** Deals with the record, and returns the offset at which reading resumes. It may starve. */
  finish(): number {
    const { start, readTo, budget } = this.record;
    let end: number | undefined;
    while (end === undefined) {
      end = this.search.findEnd();
      const isHeld = this.#report === undefined &&
        !exceedsBytes(this.window.slice(start, end), this.records.settings.maxBytes);
      if (isHeld) end = this.settle(end);
      else this.records.reject(...this.#keepReport());
    }
    // What was read past its end will be read again.
    if (readTo > end) budget.note(readTo - end, readTo);
    return end;
  }

  /** Returns the end of the record, or nothing if it has begun another search for it. */
  protected settle(end: number): number | undefined {
    this.records.reject(this.#error(end), this.window.slice(this.record.start, end));
    return end;
  }

  #error(end?: number): JsonError {
    const fault = this.#fault;
    return fault instanceof Fault
      ? this.records.errorFor(fault, end && Math.max(end, fault.offset! + 1))
      : fault;
  }

  #keepReport(): readonly [JsonError, string] {
    return this.#report ??= [this.#error(), this.records.excerptAt(this.window, this.record.start)];
  }
}

/** A root that is a record of its own is judged by its own text, and repaired if that is allowed. */
export class RootRecovery extends Recovery {
  /** The record as first found, while a longer reading is being tried. */
  #short: { readonly end: number; readonly mended: Mended } | undefined;

  protected override settle(end: number): number | undefined {
    const { window, records, record: { start, faultAt, budget } } = this;
    const isLast = window.ended && end === window.end;
    if (this.#short !== undefined && end > this.#short.end) {
      budget.note(end - this.#short.end, end);
      const longer = isLast ? undefined : records.mend(start, end, budget);
      if (longer !== undefined && isWhole(longer)) return this.#add(longer, end);
    }
    if (this.#short !== undefined && !isLast) return this.#add(this.#short.mended, this.#short.end);
    // The fault stands unless it lies past the end that has been found, or something may undo it.
    const mayMend = records.settings.tolerant || needsWholeText(records.settings);
    if (!mayMend && faultAt < end && !records.mayHoldInvalidBytes) return super.settle(end);
    const mended = records.mend(start, end);
    // A number that its separator cuts short is valid JSON by itself.
    if (!records.settings.tolerant && !mended.fault && mended.json === window.slice(start, end)) {
      return super.settle(end);
    }
    if (isLast || !this.#mayGoOn()) return this.#add(mended, end);
    const hasLongString = firstLineEndsInString(window.slice(start, end));
    if (isWhole(mended) && !(hasLongString && mended.repairs.some(isSuppliedQuote))) {
      return this.#add(mended, end);
    }
    // The line may have ended only at a raw line break in a string.
    this.#short = { end, mended };
    this.search = hasLongString
      ? longStringSearch(window, this.record, (at) => this.#mayBeRecord(at))
      : rootEndSearch(window, this.record, true, undefined);
  }

  /** Not if the schema names keys, and the line starts with none of them. */
  #mayBeRecord(at: number): boolean {
    const outline = this.records.settings.outline?.();
    const level = outline && GuidedLevel.within(outline, OBJECT);
    if (!level?.namesKeys) return true;
    const key = FIRST_KEY.exec(this.window.restOfLine(at, LONGEST_KEY))?.[1];
    return key !== undefined && level.awaits(keyName(key));
  }

  #add(mended: Mended, end: number): number {
    this.records.addMended(mended, this.record.start, end);
    return end;
  }

  #mayGoOn(): boolean {
    const { tolerant, separator, extract } = this.records.settings;
    return tolerant && !extract && separator === undefined && !this.record.mayBeValid &&
      !this.record.budget.isLow &&
      isJsonOpener(this.window.at(this.record.start));
  }
}

const FIRST_KEY = /^[[\s]*\{\s*([^:]+?)\s*:/;

function firstLineEndsInString(record: string): boolean {
  const nesting = new Nesting();
  for (const character of record.split("\n", 1)[0]) nesting.pass(character.charCodeAt(0));
  return nesting.inString;
}

function isSuppliedQuote({ kind }: Repair): boolean {
  return kind === "missing-quote";
}
