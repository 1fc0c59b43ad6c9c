/** A value on its way between threads. Structured clone would stall the receiver as long as a parse. */

import { setOwn } from "../guard/builder.ts";
import { wellFormed } from "../write/layout.ts";
import { type Crossing, crossingOf } from "./crossing.ts";
import { assemble, type Cut, cutsFor } from "./slices.ts";

export interface PackedValue {
  readonly json: Crossing;
  /** For bytes. */
  readonly cuts: readonly Cut[];
  /** What JSON cannot hold, such as a `Date`. These do go by structured clone. */
  readonly extras: readonly unknown[];
  /** Which of the text's nulls each extra replaces. Paths would cost their depth, each time. */
  readonly places: readonly number[];
}

/** `JSON.stringify` recurses, so it gets nothing deeper than this. */
const DEEPEST_NATIVE = 600;
const VALUES_PER_STEP = 4096;

export function packBytes(json: Uint8Array, cuts: readonly Cut[]): PackedValue {
  return { json, cuts, extras: [], places: [] };
}

export function packText(text: string): PackedValue {
  const json = crossingOf(wellFormed(text));
  return { json, cuts: typeof json === "string" ? [] : cutsFor(json), extras: [], places: [] };
}

export function packValue(value: unknown): PackedValue {
  if (isPlainThroughout(value, DEEPEST_NATIVE)) return packText(JSON.stringify(value));
  // Only structured clone can carry a circle.
  return new Writer().pack(value) ?? { json: "null", cuts: [], extras: [value], places: [0] };
}

function isContainer(value: unknown): value is object {
  return typeof value === "object" && value !== null &&
    (Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype);
}

function isPlainScalar(value: unknown): boolean {
  if (typeof value === "number") return Number.isFinite(value) && !Object.is(value, -0);
  return value === null || typeof value === "string" || typeof value === "boolean";
}

function isPlainThroughout(value: unknown, room: number): boolean {
  if (!isContainer(value)) return isPlainScalar(value);
  if (room === 0) return false;
  for (const child of Array.isArray(value) ? value : Object.values(value)) {
    if (!isPlainThroughout(child, room - 1)) return false;
  }
  return true;
}

/** A container whose children are being walked. Both threads see them in the same order. */
class Visit {
  readonly holder: Record<string | number, unknown>;
  /** An array has none. */
  readonly keys: readonly string[] | undefined;
  index = 0;

  constructor(container: object) {
    this.holder = container as Record<string, unknown>;
    this.keys = Array.isArray(container) ? undefined : Object.keys(container);
  }

  nextKey(): string | number | undefined {
    if (this.keys !== undefined) return this.keys[this.index++];
    return this.index < (this.holder.length as number) ? this.index++ : undefined;
  }
}

/** Writes a value of any depth, with `null` in the place of each extra. */
class Writer {
  readonly #visits: Visit[] = [];
  readonly #open = new Set<unknown>();
  readonly #extras: unknown[] = [];
  readonly #places: number[] = [];
  #json = "";
  #nulls = 0;

  /** There is no packed for a value that contains itself. */
  pack(root: unknown): PackedValue | undefined {
    this.#write(root);
    for (let visit = this.#visits.at(-1); visit !== undefined; visit = this.#visits.at(-1)) {
      const key = visit.nextKey();
      if (key === undefined) this.#close(visit);
      else if (this.#open.has(visit.holder[key])) return undefined;
      else this.#writeChild(visit, key);
    }
    return { ...packText(this.#json), extras: this.#extras, places: this.#places };
  }

  #writeChild({ holder, index }: Visit, key: string | number): void {
    if (index > 1) this.#json += ",";
    if (typeof key === "string") this.#json += `${JSON.stringify(key)}:`;
    this.#write(holder[key]);
  }

  #write(value: unknown): void {
    if (isContainer(value)) {
      this.#json += Array.isArray(value) ? "[" : "{";
      this.#visits.push(new Visit(value));
      this.#open.add(value);
      return;
    }
    if (!isPlainScalar(value)) {
      this.#extras.push(value);
      this.#places.push(this.#nulls);
      value = null;
    }
    if (value === null) this.#nulls++;
    this.#json += JSON.stringify(value);
  }

  #close({ holder, keys }: Visit): void {
    this.#json += keys === undefined ? "]" : "}";
    this.#visits.pop();
    this.#open.delete(holder);
  }
}

/** Rebuilds the value, and yields whenever it has done a little. */
export function* unpack(packed: PackedValue): Generator<void, unknown> {
  const { json, cuts } = packed;
  const top = [typeof json === "string" ? JSON.parse(json) : yield* assemble(json, cuts)];
  yield* putBackExtras(top, packed);
  return top[0];
}

function* putBackExtras(top: unknown[], { extras, places }: PackedValue): Generator<void, void> {
  const visits = [new Visit(top)];
  for (let count = 1, nulls = 0, done = 0; done < extras.length; count++) {
    if (count % VALUES_PER_STEP === 0) yield;
    const visit = visits[visits.length - 1];
    const key = visit.nextKey();
    if (key === undefined) {
      visits.pop();
      continue;
    }
    const child = visit.holder[key];
    if (isContainer(child)) visits.push(new Visit(child));
    else if (child === null && nulls++ === places[done]) setOwn(visit.holder, key, extras[done++]);
  }
}
