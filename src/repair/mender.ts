import { tokenTooLong } from "../guard/guard.ts";
import { Cursor } from "../scan/cursor.ts";
import { endsItsLine } from "../scan/record_end.ts";
import { SEPARATOR } from "../scan/stack.ts";
import { StrictScanner } from "../scan/strict.ts";
import { Fault } from "../text/fault.ts";
import { STARVED } from "../text/text.ts";
import { TextWindow } from "../text/window.ts";
import { Emitter, type MenderOutput } from "./emitter.ts";
import { NEAR } from "./faults/fillers.ts";
import { PlainRun } from "./plain_run.ts";
import { Scan, type ScanOptions, type UnfinishedString } from "./scan.ts";
import { takeStep } from "./step.ts";
import { Budget } from "./weigh/budget.ts";

export interface MenderSettings extends ScanOptions {
  /** Without it, the first fault is a syntax error. */
  readonly tolerant: boolean;
  /** Holds edits to the policy before each step, so that no chunking spends more after a refusal. */
  readonly refusesPromptly?: boolean;
}

const CHECKS_PER_LIMIT = 8;
/** The work that a step takes beyond the reading of its characters. */
const UNITS_PER_STEP = 4;

/**
 * Text in, valid JSON text out, in chunks of any size. It holds back what a later token may still
 * change: the last bracket, the comma after it, and the token being read. What it passes on is final.
 */
export class Mender {
  readonly scan: Scan;
  readonly emitter: Emitter;
  readonly #settings: MenderSettings;
  readonly #reader: PlainRun | StrictScanner;
  readonly #preview: MenderOutput["preview"];
  #previewedTo = 0;
  /** The offset up to which the plain run has been paid for. */
  #paidTo: number;
  #nextCheck: number;

  constructor(
    settings: MenderSettings,
    output: MenderOutput,
    window: TextWindow = new TextWindow(),
    start: number = window.base,
    budget: Budget = new Budget(start),
  ) {
    const cursor = new Cursor(window, settings.maxDepth, start);
    this.scan = new Scan(cursor, settings, budget);
    this.#settings = settings;
    this.#reader = settings.tolerant
      ? new PlainRun(this.scan)
      : new StrictScanner(cursor, settings.multiple === "lines");
    this.emitter = new Emitter(this.scan, settings.repair, output);
    this.#preview = output.preview;
    this.#paidTo = start;
    this.#nextCheck = start + settings.maxBytes;
  }

