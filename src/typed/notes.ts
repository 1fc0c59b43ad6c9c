/**
 * The annotations inside one value, gathered as text: an object with a key for every typed value
 * would cost more than all the rest of the writer's work.
 */

import type { Tag } from "./tags.ts";

/** Pieces are joined while they are young, which spares the garbage collector from moving them. */
const ENTRIES_PER_JOIN = 64;

export class Notes {
  #joined = "";
  #recent = "";
  #count = 0;

  add(path: string, type: Tag, inner: Notes | undefined): void {
    const entry = path + (inner === undefined ? type.whole : type.opening + inner.text + "}]");
    if (this.#count++ % ENTRIES_PER_JOIN !== 0) this.#recent += ',"' + entry;
    else {
      if (this.#recent !== "") this.#joined += [this.#recent, ","].join("");
      this.#recent = '"' + entry;
    }
  }

  /** The members of a JSON object, without its braces. */
  get text(): string {
    return this.#joined + this.#recent;
  }
}
