/** Tells the next record of JSON Lines from the next line of one document. */

import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  END,
  isWhitespace,
  LINE_FEED,
  OPEN_BRACKET,
} from "../text/chars.ts";
import { BRACKETS, HOPELESS } from "./weigh/costs.ts";
import { costOfNesting } from "./weigh/look_ahead.ts";
import { ITEM, LOOK_BEHIND, type Scan, SEPARATOR } from "./scan.ts";
import { holdsItems, holdsMembers } from "../scan/stack.ts";

const LONGEST_LINE = 1 << 16;
const RECORD_HEAD = /^(?:\[(?!\s*$)|\{\s*["']?[^:\n]{0,64}:)/;

/** Whether the opener at the current position starts the second line of the root. */
export function startsSecondLine(scan: Scan): boolean {
  const { source, position, stack } = scan;
  if (stack.depth === 0 || !scan.rootIsOneLine || source.at(position - 1) !== LINE_FEED) {
    return false;
  }
  return scan.rootIsOneLine = source.lineOf(position - 1) === scan.rootLine;
}

/**
 * Whether the line that starts here begins as the root did, and ends as a record does: in a closer,
 * with another opener on the next line. That never happens inside valid JSON.
 */
export function isWholeRecord({ source, position, rootStart }: Scan): boolean {
  if (position - rootStart < LOOK_BEHIND) {
    const head = RECORD_HEAD.exec(source.restOfLine(rootStart, LOOK_BEHIND))?.[0];
    if (head === undefined || !source.startsWith(head, position)) return false;
  }
  let last = END;
  for (let at = position; at < position + LONGEST_LINE; at++) {
    const code = source.at(at);
    if (code === END) return false;
    if (code === LINE_FEED) {
      return (last === CLOSE_BRACE || last === CLOSE_BRACKET) &&
        source.at(at + 1) === source.at(position);
    }
    if (!isWhitespace(code)) last = code;
  }
  return false;
}

/** Whether the opener at the current position starts a record, whatever the last one left open. */
export function startsNextRecord(scan: Scan): boolean {
  if (!startsSecondLine(scan)) return false;
  const { source, position: from, expect, stack: { depth, top } } = scan;
  if (holdsMembers(top.frame) && (expect === SEPARATOR || scan.commaAt >= 0)) return true;
  if (expect !== SEPARATOR || !holdsItems(top.frame)) return isWholeRecord(scan);
  if (depth === 1 && source.at(from) !== OPEN_BRACKET) return false;
  const asRecord = costOfNesting(scan, { from, expect: ITEM, depth: 0 }, HOPELESS);
  const asItem = costOfNesting(scan, { from, expect: ITEM, depth }, HOPELESS);
  return asRecord < asItem + (depth > 1 ? BRACKETS.insert : -BRACKETS.insert);
}
