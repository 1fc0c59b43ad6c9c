/**
 * Takes many records at once through `JSON.parse`, which checks them far faster than any scanner.
 * Whatever does not go through here is left to the scanner, with the same result.
 */

import { guardIsIdle } from "../../guard/idle.ts";
import { isWhole } from "../../repair/mend_text.ts";
import type { Cursor } from "../../scan/cursor.ts";
import type { Task } from "../../scan/kernel/kernel.ts";
import { Leaper, SHORTEST_LEAP } from "../../scan/kernel/leap.ts";
import { TAKES_LINES, WATCHES_LINES } from "../../scan/kernel/memory_map.ts";
import { codeAt, whitespaceEnd } from "../../scan/lexemes.ts";
import { looksBroken, parseNatively } from "../../scan/native.ts";
import { ITEM, KEY } from "../../scan/stack.ts";
import { itemEnds, Walker } from "../../scan/walker.ts";
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COMMA,
  END,
  isJsonOpener,
  isWhitespace,
  LINE_FEED,
  OPEN_BRACE,
  RECORD_SEPARATOR,
} from "../../text/chars.ts";
import { decodeUtf8 } from "../../text/decoder.ts";
import { exceedsBytes } from "../../text/size.ts";
import { routeTask } from "./kernel_route.ts";
import type { Records } from "./records.ts";

const SHORTEST_TAIL = 1024;
/** The tail in which the last item's end is guessed holds about this many items. */
const ITEMS_IN_TAIL = 6;
/** Where the text is all there, batches are still no longer than this. */
const LONGEST_BATCH = 1 << 17;

export class Shortcuts {
  readonly #cursor: Cursor;
  readonly #records: Records;
  readonly #leaper: Leaper;
  readonly #routeTask: Task | undefined;
  /** A shortcut has failed on the text before this offset. */
  #blockedTo = 0;
  #tailLength = SHORTEST_TAIL;
  /** The end of the text that was last searched, and whether each line in it needs a look of its own. */
  #searchedTo = 0;
  #needsCare = true;
  #hasMetBadLine = false;

