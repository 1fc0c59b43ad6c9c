/** Lets the kernel take a cursor over a valid stretch, to a comma from which the scanner goes on. */

import {
  CLOSE_BRACE,
  isJsonCloser,
  isJsonOpener,
  isWhitespace,
  LINE_FEED,
} from "../../text/chars.ts";
import { utf8Length } from "../../text/size.ts";
import type { Course, Cursor, Landing, LevelUpdate, Lexicon } from "../cursor.ts";
import { codeAt, stringEnd, whitespaceEnd } from "../lexemes.ts";
import { ARRAY, closerOf, FIRST_ITEM, KEY, OBJECT, SEPARATOR } from "../stack.ts";
import { type Kernel, kernelFor } from "./kernel.ts";
import * as map from "./memory_map.ts";

/** The scanner passes this much by itself before a leap: little while leaps go far, and more while they fail. */
const [SHORTEST_STRIDE, FIRST_STRIDE, LONGEST_STRIDE] = [32, 512, 1 << 14];
/** A shorter one saves less than handing the state over costs. */
export const SHORTEST_LEAP = 1024;
const SHORTEST_REACH = 1 << 12;
/** The comma to land at is sought in this much at the end of the reach. */
const LANDING_ZONE = 512;
/** A leap may close this many of the containers that were open before it. */
const MOST_LEVELS = 32;
/** In a level's words: it is as the cursor has it. */
const UNCHANGED = -1;
const NO_COMMA = -1;

/** What a leap has passed. */
export interface Leap extends Landing {
  /** The records on the task's route. The next use of the kernel writes over it. */
  readonly output: Uint8Array;
  readonly lastRecordEnd: number;
}

const leapers = new WeakMap<Cursor, Leaper>();

/** As the cursor's `passTokens`, but the kernel takes long stretches, where the lexicon allows that. */
export function passValid(cursor: Cursor, lexicon: Lexicon, pauseDepth: number): boolean {
  if (cursor.window.end - cursor.position < SHORTEST_LEAP) {
    return cursor.passTokens(lexicon, pauseDepth);
  }
  if (!leapers.has(cursor)) leapers.set(cursor, new Leaper(cursor));
  return leapers.get(cursor)!.passTokens(lexicon, pauseDepth);
}

