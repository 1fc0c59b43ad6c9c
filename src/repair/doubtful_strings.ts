/**
 * `"\frac"` is valid JSON, and in a valid root it must stay a form feed. In a root that needs repair
 * it is LaTeX. Which kind of root it is may show only later, so such strings are held back a while.
 */

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** How far past its end a string waits for a fault. */
const REACH = 1 << 16;

export class DoubtfulStrings {
  /** Some string was passed on as it stood, before the fault came that puts it in doubt. */
  hasLapsed = false;
  readonly #longestWait: number;
  #spans: Span[] = [];
  #first = 0;

  /** No string waits so long that what is held would pass `maxBytes`. */
  constructor(maxBytes: number) {
    this.#longestWait = maxBytes / 2;
  }

  add(span: Span): void {
    this.#spans.push(span);
  }

  /** The start of the first string that still waits when all before `offset` is sound. */
  heldFrom(offset: number): number {
    for (; this.#first < this.#spans.length; this.#first++) {
      const { start, end } = this.#spans[this.#first];
      if (offset < Math.min(end + REACH, start + this.#longestWait)) break;
      this.hasLapsed = true;
    }
    if (this.#first > this.#spans.length / 2) {
      this.#spans = this.#spans.slice(this.#first);
      this.#first = 0;
    }
    return Math.min(this.#spans[this.#first]?.start ?? offset, offset);
  }

  /** Those that still wait when the first fault comes at `offset`. */
  takeAt(offset: number): Span[] {
    this.heldFrom(offset);
    return this.#spans.splice(this.#first);
  }

  /** Tells whether there were any. */
  forget(): boolean {
    const hadAny = this.hasLapsed || this.#spans.length > 0;
    this.#first = this.#spans.length = 0;
    this.hasLapsed = false;
    return hadAny;
  }
}
