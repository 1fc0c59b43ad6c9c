import { Source, STARVED } from "../text/source.ts";
import { LOOK_BEHIND } from "./brackets.ts";
import { applyEdits, type Edit } from "./edits.ts";
import { mend } from "./mend.ts";
import { passPlainRun } from "./plain_run.ts";
import { endsRecord } from "./roots.ts";
import { Scan, type ScanOptions, SEPARATOR } from "./scan.ts";
import { scanStrictly } from "./strict.ts";
import { resumeString } from "./strings.ts";

/** Receives what the scanner has settled, in text order. */
export interface Sink {
  /** Called for each edit before its text is passed on. It may throw to refuse it. */
  readonly edit?: (edit: Edit) => void;
  /** A piece of valid JSON text. */
  readonly text?: (piece: string) => void;
}

/** A token shorter than this is simply read again with each chunk. */
const SHORT_TOKEN = 256;
/** A longer one is read again only when it has grown by this share, which keeps time linear. */
const REGROWTH = 1 / 8;
const RELEASE_BATCH = 8192;

/**
 * The one scanner: text in, valid JSON text out, in chunks of any size.
 *
 * It holds back what a later token may still change: the last bracket, the comma after it, and the
 * token being read. What it has passed to its sink is final.
 */
export class Scanner {
  readonly #scan: Scan;
  readonly #sink: Sink;
  #emittedTo = 0;
  #releasedTo = 0;
  #retryAt = 0;

  constructor(options: ScanOptions, sink: Sink, source: Source = new Source()) {
    this.#scan = new Scan(source, options);
    this.#sink = sink;
  }

  /** Whether the input ended inside a string or an open bracket. */
  get truncated(): boolean {
    return this.#scan.truncated;
  }

  get roots(): number {
    return this.#scan.roots;
  }

  /** How many characters have arrived and not been passed on. */
  get heldBack(): number {
    return this.#scan.source.end - this.#emittedTo;
  }

  write(chunk: string): void {
    const { source } = this.#scan;
    source.append(chunk);
    if (source.end < this.#retryAt) return;
    this.#advance();
    this.#compact();
  }

  end(): void {
    this.#scan.source.ended = true;
    this.#advance();
  }

  #advance(): void {
    try {
      if (this.#scan.options.tolerant) scanTolerantly(this.#scan);
      else scanStrictly(this.#scan);
    } catch (error) {
      if (error !== STARVED) throw error;
    } finally {
      this.#emit(settledOffset(this.#scan));
    }
  }

  #emit(settled: number): void {
    const scan = this.#scan;
    const { source, edits } = scan;
    const from = this.#emittedTo;
    let ready = edits;
    if (!scan.finished && edits.length > 0) {
      let count = 0;
      while (count < edits.length && edits[count].from < settled) count++;
      if (count > 0 && edits[count - 1].to > settled) settled = edits[--count].from;
      ready = edits.splice(0, count);
    }
    if (settled <= from && ready.length === 0) return;
    this.#emittedTo = settled;
    if (this.#sink.edit !== undefined) { for (const edit of ready) this.#sink.edit(edit); }
    if (this.#sink.text === undefined) return;
    const text = source.slice(from, settled);
    this.#sink.text(ready.length === 0 ? text : applyEdits(text, ready, from));
  }

  /** Keeps the window short, and forgets what no step and no error will look back at. */
  #compact(): void {
    const { source, stack, string, position } = this.#scan;
    const readingAt = string?.readingAt ?? position;
    const unread = source.end - readingAt;
    this.#retryAt = unread < SHORT_TOKEN ? 0 : source.end + unread * REGROWTH;

    const keepFrom =
      Math.min(this.#emittedTo, this.#scan.options.tolerant ? this.#scan.anchor : position) -
      LOOK_BEHIND - 2;
    const releases = keepFrom - this.#releasedTo >= RELEASE_BATCH;
    if (releases) stack.saveKeys(source, keepFrom);
    source.shelve(this.#scan.options.tolerant ? readingAt - 2 : readingAt);
    if (releases) source.release(this.#releasedTo = keepFrom);
  }
}

function scanTolerantly(scan: Scan): void {
  const { source } = scan;
  while (!scan.finished) {
    if (scan.string !== undefined) {
      resumeString(scan, scan.string);
      continue;
    }
    source.reach(scan.position);
    passPlainRun(scan);
    if (scan.position === source.end && !source.ended) return;
    mend(scan);
  }
}

/** The offset before which nothing will change any more. */
function settledOffset(scan: Scan): number {
  const { options, string, anchor } = scan;
  if (scan.finished || !options.tolerant) return scan.position;
  // A second root would need a bracket before the first.
  if (options.multiple === "array" && scan.roots < 2) return 0;
  const betweenRoots = scan.stack.depth === 0 && scan.expect === SEPARATOR;
  if (betweenRoots && options.multiple === "lines" && endsRecord(scan)) return scan.valueEnd + 1;
  if (options.truncated === "drop") return scan.valueEnd - 1;
  if (string !== undefined && !string.isKey) return string.start;
  return scan.isEmpty || scan.canReopen ? anchor - 1 : anchor;
}
