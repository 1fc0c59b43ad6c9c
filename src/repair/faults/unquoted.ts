/** Text that was meant as a string but has no quotes. */

import { holdsMembers } from "../../scan/stack.ts";
import {
  BACKSLASH,
  CLOSE_BRACKET,
  END,
  isCloser,
  isCommaLike,
  isLineBreak,
  isOpener,
  isWhitespace,
  isWordPart,
  QUOTE,
  SEMICOLON,
} from "../../text/chars.ts";
import { GUESS } from "../edits.ts";
import { groupEnd, isFence, isKeyAt, shortTokenEnd, wordEnd } from "../extents.ts";
import type { Scan } from "../scan.ts";
import { type Spot, type Token, tokenOf } from "../token.ts";
import { HOPELESS, SCHEMA } from "../weigh/costs.ts";
import { keyName } from "../weigh/guide.ts";
import { costAfterValue } from "../weigh/look_ahead.ts";
import {
  fillerAt,
  gapEnd,
  hasLineBreak,
  isInvisible,
  NEAR,
  spacesEnd,
  startsComment,
} from "./fillers.ts";
import { endsInLoneQuote, supplyOpeningQuote } from "./lost_quote.ts";
import { startsString } from "./quotes.ts";
import { isScalar } from "./spellings.ts";
import { dropIfCut } from "./truncation.ts";

/** Reads text that is no other token as a string. */
export function readUnquotedString(scan: Scan): void {
  const { text, position } = scan;
  const end = phraseEnd(scan, scan);
  const phrase = text.slice(position, end);
  if (!/[\p{L}\p{N}\p{S}*?#%&@_/-]/u.test(phrase)) throw scan.unexpected();
  if (phrase.endsWith(":") && startsString(text, gapEnd(text, end))) throw scan.unexpected(end - 1);
  if (dropIfCut(scan, end)) return;
  if (endsInLoneQuote(phrase)) return supplyOpeningQuote(scan, end - 1);
  scan.take(tokenOf("constant", end, "unquoted-value", JSON.stringify(phrase), GUESS));
}

/** The same for text that starts with a bracket, in the container that the spot says. */
export function unquotedStringAt(scan: Scan, spot: Spot): Token {
  const end = phraseEnd(scan, spot);
  const json = JSON.stringify(scan.text.slice(spot.position, end));
  return tokenOf("constant", end, "placeholder", json, GUESS);
}

/** `[citation needed]` and `(see below)` are not arrays of one string. */
export function isBracketedProse(scan: Scan): boolean {
  const { text, position } = scan;
  if (scan.cursor.depth > 1 || !isWordPart(text.at(position))) return false;
  if (isScalar(text.slice(position, wordEnd(text, position, Infinity, false)))) return false;
  const end = phraseEnd(scan, scan);
  const phrase = text.slice(position, end);
  const next = text.at(gapEnd(text, end));
  const isOneWord = !phrase.includes(" ");
  return !(isOneWord && (next === CLOSE_BRACKET || next === END)) &&
    (isCloser(next) || next === END) && !/["'(]|: [\d[{]/.test(phrase);
}

/** Where unquoted text ends: at the line's end, or at punctuation that the document needs. */
function phraseEnd(scan: Scan, { text, position, frame }: Spot): number {
  const inObject = holdsMembers(frame);
  let end = position;
  for (let at = position;; at++) {
    const code = text.at(at);
    if (code === END || isCloser(code)) return end;
    if (
      isLineBreak(code) && !isLineBreak(text.at(at - 1)) && !(inObject && goesOnBelow(scan, at))
    ) return end;
    if (isWhitespace(code) || isInvisible(code)) continue;
    const isEscaped = code === BACKSLASH && scan.habits.escapedQuote !== "";
    if (isEscaped && fillerAt(text, at, code, at + NEAR) !== undefined) return end;
    if (isCommaLike(code) && !isPartOfText(scan, at, inObject)) return end;
    const startsWord = at > end;
    if (startsWord && (startsComment(text, at) || isFence(text, at))) return end;
    const mayStartKey = code === QUOTE ||
      (startsWord && (scan.habits.hasBareKeys || !isWordPart(code)));
    const startsKey = inObject && at > position && mayStartKey && isKeyAt(scan, at);
    if (
      startsKey &&
      (!isWordPart(code) || !scan.guide?.top.namesKeys ||
        scan.guide.top.awaits(keyName(text.slice(at, shortTokenEnd(scan, at)))))
    ) return end;
    if (isOpener(code)) at = groupEnd(text, at) - 1;
    end = at + 1;
  }
}

/** Where the schema wants a string, a line that is no member goes on with it. */
function goesOnBelow(scan: Scan, lineEnd: number): boolean {
  if (!scan.guide?.top.takesOnly("string")) return false;
  const next = spacesEnd(scan.text, lineEnd);
  return isWordPart(scan.text.at(next)) && !startsAwaitedKey(scan, next);
}

function startsAwaitedKey(scan: Scan, at: number): boolean {
  const { text, guide } = scan;
  if (!isKeyAt(scan, at)) return false;
  const name = keyName(text.slice(at, shortTokenEnd(scan, at)));
  return guide!.top.costOfKey(name) < SCHEMA.forbiddenKey || guide!.depthAwaiting(name) >= 0;
}

/** In an object, a comma that no member follows is part of the text. */
function isPartOfText(scan: Scan, comma: number, inObject: boolean): boolean {
  const { text } = scan;
  const next = spacesEnd(text, comma + 1);
  if (!isWordPart(text.at(next)) || hasLineBreak(text, comma, next)) return false;
  if (!inObject) return text.at(comma) === SEMICOLON;
  const isGuided = scan.guide?.top.namesKeys && scan.guide.top.takesOnly("string");
  // Where keys have no quotes, one more is likelier than text that looks like one.
  if (isGuided && !scan.habits.hasBareKeys && isKeyAt(scan, next)) {
    return !startsAwaitedKey(scan, next);
  }
  return costAfterValue(scan, comma) >= HOPELESS;
}
