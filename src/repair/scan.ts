import type { JsonError, JsonErrorCode } from "../errors.ts";
import { BYTE_ORDER_MARK, END, isHighSurrogate } from "../text/chars.ts";
import { quoteExcerpt } from "../text/display.ts";
import type { TextWindow } from "../text/window.ts";
import type { Edit } from "./edits.ts";
import type { RepairKind } from "./report.ts";
import { type Frame, holdsMembers, Stack } from "../scan/stack.ts";

/** What the grammar allows next. */
export type Expect = number;
export const ROOT: Expect = 0;
/** An array has just opened. */
export const FIRST_ITEM: Expect = 1;
/** A comma has been read in an array. */
export const ITEM: Expect = 2;
export const FIRST_KEY: Expect = 3;
export const KEY: Expect = 4;
export const KEY_COLON: Expect = 5;
/** The value of a member, or the argument of a call. */
export const VALUE: Expect = 6;
/** A comma or a closer; after a root, the end. */
export const SEPARATOR: Expect = 7;
/** More of a string value. Only a strict scan, which never edits, stops inside one. */
export const STRING_REST: Expect = 8;

/** How far back from the last value a step or an error may look. */
export const LOOK_BEHIND = 2048;
/** How much of that stays in the window, where reading it costs nothing. */
const NEAR_BEHIND = 64;
export const EDITS_PER_BATCH = 512;
const RELEASE_BATCH = 8192;
/** A token shorter than this is simply read again with each chunk. */
const SHORT_TOKEN = 256;
/** A longer one is read again only when it has grown by this share, which keeps time linear. */
const REGROWTH = 1 / 8;

export interface ScanOptions {
  /** Without it, the first fault is a syntax error. */
  readonly tolerant: boolean;
  readonly maxDepth: number;
  readonly truncated: "keep" | "drop" | "error";
  readonly multiple: "array" | "lines" | "error";
  /** Input that holds only comments and the like is no error. */
  readonly allowsEmpty?: boolean;
  /** A first root that is longer is passed on, and can then be joined by no second in an array. */
  readonly longestFirstRoot?: number;
  /** The root stands in other text, so anything may follow it, and the scan ends with it. */
  readonly isEmbedded?: boolean;
}

/** A key or string value whose end is still being sought. */
export interface StringInProgress {
  /** Where it starts: before its current piece, if it is joined to others by `+`. */
  readonly start: number;
  readonly bodyStart: number;
  readonly isKey: boolean;
  /** The offset from which the source is still being read. */
  readonly readingAt: number;
  /** The offset up to which the text belongs to it on any likely reading. */
  readonly certainTo: number;
  /** Reads on, and tells whether that got anywhere without more input. */
  resume(scan: Scan): boolean;
}

/** The state of the scanner, which every step reads and advances. */
export class Scan {
  readonly source: TextWindow;
  readonly options: ScanOptions;
  readonly stack: Stack = new Stack();
  /** In text order. */
  edits: Edit[] = [];

  position = 0;
  expect: Expect = ROOT;
  /** The end of the last finished value. A missing comma or closer belongs here. */
  valueEnd = 0;
  /** Where that value's closer stands, if it may prove early: it is unedited and follows content. */
  closerAt = -1;
  /** The comma read since then, while it may yet prove to be one too many. */
  commaAt = -1;
  colonEnd = 0;
  /** The string whose end is being sought. */
  string: StringInProgress | undefined = undefined;

  roots = 0;
  firstRootStart = 0;
  rootStart = 0;
  rootLine = 1;
  /** Nothing has shown yet that the root spans lines. */
  rootIsOneLine = true;
  /** The root began with an unquoted key. Unless a brace ends it, it was only prose. */
  needsClosingBrace = false;
  inFence = false;
  inInnerFence = false;
  /** The character that will end the quotes or parentheses around the document. */
  wrapperEnd = END;
  /** The document has unquoted keys, so another is no surprise. */
  hasBareKeys = false;
  /** The document does not escape the quotes in its strings. */
  hasInnerQuotes = false;
  /** The document does not escape its backslashes, so even `\t` may not be a tab. */
  hasRawBackslashes = false;
  /** The document was cut from a CSV field, where every quote is written twice. */
  hasDoubledQuotes = false;
  /** The last over-escaped quote seen, such as `\"`. */
  escapedQuote = "";
  /** The search for a lost opening quote has found none to answer it before this offset. */
  noQuoteBefore = 0;
  /** How much text the search for string ends may still read twice. It keeps time linear. */
  lookAheadCredit = 1 << 20;
  /** The furthest that the search for a closing quote has read. */
  furthestQuoteSearch = 0;
  truncated = false;
  finished = false;
  /** A strict scan returns to its caller after each token that leaves this few containers open. */
  pauseDepth = -1;
  editsForPause = EDITS_PER_BATCH;
  #retryAt = 0;

  constructor(source: TextWindow, options: ScanOptions) {
    this.source = source;
    this.options = options;
  }

  /** Takes more input, and tells whether it is worth reading on. */
  receive(chunk: string): boolean {
    this.source.append(chunk);
    return this.source.end >= this.#retryAt;
  }

