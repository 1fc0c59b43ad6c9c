// Fuzzes for a while: `npm run fuzz -- [SECONDS [FIRST_SEED]]`. With 0 seconds it tries one seed.
import process from "node:process";
import { fuzz } from "./fuzz.ts";

const [seconds = 60, firstSeed = Date.now() % 2 ** 30] = process.argv.slice(2).map(Number);
const seedsPerBatch = seconds === 0 ? 1 : 2000;
const deadline = performance.now() + seconds * 1000;
let seed = firstSeed;
let findings = 0;

do {
  for await (const finding of fuzz(seed, seed += seedsPerBatch)) {
    findings++;
    console.log(JSON.stringify(finding));
  }
} while (performance.now() < deadline);
console.error(`${seed - firstSeed} inputs from seed ${firstSeed}, ${findings} findings`);
process.exitCode = findings > 0 ? 1 : 0;
