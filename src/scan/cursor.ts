import type { Path } from "../path.ts";
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  isWhitespace,
  OPEN_BRACE,
  OPEN_BRACKET,
  SPACE,
} from "../text/chars.ts";
import type { TextWindow } from "../text/window.ts";
import { tooDeep } from "./complaints.ts";
import type { Task } from "./kernel/kernel.ts";
import { codeAt } from "./lexemes.ts";
import {
  afterComma,
  afterOpener,
  ARRAY,
  type Expect,
  FIRST_ITEM,
  FIRST_KEY,
  type Frame,
  holdsItems,
  holdsMembers,
  isKeyExpected,
  ITEM,
  KEY,
  KEY_COLON,
  type Level,
  NO_KEY,
  OBJECT,
  ROOT,
  SEPARATOR,
  Stack,
  STRING_REST,
  VALUE,
} from "./stack.ts";

/** The most text that a reader may look at behind the value that it holds. */
export const LOOK_BEHIND = 2048;
/** How much of that stays in the window, where reading it costs nothing. */
const NEAR_BEHIND = 64;
const RELEASE_BATCH = 8192;

/** Says where the tokens end that `passTokens` may pass. A negative answer stops it. */
export interface Lexicon {
  keyEnd(text: string, index: number, code: number): number;
  /** For a value that is no container. */
  valueEnd(text: string, index: number, code: number, expect: Expect): number;
  mayOpen(text: string, index: number): boolean;
  mayCloseAfterComma(): boolean;
  /** How the kernel may pass valid text in its place, if it may now. */
  course(floor: number): Course | undefined;
  /** The index up to which valid text between two indexes holds nothing that it would decline. */
  plainEnd?(text: string, from: number, to: number): number;
}

/** What the kernel is to do on a leap. */
export interface Course {
  readonly task: Task;
  /** The outermost container that it may reach, and not close. With 0, it may leave the root. */
  readonly floor: number;
  /** Whether an opener at the start of a line needs thought. */
  readonly mayBeLine: boolean;
  /** Whether the child after the comma must be valid too, as it bears out the string before it. */
  readonly needsProof: boolean;
}

/** A level after the kernel has passed a stretch. What is left out has not changed. */
export interface LevelUpdate {
  readonly level: number;
  readonly frame: Frame;
  readonly index: number;
  openedAt?: number;
  key?: readonly [start: number, end: number];
}

/** The state just after a comma, to which the kernel has got. */
export interface Landing {
  readonly depth: number;
  readonly levels: readonly LevelUpdate[];
  readonly commaAt: number;
  readonly valueEnd: number;
  readonly endsInCloser: boolean;
  readonly rootStart: number | undefined;
}

/** A place in the grammar of a text. Only its own methods move it. */
export class Cursor {
  readonly window: TextWindow;
  readonly maxDepth: number;
  readonly #stack = new Stack();
  #position: number;
  #expect = ROOT;
  #rootStart: number;
  #valueEnd: number;
  #closerAt = -1;
  #commaAt = -1;
  #colonEnd = 0;

  constructor(window: TextWindow, maxDepth: number, start: number = window.base) {
    this.window = window;
    this.maxDepth = maxDepth;
    this.#position = this.#rootStart = this.#valueEnd = start;
  }

  get position(): number {
    return this.#position;
  }

  get expect(): Expect {
    return this.#expect;
  }

  get depth(): number {
    return this.#stack.depth;
  }

  /** By depth. Those deeper than `depth` are the ones that closed last. */
  get levels(): readonly Readonly<Level>[] {
    return this.#stack.levels;
  }

  get top(): Readonly<Level> {
    return this.#stack.top;
  }

  get rootStart(): number {
    return this.#rootStart;
  }

  /** The end of the last finished value. */
  get valueEnd(): number {
    return this.#valueEnd;
  }

  /** The comma read since that value, or -1. */
  get commaAt(): number {
    return this.#commaAt;
  }

  get colonEnd(): number {
    return this.#colonEnd;
  }

  /** The end of the last finished value or opener. */
  get anchor(): number {
    return this.depth === 0 ? this.#valueEnd : Math.max(this.#valueEnd, this.top.openedAt + 1);
  }

