/** Text that was meant as a string but has no quotes. */

import {
  END,
  isCloser,
  isCommaLike,
  isLineBreak,
  isOpener,
  isWhitespace,
  isWordPart,
  OPEN_PAREN,
  QUOTE,
  SEMICOLON,
  SLASH,
} from "../../text/chars.ts";
import { HOPELESS } from "../weigh/costs.ts";
import { CERTAIN, GUESS } from "../edits.ts";
import {
  gapEnd,
  hasLineBreak,
  isInvisible,
  litterEnd,
  NEAR,
  spacesEnd,
  startsComment,
} from "./fillers.ts";
import { costAfterValue } from "../weigh/look_ahead.ts";
import { endsInLoneQuote, supplyOpeningQuote } from "./lost_quote.ts";
import { isFence, isKeyAt } from "../peek.ts";
import { startsString } from "./quotes.ts";
import type { Scan } from "../scan.ts";
import { holdsMembers } from "../../scan/stack.ts";
import { dropTail, noteTruncation } from "./truncation.ts";

const REGULAR_EXPRESSION =
  /^\/(?:[^\\/[]|\\.|\[(?:[^\\\]]|\\.)*\])+\/[dgimsuvy]*(?=\s*(?:[,\]})]|\/[/*]|$))/;

/** Reads text that is no scalar as a string. */
export function readUnquotedString(scan: Scan): void {
  const { source, position } = scan;
  const pattern = source.at(position) === SLASH
    ? REGULAR_EXPRESSION.exec(source.restOfLine(position, NEAR))?.[0]
    : undefined;
  const end = pattern === undefined ? phraseEnd(scan) : position + pattern.length;
  const text = source.slice(position, end);
  if (!/[\p{L}\p{N}\p{S}*?#%&@_/-]/u.test(text)) throw scan.unexpected();
  if (text.endsWith(":") && startsString(source, gapEnd(source, end))) {
    throw scan.unexpected(end - 1);
  }
  if (source.at(end) === END && scan.options.truncated === "drop") {
    noteTruncation(scan);
    return dropTail(scan);
  }
  if (pattern === undefined && endsInLoneQuote(text)) return supplyOpeningQuote(scan, end - 1);
  const kind = pattern === undefined ? "unquoted-value" : "regular-expression";
  scan.edit(kind, position, end, JSON.stringify(text), pattern === undefined ? GUESS : CERTAIN);
  scan.finishValue(end);
}

/** Where unquoted text ends: at the line's end, or at punctuation that the document needs. */
export function phraseEnd(scan: Scan): number {
  const { source, position } = scan;
  const inObject = holdsMembers(scan.stack.top.frame);
  let end = position;
  for (let at = position;; at++) {
    const code = source.at(at);
    if (code === END || isLineBreak(code) || isCloser(code)) return end;
    if (isWhitespace(code) || isInvisible(code)) continue;
    if (scan.escapedQuote !== "" && litterEnd(source, at, at + NEAR) > at) return end;
    if (isCommaLike(code) && !isPartOfText(scan, at, inObject)) return end;
    const startsWord = at > end;
    if (startsWord && (startsComment(source, at) || isFence(source, at))) return end;
    const mayStartKey = code === QUOTE || (startsWord && (scan.hasBareKeys || !isWordPart(code)));
    if (inObject && at > position && mayStartKey && isKeyAt(scan, at)) return end;
    if (isOpener(code)) at = groupEnd(scan, at) - 1;
    end = at + 1;
  }
}

/** In an object, a comma that no member follows is part of the text. */
function isPartOfText(scan: Scan, comma: number, inObject: boolean): boolean {
  const { source } = scan;
  const next = spacesEnd(source, comma + 1, comma + NEAR);
  if (!isWordPart(source.at(next)) || hasLineBreak(source, comma, next)) return false;
  return inObject ? costAfterValue(scan, comma) >= HOPELESS : source.at(comma) === SEMICOLON;
}

/** The end of the balanced brackets that open at `start`; or just past the opener. */
function groupEnd({ source }: Scan, start: number): number {
  let depth = 0;
  for (let at = start; at < start + NEAR; at++) {
    const code = source.at(at);
    if (code === END || isLineBreak(code)) break;
    if (isOpener(code)) depth++;
    else if (isCloser(code) && --depth === 0) {
      const isParenPair = (source.at(start) === OPEN_PAREN) === (source.slice(at, at + 1) === ")");
      return isParenPair ? at + 1 : start + 1;
    }
  }
  return start + 1;
}