  /** The string whose end is being sought. */
  get string(): UnfinishedString | undefined {
    return this.scan.string ?? (this.#reader instanceof PlainRun ? this.#reader.string : undefined);
  }

  /** Checks `maxBytes` at fixed offsets, so that chunking cannot change the verdict. */
  write(chunk: string, isUrgent: boolean = false): void {
    const { scan, scan: { cursor: { window } } } = this;
    const { maxBytes } = this.#settings;
    while (!scan.finished && window.end + chunk.length >= this.#nextCheck) {
      const length = Math.max(this.#nextCheck - window.end, 0);
      this.#read(chunk.slice(0, length), true);
      chunk = chunk.slice(length);
      this.#nextCheck = window.end + Math.ceil((maxBytes + 1) / CHECKS_PER_LIMIT);
      // The line break after a root goes out early or late, depending on the chunks.
      const held = this.emitter.heldFrom;
      const heldFrom = held + (/^\r?\n/.exec(window.slice(held, held + 2))?.[0].length ?? 0);
      if (window.end - heldFrom > maxBytes) throw tokenTooLong(maxBytes, heldFrom);
    }
    this.#read(chunk, isUrgent);
  }

  end(): void {
    this.scan.cursor.window.ended = true;
    this.#advance();
    this.scan.finished = true;
    this.emitter.finish();
  }

  /** While a long token is unfinished, reading on may be put off, unless `isUrgent`. */
  #read(chunk: string, isUrgent: boolean): void {
    const { scan: { cursor, finished }, emitter } = this;
    // An embedded root may end before its input does.
    if (finished || (!cursor.window.append(chunk) && !isUrgent)) return;
    this.#advance();
    const { string } = this;
    const { tolerant } = this.#settings;
    if (string !== undefined) this.#showMoreOf(string);
    const heldFrom = Math.min(emitter.neededFrom, tolerant ? cursor.anchor : Infinity);
    cursor.compact(string?.readingAt ?? cursor.position, heldFrom, tolerant);
  }

  #advance(): void {
    const reader = this.#reader;
    for (let goesOn = true; goesOn;) {
      try {
        goesOn = reader instanceof PlainRun ? this.#scanTolerantly(reader) : reader.run();
      } catch (error) {
        if (error !== STARVED) {
          // All before a fault still goes out, where an earlier one may be found in it.
          const isTooDeep = error instanceof Fault && error.code === "TOO_DEEP";
          this.emitter.emit(isTooDeep ? this.scan.position : this.#settledOffset(), true);
          throw error;
        }
        this.scan.cursor.window.putOff(this.scan.budget.rollBack());
        goesOn = false;
      }
      this.emitter.emit(this.#settledOffset(), false);
    }
  }

  /** Tells whether it stopped only to let its edits be passed on. */
  #scanTolerantly(plainRun: PlainRun): boolean {
    const { scan, scan: { budget, roots } } = this;
    plainRun.beginBatch();
    // The emitter has to see the start of the first root, and of the second.
    while (!scan.finished && (roots > 1 || scan.roots === roots)) {
      budget.commit();
      if (scan.string === undefined && plainRun.run()) return false;
      if (this.#settings.refusesPromptly) this.emitter.emit(this.#settledOffset(), false);
      if (scan.string !== undefined) {
        if (!scan.string.resume()) return false;
        continue;
      }
      if (plainRun.hasPaused) return true;
      const { position } = scan;
      budget.passTo(position);
      budget.spend(Math.max(position - this.#paidTo, 0) + UNITS_PER_STEP, position);
      takeStep(scan);
      this.#paidTo = position;
    }
    return !scan.finished;
  }

  /** The offset before which nothing will change any more. */
  #settledOffset(): number {
    const { finished, position, cursor, doubtfulStrings } = this.scan;
    if (finished || !this.#settings.tolerant) return position;
    const offset = this.#offsetBeforeOpenToken();
    return cursor.depth > 0 ? doubtfulStrings.heldFrom(offset) : offset;
  }

  #offsetBeforeOpenToken(): number {
    const { scan, scan: { cursor, cursor: { window, anchor, position } }, string } = this;
    const { multiple, truncated } = this.#settings;
    // Until its brace comes, the root may yet prove to be prose.
    if (scan.habits.needsClosingBrace && cursor.depth > 0) return cursor.rootStart;
    // A next root that has only been announced must not take back what a pause before it settles.
    const betweenRoots = cursor.depth === 0 && (scan.expect === SEPARATOR || scan.roots > 1);
    const isNear = position > anchor && position - anchor < NEAR;
    if (betweenRoots && isNear && multiple === "lines" && endsItsLine(window, anchor)) {
      return anchor + (window.slice(anchor, anchor + 2) === "\r\n" ? 2 : 1);
    }
    if (truncated === "drop") return cursor.valueEnd - (cursor.endsInCloser ? 1 : 0);
    if (string !== undefined && !string.isKey) return string.start;
    return cursor.isEmpty || cursor.canReopen ? anchor - 1 : anchor;
  }

  #showMoreOf(string: UnfinishedString): void {
    if (this.#preview === undefined || string.isKey || string.start !== this.emitter.emittedTo) {
      return;
    }
    const isStart = this.#previewedTo <= string.start;
    const from = Math.max(this.#previewedTo, string.bodyStart);
    const to = this.#previewedTo = Math.max(from, string.certainTo);
    if (isStart || to > from) this.#preview(this.scan.cursor.window.slice(from, to), isStart);
  }
}
