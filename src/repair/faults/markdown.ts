/** Markdown that has got into the document: quote marks, bold keys, and fenced code as a value. */

import { isKeyExpected, KEY_COLON, NO_FRAME, SEPARATOR } from "../../scan/stack.ts";
import {
  COLON,
  GREATER_THAN,
  isWhitespace,
  isWordPart,
  LINE_FEED,
  SPACE,
} from "../../text/chars.ts";
import type { Text } from "../../text/text.ts";
import { GUESS } from "../edits.ts";
import { type Spot, type Token, tokenOf } from "../token.ts";
import { quoteFamily } from "./quotes.ts";

/** The `>` that Markdown and mail put before each line that they quote. */
export function blockQuoteMarkAt(text: Text, at: number): Token | undefined {
  const isNested = text.at(at - (text.at(at - 1) === SPACE ? 2 : 1)) === GREATER_THAN;
  if (!isNested && text.at(at - 1) !== LINE_FEED) return undefined;
  // Unless the next line has one too, `> 5` may be a comparison.
  const line = text.restOfLine(at, LONGEST_COMPARISON);
  const mayCompare = COMPARISON.test(line) && !text.startsWith("\n>", at + line.length) &&
    !text.startsWith("\r\n>", at + line.length);
  return tokenOf("filler", at + 1, "wrapper", "", mayCompare);
}

const LONGEST_COMPARISON = 32;
const COMPARISON = /^> ?[-+.]?\d/;
const BOLD = "**";

/** The `**` before or after a key or a value. Those around a bare key's name go with that. */
export function boldMarkAt({ text, position, expect, frame }: Spot): Token | undefined {
  if (frame === NO_FRAME || !text.startsWith(BOLD, position)) return undefined;
  const end = position + BOLD.length;
  const [before, after] = [text.at(position - 1), text.at(end)];
  const closes = expect === KEY_COLON ||
    expect === SEPARATOR && !isWhitespace(before) && !isWordPart(after) ||
    before === COLON && isWhitespace(after);
  const opens = quoteFamily(after) !== 0 || (isKeyExpected(expect) && isWordPart(after));
  return opens || closes ? tokenOf("filler", end, "wrapper", "", GUESS) : undefined;
}

/** The name of a bare key, less the marks that end its bold type. */
export function withoutBold(key: string): string {
  return key.endsWith(BOLD) && !key.startsWith("*") ? key.slice(0, -BOLD.length) : key;
}

const FENCE_OPENING = /^[\w+#-]*[^\S\n]*\n/;
const FENCE_CLOSING = /\r?\n[ \t]{0,64}$/;

/** The code between two fences, without the language and the line breaks that belong to them. */
export function fencedCode(body: string): string {
  return body.replace(FENCE_OPENING, "").replace(FENCE_CLOSING, "");
}
