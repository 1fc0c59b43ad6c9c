/** Ruby's symbols, as in `{:id=>7, :state=>:open}`, and Python's raw strings. */

import { isKeyExpected, NO_FRAME } from "../../scan/stack.ts";
import { APOSTROPHE, COLON, END, isWordPart, LOWER_R, QUOTE } from "../../text/chars.ts";
import { GUESS } from "../edits.ts";
import { endsToken, LONGEST_KEY, shortTokenEnd } from "../extents.ts";
import { type Spot, type Token, tokenOf } from "../token.ts";
import { spacesEnd } from "./fillers.ts";
import { nextQuote, quoteFamily } from "./quotes.ts";

const NAME = /^:[\p{L}_][\p{L}\p{N}_]*[?!]?/u;

/** The colon that starts one as a key. The rest reads as a bare key or a string. */
export function symbolMarkAt(spot: Spot): Token | undefined {
  const { text, position, expect, frame } = spot;
  const isQuoted = quoteFamily(text.at(position + 1)) !== 0;
  if (frame === NO_FRAME || !(isQuoted || isWordPart(text.at(position + 1)))) return undefined;
  const end = isKeyExpected(expect) ? shortTokenEnd(spot, position + 1) : -1;
  const isKey = end > 0 && text.startsWith("=>", spacesEnd(text, end, end + 1));
  return isKey ? tokenOf("filler", position + 1, "quote-style") : undefined;
}

/** A symbol as a value. */
export function symbolAt({ text, position, frame }: Spot, code: number): Token | undefined {
  if (code !== COLON || frame === NO_FRAME) return undefined;
  const symbol = NAME.exec(text.restOfLine(position, LONGEST_KEY, ",]}"))?.[0];
  if (symbol === undefined || !endsToken(text, position + symbol.length)) return undefined;
  const json = JSON.stringify(symbol.slice(1));
  return tokenOf("constant", position + symbol.length, "unquoted-value", json, GUESS);
}

const LONGEST_RAW_STRING = 1024;

/** `r"\d+"`, whose backslashes are all its own. */
export function rawStringAt({ text, position, frame }: Spot, code: number): Token | undefined {
  const quote = code === LOWER_R && frame !== NO_FRAME ? text.at(position + 1) : END;
  if (quote !== QUOTE && quote !== APOSTROPHE) return undefined;
  const close = nextQuote(text, position + 2, quote, position + LONGEST_RAW_STRING);
  if (text.at(close) !== quote || !endsToken(text, close + 1)) return undefined;
  const json = JSON.stringify(text.slice(position + 2, close));
  return tokenOf("constant", close + 1, "quote-style", json, GUESS);
}
