/**
 * Takes many records at once through `JSON.parse`, which checks them far faster than any scanner.
 * Whatever does not go through here is left to the scanner, with the same result.
 */

import { guardIsIdle, isSuspect, looksBroken } from "../../guard/shortcut.ts";
import { codeAt, whitespaceEnd } from "../../scan/lexemes.ts";
import { parseNatively } from "../../repair/mend_text.ts";
import type { Scan } from "../../repair/scan.ts";
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  isWhitespace,
  OPEN_BRACE,
  OPEN_BRACKET,
  RECORD_SEPARATOR,
} from "../../text/chars.ts";
import { exceedsBytes } from "../../text/size.ts";
import type { Records } from "./records.ts";
import { guessLastItemEnd, itemEnds } from "../../scan/walker.ts";

const SHORTEST_TAIL = 1024;
/** The tail in which the last item's end is guessed holds about this many items. */
const ITEMS_IN_TAIL = 6;
/** Where the text is all there, batches are still no longer than this. */
const LONGEST_BATCH = 1 << 17;

export class Shortcuts {
  readonly #scan: Scan;
  readonly #records: Records;
  /** A shortcut has failed on the text before this offset. */
  #blockedTo = 0;
  #tailLength = SHORTEST_TAIL;
  /** The end of the text that was last screened, and whether each line in it needs a look of its own. */
  #searchedTo = 0;
  #needsCare = true;

  constructor(scan: Scan, records: Records) {
    this.#scan = scan;
    this.#records = records;
  }

  /** Takes the roots that each fill a line, from the current position on. Tells whether it took any. */
  takeLines(): boolean {
    const scan = this.#scan;
    const from = scan.position;
    if (from < this.#blockedTo) return false;
    const { text, base, end: arrived } = scan.source;
    const terminator = this.#records.settings.separator ?? "\n";
    if (this.#searchedTo < arrived) this.#screen(text);
    for (let start = from - base;;) {
      const end = text.indexOf(terminator, start);
      if (end < 0 || !this.#takeLine(text, base, start, end)) {
        this.#blockedTo = end < 0 ? arrived : base + end;
        return scan.position > from;
      }
      start = whitespaceEnd(text, end + terminator.length);
      if (codeAt(text, start) === RECORD_SEPARATOR) start++;
      scan.position = base + end;
    }
  }

  /** One search of the window is cheaper than a walk over each of its values. */
  #screen(text: string): void {
    this.#searchedTo = this.#scan.source.end;
    const records = this.#records;
    const { settings } = records;
    this.#needsCare = !guardIsIdle(text, settings) || exceedsBytes(text, settings.maxBytes) ||
      records.mayHoldInvalidBytes;
  }

  #takeLine(text: string, base: number, start: number, end: number): boolean {
    const records = this.#records;
    const { settings } = records;
    while (end > start && isWhitespace(text.charCodeAt(end - 1))) end--;
    const first = text.charCodeAt(start);
    const closer = first === OPEN_BRACE
      ? CLOSE_BRACE
      : first === OPEN_BRACKET
      ? CLOSE_BRACKET
      : undefined;
    if (closer !== undefined && text.charCodeAt(end - 1) !== closer) return false;
    const line = text.slice(start, end);
    if (this.#needsCare && (exceedsBytes(line, settings.maxBytes) || !records.isOrdinary(line))) {
      return false;
    }

    const value = settings.tolerant && looksBroken(line) ? undefined : parseNatively(line);
    if (value === undefined) {
      const isOneRecord = closer !== undefined && !line.includes("\0") && !line.includes("\x1e");
      return settings.tolerant && !settings.extract && isOneRecord &&
        records.addIfMendedWhole(base + start, base + end, 1);
    }
    const mayBeTooDeep = line.length > 2 * settings.maxDepth;
    if ((this.#needsCare || mayBeTooDeep) && isSuspect(value, settings)) return false;
    records.addTrusted(value, base + start, base + end);
    return true;
  }

  /** Takes the whole items that have arrived in the open array. Tells whether it took any. */
  takeItems(): boolean {
    const { source, position } = this.#scan;
    if (position < this.#blockedTo) return false;
    const text = source.slice(position, position + LONGEST_BATCH);
    const guess = text.length > 2 * this.#tailLength
      ? guessLastItemEnd(text, text.length - this.#tailLength)
      : -1;
    if (guess > 0 && this.#takeItemsUpTo(text, guess)) return true;
    const end = itemEnds(text, 0).at(-1) ?? 0;
    if (end > 0 && end !== guess && this.#takeItemsUpTo(text, end)) return true;
    this.#blockedTo = position + end;
    return false;
  }

  #takeItemsUpTo(text: string, end: number): boolean {
    const scan = this.#scan;
    const written = text.slice(0, end);
    const items = parseNatively(`[${written}]`) as unknown[] | undefined;
    if (
      !items?.length || !this.#records.addItems(items, written, scan.position, scan.stack.depth)
    ) {
      return false;
    }
    this.#tailLength = Math.max(SHORTEST_TAIL, Math.ceil(ITEMS_IN_TAIL * end / items.length));
    scan.stack.top.index += items.length - 1;
    scan.finishValue(scan.position + written.trimEnd().length);
    return true;
  }
}
