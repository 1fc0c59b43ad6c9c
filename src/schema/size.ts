import { isContainer } from "./fingerprints.ts";
import { Memo } from "./memo.ts";

export interface Size {
  readonly values: number;
  /** In strings and keys. */
  readonly characters: number;
  readonly depth: number;
  /** Whether some container is reached twice, as in a cycle. Its members count once. */
  readonly hasRepeats: boolean;
}

export function sizeOf(root: unknown): Size {
  const size = { values: 0, characters: 0, depth: 0, hasRepeats: false };
  const seen = new Memo<true>();
  for (let level = [root]; level.length > 0; size.depth++) {
    const below: unknown[] = [];
    size.values += level.length;
    for (const value of level) {
      if (typeof value === "string") size.characters += value.length;
      if (!isContainer(value)) continue;
      if (seen.get(value)) {
        size.hasRepeats = true;
        continue;
      }
      seen.set(value, true);
      if (Array.isArray(value)) { for (const item of value) below.push(item); }
      else {
        for (const key of Object.keys(value)) {
          size.characters += key.length;
          below.push(value[key]);
        }
      }
    }
    level = below;
  }
  return size;
}
