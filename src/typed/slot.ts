/** The reader's view of the JSON while it is being turned into the value. */

import type { Key } from "./format.ts";

/** A member of a container in the JSON. */
export class Slot {
  readonly parent: Slot | undefined;
  readonly key: Key;
  /** What was there when the path was followed, or has been put there since. */
  content: unknown;
  readonly #holder: object;

  constructor(parent: Slot | undefined, holder: object, key: Key, content: unknown) {
    this.parent = parent;
    this.key = key;
    this.content = content;
    this.#holder = holder;
  }

  set(value: unknown): void {
    // The key is an own one already, so even `__proto__` reaches no setter.
    (this.#holder as Record<Key, unknown>)[this.key] = this.content = value;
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