export class Leaper {
  /** The offset before which no leap is worth trying. */
  nextTryAt: number;
  readonly #cursor: Cursor;
  #stride = FIRST_STRIDE;
  #reach = SHORTEST_REACH;
  /** An offset in the text, and the same in its bytes. */
  #known = { offset: 0, inBytes: 0 };

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
    this.nextTryAt = cursor.position + FIRST_STRIDE;
  }

  passTokens(lexicon: Lexicon, pauseDepth: number): boolean {
    const cursor = this.#cursor;
    for (;;) {
      const limit = cursor.position + this.#stride;
      if (cursor.window.end - limit < SHORTEST_LEAP) return cursor.passTokens(lexicon, pauseDepth);
      const isPaused = cursor.passTokens(lexicon, pauseDepth, limit);
      if (isPaused || cursor.position < limit) return isPaused;
      // A leap cannot start inside a member.
      for (let at = -1; at < cursor.position && cursor.depth > 0 && !this.#isBetweenChildren;) {
        at = cursor.position;
        if (cursor.passTokens(lexicon, pauseDepth, at + 1)) return true;
      }
      const course = lexicon.course(this.#floorAbove(pauseDepth));
      const leap = course && this.leap(course, lexicon.plainEnd?.bind(lexicon));
      if (leap === undefined) this.giveUp();
      else cursor.land(leap);
    }
  }

  get #isBetweenChildren(): boolean {
    const { expect } = this.#cursor;
    return expect === SEPARATOR || (expect >= FIRST_ITEM && expect <= KEY);
  }

  #floorAbove(pauseDepth: number): number {
    const { depth, levels } = this.#cursor;
    const lowest = Math.max(pauseDepth, depth - MOST_LEVELS, 0);
    let floor = depth;
    while (floor > lowest && (levels[floor].frame === ARRAY || levels[floor].frame === OBJECT)) {
      floor--;
    }
    return floor + 1;
  }

  /** Says that a leap was in vain. */
  giveUp(): void {
    this.#stride = Math.min(Math.max(2 * this.#stride, FIRST_STRIDE), LONGEST_STRIDE);
    this.#reach = SHORTEST_REACH;
    this.nextTryAt = this.#cursor.position + this.#stride;
  }

  /** The next leap, if there is one. It changes nothing in the cursor. `plainEnd` may shorten it. */
  leap(course: Course, plainEnd?: Lexicon["plainEnd"]): Leap | undefined {
    const { window: { text, base, bytes }, position, depth } = this.#cursor;
    const from = position - base;
    const startsLine = codeAt(text, from - 1) === LINE_FEED && isJsonOpener(codeAt(text, from));
    if (depth < course.floor || depth >= map.DEEPEST || startsLine || !this.#isBetweenChildren) {
      return undefined;
    }
    const kernel = kernelFor(text.length - from);
    if (kernel === undefined) return undefined;
    const reach = Math.min(from + this.#reach, text.length);
    const to = plainEnd?.(text, from, reach) ?? reach;
    if (to - from < SHORTEST_LEAP) return undefined;
    if (bytes === undefined) kernel.loadText(text, from, to);
    else kernel.loadTwin(bytes, this.#offsetInBytes(text, from), to - from);

    const { registers } = kernel;
    let leap = this.#leapTo(kernel, course, registers[map.LENGTH] - LANDING_ZONE);
    this.#reach = leap === undefined && registers[map.STOPPED_AT] < registers[map.LENGTH] / 2
      ? SHORTEST_REACH
      : Math.min(4 * this.#reach, map.WINDOW_SIZE);
    const comma = registers[course.needsProof ? map.COMMA_BEFORE : map.LAST_COMMA];
    if (leap === undefined && comma >= LANDING_ZONE) leap = this.#leapTo(kernel, course, comma);
    if (leap === undefined) return undefined;
    this.#stride = SHORTEST_STRIDE;
    return leap;
  }

  #offsetInBytes(text: string, offset: number): number {
    const known = this.#known;
    if (offset < known.offset) known.offset = known.inBytes = 0;
    known.inBytes += utf8Length(text.slice(known.offset, offset));
    known.offset = offset;
    return known.inBytes;
  }

  /** Runs from the cursor to the first comma from `pauseFrom` on. */
  #leapTo(kernel: Kernel, course: Course, pauseFrom: number): Leap | undefined {
    const { registers } = kernel;
    if (!this.#handOver(kernel, course)) return undefined;
    registers[map.PAUSE_FROM] = pauseFrom;
    if (!kernel.run()) return undefined;
    const leap = this.#takeBack(kernel, course.floor);
    const length = registers[map.POSITION];
    if (course.needsProof && !kernel.run()) return undefined;
    const { position, window } = this.#cursor;
    if (window.bytes !== undefined && this.#known.offset === position) {
      this.#known = { offset: leap.commaAt + 1, inBytes: this.#known.inBytes + length };
    }
    return leap;
  }

  #handOver(kernel: Kernel, { task, floor, mayBeLine }: Course): boolean {
    const { depth, levels, expect, maxDepth } = this.#cursor;
    const { registers } = kernel;
    const canDo = kernel.begin({ ...task, maxDepth, flags: (task.flags ?? 0) | map.MAY_PAUSE });
    registers[map.LAST_COMMA] = registers[map.COMMA_BEFORE] = NO_COMMA;
    registers[map.EXPECT] = expect === SEPARATOR ? map.SEPARATOR : map.CHILD;
    registers[map.DEPTH] = depth;
    registers[map.FLOOR] = floor;
    registers[map.MAY_BE_LINE] = Number(mayBeLine);
    if (task.route !== undefined) registers[map.ROUTE_DEPTH] = depth;
    for (let level = floor; level <= depth; level++) {
      if (level > 0) kernel.setAt(level, map.CLOSER, closerOf(levels[level].frame));
      kernel.setAt(level, map.INDEX, levels[level].index);
      kernel.setAt(level, map.OPENED_AT, UNCHANGED);
      kernel.setAt(level, map.CHILD_START, level === depth && expect !== SEPARATOR ? 0 : UNCHANGED);
    }
    return canDo;
  }

  /** What the scanner would have made of the text up to the comma at which the kernel has paused. */
  #takeBack(kernel: Kernel, floor: number): Leap {
    const { window: { text, base }, position } = this.#cursor;
    const { registers } = kernel;
    const depth = registers[map.DEPTH];
    const offsetOf = offsetsIn(kernel, position);
    const commaAt = offsetOf(registers[map.POSITION] - 1);
    const valueEnd = base + visibleEnd(text, commaAt - base);
    const endsInCloser = isJsonCloser(text.charCodeAt(valueEnd - base - 1)) &&
      !isJsonOpener(text.charCodeAt(visibleEnd(text, valueEnd - base - 1) - 1));
    const levels: LevelUpdate[] = [];
    // The container that closed last may be opened again.
    for (let level = Math.max(floor, 1); level <= depth + Number(endsInCloser); level++) {
      const [openedAt, childStart] = [map.OPENED_AT, map.CHILD_START].map((word) =>
        kernel.getAt(level, word)
      );
      const frame = kernel.getAt(level, map.CLOSER) === CLOSE_BRACE ? OBJECT : ARRAY;
      const update: LevelUpdate = { level, frame, index: kernel.getAt(level, map.INDEX) };
      if (openedAt !== UNCHANGED) update.openedAt = offsetOf(openedAt);
      if (frame === OBJECT && level < depth && childStart !== UNCHANGED) {
        const keyStart = whitespaceEnd(text, offsetOf(childStart) - base);
        update.key = [base + keyStart, base + stringEnd(text, keyStart + 1)];
      }
      levels.push(update);
    }
    const root = floor === 0 ? kernel.getAt(0, map.CHILD_START) : UNCHANGED;
    const rootStart = root === UNCHANGED ? undefined : offsetOf(root);
    const lastRecordEnd = offsetOf(registers[map.LAST_RECORD_END]);
    return {
      depth,
      levels,
      commaAt,
      valueEnd,
      endsInCloser,
      rootStart,
      lastRecordEnd,
      output: kernel.takeOutput(),
    };
  }
}

/** Turns indexes into the kernel's window into offsets, each counted from the one before. */
function offsetsIn(kernel: Kernel, start: number): (index: number) => number {
  let [known, offset] = [0, start];
  return (index) => {
    if (index < known - index) [known, offset] = [0, start];
    offset += index < known ? -kernel.distance(index, known) : kernel.distance(known, index);
    known = index;
    return offset;
  };
}

function visibleEnd(text: string, end: number): number {
  while (isWhitespace(text.charCodeAt(end - 1))) end--;
  return end;
}
