/** Finds numbers and literals that JSON would not take as they stand. */

import { holdsMembers, NO_FRAME } from "../../scan/stack.ts";
import {
  ASTERISK,
  CLOSE_BRACE,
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
import type { Text } from "../../text/text.ts";
import { endsToken, groupEnd, isFence, isKeyAt, wordEnd } from "../extents.ts";
import { type Spot, type Token, tokenOf } from "../token.ts";
import { gapEnd, hasLineBreak, NEAR, spacesEnd } from "./fillers.ts";
import { ellipsisEnd } from "./punctuation.ts";
import { startsString } from "./quotes.ts";
import { isJsonScalar, isScalar, respell } from "./spellings.ts";

/** A number, boolean or null. */
export function scalarAt(spot: Spot): Token | undefined {
  const end = scalarTextEnd(spot);
  const word = spot.text.slice(spot.position, end);
  const isJson = isJsonScalar(word);
  const spelling = isJson ? undefined : respell(word);
  if ((!isJson && spelling === undefined) || !standsAlone(spot, end)) return undefined;
  return tokenOf("scalar", end, spelling?.kind, spelling?.json, spelling?.guess);
}

/** The end of the first word. In an object, that takes in the commas of `1,234.5`. */
export function scalarTextEnd({ text, position, frame }: Spot): number {
  const end = wordEnd(text, position, Infinity, false);
  const bareEnd = withoutTrailingMark(text, position, end);
  if (bareEnd < end) return bareEnd;
  if (text.at(end) === OPEN_PAREN && /^[+-]?nan$/i.test(text.slice(position, end))) {
    return groupEnd(text, end);
  }
  if (!holdsMembers(frame)) return end;
  let longEnd = end;
  while (text.at(longEnd) === COMMA && isDigit(text.at(longEnd + 1)) && longEnd < end + NEAR) {
    longEnd++;
    while (isDigit(text.at(longEnd)) || text.at(longEnd) === DOT) longEnd++;
  }
  if (longEnd === end) return end;
  const next = text.at(spacesEnd(text, longEnd));
  const isNumber = next !== COLON && !isWordPart(text.at(longEnd)) &&
    isScalar(text.slice(position, longEnd));
  return isNumber ? longEnd : end;
}

/** The end of the scalar in `5:` or `5**`, where the mark is a slip or ends bold type. */
function withoutTrailingMark(text: Text, start: number, end: number): number {
  const last = text.at(end - 1);
  if (last !== COLON && last !== ASTERISK) return end;
  const bareEnd = end - (last === COLON ? 1 : 2);
  const next = text.at(spacesEnd(text, end, end + NEAR));
  const isLast = next === COMMA || next === CLOSE_BRACE || (last === ASTERISK && isCloser(next));
  const isMark = isLast && text.at(bareEnd) === last;
  return isMark && isJsonScalar(text.slice(start, bareEnd)) ? bareEnd : end;
}

/** Whether a scalar is a value of its own, and not the start of `12 apples` or `true story`. */
function standsAlone(spot: Spot, end: number): boolean {
  const { text, frame } = spot;
  const next = gapEnd(text, end);
  const code = text.at(next);
  if (code === END || isCommaLike(code) || isCloser(code) || isFence(text, next)) return true;
  if (next === end && (code === ASTERISK || (code === COLON && holdsMembers(frame)))) return true;
  if (frame === NO_FRAME && code === spot.habits.wrapperEnd) return true;
  if (next >= end + NEAR || hasLineBreak(text, end, next) || isKeyAt(spot, next)) return true;
  if (next > end && ellipsisEnd(text, next, code) > next) return true;
  if (isOpener(code)) return code !== OPEN_PAREN;
  // A quote that is glued to it may be the end of a string that lost its start.
  if (startsString(text, next)) return next > end || !endsToken(text, next + 1);
  return !holdsMembers(frame) &&
    isScalar(text.slice(next, wordEnd(text, next, next + NEAR, false)));
}