  /** Between chunks: keeps the window short, and forgets what is well before `heldFrom`. */
  compact(readingAt: number, heldFrom: number): void {
    const { source } = this;
    const unread = source.end - readingAt;
    this.#retryAt = unread < SHORT_TOKEN ? 0 : source.end + Math.floor(unread * REGROWTH);
    const keepFrom = heldFrom - LOOK_BEHIND - NEAR_BEHIND;
    if (keepFrom - source.start >= RELEASE_BATCH) {
      this.stack.saveKeys(source, keepFrom);
      source.release(keepFrom);
    }
    source.shelve(this.options.tolerant ? readingAt - NEAR_BEHIND : readingAt);
  }

  /** Records a change. It may lie before recent ones, as long as it has not been emitted. */
  edit(
    kind: RepairKind,
    from: number,
    to: number,
    inserted: Edit["inserted"],
    guess: boolean,
  ): void {
    const { edits } = this;
    const edit = { kind, from, to, inserted, guess };
    let index = edits.length;
    while (index > 0 && edits[index - 1].to > from) index--;
    if (index === edits.length) edits.push(edit);
    else edits.splice(index, 0, edit);
  }

  /** Replaces the text from the current position up to `to`, and moves past it. */
  replace(kind: RepairKind, to: number, inserted: string, guess: boolean): void {
    this.edit(kind, this.position, to, inserted, guess);
    this.position = to;
  }

  /** Enters a container whose opener ends at `end`. */
  open(frame: Frame, end: number, expect: Expect): void {
    if (this.stack.depth >= this.options.maxDepth) throw this.tooDeep();
    this.stack.push(frame, end - 1);
    this.position = end;
    this.expect = expect;
    this.commaAt = -1;
  }

  finishValue(end: number): void {
    this.position = this.valueEnd = end;
    this.expect = SEPARATOR;
    this.commaAt = -1;
  }

  finishKey(start: number, end: number): void {
    const level = this.stack.top;
    level.keyStart = start;
    level.keyEnd = this.position = end;
    this.expect = KEY_COLON;
    this.commaAt = -1;
  }

  beginRoot(): void {
    if (this.roots++ === 0) this.firstRootStart = this.position;
    this.rootLine = this.source.lineOf(this.position);
    this.rootStart = this.position;
    this.rootIsOneLine = true;
    this.needsClosingBrace = false;
    this.colonEnd = this.position;
    this.commaAt = this.closerAt = -1;
    this.expect = VALUE;
  }

  /** Whether it is time to pass edits on. Those that die young cost the collector nothing. */
  get hasManyEdits(): boolean {
    return this.edits.length >= this.editsForPause;
  }

  /** Whether the first root is held, as a second would need a bracket before it. */
  get mayWrapRoots(): boolean {
    const { multiple, longestFirstRoot = Infinity } = this.options;
    return multiple === "array" && this.roots < 2 && this.valueEnd < longestFirstRoot;
  }

  /** Whether no value has been finished in the open container. */
  get isEmpty(): boolean {
    return this.stack.depth > 0 && this.expect !== SEPARATOR && this.stack.top.index === 0;
  }

  /** Whether the last token, commas aside, is a closer that may still be taken back. */
  get canReopen(): boolean {
    return this.closerAt >= 0 && this.closerAt === this.valueEnd - 1 && !this.isEmpty;
  }

  /** The end of the last finished value or opener. */
  get anchor(): number {
    const { depth, top } = this.stack;
    return depth === 0 ? this.valueEnd : Math.max(this.valueEnd, top.openedAt + 1);
  }

  error(code: JsonErrorCode, cause: string, offset: number = this.position): JsonError {
    const { stack, expect } = this;
    const betweenMembers = expect === KEY || expect === FIRST_KEY;
    const path = stack.path(this.source, stack.depth - (betweenMembers ? 1 : 0));
    return this.source.errorAt(offset, code, cause, path);
  }

  tooDeep(): JsonError {
    return this.error("TOO_DEEP", `Nesting is deeper than maxDepth (${this.options.maxDepth})`);
  }

  /** The syntax error for what stands at `offset`. */
  unexpected(offset: number = this.position, expected: string = this.#expected()): JsonError {
    const code = this.source.at(offset);
    if (code === END) {
      if (this.expect === ROOT && offset === this.position) return this.noJson();
      this.truncated = true;
      return this.error("TRUNCATED", `Expected ${expected} but the input ends`, offset);
    }
    const character = this.source.slice(offset, offset + 1);
    const found = code === BYTE_ORDER_MARK
      ? "a byte-order mark"
      : isHighSurrogate(code)
      ? "another character"
      : quoteExcerpt(character);
    return this.error("INVALID_JSON", `Expected ${expected} but found ${found}`, offset);
  }

  noJson(): JsonError {
    return this.source.errorAt(this.position, "NO_JSON", "Expected JSON but the input ends");
  }

  notJson(): JsonError {
    return this.source.errorAt(this.position, "NO_JSON", "Expected JSON but found other text");
  }

  #expected(): string {
    switch (this.expect) {
      case FIRST_ITEM:
        return 'a value or "]"';
      case FIRST_KEY:
        return 'a quoted key or "}"';
      case KEY:
        return "a quoted key";
      case KEY_COLON:
        return '":"';
      case SEPARATOR:
        if (this.stack.depth === 0) return "the end of the input";
        return holdsMembers(this.stack.top.frame) ? '"," or "}"' : '"," or "]"';
      default:
        return "a value";
    }
  }
}
