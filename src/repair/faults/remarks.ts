/** Words that a model wrote between members or items, with nothing to mark them as a comment. */

import { indentEnd } from "../../scan/record_end.ts";
import {
  closerOf,
  type Expect,
  FIRST_ITEM,
  FIRST_KEY,
  holdsMembers,
  ITEM,
  KEY_COLON,
  NO_FRAME,
  SEPARATOR,
  VALUE,
} from "../../scan/stack.ts";
import {
  COMMA,
  END,
  isDigit,
  isJsonCloser,
  isJsonOpener,
  isLineBreak,
  isWhitespace,
  isWordPart,
  LAST_ASCII,
  QUOTE,
} from "../../text/chars.ts";
import type { Text } from "../../text/text.ts";
import { GUESS } from "../edits.ts";
import { isKeyAt, wordEnd } from "../extents.ts";
import { type Spot, type Token, tokenOf } from "../token.ts";
import { NEAR, spacesEnd } from "./fillers.ts";
import { quoteFamily } from "./quotes.ts";
import { isJsonScalar, isScalar } from "./spellings.ts";

const LONGEST_REMARK = 200;
const SENTENCE = /^(?=[^:=]*:?\s*$)[(*\- ]*\p{L}.*?(?:\S \S|\P{ASCII})/u;
const FIRST_ITEM_TEXT = /^[( ]*([^,/#]*)/;
const ENDS_STRING = /['’”»`][\s,:]*$/;
/** A slip of a token or two, mostly in another script. */
const STRAY_CHARACTERS = /^(?:[^\p{ASCII}\p{Z}\p{P}]{1,4} ?|[a-zA-Z.] ?)$/u;

/** A line of prose, or a stray character, before a quoted key or before the next of many containers. */
export function remarkAt(spot: Spot, code: number): Token | undefined {
  const { text, position, expect, frame } = spot;
  if (expect === VALUE || expect === KEY_COLON || frame === NO_FRAME) return undefined;
  if (isDigit(code) || isJsonOpener(code) || quoteFamily(code) !== 0) return undefined;
  const inObject = holdsMembers(frame);
  if (inObject && spot.habits.hasBareKeys) return undefined;
  const last = inObject ? END : endOfLastItem(text, position);
  if (!inObject && !isJsonCloser(last)) {
    return expect === ITEM ? strayLetterAt(spot, code, last) : undefined;
  }

  const remark = text.restOfLine(position, LONGEST_REMARK, '"{}[]');
  const end = position + remark.length;
  const endsLine = isLineBreak(text.at(end));
  const isSentence = endsLine && SENTENCE.test(remark) && !ENDS_STRING.test(remark) &&
    (expect !== SEPARATOR || isLineBreak(text.at(indentEnd(text, position, -1) - 1)));
  if (!isSentence && !STRAY_CHARACTERS.test(remark)) return undefined;
  const next = spacesEnd(text, end, end + NEAR);
  const goesOn = inObject
    ? text.at(next) === QUOTE && isKeyAt(spot, next)
    : isJsonOpener(text.at(next)) && !isScalar(FIRST_ITEM_TEXT.exec(remark)![1].trimEnd());
  const isLast = isSentence && text.at(next) === closerOf(frame) && !isFirst(expect) && inObject;
  return goesOn || isLast ? tokenOf("filler", end, "comment", "", GUESS) : undefined;
}

function isFirst(expect: Expect): boolean {
  return expect === FIRST_KEY || expect === FIRST_ITEM;
}

/** One letter of another script, glued to a number or a string that follows another of its kind. */
function strayLetterAt({ text, position }: Spot, code: number, last: number): Token | undefined {
  if (code <= LAST_ASCII || !isWordPart(code)) return undefined;
  const next = text.at(position + 1);
  const isLike = last === QUOTE
    ? next === QUOTE && isWordPart(text.at(position + 2))
    : isDigit(last) &&
      isJsonScalar(text.slice(position + 1, wordEnd(text, position + 1, position + NEAR, false)));
  return isLike ? tokenOf("filler", position + 1, "comment", "", GUESS) : undefined;
}

function endOfLastItem(text: Text, position: number): number {
  let at = position;
  while (at > position - NEAR && (isWhitespace(text.at(at - 1)) || text.at(at - 1) === COMMA)) at--;
  return text.at(at - 1);
}
