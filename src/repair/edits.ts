import type { Edit } from "./scan.ts";

/** Applies edits, which are in text order, to a text whose first character is at `base`. */
export function applyEdits(text: string, edits: readonly Edit[], base: number = 0): string {
  let output = "";
  let copied = 0;
  for (const { from, to, inserted } of edits) {
    output += text.slice(copied, from - base) + inserted;
    copied = to - base;
  }
  return output + text.slice(copied);
}
