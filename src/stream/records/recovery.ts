/** The way past one bad record: find its end, then mend it or report it. */

import type { JsonError } from "../../errors.ts";
import { parseNatively } from "../../repair/mend_text.ts";
import { OPEN_BRACE, OPEN_BRACKET } from "../../text/chars.ts";
import { exceedsBytes } from "../../text/size.ts";
import type { TextWindow } from "../../text/window.ts";
import type { Records } from "./records.ts";
import { type BadRoot, type Resync, RootResync, SeparatorResync } from "./resync.ts";

/** The search for a record's end may read this far past it. */
const SEARCH_OVERSHOOT = 1024;

/** Reports a fault as it was found, once the text that it spoils has been passed. */
export class Recovery {
  readonly start: number;
  protected readonly source: TextWindow;
  protected readonly records: Records;
  protected readonly error: JsonError;
  resync: Resync;
  /** Set once the record is too large to hold. */
  #excerpt: string | undefined;

  constructor(
    source: TextWindow,
    records: Records,
    error: JsonError,
    start: number,
    resync: Resync,
  ) {
    this.source = source;
    this.records = records;
    this.error = error;
    this.start = start;
    this.resync = resync;
  }

  /** Between chunks: the offset from which the text is still needed. */
  holdFrom(): number {
    const { readingAt } = this.resync;
    if (readingAt - this.start > this.records.settings.maxBytes + SEARCH_OVERSHOOT) {
      this.#keepExcerpt();
    }
    return this.#excerpt === undefined ? this.start : readingAt;
  }

  /** Deals with the record, and returns the offset at which reading resumes. It may starve. */
  finish(): number {
    const end = this.resync.findEnd();
    const { maxBytes } = this.records.settings;
    if (
      this.#excerpt === undefined && !exceedsBytes(this.source.slice(this.start, end), maxBytes)
    ) {
      return this.settle(end);
    }
    this.records.reject(this.error, this.#keepExcerpt());
    return end;
  }

  protected settle(end: number): number {
    this.records.reject(this.error, this.source.slice(this.start, end));
    return end;
  }

  #keepExcerpt(): string {
    return this.#excerpt ??= this.records.excerptAt(this.source, this.start);
  }
}

export function resyncOfRoot(
  source: TextWindow,
  root: BadRoot,
  separator: string | undefined,
): Resync {
  if (separator === undefined) return new RootResync(source, root);
  return new SeparatorResync(source, Math.max(root.start, root.notBefore), separator);
}

/** A root that is a record of its own is judged by its own text, and repaired if that is allowed. */
export class RootRecovery extends Recovery {
  readonly #root: BadRoot;
  /** The end of the record as first found, while a longer reading is being tried. */
  #shortEnd = -1;

  constructor(source: TextWindow, records: Records, error: JsonError, root: BadRoot) {
    super(
      source,
      records,
      error,
      root.start,
      resyncOfRoot(source, root, records.settings.separator),
    );
    this.#root = root;
  }

  protected override settle(end: number): number {
    const { source, records, start } = this;
    // A number that its separator cuts short is valid JSON by itself.
    if (!records.settings.tolerant && parseNatively(source.slice(start, end)) !== undefined) {
      return super.settle(end);
    }
    const isLast = source.ended && end === source.end;
    if (this.#shortEnd < 0 && this.#mayGoOn() && !isLast) {
      if (records.addIfMendedWhole(start, end)) return end;
      // The line may have ended only at a raw line break in a string.
      this.#shortEnd = end;
      this.resync = new RootResync(source, { ...this.#root, joinsText: true });
      return this.finish();
    }
    if (this.#shortEnd >= 0 && !isLast) {
      if (end > this.#shortEnd && records.addIfMendedWhole(start, end)) return end;
      end = this.#shortEnd;
    }
    records.addMended(start, end);
    return end;
  }

  #mayGoOn(): boolean {
    const { tolerant, separator, extract } = this.records.settings;
    const first = this.source.at(this.start);
    return tolerant && !extract && separator === undefined &&
      (first === OPEN_BRACE || first === OPEN_BRACKET);
  }
}
