// Whole documents to time, generated or from a folder.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { flatten } from "./measure.ts";
import { createRandom } from "./random.ts";
import type { Json } from "./records.ts";

export interface Document {
  name: string;
  text: string;
}

export function readFolder(folder: string): Document[] {
  const names = readdirSync(folder).filter((name) => name.endsWith(".json")).sort();
  if (names.length === 0) throw new Error(`No .json files in ${folder}`);
  return names.map((name) => ({ name, text: flatten(readFileSync(join(folder, name), "utf8")) }));
}

const WORDS = [
  "東京",
  "天気",
  "今日は",
  "발표",
  "数据",
  "分析",
  "😀",
  "🎉",
  "🚀",
  "release",
  "v2",
  "。",
];

/** Short messages in Chinese, Japanese and Korean, with emoji. */
export function messages(count: number): Json[] {
  const random = createRandom(1);
  const words = (most: number): string => random.list(1, most, () => random.pick(WORDS)).join("");
  return Array.from({ length: count }, (_, id) => ({
    id,
    user: { name: words(3), followers: random.int(0, 1e5), verified: random.chance(0.1) },
    text: words(24),
    tags: random.list(0, 3, () => words(2)),
  }));
}
