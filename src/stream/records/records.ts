/** Makes records of the stretches that the splitter finds: guards, schema, repair and reports. */

import { firstFault, mendInput } from "../../calls/document.ts";
import { finishValue, finishValueAsync } from "../../calls/finish.ts";
import { JsonError } from "../../errors.ts";
import { guardIsIdle } from "../../guard/idle.ts";
import { guardedValue, guardStart, mayObject } from "../../guard/shortcut.ts";
import type { Path } from "../../path.ts";
import { type Mended, unmendable } from "../../repair/mend_text.ts";
import { OffsetMap } from "../../repair/offset_map.ts";
import type { ScanOptions } from "../../repair/scan.ts";
import { Budget } from "../../repair/weigh/budget.ts";
import { Report } from "../../result.ts";
import { whitespaceEnd } from "../../scan/lexemes.ts";
import { endOfValue, itemEnds } from "../../scan/walker.ts";
import { invalidIndex } from "../../text/decoder.ts";
import { Fault, type Place } from "../../text/fault.ts";
import { encodingFault } from "../../text/input.ts";
import { exceedsBytes } from "../../text/size.ts";
import type { TextWindow } from "../../text/window.ts";
import { isThenable } from "../../thenable.ts";
import type { StreamSettings } from "../options.ts";
import { NOTHING, type Queue } from "../queue.ts";
import { recordsIn } from "./kernel_route.ts";

/** How much of a record that is too large to hold is reported as its raw text. */
const LONGEST_EXCERPT = 1024;

/** The caller's input, where the text being split is a repair of it. */
export interface Origin {
  readonly window: TextWindow;
  inputOffset(offset: number): number;
  inputEnd(offset: number): number;
}

export interface RecordContext {
  /** The text being split. */
  readonly window: TextWindow;
  readonly origin: Origin | undefined;
  readonly decoder: { readonly sawInvalid: boolean; readonly encoding: string };
  /** Whether the schema may be asynchronous. */
  readonly canWait: boolean;
  /** Receives the start and end of each value, for a caller that will validate it elsewhere. */
  readonly spans?: number[];
  /** The path to the record that is being added, or to one that many items after it. */
  pathTo(itemsLater: number): Path;
}

export class Records {
  readonly settings: StreamSettings;
  /** Whether reading goes on after a bad record. */
  readonly resumes: boolean;
  /** Whether the end of the input cut a record off. */
  sawTruncation = false;
  readonly #queue: Queue;
  readonly #context: RecordContext;
  #settingsForMending: (StreamSettings & ScanOptions) | undefined;
  readonly #callsUserCode: boolean;

  constructor(settings: StreamSettings, queue: Queue, context: RecordContext) {
    this.settings = settings;
    this.resumes = settings.onError !== undefined || settings.hasFallback;
    this.#queue = queue;
    this.#context = context;
    this.#callsUserCode = settings.dates || settings.reviver !== undefined ||
      settings.schema !== undefined || settings.present !== undefined;
  }

