/** Whatever stands where a key should. */

import { FIRST_KEY, ITEM, KEY, OBJECT } from "../../scan/stack.ts";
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
import { isKeyAt, LONGEST_KEY, shortTokenEnd, wordEnd } from "../extents.ts";
import { PAIR_LIST, SET, TEMPLATE_OBJECT } from "../frames.ts";
import type { Scan } from "../scan.ts";
import { HOPELESS } from "../weigh/costs.ts";
import { costOfNesting } from "../weigh/look_ahead.ts";
import { mendBody } from "./escapes.ts";
import { gapEnd, isInvisible, NEAR, spacesEnd, startsComment } from "./fillers.ts";
import { withoutBold } from "./markdown.ts";
import { quoteFamily, startsString } from "./quotes.ts";
import { isScalar } from "./spellings.ts";
import { readString } from "./strings.ts";
import { dropTail, noteTruncation } from "./truncation.ts";

export function readKey(scan: Scan, code: number): void {
  if (scan.expect === FIRST_KEY && scan.frame === OBJECT && mendBrace(scan, code)) return;
  if (removeRepeatedEnd(scan)) return;
  if (startsString(scan.text, scan.position)) return readString(scan, true);
  if (isOpener(code)) throw scan.unexpected();
  readUnquotedKey(scan);
}

/** A name, or a few plain words. Anything else may be part of a value, or of a remark. */
const PLAIN_KEY =
  /^[@$#-]?(?![./-])(?:[\p{L}\p{N}\p{M}\p{Pc}$./\u200c\u200d-]|\\u[\da-fA-F]{4})+(?: [\p{L}\p{N}\p{M}_-]+){0,2}[?!]?$/u;

/** A note, a number, a conjunction or a declaration may stand before the name, and TypeScript's mark after it. */
const MORE_THAN_NAME =
  /^(?:[A-Z]{3,}|\d+|and|or|also|then|plus|const|let|var|readonly|export|public|private|static) |^\w+\?$|^\w+\. /;

/** As keys of JavaScript, `1e3` and `0x10` are `1000` and `16`. Python prints `1e-05` as it is. */
function isRespelledNumber(written: string): boolean {
  return /^\d+(?:[_xob]|e\d)/i.test(written) && isScalar(written);
}

function quoteKey(scan: Scan, end: number, guess: boolean = CERTAIN): void {
  const written = scan.text.slice(scan.position, end);
  const isOdd = written.length > LONGEST_KEY || !PLAIN_KEY.test(written) ||
    MORE_THAN_NAME.test(written) || isRespelledNumber(written);
  const json = `"${mendBody(withoutBold(written))}"`;
  scan.edit("unquoted-key", scan.position, end, json, guess || isOdd);
  scan.habits.bareKeyEnd = end;
  scan.finishKey(scan.position, end);
}

/** The brace just opened may be written twice, or be the start of a set. Tells whether it is. */
function mendBrace(scan: Scan, code: number): boolean {
  const { text, position, cursor: { top } } = scan;
  // A reply that was begun with `{"` starts all over again.
  if (text.startsWith('"{', position) && isQuotedKeyAt(scan, spacesEnd(text, position + 2))) {
    scan.replace("extra-bracket", position + 2, "", GUESS);
    return true;
  }
  const isDoubled = code === OPEN_BRACE && position === top.openedAt + 1;
  if (isDoubled && !startsSet(scan, gapEnd(scan.text, position + 1))) {
    // In Lua, that is a list of one table.
    const isLua = scan.habits.hasAssignments ||
      /^\w+ ?=/.test(text.restOfLine(spacesEnd(text, position + 1), LONGEST_KEY, "{"));
    scan.cursor.recast(TEMPLATE_OBJECT);
    scan.replace("template-braces", position + 1, "", isLua);
    return true;
  }
  if (code === OPEN_BRACE && isSecondBrace(scan)) {
    scan.replace("extra-bracket", position + 1, "", GUESS);
    return true;
  }
  if (!isOpener(code) && !startsSet(scan, position)) return false;
  scan.edit("bracket-style", top.openedAt, top.openedAt + 1, "[", GUESS);
  scan.cursor.recast(SET);
  return true;
}

/** The `",` that ended the last value may come again before the next key. Tells whether it does. */
function removeRepeatedEnd(scan: Scan): boolean {
  const { text, position } = scan;
  const isRepeated = text.startsWith('",', position) && isWhitespace(text.at(position + 2)) &&
    isQuotedKeyAt(scan, spacesEnd(text, position + 2));
  if (isRepeated) scan.replace("doubled-quotes", position + 2, "", GUESS);
  return isRepeated;
}

function isQuotedKeyAt(scan: Scan, at: number): boolean {
  return scan.text.at(at) === QUOTE && isWordPart(scan.text.at(at + 1)) && isKeyAt(scan, at);
}

/** `{ {"a": 1}` has a brace too many, and `{ {"a": 1}, {"a": 2} }` is a list. */
function isSecondBrace(scan: Scan): boolean {
  const { position, cursor: { depth } } = scan;
  const asOne = costOfNesting(scan, { from: position + 1, expect: KEY, depth }, HOPELESS);
  const list = { from: position, expect: ITEM, depth: depth - 1, opened: SET };
  return asOne < costOfNesting(scan, list, HOPELESS);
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
    const name = mendBody(text.slice(position, nameEnd));
    scan.edit("missing-quote", position, stop + 1, `"${name}"`, GUESS);
    return scan.finishKey(position, stop + 1);
  }
  if (isColonLike(next) || (next === COMMA && scan.frame === PAIR_LIST)) return quoteKey(scan, end);

  // Without a colon, only one word before an evident value makes a key.
  end = wordEnd(text, position, stop, true);
  const value = gapEnd(text, end);
  const isEvident = startsString(text, value) || isOpener(text.at(value)) ||
    isScalar(text.slice(value, wordEnd(text, value, value + NEAR, false)));
  if (end > position && value > end && isEvident) {
    return quoteKey(scan, end, GUESS);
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
