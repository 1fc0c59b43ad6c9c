import type { Path } from "../path.ts";
import { CLOSE_BRACE, CLOSE_BRACKET, QUOTE } from "../text/chars.ts";
import type { Text } from "../text/text.ts";
import { type Expect, FIRST_ITEM, FIRST_KEY, ITEM, KEY, VALUE } from "./expect.ts";
import { stringEnd } from "./lexemes.ts";
import { unescaped } from "./walker.ts";

export * from "./expect.ts";

/** An open container, in one small integer: its closer in the low byte, and flags above that. */
export type Frame = number;

const CLOSER_BITS = 0xff;
export const HOLDS_ITEMS = 1 << 8;
export const HOLDS_MEMBERS = 1 << 9;

/** What is on top when nothing is open. */
export const NO_FRAME: Frame = 0;
export const ARRAY: Frame = HOLDS_ITEMS | CLOSE_BRACKET;
export const OBJECT: Frame = HOLDS_MEMBERS | CLOSE_BRACE;

export function holdsItems(frame: Frame): boolean {
  return (frame & HOLDS_ITEMS) !== 0;
}

export function holdsMembers(frame: Frame): boolean {
  return (frame & HOLDS_MEMBERS) !== 0;
}

export function closerOf(frame: Frame): number {
  return frame & CLOSER_BITS;
}

export function afterOpener(frame: Frame): Expect {
  return holdsMembers(frame) ? FIRST_KEY : holdsItems(frame) ? FIRST_ITEM : VALUE;
}

export function afterComma(frame: Frame): Expect {
  return holdsMembers(frame) ? KEY : ITEM;
}

export const NO_KEY = -1;
const KEY_RELEASED = -2;

/** One level of nesting. Levels are reused, so a closed one can be opened again as it was. */
export class Level {
  frame: Frame = NO_FRAME;
  openedAt = 0;
  /** The index of the current item. */
  index = 0;
  keyStart = NO_KEY;
  keyEnd = 0;
  /** The current key, once its text has been released. */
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

  /** Saves the keys before `offset`, whose text is about to be released. */
  saveKeys(text: Text, offset: number): void {
    for (let depth = this.depth; depth > 0; depth--) {
      const level = this.levels[depth];
      if (level.keyStart === KEY_RELEASED) return;
      if (level.keyStart === NO_KEY || level.keyStart >= offset) continue;
      level.keyName = keyOf(level, text);
      level.keyStart = KEY_RELEASED;
    }
  }

  /** The path through the outermost `depth` containers to the value being read in them. */
  path(text: Text, depth: number): Path {
    const path: (string | number)[] = [];
    for (const level of this.levels.slice(1, depth + 1)) {
      if (holdsItems(level.frame)) path.push(level.index);
      else if (level.keyStart !== NO_KEY) path.push(keyOf(level, text));
    }
    return path;
  }
}

export function keyOf({ keyStart, keyEnd, keyName }: Readonly<Level>, text: Text): string {
  return keyStart === KEY_RELEASED ? keyName : nameOfKey(text.slice(keyStart, keyEnd));
}

/** A key that is no JSON string is named as it was written, less any quotes. */
export function nameOfKey(written: string): string {
  if (written.charCodeAt(0) !== QUOTE || stringEnd(written, 1) !== written.length) {
    return written.replace(/^[\\"'`‘“«]{1,3}|[\\"'`’”»]{1,3}$/g, "");
  }
  return unescaped(written.slice(1, -1));
}