  get #mendSettings(): StreamSettings & ScanOptions {
    const multiple = this.settings.tolerant ? "lines" : "error";
    return this.#settingsForMending ??= { ...this.settings, multiple, allowsEmpty: true };
  }

  get mayHoldInvalidBytes(): boolean {
    return this.#context.decoder.sawInvalid;
  }

  /** Whether values that `JSON.parse` made of a text, `depth` containers deep, are records as they are. */
  areSound(values: readonly unknown[], text: string, depth: number): boolean {
    return !exceedsBytes(text, this.settings.maxBytes) && this.#encodingFault(text) === undefined &&
      !mayObject(values, text, this.settings, depth);
  }

  /** Adds the valid JSON between two offsets. */
  add(start: number, end: number): void {
    const text = this.#context.window.slice(start, end);
    const value = this.#encodingFault(text) ?? Fault.or(() => guardedValue(text, this.settings));
    if (value instanceof Fault) this.rejectAt(value, start, end);
    else this.addTrusted(value, start, end);
  }

  /** The guard's fault, if any, in the valid start of a record that goes wrong at `end`. */
  faultInStart(start: number, end: number): Fault | undefined {
    const text = this.#context.window.slice(start, end);
    const fault = text === "" ? undefined : Fault.or(() => guardStart(text, this.settings));
    return fault && this.#inStream(fault, start);
  }

  /** Adds a value that has passed the guards. */
  addTrusted(
    value: unknown,
    start: number,
    end: number,
    itemsLater: number = 0,
    json?: string,
  ): void {
    this.#context.spans?.push(start, end);
    if (!this.#callsUserCode) return void this.#queue.items.push(value);
    try {
      const finish = this.#context.canWait ? finishValueAsync : finishValue;
      const { present } = this.settings;
      const report = present && new Report();
      const finished = finish(value, this.settings, report);
      if (isThenable(finished)) return this.#await(finished, start, end, itemsLater);
      json ??= present && this.#context.window.slice(start, end);
      this.#queue.items.push(
        present ? present(json!, finished, report!.repairs.length > 0, start) : finished,
      );
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      const path = this.#context.pathTo(itemsLater);
      this.reject(mismatchAt(error, this.#placeOf(start), path), this.#rawText(start, end));
    }
  }

  /** Adds the items parsed from `text` at `start`, unless one needs a closer look. Tells which. */
  addItems(items: unknown[], text: string, start: number, depth: number): boolean {
    if (!this.areSound(items, text, depth)) return false;
    if (!this.#callsUserCode) {
      this.#queue.addAll(items);
      return true;
    }
    const ends = itemEnds(text);
    items.forEach((item, index) => {
      const written = text.slice(index === 0 ? 0 : ends[index - 1] + 1, ends[index]);
      const from = start + (ends[index] ?? text.length) - written.trimStart().length;
      this.addTrusted(item, from, from + written.trim().length, index);
    });
    return true;
  }

  /** Adds what the kernel has gathered from a stretch of text, unless that needs a closer look. Tells which. */
  addGathered(output: string, stretch: string): boolean {
    const { settings } = this;
    if (output === "") return true;
    // The kernel would write U+FFFD for a lone surrogate.
    if (
      exceedsBytes(stretch, settings.maxBytes) ||
      (output.includes("\ufffd") && invalidIndex(stretch) >= 0)
    ) {
      return false;
    }
    const items = settings.presentLines === undefined
      ? recordsIn(output, settings)
      : guardIsIdle(output, settings)
      ? [settings.presentLines(output)]
      : undefined;
    if (items !== undefined) this.#queue.addAll(items);
    return items !== undefined;
  }

  /** What repair makes of the text between two offsets, with offsets that count from its start. */
  mend(start: number, end: number, shared?: Budget): Mended {
    const text = this.#context.window.slice(start, end);
    const fault = this.#encodingFault(text);
    if (fault !== undefined) return unmendable(fault);
    const budget = Budget.forRecord(text.length);
    const mended = mendInput(
      text,
      this.#mendSettings,
      this.settings.onRepair !== undefined,
      budget,
    );
    shared?.note(budget.spent, end);
    return mended;
  }

  /** Adds the roots that `mend` found, or rejects the record. */
  addMended(mended: Mended, start: number, end: number): void {
    const { json, repairs, roots, truncated } = mended;
    const settings = this.#mendSettings;
    const { window } = this.#context;
    const text = window.slice(start, end);
    const budget = Budget.forRecord(text.length);
    if (mended.fault) return this.rejectAt(firstFault(text, settings, mended, budget), start, end);
    this.sawTruncation ||= truncated && window.ended;
    for (const repair of repairs) settings.onRepair?.({ ...repair, offset: start + repair.offset });
    let known: OffsetMap | undefined;
    const offsets = (): OffsetMap =>
      known ??= OffsetMap.of(mendInput(text, settings, true, budget).repairs);
    const mayBeReported = this.#callsUserCode || this.#context.spans !== undefined;
    for (
      let from = whitespaceEnd(json, 0), to;
      from < json.length;
      from = whitespaceEnd(json, to)
    ) {
      const root = json.slice(from, to = roots > 1 ? endOfValue(json, from) : json.length);
      const value = Fault.or(() => guardedValue(root, settings, mended.value));
      // Each of several roots is reported with its own text, or the reports would grow quadratically.
      const hasOwnSpan = roots > 1 && (mayBeReported || value instanceof Fault);
      const first = hasOwnSpan ? offsets().original(from) : 0;
      const last = hasOwnSpan ? start + offsets().originalEnd(to) : end;
      if (value instanceof Fault) {
        const offset = offsets().original(from + value.offset!) - first;
        this.rejectAt(value.movedTo(offset), start + first, last);
      } else this.addTrusted(value, start + first, last, 0, root);
    }
  }

  /** Reports a bad record in its turn. Without a way to go on, it ends the stream. */
  reject(error: JsonError, rawText: string): void {
    this.sawTruncation ||= error.code === "TRUNCATED" && this.#context.window.ended;
    if (!this.resumes) throw error;
    this.#queue.defer(() => this.#report(error, rawText));
  }

  /** Rejects the text between two offsets, for a fault that counts from its start. */
  rejectAt(fault: Fault, start: number, end: number): void {
    this.reject(this.errorFor(this.#inStream(fault, start), end), this.#rawText(start, end));
  }

  /** The error for a fault in the text being split, placed in the caller's input. */
  errorFor(fault: Fault, visibleTo?: number): JsonError {
    const { window, origin } = this.#context;
    if (origin === undefined) return this.errorIn(window, fault, visibleTo);
    const moved = fault.movedTo(origin.inputOffset(fault.offset!));
    return this.errorIn(origin.window, moved, visibleTo && origin.inputEnd(visibleTo));
  }

  /** An error that is only reported gets no stack, which would show nothing and double its cost. */
  errorIn(window: TextWindow, fault: Fault, visibleTo?: number): JsonError {
    const limit: unknown = Reflect.get(Error, "stackTraceLimit");
    if (!this.resumes || limit === undefined) return window.errorFor(fault, visibleTo);
    Reflect.set(Error, "stackTraceLimit", 0);
    try {
      return window.errorFor(fault, visibleTo);
    } finally {
      Reflect.set(Error, "stackTraceLimit", limit);
    }
  }

  tooLarge(start: number): Fault {
    const cause = `A record is larger than maxBytes (${this.settings.maxBytes})`;
    return new Fault("TOO_LARGE", cause, start, this.#context.pathTo(0));
  }

  excerptAt(window: TextWindow, start: number): string {
    // No more than is sure to have arrived, however the input was chunked.
    return window.slice(start, start + Math.min(LONGEST_EXCERPT, this.settings.maxBytes / 3));
  }

  async #report(error: JsonError, rawText: string): Promise<unknown> {
    await this.settings.onError?.(error, rawText);
    return this.settings.hasFallback ? this.settings.fallback : NOTHING;
  }

  #await(pending: PromiseLike<unknown>, start: number, end: number, itemsLater: number): void {
    // The input will have moved on by the time that the schema answers.
    const place = this.#placeOf(start);
    const path = this.#context.pathTo(itemsLater);
    const rawText = this.#rawText(start, end);
    pending.then(undefined, () => {});
    this.#queue.defer(() =>
      pending.then(undefined, (error: unknown) => {
        if (!(error instanceof JsonError)) throw error;
        if (!this.resumes) throw mismatchAt(error, place, path);
        return this.#report(mismatchAt(error, place, path), rawText);
      })
    );
  }

  #inStream(fault: Fault, start: number): Fault {
    return fault.movedTo(start + (fault.offset ?? 0), [
      ...this.#context.pathTo(0),
      ...fault.path ?? [],
    ]);
  }

  #encodingFault(text: string): Fault | undefined {
    const { decoder } = this.#context;
    const offset = decoder.sawInvalid ? invalidIndex(text) : -1;
    return offset < 0 ? undefined : encodingFault(decoder.encoding, offset);
  }

  #placeOf(offset: number): Place {
    const { window, origin } = this.#context;
    return origin === undefined
      ? window.placeOf(offset)
      : origin.window.placeOf(origin.inputOffset(offset));
  }

  #rawText(start: number, end: number): string {
    const { window, origin } = this.#context;
    if (origin === undefined) return window.slice(start, end);
    return origin.window.slice(origin.inputOffset(start), origin.inputEnd(end));
  }
}

/** A schema's refusal, with the place of the record. Its issues stay relative to the record. */
function mismatchAt(error: JsonError, place: Place, record: Path): JsonError {
  const message = `${error.message} (the record at line ${place.line}, column ${place.column})`;
  return new JsonError(error.code, message, {
    ...place,
    path: [...record, ...error.path ?? []],
    issues: error.issues,
  });
}
