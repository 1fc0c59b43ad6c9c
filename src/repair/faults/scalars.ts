/** Finds numbers and literals that JSON would not take as they stand. */

import {
  COLON,
  COMMA,
  DOT,
  END,
  isCloser,
  isCommaLike,
  isDigit,
  isOpener,
  isWordPart,
  OPEN_PAREN,
} from "../../text/chars.ts";
import { GUESS } from "../edits.ts";
import { gapEnd, hasLineBreak, NEAR, spacesEnd } from "./fillers.ts";
import { endsPlainly } from "../glance.ts";
import { ellipsisEnd, isFence, isKeyAt, wordEnd } from "../peek.ts";
import { startsString } from "./quotes.ts";
import { completeScalar, isJsonScalar, isScalar, respell } from "./spellings.ts";
import { type Scan, VALUE } from "../scan.ts";
import { holdsMembers } from "../../scan/stack.ts";
import { dropTail, noteTruncation } from "./truncation.ts";

/** Reads a number, boolean or null, and tells whether there was one. */
export function readScalar(scan: Scan): boolean {
  const { source, position } = scan;
  const end = scalarTextEnd(scan);
  const word = source.slice(position, end);
  if (source.at(end) === END && end > position && readLastWord(scan, word)) return true;
  const isJson = isJsonScalar(word);
  const spelling = isJson ? undefined : respell(word);
  if ((!isJson && spelling === undefined) || !standsAlone(scan, end)) return false;
  if (spelling !== undefined) {
    scan.edit(spelling.kind, position, end, spelling.json, spelling.guess);
  }
  scan.finishValue(end);
  return true;
}

/** The end of the first word. In an object, that takes in the commas of `1,234.5`. */
function scalarTextEnd(scan: Scan): number {
  const { source, position } = scan;
  const end = wordEnd(source, position, Infinity, false);
  if (!holdsMembers(scan.stack.top.frame)) return end;
  let longEnd = end;
  while (source.at(longEnd) === COMMA && isDigit(source.at(longEnd + 1)) && longEnd < end + NEAR) {
    longEnd++;
    while (isDigit(source.at(longEnd)) || source.at(longEnd) === DOT) longEnd++;
  }
  if (longEnd === end) return end;
  const next = source.at(spacesEnd(source, longEnd, longEnd + NEAR));
  const isNumber = next !== COLON && !isWordPart(source.at(longEnd)) &&
    isScalar(source.slice(position, longEnd));
  return isNumber ? longEnd : end;
}

/** Handles a word that the end of the input may have cut short, and tells whether it did. */
function readLastWord(scan: Scan, word: string): boolean {
  const end = scan.source.end;
  const completed = completeScalar(word);
  const mayGrow = scan.stack.depth > 0 && !/^(?:true|false|null|none)$/i.test(word);
  const drops = scan.options.truncated === "drop" && scan.stack.depth > 0;
  if (completed === undefined && !(drops && mayGrow)) return false;
  if (scan.stack.depth === 0 && (completed === "" || /^[A-Z]/.test(word))) throw scan.notJson();
  noteTruncation(scan);
  if (drops || (completed === "" && scan.expect !== VALUE)) dropTail(scan);
  else {
    scan.edit("truncation", scan.position, end, completed || "null", GUESS);
    scan.finishValue(end);
  }
  return true;
}

/** Whether a scalar is a value of its own, and not the start of `12 apples` or `true story`. */
function standsAlone(scan: Scan, end: number): boolean {
  const { source } = scan;
  const next = gapEnd(source, end);
  const code = source.at(next);
  if (code === END || isCommaLike(code) || isCloser(code) || isFence(source, next)) return true;
  if (scan.stack.depth === 0 && code === scan.wrapperEnd) return true;
  if (next >= end + NEAR || hasLineBreak(source, end, next) || isKeyAt(scan, next)) return true;
  if (next > end && ellipsisEnd(source, next) > next) return true;
  if (isOpener(code)) return code !== OPEN_PAREN;
  if (startsString(source, next)) return next > end || !endsPlainly(scan, next + 1, false);
  const nextWord = source.slice(next, wordEnd(source, next, next + NEAR, false));
  return !holdsMembers(scan.stack.top.frame) && isScalar(nextWord);
}
