/**
 * Some of the engines' own constructors take quadratic time, so what reaches them is bounded. The
 * writer keeps to the same bounds: what it writes can be read.
 */

import { Refusal } from "./refusal.ts";

export const LONGEST_BIGINT = 10_000;
export const LONGEST_REGEXP = 2048;
export const LONGEST_HOST = 1024;

export function bounded(text: string, longest: number, what: string): string {
  if (text.length <= longest) return text;
  throw new Refusal(`${what} is longer than ${longest} characters`, "LIMIT_EXCEEDED");
}

const HASHED_BITS = 64;
const MOST_COLLISIONS = 1024;

/** V8 hashes only the low bits of a bigint, so a set of those that share them is a slow list. */
export function checkCollisions(count: number, keys: () => Iterable<unknown>): void {
  if (count <= MOST_COLLISIONS) return;
  const counts = new Map<string, number>();
  for (const key of keys()) {
    if (typeof key !== "bigint") continue;
    const lowBits = BigInt.asUintN(HASHED_BITS, key).toString();
    const sharing = (counts.get(lowBits) ?? 0) + 1;
    if (sharing > MOST_COLLISIONS) {
      const reason = `More than ${MOST_COLLISIONS} bigint keys share their low ${HASHED_BITS} bits`;
      throw new Refusal(reason, "LIMIT_EXCEEDED");
    }
    counts.set(lowBits, sharing);
  }
}
