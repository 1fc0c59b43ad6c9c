/**
 * Where the writer is, and what it notes for `meta` on the way. The notes are gathered as text: an
 * object with a key for every typed value would cost more than all the rest of the work.
 */

import { FORMAT_VERSION, type Key } from "./format.ts";
import { keysOf, spellKey } from "./paths.ts";

/** The place of an object in the JSON that is being written. */
export class Place {
  readonly parent: Place | undefined;
  readonly key: Key;
  /** The number of containers around it. */
  readonly depth: number;
  /** The values and levels that it has with every repeat written out. A cycle has no end of values. */
  size = 1;
  height = 1;
  isOpen = true;
  /** The value's type as JSON text, set before anything inside it is written. */
  type: string | undefined = undefined;
  /** The paths at which the object comes again, as JSON text. */
  repeats: string[] | undefined = undefined;
  /** The annotations inside a value with a type, or inside the root. */
  #inner = "";
  /** The nearest such value, and the path from there. Both are found on demand. */
  #scope: Place | undefined = undefined;
  #prefix = "";

  constructor(parent: Place | undefined, key: Key) {
    this.parent = parent;
    this.key = key;
    this.depth = parent === undefined ? 0 : parent.depth + 1;
  }

  /** Notes the type of a member, and the annotations inside that member. */
  annotate(key: Key, type: string, inner: string = ""): void {
    const scope = this.#scope ?? this.#findScope();
    const entry = `"${this.#prefix}${spellKey(key)}":${annotationOf(type, inner)}`;
    scope.#inner = scope.#inner === "" ? entry : `${scope.#inner},${entry}`;
  }

  /** Hands the parent what was found here. */
  close(): void {
    this.isOpen = false;
    const { parent } = this;
    if (parent === undefined) return;
    parent.include(this);
    if (this.type !== undefined) parent.annotate(this.key, this.type, this.#inner);
  }

  /** Counts a member that is an object, or a repeat of one. */
  include(member: Place): void {
    this.size += member.isOpen ? Infinity : member.size;
    this.height = Math.max(this.height, member.height + 1);
  }

  /** The path from the root, as JSON text. */
  get path(): string {
    return `"${keysOf(this).map(spellKey).join(".")}"`;
  }

  /** The root's `meta` as JSON text, given the objects that came more than once. */
  metaOf(repeated: readonly Place[]): string | undefined {
    let members = "";
    if (this.type !== undefined) members = `"values":${annotationOf(this.type, this.#inner)},`;
    else if (this.#inner !== "") members = `"values":{${this.#inner}},`;
    if (repeated.length > 0) members += `"referentialEqualities":${this.#equalities(repeated)},`;
    return members === "" ? undefined : `{${members}"v":${FORMAT_VERSION}}`;
  }

  #equalities(repeated: readonly Place[]): string {
    const groups = repeated.filter((place) => place !== this)
      .map((place) => `${place.path}:[${place.repeats}]`);
    if (this.repeats === undefined) return `{${groups}}`;
    // The root has no path, since "" is the empty key.
    return groups.length === 0 ? `[[${this.repeats}]]` : `[[${this.repeats}],{${groups}}]`;
  }

  #findScope(): Place {
    const { parent } = this;
    if (parent === undefined || this.type !== undefined) return this.#scope = this;
    this.#scope = parent.#scope ?? parent.#findScope();
    this.#prefix = `${parent.#prefix}${spellKey(this.key)}.`;
    return this.#scope;
  }
}

function annotationOf(type: string, inner: string): string {
  return inner === "" ? `[${type}]` : `[${type},{${inner}}]`;
}
