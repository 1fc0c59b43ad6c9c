// Seeded inputs for the fuzzer: known cases and generated records, mutated.
import { damagedSamples } from "../../bench/support/damage.ts";
import type { Random } from "../../bench/support/random.ts";
import { randomRecord } from "../../bench/support/records.ts";
import { TOKENS } from "../../bench/support/tokens.ts";
import { readCases } from "../support/fixtures.ts";

const LONGEST_SEED = 600;
const SEEDS = [
  ...[...readCases("repair"), ...readCases("extract")].map(({ input }) => input),
  ...[...damagedSamples(1, 10)].map(({ text }) => text),
].filter((text) => text.length < LONGEST_SEED);

function smallValue(random: Random, depth = 0): unknown {
  const child = () => smallValue(random, depth + 1);
  if (depth < 3 && random.chance(0.3)) return Array.from({ length: random.int(0, 3) }, child);
  if (depth < 3 && random.chance(0.5)) {
    return Object.fromEntries(
      Array.from({ length: random.int(0, 3) }, () => [random.pick(["a", "b", "é"]), child()]),
    );
  }
  return random.pick([1, -2.5, null, true, "x", "", 'a"b', "😀,]", "l\nm"]);
}

function seedText(random: Random): string {
  if (random.chance(0.15)) {
    return Array.from({ length: random.int(1, 9) }, () => random.pick(TOKENS)).join("");
  }
  if (random.chance(0.55)) return random.pick(SEEDS);
  const indent = random.pick([0, 0, 1]);
  const roots = Array.from(
    { length: random.pick([1, 1, 2, 4]) },
    () => random.chance(0.1) ? randomRecord(random) : smallValue(random),
  );
  return roots.map((root) => JSON.stringify(root, null, indent)).join(
    random.pick(["\n", "\r\n", " "]),
  );
}

export function mutatedText(random: Random): string {
  let text = seedText(random);
  for (let count = random.int(0, 3); count > 0; count--) {
    const at = random.int(0, text.length);
    const [before, after] = [text.slice(0, at), text.slice(at)];
    text = random.pick([
      () => before + random.pick(TOKENS) + after,
      () => before + random.pick(TOKENS) + after.slice(1),
      () => before + after.slice(random.int(1, 3)),
      () => before + after.slice(0, random.int(1, 12)) + after,
      () => random.chance(0.5) ? before : before + random.pick(SEEDS),
    ])();
  }
  return text;
}

export function chunked(text: string, random: Random): string[] {
  const longest = random.pick([1, 4, 40]);
  const chunks = [];
  for (let at = 0; at < text.length; at += chunks.at(-1)!.length) {
    chunks.push(text.slice(at, at + random.int(1, longest)));
  }
  return chunks;
}
