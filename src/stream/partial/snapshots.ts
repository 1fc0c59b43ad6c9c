import type { PartialBuilder } from "./partial_builder.ts";

/** A snapshot that costs no more than this is taken at every change. Units are `copyCost`'s. */
const SMALL_COST = 1024;
const FREE_START = 1 << 21;
const UNITS_PER_CHARACTER = 24;

/**
 * Decides which changes of a growing value are shown. A snapshot copies all that is open, so the
 * text that arrives has to pay for it, or a long array would take quadratic time.
 */
export class Snapshots {
  readonly #isLive: boolean;
  #credit = FREE_START;
  #builder: PartialBuilder | undefined;
  #version = 0;

  constructor(isLive: boolean = false) {
    this.#isLive = isLive;
  }

  hasShown(builder: PartialBuilder): boolean {
    return builder === this.#builder && builder.version === this.#version;
  }

  /** The value to show now that `length` more characters have arrived, if there is one. */
  next(builder: PartialBuilder, length: number): unknown {
    this.#credit += length * UNITS_PER_CHARACTER;
    if (builder.root === undefined || this.hasShown(builder)) return undefined;
    const cost = this.#isLive || builder.copyCost <= SMALL_COST ? 0 : builder.copyCost;
    if (cost > this.#credit) return undefined;
    this.#credit -= cost;
    this.#builder = builder;
    this.#version = builder.version;
    return this.#isLive ? builder.root : builder.snapshot();
  }
}
