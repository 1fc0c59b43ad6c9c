/** Markdown's code fences, around the document and in it. */

import { ROOT, SEPARATOR } from "../../scan/stack.ts";
import { BACKTICK, END, isJsonOpener, isWordPart } from "../../text/chars.ts";
import type { Text } from "../../text/text.ts";
import { CERTAIN, GUESS } from "../edits.ts";
import { isFence, wordEnd } from "../extents.ts";
import type { Scan } from "../scan.ts";
import { costOfNesting } from "../weigh/look_ahead.ts";
import { NEAR, spacesEnd } from "./fillers.ts";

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
    (closes ? "```" : FENCE.exec(text.restOfLine(position, LONGEST_LABEL))![0]).length;
  const first = closes ? END : text.at(spacesEnd(text, end));
  const opens = !scan.habits.inFence && scan.expect !== SEPARATOR &&
    isJsonOpener(first);
  if (!opens && !closes) return false;
  scan.habits.inInnerFence = opens;
  scan.replace("code-fence", end, "", GUESS);
  return true;
}

/** Removes the fences where a model went on with its document in a new block. Tells whether it did. */
export function removeFencesBetween(scan: Scan): boolean {
  const { text, position, expect, cursor: { depth } } = scan;
  const gap = spacesEnd(text, position + "```".length, position + NEAR);
  const last = isFence(text, gap) ? gap : position;
  if (!FENCE_LANGUAGE.test(text.restOfLine(last + "```".length, LONGEST_LABEL))) return false;
  const from = wordEnd(text, last + "```".length, Infinity, false);
  if (Math.abs(costOfNesting(scan, { from, expect, depth }, 1)) >= 1) return false;
  scan.replace("code-fence", from, "", GUESS);
  return true;
}

function isCutFence(text: Text, at: number): boolean {
  return text.at(at) === BACKTICK &&
    text.at(at + (text.at(at + 1) === BACKTICK ? 2 : 1)) === END;
}