  constructor(cursor: Cursor, records: Records) {
    this.#cursor = cursor;
    this.#records = records;
    this.#leaper = new Leaper(cursor);
    this.#routeTask = routeTask(
      records.settings,
      records.settings.presentLines ? LINE_FEED : COMMA,
    );
  }

  /** Whether the kernel makes the records' output itself, and so is the quickest way to any. */
  get prefersRoute(): boolean {
    return this.#records.settings.presentLines !== undefined;
  }

  /** Takes the roots that each fill a line, from the current position on. Tells whether it took any. */
  takeLines(): boolean {
    const cursor = this.#cursor;
    const from = cursor.position;
    if (from < this.#blockedTo) return false;
    const { text, base, end: arrived } = cursor.window;
    const terminator = this.#records.settings.separator ?? "\n";
    if (this.#searchedTo < arrived) this.#search(text);
    for (let start = from - base;;) {
      const end = text.indexOf(terminator, start);
      if (end < 0 || !this.#takeLine(text, base, start, end)) {
        this.#blockedTo = end < 0 ? arrived : base + end;
        return cursor.position > from;
      }
      start = whitespaceEnd(text, end + terminator.length);
      if (codeAt(text, start) === RECORD_SEPARATOR) start++;
      cursor.skipTo(base + end);
    }
  }

  /** One search of the window is cheaper than a walk over each of its values. */
  #search(text: string): void {
    this.#searchedTo = this.#cursor.window.end;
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
    const isContainer = isJsonOpener(first);
    if (
      isContainer &&
      text.charCodeAt(end - 1) !== (first === OPEN_BRACE ? CLOSE_BRACE : CLOSE_BRACKET)
    ) {
      return false;
    }
    const line = text.slice(start, end);
    if (this.#needsCare && exceedsBytes(line, settings.maxBytes)) return false;
    const value = (settings.tolerant || !isContainer || this.#hasMetBadLine) && looksBroken(line)
      ? undefined
      : parseNatively(line);
    if (value === undefined) {
      this.#hasMetBadLine = true;
      const isOneRecord = isContainer && !line.includes("\0") && !line.includes("\x1e");
      return settings.tolerant && !settings.extract && isOneRecord &&
        this.#mendLine(base + start, base + end);
    }
    const mayBeTooDeep = line.length > 2 * settings.maxDepth;
    if ((this.#needsCare || mayBeTooDeep) && !records.areSound([value], line, 0)) return false;
    records.addTrusted(value, base + start, base + end);
    return true;
  }

  #mendLine(start: number, end: number): boolean {
    const mended = this.#records.mend(start, end);
    const isOneRecord = isWhole(mended) && mended.roots === 1;
    if (isOneRecord) this.#records.addMended(mended, start, end);
    return isOneRecord;
  }

  /**
   * Takes the records that the kernel finds on the route from the cursor on. It returns the end of the
   * last, or 0 if there was none; or nothing if it has not moved the cursor.
   */
  takeRoute(mayLeaveRoot: boolean): number | undefined {
    const [cursor, leaper, records, task] = [
      this.#cursor,
      this.#leaper,
      this.#records,
      this.#routeTask,
    ];
    const { window, position, rootStart, expect } = cursor;
    const isDue = position >= leaper.nextTryAt && window.end - position >= SHORTEST_LEAP;
    if (task === undefined || !isDue || (expect !== KEY && expect !== ITEM)) return undefined;
    const flags = mayLeaveRoot ? TAKES_LINES | WATCHES_LINES : 0;
    const mayBeLine = mayLeaveRoot && window.isOneLine(rootStart, position);
    const course = { task: { ...task, flags }, floor: 0, mayBeLine, needsProof: false };
    const leap = records.mayHoldInvalidBytes ? undefined : leaper.leap(course);
    const isTaken = leap !== undefined &&
      records.addGathered(decodeUtf8(leap.output), window.slice(position, leap.commaAt));
    if (!isTaken) return void leaper.giveUp();
    cursor.land(leap);
    return leap.output.length > 0 ? leap.lastRecordEnd : 0;
  }

  /** Takes the whole items that have arrived in the open array. Tells whether it took any. */
  takeItems(): boolean {
    const { window, position } = this.#cursor;
    if (position < this.#blockedTo) return false;
    const text = window.slice(position, position + LONGEST_BATCH);
    const guess = text.length > 2 * this.#tailLength
      ? guessLastItemEnd(text, text.length - this.#tailLength)
      : -1;
    if (guess > 0 && this.#takeItemsUpTo(text, guess)) return true;
    const end = itemEnds(text).at(-1) ?? 0;
    if (end > 0 && end !== guess && this.#takeItemsUpTo(text, end)) return true;
    this.#blockedTo = position + end;
    return false;
  }

  #takeItemsUpTo(text: string, end: number): boolean {
    const cursor = this.#cursor;
    const written = text.slice(0, end);
    const items = parseNatively(`[${written}]`) as unknown[] | undefined;
    if (
      !items?.length || !this.#records.addItems(items, written, cursor.position, cursor.depth)
    ) {
      return false;
    }
    this.#tailLength = Math.max(SHORTEST_TAIL, Math.ceil(ITEMS_IN_TAIL * end / items.length));
    cursor.finishValue(cursor.position + written.trimEnd().length, items.length - 1);
    return true;
  }
}

const OBJECT_START = /\{\s*"\w/g;

/**
 * Guesses the end of the last whole item from the text's tail alone: it is the last comma at the
 * shallowest depth there. The answer is -1 if the tail gives no foothold outside a string.
 */
function guessLastItemEnd(text: string, tailStart: number): number {
  OBJECT_START.lastIndex = tailStart;
  const walker = new Walker(text, OBJECT_START.exec(text)?.index ?? text.length);
  let best = -1;
  for (let shallowest = 0, code; (code = walker.nextMark()) !== END;) {
    if (walker.depth < shallowest) [shallowest, best] = [walker.depth, -1];
    else if (code === COMMA && walker.depth === shallowest) best = walker.start;
  }
  return best;
}
