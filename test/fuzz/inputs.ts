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
      Array.from({ length: random.int(0, 3) }, () => [random.pick(["a", "a", "b", "é"]), child()]),
    );
  }
  return random.pick([1, -2.5, null, true, "x", "", 'a"b', "😀,]", "l\nm"]);
}

function seedText(random: Random): string {
  if (random.chance(0.15)) {
    return Array.from({ length: random.int(1, 9) }, () => random.pick(TOKENS)).join("");
  }
  if (random.chance(0.55)) return random.pick(SEEDS);
  if (random.chance(0.2)) return validRoots(random).text;
  const indent = random.pick([0, 0, 1]);
  const roots = Array.from(
    { length: random.pick([1, 1, 2, 4]) },
    () => random.chance(0.1) ? randomRecord(random) : smallValue(random),
  );
  return roots.map((root) => JSON.stringify(root, null, indent)).join(
    random.pick(["\n", "\r\n", " "]),
  );
}

/** The sizes at which the core changes its ways: reaches, batches, buffers and shortcuts. */
const SMALL_THRESHOLDS = [32, 64, 96, 128, 160, 256, 512, 1024, 2048];
const LARGE_THRESHOLDS = [4096, 8192, 1 << 15, 1 << 16, 1 << 17];
const HUGE_THRESHOLDS = [1 << 18, 1 << 20];
const PADDINGS = [
  " ",
  " ",
  "\n",
  "x",
  "я",
  "1",
  "1,",
  "null,",
  '"a":1,',
  "a:1,",
  "[",
  "/**/",
  "\\n",
];

/** A size just on either side of a threshold. */
function nearThreshold(random: Random): number {
  const rare = random.chance(0.04) ? HUGE_THRESHOLDS : LARGE_THRESHOLDS;
  return random.pick(random.chance(0.1) ? rare : SMALL_THRESHOLDS) + random.int(-4, 4);
}

/** Pads the text at a token's edge, or repeats it or a piece of it. */
function inflated(text: string, random: Random): string {
  const run = (unit: string) => unit.repeat(Math.ceil(nearThreshold(random) / (unit.length || 1)));
  if (random.chance(0.2)) return run(`${text}\n`);
  if (random.chance(0.1)) return `[${run(`${text},`)}${text}]`;
  const edges = [...text.matchAll(/[[{,:"\n]|^|$/g)].map(({ index, 0: mark }) =>
    index + mark.length
  );
  const at = random.pick(edges);
  const unit = random.chance(0.75) ? random.pick(PADDINGS) : text.slice(at, at + random.int(1, 12));
  return text.slice(0, at) + run(unit) + text.slice(at);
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
  return random.chance(0.3) ? inflated(text, random) : text;
}

/** Valid roots, laid out in any way, and their values. */
export function validRoots(
  random: Random,
  between = random.pick(["\n", "\r\n", " "]),
): { text: string; values: unknown[] } {
  const values = random.list(
    2,
    4,
    () => random.chance(0.5) ? [smallValue(random), smallValue(random)] : smallValue(random),
  );
  const gap = () =>
    random.chance(0.02)
      ? " ".repeat(nearThreshold(random) % 5000)
      : random.pick(["", "", "\n", " "]);
  const spaced = (value: unknown) =>
    JSON.stringify(value).replace(
      /"(?:[^"\\]|\\.)*"|[[\]{},:]/g,
      (token) => token.length > 1 ? token : token + (/[\]}]/.test(token) ? "" : gap()),
    );
  return { text: values.map(spaced).join(between), values };
}

/** No more than a few thousand chunks, so that a large text stays quick. */
export function chunked(text: string, random: Random): string[] {
  const longest = Math.max(random.pick([1, 4, 40, 5000, 70_000]), text.length >> 10);
  const chunks = [];
  for (let at = 0; at < text.length; at += chunks.at(-1)!.length) {
    chunks.push(text.slice(at, at + random.int(1, longest)));
  }
  return chunks;
}

const STRINGS = ["x", "é😀", 'a\\"b', "\\n\\u00e9", "C:\\\\new", " \\frac{1}{2}", "日本語"];
const ODD_MEMBERS = [
  '"__proto__": 1',
  '"a": 1, "a": 2',
  '"\\u0061": []',
  '"n": 9007199254740993',
  '"b": { }',
];

/** A long stretch of valid items, in some layout, with a few that a guard or a window's edge makes odd. */
function validItems(random: Random): string {
  const indent = random.pick([0, 0, 1, "\t"]);
  const item = (): string => {
    if (random.chance(0.001)) return `{${random.pick(ODD_MEMBERS)}}`;
    if (random.chance(0.003)) {
      return `"${random.pick(STRINGS).repeat(random.pick([1, 1, 300, 20_000]))}"`;
    }
    return JSON.stringify(
      random.chance(0.05) ? randomRecord(random) : { a: smallValue(random) },
      null,
      indent,
    );
  };
  const count = random.pick([1, 40, 40, 300, 300, 2500]);
  return random.list(count, 2 * count, item).join(random.pick([",", ", ", ",\n", " ,\r\n "]));
}

/** The text, or nothing odd at all, among enough valid JSON for the kernel to take that. */
export function amongValid(text: string, random: Random): string {
  const odd = random.chance(0.35) ? "0" : text;
  const root = (inner: string): string => {
    const items = `[${validItems(random)},${inner},${validItems(random)}]`;
    return random.pick([
      items,
      `{"a": ${items}}`,
      `{"b": ${items},\n"a":\n[${validItems(random)}]}`,
    ]);
  };
  if (random.chance(0.15)) {
    const lines = () => random.list(50, 400, () => JSON.stringify({ a: smallValue(random), b: 1 }));
    return [...lines(), odd, ...lines()].join("\n");
  }
  const whole = random.chance(0.15) ? `${root("1")}\n${root(odd)}` : root(odd);
  if (random.chance(0.7)) return whole;
  const at = random.int(0, whole.length);
  return whole.slice(0, at) +
    random.pick(["", random.pick(TOKENS) + whole.slice(at), whole.slice(at + 1)]);
}
