/** Python's `OrderedDict([('id', 7), ('name', 'Oak')])`: an object, written as a list of pairs. */

import { isKeyExpected, KEY_COLON, SEPARATOR } from "../../scan/stack.ts";
import { CLOSE_BRACKET, CLOSE_PAREN, COMMA, OPEN_BRACKET, OPEN_PAREN } from "../../text/chars.ts";
import type { Text } from "../../text/text.ts";
import { CERTAIN } from "../edits.ts";
import { PAIR_LIST } from "../frames.ts";
import { type Spot, type Token, tokenOf } from "../token.ts";
import { spacesEnd } from "./fillers.ts";

/** The opener of one, if the argument of a call with this name is such a list. */
export function pairListAt(text: Text, name: string, argument: number): Token | undefined {
  if (!name.endsWith("OrderedDict") && name !== "dict") return undefined;
  if (text.at(argument) !== OPEN_BRACKET) return undefined;
  const first = text.at(spacesEnd(text, argument + 1));
  if (first !== OPEN_PAREN && first !== CLOSE_BRACKET) return undefined;
  return tokenOf("call", argument + 1, "wrapper", "{", CERTAIN, PAIR_LIST);
}

/** In such a list, the parentheses of a pair mean nothing, and its comma is a colon. */
export function pairMarkAt({ position, expect }: Spot, code: number): Token | undefined {
  const isEdge = code === OPEN_PAREN
    ? isKeyExpected(expect)
    : code === CLOSE_PAREN && expect === SEPARATOR;
  if (isEdge) return tokenOf("filler", position + 1, "bracket-style");
  const isColon = code === COMMA && expect === KEY_COLON;
  return isColon ? tokenOf("colon", position + 1, "separator-style", ":") : undefined;
}
