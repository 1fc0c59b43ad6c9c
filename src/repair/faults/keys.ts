/** Whatever stands where a key should. */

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
import { mendBody } from "./escapes.ts";
import { gapEnd, isInvisible, NEAR, spacesEnd, startsComment } from "./fillers.ts";
import { isKeyAt, shortTokenEnd, wordEnd } from "../peek.ts";
import { quoteFamily, startsString } from "./quotes.ts";
import { isScalar } from "./spellings.ts";
import { FIRST_ITEM, FIRST_KEY, type Scan } from "../scan.ts";
import { OBJECT, SET, TEMPLATE_OBJECT } from "../../scan/stack.ts";
import { readString } from "./strings.ts";
import { dropTail, noteTruncation } from "./truncation.ts";

export function readKey(scan: Scan, code: number): void {
  if (scan.expect === FIRST_KEY && scan.stack.top.frame === OBJECT && mendBrace(scan, code)) return;
  if (startsString(scan.source, scan.position)) return readString(scan, true);
  if (isOpener(code)) throw scan.unexpected();
  readUnquotedKey(scan);
}

function quoteKey(scan: Scan, end: number, body: string, guess: boolean = CERTAIN): void {
  scan.edit("unquoted-key", scan.position, end, `"${body}"`, guess);
  scan.hasBareKeys = true;
  scan.finishKey(scan.position, end);
}

/** The brace just opened may be half of `{{`, or the start of a set. Tells whether it is. */
function mendBrace(scan: Scan, code: number): boolean {
  const { position, stack: { top } } = scan;
  const isDoubled = code === OPEN_BRACE && position === top.openedAt + 1;
  if (isDoubled && !startsSet(scan, gapEnd(scan.source, position + 1))) {
    top.frame = TEMPLATE_OBJECT;
    scan.replace("template-braces", position + 1, "", CERTAIN);
    return true;
  }
  if (!isOpener(code) && !startsSet(scan, position)) return false;
  top.frame = SET;
  scan.edit("bracket-style", top.openedAt, top.openedAt + 1, "[", GUESS);
  scan.expect = FIRST_ITEM;
  return true;
}

function startsSet(scan: Scan, position: number): boolean {
  const { source } = scan;
  const end = shortTokenEnd(scan, position);
  if (end < 0) return false;
  const next = gapEnd(source, end);
  if (source.at(next) === COMMA) return !isKeyAt(scan, gapEnd(source, next + 1));
  // `{name}` is a placeholder.
  return source.at(next) === CLOSE_BRACE &&
    (startsString(source, position) || isScalar(source.slice(position, end)));
}

function readUnquotedKey(scan: Scan): void {
  const { source, position } = scan;
  const stop = unquotedKeyStop(scan);
  const code = source.at(stop);
  let end = stop;
  while (isWhitespace(source.at(end - 1)) || isInvisible(source.at(end - 1))) end--;
  const next = source.at(gapEnd(source, stop));

  if (
    next === END && scan.hasBareKeys || code === END && wordEnd(source, position, end, true) === end
  ) {
    // A brace and a word are no evidence of JSON, and must not become `{}`.
    if (scan.stack.depth === 1 && scan.isEmpty && !scan.hasBareKeys) throw scan.notJson();
    noteTruncation(scan);
    return dropTail(scan);
  }
  if (quoteFamily(code) !== 0 && isColonLike(source.at(spacesEnd(source, stop + 1, stop + NEAR)))) {
    const nameEnd = stop - (source.at(stop - 1) === BACKSLASH ? 1 : 0);
    scan.edit("missing-quote", position, stop + 1, `"${keyBody(scan, nameEnd)}"`, GUESS);
    return scan.finishKey(position, stop + 1);
  }
  if (isColonLike(next)) return quoteKey(scan, end, keyBody(scan, end));

  // Without a colon, only one word before an evident value makes a key.
  end = wordEnd(source, position, stop, true);
  const value = gapEnd(source, end);
  const isEvident = startsString(source, value) || isOpener(source.at(value)) ||
    isScalar(source.slice(value, wordEnd(source, value, value + NEAR, false)));
  if (end > position && value > end && isEvident) {
    return quoteKey(scan, end, keyBody(scan, end), GUESS);
  }
  throw scan.roots === 1 && scan.stack.depth === 1 && scan.isEmpty
    ? scan.notJson()
    : scan.unexpected();
}

function unquotedKeyStop({ source, position }: Scan): number {
  for (let at = position;; at++) {
    const code = source.at(at);
    if (code === END || isLineBreak(code) || isColonLike(code) || isCommaLike(code)) return at;
    if (isOpener(code) || isCloser(code) || startsComment(source, at)) return at;
    const isApostrophe = code !== QUOTE && isWordPart(source.at(at - 1)) &&
      isWordPart(source.at(at + 1));
    if (quoteFamily(code) !== 0 && !isApostrophe) return at;
  }
}

function keyBody({ source, position }: Scan, end: number): string {
  return mendBody(source.slice(position, end));
}
