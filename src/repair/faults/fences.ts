/** Markdown's code fences, around the document and in it. */

import { isValueExpected, ROOT, SEPARATOR, VALUE } from "../../scan/stack.ts";
import {
  BACKTICK,
  END,
  isJsonCloser,
  isJsonOpener,
  isLineBreak,
  isWordPart,
} from "../../text/chars.ts";
import type { Text } from "../../text/text.ts";
import { CERTAIN, GUESS } from "../edits.ts";
import { isFence, wordEnd } from "../extents.ts";
import type { Scan } from "../scan.ts";
import { CONTINUATION } from "../weigh/costs.ts";
import { costOfNesting } from "../weigh/look_ahead.ts";
import { NEAR, spacesEnd } from "./fillers.ts";

const MARK = "```";
const LONGEST_LABEL = 96;
const FENCE = /^(?:`+|~+) ?(?:json[a-z\d]*|[a-z][\w+-]*(?=\s*$))?/i;
/** What is left of a fence when only its backticks were stripped. */
const FENCE_LANGUAGE = /^json[c5]?\s*$/i;

/** Removes a fence between roots, or what is left of one, and tells whether there was one. */
export function removeOuterFence(scan: Scan, code: number): boolean {
  const { text, position, habits } = scan;
  if (isFence(text, position) || (habits.inFence && isCutFence(text, position))) {
    const [fence] = FENCE.exec(text.restOfLine(position, LONGEST_LABEL))!;
    habits.inFence = !habits.inFence;
    scan.replace("code-fence", position + fence.length, "", CERTAIN);
    return true;
  }
  const isLanguage = scan.expect === ROOT && isWordPart(code) &&
    FENCE_LANGUAGE.test(text.restOfLine(position, LONGEST_LABEL));
  if (isLanguage) scan.replace("code-fence", wordEnd(text, position, Infinity, false), "", CERTAIN);
  return isLanguage;
}

/** Removes a fence around a container inside the document, and tells whether there was one. */
export function removeInnerFence(scan: Scan): boolean {
  const { text, position } = scan;
  const closes = scan.habits.inInnerFence && scan.expect === SEPARATOR;
  const end = position +
    (closes ? MARK : FENCE.exec(text.restOfLine(position, LONGEST_LABEL))![0]).length;
  const first = closes ? END : text.at(spacesEnd(text, end));
  const opens = !scan.habits.inFence && scan.expect !== SEPARATOR &&
    isJsonOpener(first);
  if (!opens && !closes) return false;
  scan.habits.inInnerFence = opens;
  scan.replace("code-fence", end, "", GUESS);
  return true;
}

/** Whether the fence at the position opens code that is an item of a list. */
export function startsFencedItem({ text, position, expect, habits }: Scan): boolean {
  return isValueExpected(expect) &&
    (!habits.inFence || isWordPart(text.at(position + MARK.length)));
}

const OPENING = /^```(?:json[c5]?)?\s*$/i;

/** Removes what stands where a model went on with its document in a new block. Tells whether it did. */
export function removeFencesBetween(scan: Scan): boolean {
  const { text, position, expect, cursor: { depth } } = scan;
  const isClosing = !isWordPart(text.at(position + MARK.length));
  const opening = isClosing ? nextFence(text, position + MARK.length) : position;
  const line = opening < 0 ? "" : text.restOfLine(opening, LONGEST_LABEL);
  if (!OPENING.test(line) || (isClosing && expect === VALUE && !scan.habits.inFence)) return false;
  const from = opening + line.length;
  // What is cut off once more may as well be a new start, if it opens a container.
  const opens = isJsonOpener(text.at(spacesEnd(text, from, from + NEAR)));
  const ceiling = opens ? 1 : CONTINUATION.cutOff + 1;
  const cost = costOfNesting(scan, { from, expect, depth }, ceiling);
  if (cost < 0 || cost >= ceiling || text.at(spacesEnd(text, from, from + NEAR)) === END) {
    return false;
  }
  scan.replace("code-fence", from, "", GUESS);
  return true;
}

/** The next fence, if it starts a line nearby and only prose comes before it; otherwise -1. */
function nextFence(text: Text, from: number): number {
  for (let at = from; at < from + NEAR; at++) {
    const code = text.at(at);
    if (code === END || isJsonOpener(code) || isJsonCloser(code)) break;
    if (isFence(text, at) && isLineBreak(text.at(at - 1))) return at;
  }
  return -1;
}

function isCutFence(text: Text, at: number): boolean {
  return text.at(at) === BACKTICK &&
    text.at(at + (text.at(at + 1) === BACKTICK ? 2 : 1)) === END;
}
