/** Follows untrusted paths through the JSON. Only own members of plain data can be reached. */

import type { Settings } from "../calls/settings.ts";
import { isForbiddenKey } from "../guard/limits.ts";
import { BACKSLASH, DOT, ZERO } from "../text/chars.ts";
import { keysOf, splitPath } from "./paths.ts";
import { errorAt } from "./refusal.ts";
import { containerIn, Pending, Slot } from "./slot.ts";

export class Navigator {
  readonly #settings: Settings;
  readonly #isVersioned: boolean;

  constructor(settings: Settings, isVersioned: boolean) {
    this.#settings = settings;
    this.#isVersioned = isVersioned;
  }

  /** The slot at a path. There is none inside a custom value, or under a key that was removed. */
  find(start: Slot, path: string): Slot | undefined {
    let slot: Slot | undefined = start;
    // Most paths have no escape, and are followed without being split.
    for (let from = 0, index = 0; slot !== undefined && index <= path.length; index++) {
      const code = index < path.length ? path.charCodeAt(index) : DOT;
      if (code === BACKSLASH) return this.#findEscaped(slot, path.slice(from));
      if (code !== DOT) continue;
      slot = this.#step(slot, path, from, index);
      from = index + 1;
    }
    return slot;
  }

  #findEscaped(start: Slot, path: string): Slot | undefined {
    const names = splitPath(path, this.#isVersioned);
    if (names === undefined) {
      throw errorAt(keysOf(start), "INVALID_INPUT", "A path in meta has a stray backslash");
    }
    let slot: Slot | undefined = start;
    for (const name of names) slot &&= this.#step(slot, name, 0, name.length);
    return slot;
  }

  /** The member that a stretch of text names. */
  #step(slot: Slot, text: string, from: number, to: number): Slot | undefined {
    const container = containerIn(slot);
    if (Array.isArray(container)) {
      const index = indexIn(text, from, to);
      if (index >= 0 && index < container.length) {
        return new Slot(slot, container, index, container[index]);
      }
    } else if (container !== undefined) {
      const key = keyIn(text, from, to);
      if (Object.hasOwn(container, key)) {
        return new Slot(slot, container, key, (container as Record<string, unknown>)[key]);
      }
    } else if (slot.content instanceof Pending) return undefined;

    const name = text.slice(from, to);
    const settings = this.#settings;
    if (settings.unsafeKeys === "remove" && isForbiddenKey(name, slot.key, settings)) return;
    throw errorAt([...keysOf(slot), name], "INVALID_INPUT", "A path in meta leads to no value");
  }
}

const NO_INDEX = -1;

/** Only the one spelling of an index is read, so `length` and `01` name nothing. */
function indexIn(text: string, from: number, to: number): number {
  if (from === to || (to - from > 1 && text.charCodeAt(from) === ZERO)) return NO_INDEX;
  let index = 0;
  for (let position = from; position < to; position++) {
    const digit = text.charCodeAt(position) - ZERO;
    if (digit < 0 || digit > 9) return NO_INDEX;
    index = index * 10 + digit;
  }
  return index;
}

const RECENT_KEYS = 256;
/** V8 copies a slice this short. A longer one would keep its whole path alive. */
const LONGEST_RECENT_KEY = 12;
const recentKeys: string[] = /* @__PURE__ */ new Array(RECENT_KEYS).fill("");

/** Records repeat their keys, and a string that has served as a key is much faster to look up. */
function keyIn(text: string, from: number, to: number): string {
  const length = to - from;
  if (length === 0 || length > LONGEST_RECENT_KEY) return text.slice(from, to);
  const bucket = (text.charCodeAt(from) * 31 + text.charCodeAt(to - 1) * 7 + length) % RECENT_KEYS;
  const recent = recentKeys[bucket];
  let same = 0;
  if (recent.length === length) {
    while (same < length && recent.charCodeAt(same) === text.charCodeAt(from + same)) same++;
  }
  return same === length ? recent : recentKeys[bucket] = text.slice(from, to);
}
