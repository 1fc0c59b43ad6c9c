/**
 * The readers of tokens, which the step and the look-ahead share. A family of faults that is listed
 * here is known to both: the step makes the token's repair, and the look-ahead prices its role.
 */

import { ARRAY, OBJECT, VALUE } from "../scan/stack.ts";
import { HASH, isJsonOpener, isWordPart, OPEN_BRACE, OPEN_PAREN } from "../text/chars.ts";
import { CERTAIN } from "./edits.ts";
import { fillerAt } from "./faults/fillers.ts";
import { ellipsisAt, punctuationAt } from "./faults/punctuation.ts";
import { scalarAt } from "./faults/scalars.ts";
import { callAt, placeholderAt, regularExpressionAt, typeLabelAt } from "./faults/wrappers.ts";
import { TUPLE } from "./frames.ts";
import { type Spot, type Token, tokenOf } from "./token.ts";

/** The token at a spot that means the same wherever it stands. None is read past `limit`. */
export function markAt(spot: Spot, code: number, limit: number): Token | undefined {
  const { text, position } = spot;
  // Where a value is due, `#fff` is a colour.
  if (code === HASH && spot.expect === VALUE && isWordPart(text.at(position + 1))) return undefined;
  return punctuationAt(spot, code) ?? fillerAt(text, position, code, limit) ??
    ellipsisAt(spot, code);
}

/** The token that starts a value, unless that is a string or unquoted text, whose end is weighed. */
export function valueAt(spot: Spot, code: number): Token | undefined {
  return placeholderAt(spot, code) ?? openerAt(spot, code) ?? scalarAt(spot) ??
    typeLabelAt(spot, code) ?? callAt(spot) ?? regularExpressionAt(spot, code);
}

function openerAt({ position }: Spot, code: number): Token | undefined {
  if (code === OPEN_PAREN) {
    return tokenOf("opener", position + 1, "bracket-style", "[", CERTAIN, TUPLE);
  }
  if (!isJsonOpener(code)) return undefined;
  return tokenOf(
    "opener",
    position + 1,
    undefined,
    "",
    CERTAIN,
    code === OPEN_BRACE ? OBJECT : ARRAY,
  );
}
