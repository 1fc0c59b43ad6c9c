// Fuzzes for a while: `npm run fuzz -- [SECONDS [FIRST_SEED]]`. With 0 seconds it tries one seed.
import process from "node:process";
import { fuzz } from "./fuzz.ts";

const LONGEST_MESSAGE = 1500;
const [seconds = 60, firstSeed = Date.now() % 2 ** 30] = process.argv.slice(2).map(Number);
const deadline = performance.now() + seconds * 1000;
let seed = firstSeed;
let findings = 0;

function* seeds() {
  do yield seed++; while (performance.now() < deadline);
}

for await (const finding of fuzz(seeds())) {
  findings++;
  console.log(JSON.stringify({ ...finding, message: finding.message.slice(0, LONGEST_MESSAGE) }));
}
console.error(`${seed - firstSeed} inputs from seed ${firstSeed}, ${findings} findings`);
process.exitCode = findings > 0 ? 1 : 0;
