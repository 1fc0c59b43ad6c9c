/** Makes records of the stretches that the splitter finds: guards, schema, repair and reports. */

import { JsonError } from "../../errors.ts";
import { finishValue, finishValueAsync, guardValue, mendQuietly } from "../../calls/document.ts";
import { Report } from "../../result.ts";
import { isSuspect, needsTokens } from "../../guard/shortcut.ts";
import type { Path } from "../../path.ts";
import type { Mended } from "../../repair/mend_text.ts";
import { invalidIndex } from "../../text/decoder.ts";
import { encodingFault } from "../../text/input.ts";
import { exceedsBytes } from "../../text/size.ts";
import { causeOf, type Place, placedError, type TextWindow } from "../../text/window.ts";
import type { StreamSettings } from "../options.ts";
import { NOTHING, type Queue } from "../queue.ts";
import { itemEnds } from "../../scan/walker.ts";

/** How much of a record that is too large to hold is reported as its raw text. */
const LONGEST_EXCERPT = 1024;

/** The caller's input, where the text being split is a repair of it. */
export interface Origin {
  readonly source: TextWindow;
  inputOffset(offset: number): number;
}

export interface RecordContext {
  /** The text being split. */
  readonly source: TextWindow;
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
  readonly #mendSettings: StreamSettings & { allowsEmpty: boolean };
  readonly #callsUserCode: boolean;

  constructor(settings: StreamSettings, queue: Queue, context: RecordContext) {
    this.settings = settings;
    this.resumes = settings.onError !== undefined || settings.hasFallback;
    this.#queue = queue;
    this.#context = context;
    const multiple = settings.tolerant ? "lines" : "error";
    this.#mendSettings = { ...settings, multiple, allowsEmpty: true };
    this.#callsUserCode = settings.dates || settings.reviver !== undefined ||
      settings.schema !== undefined || settings.present !== undefined;
  }

  get mayHoldInvalidBytes(): boolean {
    return this.#context.decoder.sawInvalid;
  }

  /** Whether a value from this text needs nothing but `addTrusted`, guards aside. */
  isOrdinary(text: string): boolean {
    const { settings } = this;
    return !needsTokens(text, settings) &&
      !(this.mayHoldInvalidBytes && invalidIndex(text) >= 0);
  }

