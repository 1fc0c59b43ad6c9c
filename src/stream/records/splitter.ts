/** Walks valid JSON with the strict scanner, down to the values that are records. */

import { JsonError } from "../../errors.ts";
import type { Path } from "../../path.ts";
import { codeAt, whitespaceEnd } from "../../scan/lexemes.ts";
import { isWholeRecord, startsSecondLine } from "../../repair/lines.ts";
import { beginNext } from "../../repair/faults/punctuation.ts";
import { ROOT, Scan, SEPARATOR, STRING_REST } from "../../repair/scan.ts";
import { holdsItems } from "../../scan/stack.ts";
import { expectsValue, scanStrictly } from "../../scan/strict.ts";
import {
  BYTE_ORDER_MARK,
  CLOSE_BRACKET,
  END,
  isDigit,
  isOpener,
  RECORD_SEPARATOR,
} from "../../text/chars.ts";
import { exceedsBytes } from "../../text/size.ts";
import { STARVED } from "../../text/window.ts";
import { followsRoot } from "./follower.ts";
import { looksInside, type StreamSettings } from "../options.ts";
import type { Machine } from "../pump.ts";
import type { Queue } from "../queue.ts";
import { type RecordContext, Records } from "./records.ts";
import { Recovery, resyncOfRoot, RootRecovery } from "./recovery.ts";
import { ItemResync } from "./resync.ts";
import { Route } from "./route.ts";
import { Shortcuts } from "./shortcuts.ts";
import { needsWholeText } from "../whole_text.ts";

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
  readonly #scan: Scan;
  readonly #route: Route;
  readonly #shortcuts: Shortcuts;
  /** Whether each root is a record, with no path to follow and no array to flatten. */
  readonly #takesRoots: boolean;
  #passage: Passage | undefined;
  #recovery: Recovery | undefined;
  #isOneDocument = false;
  #deliveredTo = 0;
  #lastFaultAt = -1;

  constructor(settings: StreamSettings, queue: Queue, context: Omit<RecordContext, "pathTo">) {
    const { source } = context;
    this.#scan = new Scan(source, { ...settings, tolerant: false, multiple: "error" });
    this.#scan.position = source.base;
    this.#takesRoots = !looksInside(settings);
    this.records = new Records(settings, queue, {
      ...context,
      pathTo: (later) => this.#pathTo(later),
    });
    this.#route = new Route(this.#scan, this.records);
    this.#shortcuts = new Shortcuts(this.#scan, this.records);
  }

  /** The offset from which the text is still needed. */
  get heldFrom(): number {
    if (this.#recovery !== undefined) return this.#recovery.holdFrom();
    return this.openRootStart ??
      (this.#passage?.isRecord ? this.#passage.start : this.#scan.position);
  }

  /** The start of the root that is being read, while it is near. */
  get openRootStart(): number | undefined {
    const { position, rootStart, stack } = this.#scan;
    const isInRoot = stack.depth > 0 || this.#passage !== undefined;
    return isInRoot && position - rootStart < ROOT_REACH ? rootStart : undefined;
  }

  /** Says that no more will come though the text has not ended, so that a whole root need not wait. */
  interrupt(): void {
    if (this.#scan.stack.depth === 0 && this.#scan.expect !== STRING_REST) this.write("\n", true);
  }

  write(text: string, isUrgent: boolean = false): void {
    const scan = this.#scan;
    if (!scan.receive(text) && !isUrgent) return;
    this.#run();
    scan.compact(this.#recovery?.resync.readingAt ?? scan.position, this.heldFrom);
  }

  end(): void {
    this.#scan.source.ended = true;
    this.#run();
  }

  /** Reads a text that is all there and must be one document. */
  readOneRoot(): void {
    const scan = this.#scan;
    scan.position = whitespaceEnd(scan.source.text, 0);
    this.#isOneDocument = true;
    this.#startValue(codeAt(scan.source.text, scan.position));
    while (scan.stack.depth > 0 || this.#passage !== undefined) this.#step();
    this.#advance(EVERY_TOKEN);
  }

  #run(): void {
    try {
      while (this.#recovery !== undefined ? this.#resume(this.#recovery) : this.#step());
    } catch (error) {
      if (error !== STARVED) throw error;
    }
  }

  /** Takes one step, and tells whether another can follow without more input. */
  #step(): boolean {
    if (this.#passage !== undefined) return this.#pass(this.#passage);
    const scan = this.#scan;
    const { source } = scan;
    source.reach(scan.position);
    const index = whitespaceEnd(source.text, scan.position - source.base);
    const code = codeAt(source.text, index);
    scan.position = source.base + index;
    if (scan.stack.depth === 0) return code !== END && this.#startRoot(code);
    const startsValue = expectsValue(scan) && code !== END && code !== CLOSE_BRACKET;
    if (!startsValue) return this.#advance(EVERY_TOKEN);
    const isNextRecord = isOpener(code) && !this.#isOneDocument && startsSecondLine(scan) &&
      isWholeRecord(scan);
    if (!isNextRecord) return this.#startValue(code);
    const error = scan.error("TRUNCATED", "The record is cut off", scan.position - 1);
    if (!this.records.resumes) throw error;
    this.#skipRoot(error, scan.position);
    return true;
  }

  #startRoot(code: number): boolean {
    const scan = this.#scan;
    const { separator } = this.records.settings;
    if (code === RECORD_SEPARATOR || code === BYTE_ORDER_MARK) scan.position++;
    else if (!this.#takesRoots || !this.#shortcuts.takeLines()) {
      const separatorLength = separator === undefined ? 0 : separatorEnd(scan, separator);
      scan.position += separatorLength;
      if (separatorLength > 0) return true;
      scan.expect = ROOT;
      scan.rootStart = scan.position;
      scan.rootIsOneLine = true;
      if (!this.#takesRoots) scan.rootLine = scan.source.lineOf(scan.position);
      return this.#startValue(code);
    }
    return true;
  }

  #startValue(code: number): boolean {
    const { stack, position } = this.#scan;
    const verdict = this.#route.verdict(code);
    if (verdict === "enter") return this.#advance(EVERY_TOKEN);
    if (this.#route.takesEveryChild && holdsItems(stack.top.frame) && this.#shortcuts.takeItems()) {
      this.#deliveredTo = this.#scan.position;
    } else this.#passage = { start: position, depth: stack.depth, isRecord: verdict === "take" };
    return true;
  }

  #pass(passage: Passage): boolean {
    const scan = this.#scan;
    const isThrough = (): boolean =>
      scan.expect === SEPARATOR && scan.stack.depth === passage.depth;
    if (!isThrough() && !this.#advance(passage.depth)) {
      const isTooLarge = passage.isRecord &&
        scan.source.end - passage.start > this.records.settings.maxBytes;
      if (isTooLarge) this.#fault(this.records.tooLarge(passage.start));
      return isTooLarge;
    }
    if (this.#passage !== passage || !isThrough()) return true;
    if (passage.isRecord) this.#finishRecord(passage);
    if (this.#passage === passage) this.#passage = undefined;
    return true;
  }

  #finishRecord(passage: Passage): void {
    const scan = this.#scan;
    const { source, position } = scan;
    const { settings } = this.records;
    if (exceedsBytes(source.slice(passage.start, position), settings.maxBytes)) {
      return this.#fault(this.records.tooLarge(passage.start));
    }
    const stray = passage.depth === 0 && !this.#isOneDocument
      ? followsRoot(source, passage.start, position, settings)
      : -1;
    if (stray >= 0) return this.#fault(scan.unexpected(stray, "the end of the record"));
    const mayBeCutShort = passage.depth > 0 && position === source.end &&
      isDigit(source.at(position - 1));
    if (mayBeCutShort) return this.#fault(scan.unexpected());
    this.records.add(passage.start, position);
    this.#deliveredTo = position;
  }

  /** Scans up to a pause, and tells whether there is more to do without more input. */
  #advance(pauseDepth: number): boolean {
    this.#scan.pauseDepth = pauseDepth;
    try {
      return scanStrictly(this.#scan);
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      const passage = this.#passage;
      const isPastLimit = passage?.isRecord &&
        error.offset! - passage.start > this.records.settings.maxBytes;
      this.#fault(isPastLimit ? this.records.tooLarge(passage.start) : error);
      return true;
    }
  }

  #fault(error: JsonError): void {
    const { records } = this;
    const { source, stack, rootLine } = this.#scan;
    const { tolerant } = records.settings;
    const faultAt = error.offset!;
    const passage = this.#passage;
    const mayMend = this.#takesRoots && (tolerant || needsWholeText(records.settings)) &&
      error.code !== "TOO_LARGE";
    if (!records.resumes && !mayMend) {
      throw this.#takesRoots && !this.#isOneDocument ? blameFirstLine(this.#scan, error) : error;
    }
    this.#passage = undefined;

    const isInItem = passage !== undefined && passage.isRecord && passage.depth > 0;
    const isBetweenItems = passage === undefined && this.#route.takesEveryChild &&
      faultAt > this.#lastFaultAt;
    this.#lastFaultAt = faultAt;
    if (isInItem || isBetweenItems) {
      const start = passage?.start ?? faultAt;
      stack.depth = passage?.depth ?? stack.depth;
      const resync = new ItemResync(source, start, source.lineOf(start) === rootLine);
      this.#recovery = new Recovery(source, records, error, start, resync);
      return;
    }
    this.#skipRoot(error, faultAt);
  }

  #skipRoot(error: JsonError, faultAt: number): void {
    const { records } = this;
    const { source, stack, rootStart } = this.#scan;
    const { separator } = records.settings;
    const isNear = this.#takesRoots || faultAt - rootStart < ROOT_REACH;
    const root = {
      start: isNear ? rootStart : faultAt,
      faultAt,
      notBefore: this.#deliveredTo,
      joinsText: !isNear,
    };
    stack.depth = 0;
    this.#recovery = this.#takesRoots
      ? new RootRecovery(source, records, error, root)
      : new Recovery(source, records, error, root.start, resyncOfRoot(source, root, separator));
  }

  #resume(recovery: Recovery): true {
    const scan = this.#scan;
    scan.position = recovery.finish();
    scan.expect = SEPARATOR;
    this.#recovery = undefined;
    const stop = recovery.resync instanceof ItemResync ? recovery.resync.stop : "end of root";
    if (stop === "end of root") scan.stack.depth = 0;
    else if (stop === "next item") beginNext(scan);
    return true;
  }

  #pathTo(itemsLater: number): Path {
    const { stack, source } = this.#scan;
    const path = [...stack.path(source, this.#passage?.depth ?? stack.depth)];
    if (itemsLater > 0) (path[path.length - 1] as number) += itemsLater;
    return path;
  }
}

/** The length of the separator at the current position, or 0. Whitespace in it has been passed. */
function separatorEnd({ source, position }: Scan, separator: string): number {
  const visible = separator.trim();
  return source.startsWith(visible, position) ? visible.length : 0;
}

/** A line that is cut short goes wrong only where the next begins, but it is the one to name. */
function blameFirstLine({ source, rootStart }: Scan, error: JsonError): JsonError {
  const text = source.slice(rootStart, error.offset! + 1);
  const lineEnd = text.search(/\r?\n[{[]/);
  if (
    error.code !== "INVALID_JSON" || lineEnd < 0 || text.indexOf("\n") < lineEnd ||
    !/\n[{[]$/.test(text.slice(-2))
  ) return error;
  return source.errorAt(
    rootStart + lineEnd,
    "TRUNCATED",
    "The record is cut off",
    [],
    rootStart + lineEnd,
  );
}
