/** A value on its way between threads. Structured clone would stall the receiver as long as a parse. */

import { setOwn } from "../parse/builder.ts";
import type { Path } from "../path.ts";
import { assemble, type Cut, planFor } from "./slices.ts";

export interface Parcel {
  /** Left out if it is the very text that the receiver sent. */
  readonly json: string | undefined;
  readonly cuts: readonly Cut[];
  /** What JSON cannot hold, such as a `Date`, with its place. These do go by structured clone. */
  readonly extras: readonly (readonly [Path, unknown])[];
}

/** Past this depth a value may be circular, and goes by structured clone as a whole. */
const DEEPEST_PLAIN = 1000;

export function packValue(value: unknown): Parcel {
  const extras: [Path, unknown][] = [];
  if (!findExtras(value, [], extras)) return { json: "null", cuts: [], extras: [[[], value]] };
  const json = JSON.stringify(value, extras.length === 0 ? undefined : withoutExtras);
  return { json, cuts: planFor(json).cuts, extras };
}

function withoutExtras(this: Record<string, unknown>, key: string): unknown {
  return isPlain(this[key]) ? this[key] : null;
}

function isPlain(value: unknown): boolean {
  if (typeof value === "number") return Number.isFinite(value) && !Object.is(value, -0);
  if (typeof value !== "object") return typeof value === "string" || typeof value === "boolean";
  return value === null || Array.isArray(value) ||
    Object.getPrototypeOf(value) === Object.prototype;
}

/** Tells whether the walk reached the bottom. */
function findExtras(value: unknown, path: (string | number)[], extras: [Path, unknown][]): boolean {
  if (!isPlain(value)) extras.push([[...path], value]);
  else if (typeof value === "object" && value !== null) {
    if (path.length === DEEPEST_PLAIN) return false;
    for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
      path.push(key);
      if (!findExtras((value as Record<string, unknown>)[key], path, extras)) return false;
      path.pop();
    }
  }
  return true;
}

const EXTRAS_PER_STEP = 4096;

/** Rebuilds the value, and yields whenever it has done a little. */
export function* unpack(
  { json, cuts, extras }: Parcel,
  sentText?: unknown,
): Generator<void, unknown> {
  const top = { value: yield* assemble(json ?? sentText as string, cuts) };
  for (const [index, [path, extra]] of extras.entries()) {
    const keys = ["value", ...path];
    const last = keys.pop()!;
    setOwn(
      keys.reduce((holder, key) => holder[key] as typeof holder, top as Record<string, unknown>),
      last,
      extra,
    );
    if (index % EXTRAS_PER_STEP === 0) yield;
  }
  return top.value;
}
