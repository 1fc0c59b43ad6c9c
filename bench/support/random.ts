/** A seeded source of choices: one seed gives the same sequence on every runtime. */
export interface Random {
  /** A whole number from `min` to `max`, both included. */
  int(min: number, max: number): number;
  chance(probability: number): boolean;
  pick<T>(items: readonly T[]): T;
  /** Between `min` and `max` results of `make`. */
  list<T>(min: number, max: number, make: () => T): T[];
}

export function createRandom(seed: number): Random {
  let state = scramble(seed);

  function fraction(): number {
    state = (state + 0x9e3779b9) | 0;
    return scramble(state) / 2 ** 32;
  }

  function int(min: number, max: number): number {
    return min + Math.floor(fraction() * (max - min + 1));
  }

  return {
    int,
    chance: (probability) => fraction() < probability,
    pick: (items) => items[int(0, items.length - 1)],
    list: (min, max, make) => Array.from({ length: int(min, max) }, make),
  };
}

/** Spreads each bit over the whole word, so that neighbouring numbers give unrelated results. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return (word ^ (word >>> 16)) >>> 0;
}
