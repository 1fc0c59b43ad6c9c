/** The containers of other notations. A tuple, for one, is an array that ends at `)`. */

import {
  ARRAY,
  type Frame,
  HOLDS_ITEMS,
  HOLDS_MEMBERS,
  holdsItems,
  holdsMembers,
  OBJECT,
} from "../scan/stack.ts";
import { CLOSE_BRACE, CLOSE_BRACKET, CLOSE_PAREN } from "../text/chars.ts";

/** The input lacks the opener, so it may well lack the closer too. */
const IMPLIED = 1 << 10;
const DOUBLED = 1 << 11;
const PAIRED = 1 << 12;
const SUPPLIED = 1 << 13;

export const TUPLE: Frame = HOLDS_ITEMS | CLOSE_PAREN;
export const SET: Frame = HOLDS_ITEMS | CLOSE_BRACE;
export const IMPLIED_OBJECT: Frame = OBJECT | IMPLIED;
/** One that only the schema asks for. It has no bracket to read in another way. */
export const SUPPLIED_ARRAY: Frame = ARRAY | SUPPLIED;
export const TEMPLATE_OBJECT: Frame = OBJECT | DOUBLED;
/** `[key: value]`, as in PHP and Swift. */
export const BRACKETED_OBJECT: Frame = HOLDS_MEMBERS | CLOSE_BRACKET;
/** Python's `Point(x=1, y=2)`. */
export const KEYWORD_CALL: Frame = HOLDS_MEMBERS | CLOSE_PAREN;
/** Python's `OrderedDict([(key, value)])`. */
export const PAIR_LIST: Frame = BRACKETED_OBJECT | PAIRED;
/** `ObjectId(…)` and the like, which leave only their argument in the output. */
export const CALL: Frame = CLOSE_PAREN;

export function isImplied(frame: Frame): boolean {
  return (frame & IMPLIED) !== 0;
}

/** The text that ends the frame in the output. */
export function jsonCloserOf(frame: Frame): string {
  return holdsMembers(frame) ? "}" : holdsItems(frame) ? "]" : "";
}
