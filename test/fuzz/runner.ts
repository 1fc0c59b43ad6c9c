// Tries the seeds from FIRST to before END, and says what it is about to do: `runner FIRST END`.
// It is a process of its own, as nothing else can end a run that hangs.
import { writeSync } from "node:fs";
import process from "node:process";
import { createPool } from "jsonmend/pool";
import { createRandom } from "../../bench/support/random.ts";
import { mutatedText } from "./inputs.ts";
import { ORACLES } from "./oracles.ts";

const LONGEST_SHOWN = 1200;
const [first, end] = process.argv.slice(2).map(Number);
const say = (line: object) => writeSync(1, `${JSON.stringify(line)}\n`);
const pool = createPool({ size: 1, threshold: 0 });

for (let seed = first; seed < end; seed++) {
  say({ seed });
  const random = createRandom(seed);
  const text = mutatedText(random);
  for (const [oracle, check] of Object.entries(ORACLES)) {
    try {
      await check(text, random, pool);
    } catch (error) {
      const message = String((error as Error).stack ?? error).slice(0, LONGEST_SHOWN);
      say({ seed, oracle, length: text.length, text: text.slice(0, LONGEST_SHOWN), message });
    }
  }
}
await pool.close();
