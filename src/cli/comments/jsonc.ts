/** The two forms of comment that JSONC has. */

import type { Repair } from "../../repair/report.ts";

const EMPTY_BLOCK = "/**/";

/** The comment that a repair removes, as JSONC has it. A stray remark is of that kind too, but is none. */
export function commentIn({ kind, removed }: Repair): string | undefined {
  if (kind !== "comment") return undefined;
  if (removed.startsWith("#")) return `//${removed.slice(1)}`;
  if (runsToLineEnd(removed)) return removed;
  if (!removed.startsWith("/*")) return undefined;
  return removed.length >= EMPTY_BLOCK.length && removed.endsWith("*/") ? removed : `${removed} */`;
}

export function runsToLineEnd(comment: string): boolean {
  return comment.startsWith("//");
}

const DROPPING_KINDS: readonly string[] = ["concatenation", "truncation", "surrounding-text"];

/** Whether a repair of another kind takes a comment with it. */
export function holdsComment({ kind, removed }: Repair): boolean {
  return DROPPING_KINDS.includes(kind) && /(?:^|[\s,+"'])\/[/*]/.test(removed);
}
