/** Follows untrusted paths through the JSON. Only own members of plain data can be reached. */

import { setOwn } from "../parse/builder.ts";
import { isForbiddenKey } from "../parse/guard.ts";
import type { Settings } from "../parse/settings.ts";
import type { Key } from "./format.ts";
import { keysOf, splitPath } from "./paths.ts";
import { errorAt, unreadable } from "./refusal.ts";

/** A member of a container in the JSON. */
export class Slot {
  readonly parent: Slot | undefined;
  readonly key: Key;
  /** What was there when the path was followed, or has been put there since. */
  content: unknown;
  readonly #holder: object;

  constructor(parent: Slot | undefined, holder: object, key: Key) {
    this.parent = parent;
    this.key = key;
    this.content = (holder as Record<Key, unknown>)[key];
    this.#holder = holder;
  }

  set(value: unknown): void {
    setOwn(this.#holder, this.key, this.content = value);
  }
}

/**
 * Holds a rebuilt object's slot until all paths are followed, since those count places in its JSON.
 * It also keeps paths out of what a custom type returns, which may be anything.
 */
export class Pending {
  readonly slot: Slot;
  readonly value: unknown;
  /** The JSON that the value is yet to be filled from. A custom type has used up its own. */
  readonly json: object | undefined;
  readonly fill: (() => void) | undefined;

  constructor(slot: Slot, value: unknown, json?: object, fill?: () => void) {
    this.slot = slot;
    this.value = value;
    this.json = json;
    this.fill = fill;
  }
}

/** The container that paths see in a slot, if there is one. */
export function containerIn(slot: Slot): object | undefined {
  const { content } = slot;
  if (content instanceof Pending) return content.json;
  if (typeof content !== "object" || content === null) return undefined;
  // All JSON here was made by this library, so in this realm.
  const isJson = Array.isArray(content) || Object.getPrototypeOf(content) === Object.prototype;
  return isJson ? content : undefined;
}

const ZERO = "0".charCodeAt(0);
const NO_INDEX = -1;

/** Only the one spelling of an index is read, so `length` and `01` name nothing. */
function indexOf(name: string): number {
  if (name === "" || (name.length > 1 && name.charCodeAt(0) === ZERO)) return NO_INDEX;
  let index = 0;
  for (let position = 0; position < name.length; position++) {
    const digit = name.charCodeAt(position) - ZERO;
    if (digit < 0 || digit > 9) return NO_INDEX;
    index = index * 10 + digit;
  }
  return index;
}

export class Navigator {
  readonly #settings: Settings;
  readonly #isVersioned: boolean;

  constructor(settings: Settings, isVersioned: boolean) {
    this.#settings = settings;
    this.#isVersioned = isVersioned;
  }

  /** The slot at a path. There is none inside a custom value, or under a key that was removed. */
  find(start: Slot, path: string): Slot | undefined {
    let slot = start;
    for (const name of this.#split(path, start)) {
      const container = containerIn(slot);
      if (container === undefined && slot.content instanceof Pending) return undefined;
      const key = Array.isArray(container) ? indexOf(name) : name;
      if (container === undefined || !Object.hasOwn(container, key)) {
        const settings = this.#settings;
        if (settings.unsafeKeys === "remove" && isForbiddenKey(name, slot.key, settings)) return;
        throw errorAt([...keysOf(slot), name], "INVALID_INPUT", "A path in meta leads to no value");
      }
      slot = new Slot(slot, container, key);
    }
    return slot;
  }

  #split(path: string, start: Slot): string[] {
    try {
      return splitPath(path, this.#isVersioned);
    } catch (thrown) {
      throw unreadable(thrown, keysOf(start));
    }
  }
}
