/** Writes the differences of two lists of lines as the hunks of a unified diff. */

import { NO_PARTNER, type Stretch } from "./partners.ts";

/** The unchanged lines that are shown on each side of a change. */
const CONTEXT = 3;
const NO_LINE_FEED = "\n\\ No newline at end of file\n";
/** Text is passed on in parts of about this length. */
const BATCH = 1 << 16;

export function* hunksOf(
  before: readonly string[],
  after: readonly string[],
  partners: Int32Array,
): Generator<string> {
  let text = "";
  for (const changes of nearbyChanges(partners, after.length)) {
    for (const line of linesOfHunk(before, after, changes)) {
      text += line.endsWith("\n") ? line : line + NO_LINE_FEED;
      if (text.length < BATCH) continue;
      yield text;
      text = "";
    }
  }
  yield text;
}

/** The stretches that differ, in groups of those whose contexts meet. */
function* nearbyChanges(partners: Int32Array, newCount: number): Generator<Stretch[]> {
  let group: Stretch[] = [];
  for (let oldStart = 0, newStart = 0, oldEnd = 0; oldEnd <= partners.length; oldEnd++) {
    const newEnd = oldEnd < partners.length ? partners[oldEnd] : newCount;
    if (newEnd === NO_PARTNER) continue;
    if (oldEnd > oldStart || newEnd > newStart) {
      if (group.length > 0 && oldStart - group.at(-1)!.oldEnd > 2 * CONTEXT) {
        yield group;
        group = [];
      }
      group.push({ oldStart, oldEnd, newStart, newEnd });
    }
    oldStart = oldEnd + 1;
    newStart = newEnd + 1;
  }
  if (group.length > 0) yield group;
}

function* linesOfHunk(
  before: readonly string[],
  after: readonly string[],
  changes: readonly Stretch[],
): Generator<string> {
  const [first, last] = [changes[0], changes.at(-1)!];
  const above = Math.min(CONTEXT, first.oldStart);
  const below = Math.min(CONTEXT, before.length - last.oldEnd);
  const oldRange = rangeOf(first.oldStart - above, last.oldEnd + below);
  yield `@@ -${oldRange} +${rangeOf(first.newStart - above, last.newEnd + below)} @@\n`;
  let shownTo = first.oldStart - above;
  for (const { oldStart, oldEnd, newStart, newEnd } of changes) {
    while (shownTo < oldStart) yield ` ${before[shownTo++]}`;
    while (shownTo < oldEnd) yield `-${before[shownTo++]}`;
    for (let index = newStart; index < newEnd; index++) yield `+${after[index]}`;
  }
  while (shownTo < last.oldEnd + below) yield ` ${before[shownTo++]}`;
}

/** An empty range is named by the line before it. */
function rangeOf(start: number, end: number): string {
  return end - start === 1 ? `${end}` : `${end === start ? start : start + 1},${end - start}`;
}
