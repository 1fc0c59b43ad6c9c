/** A parenthesis starts a tuple, or stands round one value, or is part of text such as `(2 + 3) / 4`. */

import { NO_FRAME } from "../../scan/stack.ts";
import {
  CLOSE_BRACE,
  CLOSE_PAREN,
  COMMA,
  END,
  isCloser,
  isCommaLike,
  isDigit,
  isJsonOpener,
  isOpener,
  isWordPart,
} from "../../text/chars.ts";
import type { Text } from "../../text/text.ts";
import { CERTAIN, GUESS } from "../edits.ts";
import { endsToken, isKeyAt } from "../extents.ts";
import { CALL, TUPLE } from "../frames.ts";
import { type Spot, type Token, tokenOf } from "../token.ts";
import { spacesEnd } from "./fillers.ts";
import { nextQuote, quoteFamily, startsString } from "./quotes.ts";

const REACH = 1024;
const DEEPEST = 8;
/** How accountants write a loss. Python would put a space after the comma. */
const AMOUNT = /^\(\d{1,3}(?:,\d{3})+(?:\.\d+)?\)/;
const LONGEST_AMOUNT = 32;

/** The opener at a `(`, unless it starts text. */
export function parenthesisAt({ text, position, frame }: Spot): Token | undefined {
  const tuple = tokenOf("opener", position + 1, "bracket-style", "[", CERTAIN, TUPLE);
  if (isDigit(text.at(position + 1)) && AMOUNT.test(text.restOfLine(position, LONGEST_AMOUNT))) {
    return frame === NO_FRAME ? { ...tuple, guess: GUESS } : undefined;
  }
  const end = endOfSingle(text, position);
  const first = spacesEnd(text, position + 1, position + REACH);
  if (end < 0 || first === end - 1) return tuple;
  const holdsValue = startsString(text, first) || isJsonOpener(text.at(first));
  if (frame !== NO_FRAME && !(holdsValue && endsToken(text, end))) return undefined;
  return holdsValue ? tokenOf("call", position + 1, "wrapper", "", GUESS, CALL) : tuple;
}

/** Whether a comma and no key follow the object after a `(`, as in `({'a': 1}, 200)`. */
export function startsTupleOfObject(spot: Spot): boolean {
  const { text, position } = spot;
  const end = firstItemEnd(text, position);
  return end >= 0 && text.at(end) === COMMA && text.at(end - 1) === CLOSE_BRACE &&
    !isKeyAt(spot, spacesEnd(text, end + 1, end + REACH));
}

/** The end of the parentheses, if they close nearby and have no comma of their own; otherwise -1. */
function endOfSingle(text: Text, start: number): number {
  const end = firstItemEnd(text, start);
  return end >= 0 && text.at(end) === CLOSE_PAREN ? end + 1 : -1;
}

/** The first comma or the closer of the parentheses at `start`; or -1 if that is too far or deep. */
function firstItemEnd(text: Text, start: number): number {
  const limit = start + REACH;
  let depth = 0;
  for (let at = start; at < limit; at++) {
    const code = text.at(at);
    if (code === END || (isOpener(code) && ++depth > DEEPEST)) break;
    if (isCommaLike(code) ? depth === 1 : isCloser(code) && --depth === 0) return at;
    // After one letter it is no apostrophe, as in Python's `b''`.
    if (quoteFamily(code) !== 0 && !(isWordPart(text.at(at - 1)) && isWordPart(text.at(at - 2)))) {
      at = nextQuote(text, at + 1, quoteFamily(code), limit);
    }
  }
  return -1;
}
