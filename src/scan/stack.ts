import type { Path } from "../path.ts";
import { CLOSE_BRACE, CLOSE_BRACKET, CLOSE_PAREN } from "../text/chars.ts";
import type { TextWindow } from "../text/window.ts";

/**
 * An open container, in one small integer: the closer that the input should bring in the low
 * byte, and flags above it. A tuple, for one, is an array that ends at `)`.
 */
export type Frame = number;

const CLOSER_BITS = 0xff;
const HOLDS_ITEMS = 1 << 8;
const HOLDS_MEMBERS = 1 << 9;
/** The input lacks the opener, so it may well lack the closer too. */
const IMPLIED = 1 << 10;
const DOUBLED = 1 << 11;

/** What is on top when nothing is open. */
export const NO_FRAME: Frame = 0;
export const ARRAY: Frame = HOLDS_ITEMS | CLOSE_BRACKET;
export const TUPLE: Frame = HOLDS_ITEMS | CLOSE_PAREN;
export const SET: Frame = HOLDS_ITEMS | CLOSE_BRACE;
export const OBJECT: Frame = HOLDS_MEMBERS | CLOSE_BRACE;
export const IMPLIED_OBJECT: Frame = OBJECT | IMPLIED;
export const TEMPLATE_OBJECT: Frame = OBJECT | DOUBLED;
/** `[key: value]`, as in PHP and Swift. */
export const BRACKETED_OBJECT: Frame = HOLDS_MEMBERS | CLOSE_BRACKET;
/** Python's `Point(x=1, y=2)`. */
export const KEYWORD_CALL: Frame = HOLDS_MEMBERS | CLOSE_PAREN;
/** `ObjectId(…)` and the like, which leave only their argument in the output. */
export const CALL: Frame = CLOSE_PAREN;

export function holdsItems(frame: Frame): boolean {
  return (frame & HOLDS_ITEMS) !== 0;
}

export function holdsMembers(frame: Frame): boolean {
  return (frame & HOLDS_MEMBERS) !== 0;
}

export function isImplied(frame: Frame): boolean {
  return (frame & IMPLIED) !== 0;
}

/** The character that ends the frame in the input. */
export function closerOf(frame: Frame): number {
  return frame & CLOSER_BITS;
}

/** The text that ends the frame in the output. */
export function jsonCloserOf(frame: Frame): string {
  return holdsMembers(frame) ? "}" : holdsItems(frame) ? "]" : "";
}

const NO_KEY = -1;
const KEY_RELEASED = -2;

/** One level of nesting. Levels are reused, so a closed one can be opened again as it was. */
export class Level {
  frame: Frame = NO_FRAME;
  openedAt = 0;
  /** The index of the current item. */
  index = 0;
  keyStart = NO_KEY;
  keyEnd = 0;
  /** The current key, once its text has left the source. */
  keyName = "";
}

/** The open containers. Level 0 stands for the space around the roots. */
export class Stack {
  depth = 0;
  readonly levels: Level[] = [new Level()];

  get top(): Level {
    return this.levels[this.depth];
  }

  push(frame: Frame, openedAt: number): Level {
    if (++this.depth === this.levels.length) this.levels.push(new Level());
    const level = this.levels[this.depth];
    level.frame = frame;
    level.openedAt = openedAt;
    level.index = 0;
    level.keyStart = NO_KEY;
    return level;
  }

  /** Opens the level that was closed last again. */
  reopen(): void {
    this.levels[++this.depth].keyStart = NO_KEY;
  }

  /** Saves the keys before `offset`, whose text the source is about to forget. */
  saveKeys(source: TextWindow, offset: number): void {
    for (let depth = this.depth; depth > 0; depth--) {
      const level = this.levels[depth];
      if (level.keyStart === KEY_RELEASED) return;
      if (level.keyStart === NO_KEY || level.keyStart >= offset) continue;
      level.keyName = keyOf(level, source);
      level.keyStart = KEY_RELEASED;
    }
  }

  /** The path through the outermost `depth` containers to the value being read in them. */
  path(source: TextWindow, depth: number): Path {
    const path: (string | number)[] = [];
    for (const level of this.levels.slice(1, depth + 1)) {
      if (holdsItems(level.frame)) path.push(level.index);
      else if (level.keyStart !== NO_KEY) path.push(keyOf(level, source));
    }
    return path;
  }
}

export function keyOf(level: Level, source: TextWindow): string {
  if (level.keyStart === KEY_RELEASED) return level.keyName;
  const written = source.slice(level.keyStart, level.keyEnd);
  try {
    return String(JSON.parse(written));
  } catch {
    return written.replace(/^[\\"'`‘“«]{1,3}|[\\"'`’”»]{1,3}$/g, "");
  }
}
