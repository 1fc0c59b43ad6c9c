/** Where the writer is, and what it notes for `meta` on the way. */

import { FORMAT_VERSION, type Key } from "./format.ts";
import { Notes } from "./notes.ts";
import { keysOf, spellKey } from "./paths.ts";
import type { Tag } from "./tags.ts";

/** The place of an object in the JSON that is being written. */
export class ValuePlace {
  readonly parent: ValuePlace | undefined;
  readonly key: Key;
  /** The number of containers around it. */
  readonly depth: number;
  /** The values and levels that it has with every repeat written out. A cycle has no end of values. */
  size = 1;
  height = 1;
  isOpen = true;
  /** The value's type, set before anything inside it is written. */
  type: Tag | undefined = undefined;
  /** The paths at which the object comes again, as JSON text. */
  repeats: string[] | undefined = undefined;
  /** The annotations inside a value with a type, or inside the root. */
  #inner: Notes | undefined = undefined;
  /** The nearest such value, and the path from there. Both are found on demand. */
  #scope: ValuePlace | undefined = undefined;
  #prefix = "";

  constructor(parent: ValuePlace | undefined, key: Key) {
    this.parent = parent;
    this.key = key;
    this.depth = parent === undefined ? 0 : parent.depth + 1;
  }

  /** Notes the type of a member, and the annotations inside that member. */
  annotate(key: Key, type: Tag, inner?: Notes): void {
    const scope = this.#scope ?? this.#findScope();
    (scope.#inner ??= new Notes()).add(this.#prefix + spellKey(key), type, inner);
  }

  /** Hands the parent what was found here. */
  close(): void {
    this.isOpen = false;
    const { parent } = this;
    if (parent === undefined) return;
    parent.include(this);
    if (this.type !== undefined) parent.annotate(this.key, this.type, this.#inner);
    // A place is kept to the end, in case its object comes again. Its text need not be.
    this.#inner = undefined;
    this.#prefix = "";
  }

  /** Counts a member that is an object, or a repeat of one. */
  include(member: ValuePlace): void {
    this.size += member.isOpen ? Infinity : member.size;
    this.height = Math.max(this.height, member.height + 1);
  }

  /** The path from the root, as JSON text. */
  get path(): string {
    return `"${keysOf(this).map(spellKey).join(".")}"`;
  }

  /** The root's `meta` as JSON text, given the objects that came more than once. */
  metaOf(repeated: readonly ValuePlace[]): string | undefined {
    let members = "";
    const inner = this.#inner === undefined ? "" : `{${this.#inner.text}}`;
    if (this.type !== undefined) members = `"values":[${this.type.text}${inner && `,${inner}`}],`;
    else if (inner !== "") members = `"values":${inner},`;
    if (repeated.length > 0) members += `"referentialEqualities":${this.#equalities(repeated)},`;
    return members === "" ? undefined : `{${members}"v":${FORMAT_VERSION}}`;
  }

  #equalities(repeated: readonly ValuePlace[]): string {
    const groups = repeated.filter((place) => place !== this)
      .map((place) => `${place.path}:[${place.repeats}]`);
    if (this.repeats === undefined) return `{${groups}}`;
    // The root has no path, since "" is the empty key.
    return groups.length === 0 ? `[[${this.repeats}]]` : `[[${this.repeats}],{${groups}}]`;
  }

  #findScope(): ValuePlace {
    const { parent } = this;
    if (parent === undefined || this.type !== undefined) return this.#scope = this;
    this.#scope = parent.#scope ?? parent.#findScope();
    this.#prefix = `${parent.#prefix}${spellKey(this.key)}.`;
    return this.#scope;
  }
}
