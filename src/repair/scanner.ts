import { STARVED, TextWindow } from "../text/window.ts";
import { applyEdits, type Edit } from "./edits.ts";
import { NEAR } from "./faults/fillers.ts";
import { mend } from "./step.ts";
import { passPlainRun } from "./plain_run.ts";
import { endsRecord } from "./faults/roots.ts";
import { EDITS_PER_BATCH, Scan, type ScanOptions, SEPARATOR } from "./scan.ts";
import { scanStrictly } from "../scan/strict.ts";

/** Receives what the scanner has settled, in text order. */
export interface Sink {
  /** Called for each edit before its text is passed on. It may throw to refuse it. */
  readonly edit?: (edit: Edit) => void;
  /** A piece of valid JSON text. */
  readonly text?: (piece: string) => void;
  /** More of the string value that is being held back, as written. It may yet read otherwise. */
  readonly preview?: (piece: string, isStart: boolean) => void;
}

/**
 * The one scanner: text in, valid JSON text out, in chunks of any size.
 *
 * It holds back what a later token may still change: the last bracket, the comma after it, and the
 * token being read. What it has passed to its sink is final.
 */
export class Scanner {
  readonly scan: Scan;
  /** The offset up to which the input has been passed on. */
  emittedTo: number;
  /** The owner may still ask the source for text from this offset on. */
  keepFrom = Infinity;
  readonly #sink: Sink;
  #previewedTo = 0;

  constructor(
    options: ScanOptions,
    sink: Sink,
    source: TextWindow = new TextWindow(),
    start: number = 0,
  ) {
    this.scan = new Scan(source, options);
    this.scan.position = this.scan.valueEnd = this.emittedTo = start;
    this.#sink = sink;
  }

  /** Reads on. While a long token is unfinished, that may be put off, unless `isUrgent`. */
  write(chunk: string, isUrgent: boolean = false): void {
    const { scan } = this;
    // An embedded root may end before its input does.
    if (scan.finished || (!scan.receive(chunk) && !isUrgent)) return;
    this.#advance();
    if (this.#sink.preview !== undefined) this.#preview(this.#sink.preview);
    const heldFrom = scan.options.tolerant ? Math.min(this.emittedTo, scan.anchor) : scan.position;
    scan.compact(scan.string?.readingAt ?? scan.position, Math.min(heldFrom, this.keepFrom));
  }

  end(): void {
    this.scan.source.ended = true;
    this.#advance();
  }

  #advance(): void {
    const { scan } = this;
    for (let goesOn = true; goesOn;) {
      try {
        goesOn = scan.options.tolerant ? scanTolerantly(scan) : scanStrictly(scan);
      } catch (error) {
        if (error !== STARVED) throw error;
        goesOn = false;
      } finally {
        this.#emit(settledOffset(scan));
      }
      // Doubling keeps the time linear while edits pile up that cannot be passed on yet.
      scan.editsForPause = 2 * scan.edits.length + EDITS_PER_BATCH;
    }
  }

  #emit(settled: number): void {
    const { edits, finished } = this.scan;
    let ready = edits;
    if (!finished && edits.length > 0) {
      let count = 0;
      while (count < edits.length && edits[count].from < settled) count++;
      if (count > 0 && edits[count - 1].to > settled) settled = edits[--count].from;
      ready = edits.splice(0, count);
    }
    if (settled <= this.emittedTo && ready.length === 0) return;
    let admitted = 0;
    try {
      if (this.#sink.edit === undefined) admitted = ready.length;
      else for (; admitted < ready.length; admitted++) this.#sink.edit(ready[admitted]);
    } finally {
      // All before an edit that is refused still goes out, as it would have in smaller chunks.
      if (admitted < ready.length) this.#pass(ready[admitted].from, ready.slice(0, admitted));
      else this.#pass(settled, ready);
    }
  }

  #pass(end: number, edits: readonly Edit[]): void {
    const from = this.emittedTo;
    this.emittedTo = end;
    if (this.#sink.text === undefined) return;
    const text = this.scan.source.slice(from, end);
    this.#sink.text(edits.length === 0 ? text : applyEdits(text, edits, from));
  }

  #preview(show: NonNullable<Sink["preview"]>): void {
    const { string, source } = this.scan;
    if (string === undefined || string.isKey || string.start !== this.emittedTo) return;
    const isStart = this.#previewedTo <= string.start;
    const from = Math.max(this.#previewedTo, string.bodyStart);
    this.#previewedTo = Math.max(from, string.certainTo);
    if (isStart || this.#previewedTo > from) show(source.slice(from, this.#previewedTo), isStart);
  }
}

/** Tells whether it stopped only to let its edits be passed on. */
function scanTolerantly(scan: Scan): boolean {
  const { source } = scan;
  while (!scan.finished) {
    if (scan.string !== undefined) {
      if (!scan.string.resume(scan)) return false;
      continue;
    }
    source.reach(scan.position);
    passPlainRun(scan);
    if (scan.hasManyEdits) return true;
    if (scan.position === source.end && !source.ended) return false;
    mend(scan);
  }
  return false;
}

/** The offset before which nothing will change any more. */
function settledOffset(scan: Scan): number {
  if (scan.finished || !scan.options.tolerant) return scan.position;
  const { options, string, anchor } = scan;
  if (scan.mayWrapRoots) return 0;
  // A next root that has only been announced must not take back what a pause before it settles.
  const betweenRoots = scan.stack.depth === 0 && (scan.expect === SEPARATOR || scan.roots > 1);
  const isNear = scan.position - anchor < NEAR;
  if (betweenRoots && isNear && options.multiple === "lines" && endsRecord(scan)) {
    const isCrLf = scan.source.slice(anchor, anchor + 2) === "\r\n";
    return anchor + (isCrLf ? 2 : 1);
  }
  if (options.truncated === "drop") return scan.valueEnd - 1;
  if (string !== undefined && !string.isKey) return string.start;
  return scan.isEmpty || scan.canReopen ? anchor - 1 : anchor;
}
