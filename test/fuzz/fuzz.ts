import { createPool } from "jsonmend/pool";
import { createRandom } from "../../bench/support/random.ts";
import { mutatedText } from "./inputs.ts";
import { ORACLES } from "./oracles.ts";

export interface Finding {
  seed: number;
  oracle: string;
  text: string;
  message: string;
}

/** Tries one input for each seed, so that a finding's seed is all that it takes to repeat it. */
export async function* fuzz(seeds: Iterable<number>): AsyncGenerator<Finding> {
  const pool = createPool({ size: 1, threshold: 0 });
  try {
    for (const seed of seeds) {
      const random = createRandom(seed);
      const text = mutatedText(random);
      for (const [oracle, check] of Object.entries(ORACLES)) {
        try {
          await check(text, random, pool);
        } catch (error) {
          yield { seed, oracle, text, message: String((error as Error).stack ?? error) };
        }
      }
    }
  } finally {
    await pool.close();
  }
}
