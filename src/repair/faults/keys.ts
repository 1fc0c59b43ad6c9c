/** Whatever stands where a key should. */

import { FIRST_KEY, OBJECT } from "../../scan/stack.ts";
import {
  BACKSLASH,
  CLOSE_BRACE,
  COMMA,
  END,
  isCloser,
  isColonLike,
  isCommaLike,
  isLineBreak,
  isOpener,
  isWhitespace,
  isWordPart,
  OPEN_BRACE,
  QUOTE,
} from "../../text/chars.ts";
import { CERTAIN, GUESS } from "../edits.ts";
import { isKeyAt, shortTokenEnd, wordEnd } from "../extents.ts";
import { SET, TEMPLATE_OBJECT } from "../frames.ts";
import type { Scan } from "../scan.ts";
import { mendBody } from "./escapes.ts";
import { gapEnd, isInvisible, NEAR, spacesEnd, startsComment } from "./fillers.ts";
import { quoteFamily, startsString } from "./quotes.ts";
import { isScalar } from "./spellings.ts";
import { readString } from "./strings.ts";
import { dropTail, noteTruncation } from "./truncation.ts";

export function readKey(scan: Scan, code: number): void {
  if (scan.expect === FIRST_KEY && scan.frame === OBJECT && mendBrace(scan, code)) return;
  if (startsString(scan.text, scan.position)) return readString(scan, true);
  if (isOpener(code)) throw scan.unexpected();
  readUnquotedKey(scan);
}

function quoteKey(scan: Scan, end: number, body: string, guess: boolean = CERTAIN): void {
  scan.edit("unquoted-key", scan.position, end, `"${body}"`, guess);
  scan.habits.hasBareKeys = true;
  scan.cursor.finishKey(scan.position, end);
}

/** The brace just opened may be half of `{{`, or the start of a set. Tells whether it is. */
function mendBrace(scan: Scan, code: number): boolean {
  const { position, cursor: { top } } = scan;
  const isDoubled = code === OPEN_BRACE && position === top.openedAt + 1;
  if (isDoubled && !startsSet(scan, gapEnd(scan.text, position + 1))) {
    scan.cursor.recast(TEMPLATE_OBJECT);
    scan.replace("template-braces", position + 1, "", CERTAIN);
    return true;
  }
  if (!isOpener(code) && !startsSet(scan, position)) return false;
  scan.edit("bracket-style", top.openedAt, top.openedAt + 1, "[", GUESS);
  scan.cursor.recast(SET);
  return true;
}

function startsSet(scan: Scan, position: number): boolean {
  const { text } = scan;
  const end = shortTokenEnd(scan, position);
  if (end < 0) return false;
  const next = gapEnd(text, end);
  if (text.at(next) === COMMA) return !isKeyAt(scan, gapEnd(text, next + 1));
  // `{name}` is a placeholder.
  return text.at(next) === CLOSE_BRACE &&
    (startsString(text, position) || isScalar(text.slice(position, end)));
}

function readUnquotedKey(scan: Scan): void {
  const { text, position } = scan;
  const stop = unquotedKeyStop(scan);
  const code = text.at(stop);
  let end = stop;
  while (isWhitespace(text.at(end - 1)) || isInvisible(text.at(end - 1))) end--;
  const next = text.at(gapEnd(text, stop));

  if (
    next === END && scan.habits.hasBareKeys ||
    code === END && wordEnd(text, position, end, true) === end
  ) {
    // A brace and a word are no evidence of JSON, and must not become `{}`.
    if (scan.cursor.depth === 1 && scan.cursor.isEmpty && !scan.habits.hasBareKeys) {
      throw scan.notJson();
    }
    noteTruncation(scan);
    return dropTail(scan);
  }
  if (quoteFamily(code) !== 0 && isColonLike(text.at(spacesEnd(text, stop + 1)))) {
    const nameEnd = stop - (text.at(stop - 1) === BACKSLASH ? 1 : 0);
    scan.edit("missing-quote", position, stop + 1, `"${keyBody(scan, nameEnd)}"`, GUESS);
    return scan.cursor.finishKey(position, stop + 1);
  }
  if (isColonLike(next)) return quoteKey(scan, end, keyBody(scan, end));

  // Without a colon, only one word before an evident value makes a key.
  end = wordEnd(text, position, stop, true);
  const value = gapEnd(text, end);
  const isEvident = startsString(text, value) || isOpener(text.at(value)) ||
    isScalar(text.slice(value, wordEnd(text, value, value + NEAR, false)));
  if (end > position && value > end && isEvident) {
    return quoteKey(scan, end, keyBody(scan, end), GUESS);
  }
  throw scan.roots === 1 && scan.cursor.depth === 1 && scan.cursor.isEmpty
    ? scan.notJson()
    : scan.unexpected();
}

function unquotedKeyStop({ text, position }: Scan): number {
  for (let at = position;; at++) {
    const code = text.at(at);
    if (code === END || isLineBreak(code) || isColonLike(code) || isCommaLike(code)) return at;
    if (isOpener(code) || isCloser(code) || startsComment(text, at)) return at;
    const isApostrophe = code !== QUOTE && isWordPart(text.at(at - 1)) &&
      isWordPart(text.at(at + 1));
    if (quoteFamily(code) !== 0 && !isApostrophe) return at;
  }
}

function keyBody({ text, position }: Scan, end: number): string {
  return mendBody(text.slice(position, end));
}