  /** Whether no value has been finished in the open container. */
  get isEmpty(): boolean {
    return this.depth > 0 && this.#expect !== SEPARATOR && this.top.index === 0;
  }

  /** Whether the last value ends in a closer that follows content and has not been sealed. */
  get endsInCloser(): boolean {
    return this.#closerAt >= 0 && this.#closerAt === this.#valueEnd - 1;
  }

  /** Whether that closer is the last token, commas aside. */
  get canReopen(): boolean {
    return this.endsInCloser && (this.depth === 0 || this.#closerAt > this.top.openedAt);
  }

  path(depth: number = this.depth - (isKeyExpected(this.#expect) ? 1 : 0)): Path {
    return this.#stack.path(this.window, depth);
  }

  skipTo(offset: number): void {
    this.#position = offset;
  }

  beginRoot(): void {
    this.#rootStart = this.#colonEnd = this.#position;
    this.#commaAt = this.#closerAt = -1;
    this.#expect = VALUE;
  }

  /** Enters a container whose opener ends at `end`. */
  open(frame: Frame, end: number): void {
    if (this.depth >= this.maxDepth) throw tooDeep(this.maxDepth, this.#position, this.path());
    this.#stack.push(frame, end - 1);
    this.#position = this.#colonEnd = end;
    this.#expect = afterOpener(frame);
    this.#commaAt = -1;
  }

  /** Takes the container that has just opened for one of another kind. */
  recast(frame: Frame): void {
    this.#stack.top.frame = frame;
    this.#expect = afterOpener(frame);
  }

  /** Leaves the open container at a closer that ends at `end`. */
  close(end: number, isSealed: boolean): void {
    if (!isSealed && !this.isEmpty) this.#closerAt = end - 1;
    this.#stack.depth--;
    this.finishValue(end);
  }

  /** Leaves all but `depth` containers, as if closed at `end`. A comma after that still stands. */
  leave(depth: number, end: number = this.#valueEnd): void {
    this.#stack.depth = depth;
    this.#valueEnd = end;
    this.#expect = SEPARATOR;
    this.seal();
  }

  /** Makes the last closer final. */
  seal(): void {
    this.#closerAt = -1;
  }

  /** Takes the last closer back. */
  reopen(): void {
    this.#stack.reopen();
    this.leave(this.depth);
  }

  finishKey(start: number, end: number): void {
    const level = this.#stack.top;
    level.keyStart = start;
    level.keyEnd = this.#position = end;
    this.#expect = KEY_COLON;
    this.#commaAt = -1;
  }

  finishColon(end: number): void {
    this.#position = Math.max(this.#position, this.#colonEnd = end);
    this.#expect = VALUE;
  }

  beginString(): void {
    this.#position++;
    this.#expect = STRING_REST;
  }

  /** Notes a value that ends at `end`, which may stand for more items than one. */
  finishValue(end: number, furtherItems: number = 0): void {
    this.#position = Math.max(this.#position, this.#valueEnd = end);
    this.#stack.top.index += furtherItems;
    this.#expect = SEPARATOR;
    this.#commaAt = -1;
  }

  passComma(): void {
    this.#commaAt = this.#position++;
    if (this.depth > 0) this.beginNext();
  }

  forgetComma(): void {
    this.#commaAt = -1;
  }

  /** Says that what comes next in the open container has no key, so that no path names the last. */
  forgetKey(): void {
    this.#stack.top.keyStart = NO_KEY;
  }

  /** Moves on to the next member or item of the open container. */
  beginNext(): void {
    this.#stack.top.index++;
    this.#expect = afterComma(this.top.frame);
  }

  land({ depth, levels, commaAt, valueEnd, endsInCloser, rootStart }: Landing): void {
    const stack = this.#stack;
    for (const { level, frame, index, openedAt, key } of levels) {
      stack.depth = level - 1;
      const changed = openedAt === undefined ? stack.levels[level] : stack.push(frame, openedAt);
      changed.index = index;
      if (key !== undefined) [changed.keyStart, changed.keyEnd] = key;
    }
    stack.depth = depth;
    this.#rootStart = rootStart ?? this.#rootStart;
    this.#valueEnd = valueEnd;
    // A leap that passed no value leaves the last as it was.
    if (valueEnd > this.#position) this.#closerAt = endsInCloser ? valueEnd - 1 : -1;
    this.#commaAt = commaAt;
    this.#position = commaAt + 1;
    this.#expect = afterComma(stack.top.frame);
  }

  /** Between chunks: keeps the window short, and forgets what is well before `heldFrom`. */
  compact(readingAt: number, heldFrom: number, looksBehind: boolean = false): void {
    const { window } = this;
    const keepFrom = heldFrom - LOOK_BEHIND - NEAR_BEHIND;
    if (keepFrom - window.start >= RELEASE_BATCH) {
      this.#stack.saveKeys(window, keepFrom);
      window.release(keepFrom);
    }
    window.waitAt(looksBehind ? readingAt - NEAR_BEHIND : readingAt);
  }

  /**
   * The hot loop, and the grammar of valid JSON. It passes tokens up to the first that does not fit
   * or that the lexicon declines. It pauses after each one that leaves no more than `pauseDepth`
   * containers open, and tells whether it did. It starts no token from `limit` on.
   */
  passTokens(lexicon: Lexicon, pauseDepth: number, limit?: number): boolean {
    this.window.reach(this.#position);
    const { window: { text, base }, maxDepth } = this;
    const stack = this.#stack;
    let isPaused = false;
    let expect = this.#expect;
    let level = stack.top;
    let index = this.#position - base;
    const last = limit === undefined ? text.length : limit - base;

    while (index < last && !isPaused) {
      const code = text.charCodeAt(index);
      if (code <= SPACE) {
        if (!isWhitespace(code)) break;
        index++;
        continue;
      }

      if (code === CLOSE_BRACE || code === CLOSE_BRACKET) {
        const isBrace = code === CLOSE_BRACE;
        if (level.frame !== (isBrace ? OBJECT : ARRAY)) break;
        if (expect !== (isBrace ? FIRST_KEY : FIRST_ITEM)) {
          const followsComma = expect === KEY || expect === ITEM;
          if (followsComma ? !lexicon.mayCloseAfterComma() : expect !== SEPARATOR) break;
          this.#closerAt = base + index;
        }
        level = stack.levels[--stack.depth];
        this.#valueEnd = base + ++index;
        this.#commaAt = -1;
        expect = SEPARATOR;
      } else if (expect === SEPARATOR) {
        if (code !== COMMA) break;
        if (holdsMembers(level.frame)) expect = KEY;
        else if (holdsItems(level.frame)) expect = ITEM;
        else break;
        level.index++;
        this.#commaAt = base + index++;
      } else if (expect === KEY || expect === FIRST_KEY) {
        const end = lexicon.keyEnd(text, index, code);
        if (end < 0) break;
        level.keyStart = base + index;
        level.keyEnd = base + (index = end);
        this.#commaAt = -1;
        const hasColon = codeAt(text, end) === COLON;
        expect = hasColon ? VALUE : KEY_COLON;
        if (hasColon) this.#colonEnd = base + ++index;
      } else if (expect === KEY_COLON) {
        if (code !== COLON) break;
        this.#colonEnd = base + ++index;
        expect = VALUE;
      } else if (expect === ROOT) {
        break;
      } else if (code === OPEN_BRACE || code === OPEN_BRACKET) {
        if (stack.depth >= maxDepth || !lexicon.mayOpen(text, index)) break;
        level = stack.push(code === OPEN_BRACE ? OBJECT : ARRAY, base + index++);
        this.#commaAt = -1;
        expect = code === OPEN_BRACE ? FIRST_KEY : FIRST_ITEM;
      } else {
        const end = lexicon.valueEnd(text, index, code, expect);
        if (end < 0) break;
        this.#valueEnd = base + (index = end);
        this.#commaAt = -1;
        expect = SEPARATOR;
      }
      isPaused = stack.depth <= pauseDepth;
    }
    this.#position = base + index;
    this.#expect = expect;
    return isPaused;
  }
}
