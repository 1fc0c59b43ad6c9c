/**
 * The readers of tokens, which the step and the look-ahead share. A family of faults that is listed
 * here is known to both: the step makes the token's repair, and the look-ahead prices its role.
 */

import { ARRAY, type Frame, isValueExpected, OBJECT } from "../scan/stack.ts";
import {
  ASTERISK,
  COLON,
  isJsonOpener,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  QUOTE,
} from "../text/chars.ts";
import { CERTAIN } from "./edits.ts";
import { callAt } from "./faults/calls.ts";
import { startsValue } from "./faults/comments.ts";
import { fillerAt } from "./faults/fillers.ts";
import { boldMarkAt } from "./faults/markdown.ts";
import { pairMarkAt } from "./faults/pairs.ts";
import { parenthesisAt } from "./faults/parentheses.ts";
import { ellipsisAt, punctuationAt, trailingColonAt } from "./faults/punctuation.ts";
import { remarkAt } from "./faults/remarks.ts";
import { scalarAt } from "./faults/scalars.ts";
import { rawStringAt, symbolAt, symbolMarkAt } from "./faults/symbols.ts";
import {
  placeholderAt,
  regularExpressionAt,
  startsTemplateVariable,
  typeLabelAt,
} from "./faults/wrappers.ts";
import { PAIR_LIST } from "./frames.ts";
import { type Spot, type Token, tokenOf } from "./token.ts";

/** The token at a spot that is no key and no value. None is read past `limit`. */
export function markAt(spot: Spot, code: number, limit: number): Token | undefined {
  const { text, position, frame, expect } = spot;
  if (code === QUOTE || isJsonOpener(code) || startsValue(spot, code)) return undefined;
  if (code === COLON && isValueExpected(expect) && symbolAt(spot, code)) return undefined;
  return (frame === PAIR_LIST ? pairMarkAt(spot, code) : undefined) ??
    (code === COLON ? symbolMarkAt(spot) ?? trailingColonAt(spot) : undefined) ??
    (code === ASTERISK ? boldMarkAt(spot) : undefined) ??
    punctuationAt(spot, code) ?? fillerAt(text, position, code, limit) ??
    ellipsisAt(spot, code) ?? remarkAt(spot, code);
}

/** The token that starts a value, unless that is a string or unquoted text, whose end is weighed. */
export function valueAt(spot: Spot, code: number): Token | undefined {
  if (code === OPEN_PAREN) return parenthesisAt(spot);
  if (code === OPEN_BRACE) return startsTemplateVariable(spot) ? undefined : opener(spot, OBJECT);
  if (code === OPEN_BRACKET) return placeholderAt(spot) ?? opener(spot, ARRAY);
  return scalarAt(spot) ?? typeLabelAt(spot, code) ?? callAt(spot) ??
    regularExpressionAt(spot, code) ?? symbolAt(spot, code) ?? rawStringAt(spot, code);
}

function opener({ position }: Spot, frame: Frame): Token {
  return tokenOf("opener", position + 1, undefined, "", CERTAIN, frame);
}