  /** Adds the valid JSON between two offsets. */
  add(start: number, end: number): void {
    const text = this.#context.source.slice(start, end);
    this.#attempt(start, end, () => {
      this.#checkText(text);
      this.addTrusted(guardValue(JSON.parse(text), text, text, this.settings), start, end);
    });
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
      if (finished instanceof Promise) this.#await(finished, start, end, itemsLater);
      else if (present === undefined) this.#queue.items.push(finished);
      else {this.#queue.items.push(
          present(
            json ?? this.#context.source.slice(start, end),
            finished,
            report!.repairs.length > 0,
          ),
        );}
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      const path = this.#context.pathTo(itemsLater);
      this.reject(mismatchAt(error, this.#placeOf(start), path), this.#rawText(start, end));
    }
  }

  /** Adds the items parsed from `text` at `start`, unless one needs a closer look. Tells which. */
  addItems(items: unknown[], text: string, start: number, depth: number): boolean {
    const { settings } = this;
    if (exceedsBytes(text, settings.maxBytes) || !this.isOrdinary(text)) return false;
    for (const item of items) if (isSuspect(item, settings, depth)) return false;
    if (!this.#callsUserCode) {
      const queue = this.#queue;
      queue.items = queue.items.length === 0 ? items : queue.items.concat(items);
      return true;
    }
    const ends = itemEnds(text, 0);
    items.forEach((item, index) => {
      const written = text.slice(index === 0 ? 0 : ends[index - 1] + 1, ends[index]);
      const from = start + (ends[index] ?? text.length) - written.trimStart().length;
      this.addTrusted(item, from, from + written.trim().length, index);
    });
    return true;
  }

  /** Adds what repair makes of a bad record, or rejects it. */
  addMended(start: number, end: number): void {
    this.#attempt(start, end, () => this.#addRoots(this.#mend(start, end), start, end));
  }

  /** Adds a bad record only if repair finds it whole, and tells whether it did. */
  addIfMendedWhole(start: number, end: number, mostRoots: number = Infinity): boolean {
    let mended: Mended;
    try {
      mended = this.#mend(start, end);
    } catch (error) {
      if (error instanceof JsonError) return false;
      throw error;
    }
    if (mended.truncated || mended.roots > mostRoots) return false;
    this.#attempt(start, end, () => this.#addRoots(mended, start, end));
    return true;
  }

  /** Reports a bad record in its turn. Without a way to go on, it ends the stream. */
  reject(error: JsonError, rawText: string): void {
    this.sawTruncation ||= error.code === "TRUNCATED" && this.#context.source.ended;
    if (!this.resumes) throw error;
    this.#queue.defer(() => this.#report(error, rawText));
  }

  /** Rejects the text between two offsets, for an error that counts from its start. */
  rejectAt(error: JsonError, start: number, end: number): void {
    const { source, origin } = this.#context;
    const [offset, visibleTo] = [start + (error.offset ?? 0), end].map((at) =>
      origin?.inputOffset(at) ?? at
    );
    const path = [...this.#context.pathTo(0), ...error.path ?? []];
    const placed = (origin?.source ?? source).errorAt(
      offset,
      error.code,
      causeOf(error),
      path,
      visibleTo,
    );
    this.reject(placed, this.#rawText(start, end));
  }

  tooLarge(start: number): JsonError {
    const cause = `A record is larger than maxBytes (${this.settings.maxBytes})`;
    return placedError(this.#placeOf(start), "TOO_LARGE", cause, this.#context.pathTo(0));
  }

  excerptAt(source: TextWindow, start: number): string {
    // No more than is sure to have arrived, however the input was chunked.
    return source.slice(start, start + Math.min(LONGEST_EXCERPT, this.settings.maxBytes / 3));
  }

  async #report(error: JsonError, rawText: string): Promise<unknown> {
    await this.settings.onError?.(error, rawText);
    return this.settings.hasFallback ? this.settings.fallback : NOTHING;
  }

  #await(pending: Promise<unknown>, start: number, end: number, itemsLater: number): void {
    // The source will have moved on by the time that the schema answers.
    const place = this.#placeOf(start);
    const path = this.#context.pathTo(itemsLater);
    const rawText = this.#rawText(start, end);
    pending.catch(() => {});
    this.#queue.defer(() =>
      pending.catch((error: unknown) => {
        if (!(error instanceof JsonError)) throw error;
        if (!this.resumes) throw mismatchAt(error, place, path);
        return this.#report(mismatchAt(error, place, path), rawText);
      })
    );
  }

  #checkText(text: string): void {
    const { decoder } = this.#context;
    const offset = decoder.sawInvalid ? invalidIndex(text) : -1;
    if (offset >= 0) {
      throw new JsonError("INVALID_ENCODING", encodingFault(decoder.encoding), { offset });
    }
  }

  #mend(start: number, end: number): Mended {
    const text = this.#context.source.slice(start, end);
    this.#checkText(text);
    return mendQuietly(text, this.#mendSettings, this.settings.onRepair !== undefined);
  }

  #addRoots({ json, repairs, roots, truncated }: Mended, start: number, end: number): void {
    const { settings } = this;
    const text = this.#context.source.slice(start, end);
    this.sawTruncation ||= truncated && this.#context.source.ended;
    for (const repair of repairs) settings.onRepair?.({ ...repair, offset: start + repair.offset });
    if (json.trim() === "") return;
    for (const root of roots > 1 ? rootsOf(json) : [json]) {
      const value = guardValue(JSON.parse(root), roots > 1 ? root : text, root, this.#mendSettings);
      this.addTrusted(value, start, end, 0, root);
    }
  }

  /** Runs work whose errors count from the record's start, and rejects the record if it fails. */
  #attempt(start: number, end: number, work: () => void): void {
    try {
      work();
    } catch (error) {
      // A mismatch has been placed and rejected already, and is on its way out.
      if (!(error instanceof JsonError) || error.code === "SCHEMA_MISMATCH") throw error;
      this.rejectAt(error, start, end);
    }
  }

  #placeOf(offset: number): Place {
    const { source, origin } = this.#context;
    return origin === undefined
      ? source.placeOf(offset)
      : origin.source.placeOf(origin.inputOffset(offset));
  }

  #rawText(start: number, end: number): string {
    const { source, origin } = this.#context;
    if (origin === undefined) return source.slice(start, end);
    return origin.source.slice(origin.inputOffset(start), origin.inputOffset(end));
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

/** The texts of the roots in valid JSON, where each starts a line. */
function rootsOf(json: string): string[] {
  // No valid string holds a line feed, so this leaves the depth of each to be counted.
  const ends = itemEnds(json.replaceAll("\n", ","), 0);
  return [-1, ...ends].map((before, index) => json.slice(before + 1, ends[index])).filter((root) =>
    root.trim() !== ""
  );
}
