/** What other tools put around a value, or in its place: fences, calls, type names and quotes. */

import { NO_FRAME, ROOT, SEPARATOR } from "../../scan/stack.ts";
import {
  BACKTICK,
  CLOSE_PAREN,
  COMMA,
  DOT,
  END,
  EQUALS,
  isCapital,
  isCloser,
  isJsonOpener,
  isOpener,
  isWhitespace,
  isWordPart,
  LESS_THAN,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  QUOTE,
  SEMICOLON,
  SLASH,
} from "../../text/chars.ts";
import type { Text } from "../../text/text.ts";
import { CERTAIN, GUESS } from "../edits.ts";
import { isFence, shortTokenEnd, wordEnd } from "../extents.ts";
import { CALL, KEYWORD_CALL } from "../frames.ts";
import type { Scan } from "../scan.ts";
import { type Spot, type Token, tokenOf } from "../token.ts";
import { gapEnd, NEAR, spacesEnd } from "./fillers.ts";
import { nextQuote, startsString } from "./quotes.ts";
import { isScalar } from "./spellings.ts";

const LONGEST_LABEL = 96;
const FENCE = /^(?:`+|~+) ?(?:json[a-z\d]*|[a-z][\w+-]*(?=\s*$))?/i;
/** What is left of a fence when only its backticks were stripped. */
const FENCE_LANGUAGE = /^json[c5]?\s*$/i;

/** Removes an edge of something around the whole document, and tells whether there was one. */
export function removeDocumentWrapper(scan: Scan, code: number): boolean {
  const { text, position } = scan;
  if (isFence(text, position) || (scan.habits.inFence && isCutFence(text, position))) {
    const [fence] = FENCE.exec(text.restOfLine(position, LONGEST_LABEL))!;
    scan.habits.inFence = !scan.habits.inFence;
    scan.replace("code-fence", position + fence.length, "", CERTAIN);
  } else if (scan.expect !== ROOT) {
    if (code !== scan.habits.wrapperEnd && code !== SEMICOLON) return false;
    if (code === scan.habits.wrapperEnd) scan.habits.wrapperEnd = END;
    scan.replace("wrapper", position + 1, "", CERTAIN);
  } else if (scan.habits.wrapperEnd === END && wrapsDocument(text, position, code)) {
    const firstQuote = nextQuote(text, position + 1, QUOTE, position + NEAR);
    scan.habits.hasDoubledQuotes = code === QUOTE && text.startsWith('""', firstQuote);
    scan.habits.wrapperEnd = code === OPEN_PAREN ? CLOSE_PAREN : code;
    scan.replace("wrapper", position + 1, "", code === QUOTE && !scan.habits.hasDoubledQuotes);
  } else if (isWordPart(code) && FENCE_LANGUAGE.test(text.restOfLine(position, LONGEST_LABEL))) {
    scan.replace("code-fence", wordEnd(text, position, Infinity, false), "", CERTAIN);
  } else return false;
  return true;
}

/** Removes a fence around a container inside the document, and tells whether there was one. */
export function removeInnerFence(scan: Scan): boolean {
  const { text, position } = scan;
  const closes = scan.habits.inInnerFence && scan.expect === SEPARATOR;
  const end = position +
    (closes ? "```" : FENCE.exec(text.restOfLine(position, LONGEST_LABEL))![0]).length;
  const first = closes ? END : text.at(spacesEnd(text, end));
  const opens = !scan.habits.inFence && scan.expect !== SEPARATOR &&
    isJsonOpener(first);
  if (!opens && !closes) return false;
  scan.habits.inInnerFence = opens;
  scan.replace("code-fence", end, "", GUESS);
  return true;
}

function isCutFence(text: Text, at: number): boolean {
  return text.at(at) === BACKTICK &&
    text.at(at + (text.at(at + 1) === BACKTICK ? 2 : 1)) === END;
}

function wrapsDocument(text: Text, at: number, code: number): boolean {
  if (code !== QUOTE && code !== BACKTICK && code !== OPEN_PAREN) return false;
  const first = text.at(spacesEnd(text, at + 1));
  if (first !== OPEN_BRACE && (first !== OPEN_BRACKET || code === OPEN_PAREN)) return false;
  if (code !== QUOTE) return true;
  // In a valid string, nothing but space follows the first quote.
  const quote = nextQuote(text, at + 1, QUOTE, at + NEAR);
  if (text.at(quote) !== QUOTE || quote === at + NEAR) return false;
  const after = text.at(quote + 1);
  return after !== END && after !== COMMA && !isWhitespace(after);
}

/** `<ref *1>`, `Map(2)`, `Point` or `[Object: null prototype]`, before the container it describes. */
const TYPE_LABEL = /^(?:<ref \*\d+>(?= [{[A-Z])|[A-Z][\w$]*(?:\(\d+\))?(?: \[\w+\])?(?= [{[])) */;
const NULL_PROTOTYPE = /^\[\w+: null prototype\] (?=\{)/;
const PLACEHOLDER =
  /^\[(?:object \w+|Circular(?: \*\d+)?|Object|Array|Getter|Setter|Getter\/Setter|(?:Async)?Function(?:: [\w$ ]+| \(anonymous\))?|class [\w$ ]+)\]/;

/** The name of a type before its value. */
export function typeLabelAt({ text, position, frame }: Spot, code: number): Token | undefined {
  if (code !== LESS_THAN) {
    if (!isCapital(code)) return undefined;
    const nameEnd = wordEnd(text, position, position + LONGEST_LABEL, false);
    if (!isOpener(text.at(spacesEnd(text, nameEnd, nameEnd + 1)))) return undefined;
  } else if (!text.startsWith("<ref", position)) return undefined;
  const line = text.restOfLine(position, LONGEST_LABEL);
  const label = TYPE_LABEL.exec(line)?.[0];
  // `Room [4] east` is text.
  if (label === undefined || /^\w+ \[/.test(line) && label === line.slice(0, line.indexOf("["))) {
    return undefined;
  }
  // At the root, `See {"a": 1}` is prose. What `util.inspect` prints has a space after its brace.
  if (frame === NO_FRAME && !/^<|^[^{]*\{(?: |$)/.test(line)) return undefined;
  const guess = code !== LESS_THAN && !label.includes("(");
  return tokenOf("label", position + label.length, "wrapper", "", guess);
}

/** `[Circular *1]` and its like. */
export function placeholderAt({ text, position }: Spot, code: number): Token | undefined {
  if (code !== OPEN_BRACKET) return undefined;
  const isName = isCapital(text.at(position + 1)) || text.startsWith("[object", position) ||
    text.startsWith("[class", position);
  if (!isName) return undefined;
  const line = text.restOfLine(position, LONGEST_LABEL);
  const label = NULL_PROTOTYPE.exec(line)?.[0];
  if (label !== undefined) return tokenOf("label", position + label.length, "wrapper");
  const name = PLACEHOLDER.exec(line)?.[0];
  if (name === undefined) return undefined;
  return tokenOf("constant", position + name.length, "placeholder", `"${name}"`, GUESS);
}

const REGULAR_EXPRESSION =
  /^\/(?:[^\\/[]|\\.|\[(?:[^\\\]]|\\.)*\])+\/[dgimsuvy]*(?=\s*(?:[,\]})]|\/[/*]|$))/;

export function regularExpressionAt(
  { text, position, frame }: Spot,
  code: number,
): Token | undefined {
  if (code !== SLASH || frame === NO_FRAME) return undefined;
  const pattern = REGULAR_EXPRESSION.exec(text.restOfLine(position, NEAR))?.[0];
  if (pattern === undefined) return undefined;
  return tokenOf(
    "constant",
    position + pattern.length,
    "regular-expression",
    JSON.stringify(pattern),
  );
}

const EMPTY_COLLECTIONS: ReadonlyMap<string, string> = new Map([
  ["set", "[]"],
  ["frozenset", "[]"],
  ["list", "[]"],
  ["tuple", "[]"],
  ["dict", "{}"],
]);

/**
 * The start of `ObjectId("…")`, `new Date(0)`, `callback({…})` or `Point(x=1)`. A call with several
 * plain arguments has no one value to stand for, and is left to be read as text.
 */
export function callAt(spot: Spot): Token | undefined {
  const { text, position, frame } = spot;
  const nameStart = text.startsWith("new ", position) ? position + "new ".length : position;
  let nameEnd = nameStart;
  for (let code; isWordPart(code = text.at(nameEnd)) || code === DOT;) nameEnd++;
  const paren = frame === NO_FRAME ? spacesEnd(text, nameEnd, nameEnd + 1) : nameEnd;
  if (text.at(paren) !== OPEN_PAREN) return undefined;
  const name = text.slice(nameStart, nameEnd);
  if (!/^[a-z_$]/i.test(name)) return undefined;

  const argument = gapEnd(text, paren + 1);
  const empty = text.at(argument) === CLOSE_PAREN ? EMPTY_COLLECTIONS.get(name) : undefined;
  if (empty !== undefined) return tokenOf("scalar", argument + 1, "bracket-style", empty);
  const shape = shapeOfArguments(spot, argument);
  if (shape === "text") return undefined;
  if (shape === "keywords") return tokenOf("call", paren + 1, "wrapper", "{", GUESS, KEYWORD_CALL);
  // Types have capitals, and JSONP stands at the root. Any other call may be text that lost its quotes.
  const isKnown = frame === NO_FRAME || isCapital(name.charCodeAt(0));
  return tokenOf("call", paren + 1, "wrapper", "", !isKnown, CALL);
}

function shapeOfArguments(spot: Spot, start: number): "one" | "keywords" | "text" {
  const { text } = spot;
  const first = text.at(start);
  if (isOpener(first) || first === END) return "one";
  if (isCloser(first)) return "text";
  const end = shortTokenEnd(spot, start);
  const isString = startsString(text, start);
  if (end < 0) return isString ? "one" : "text";
  const next = text.at(gapEnd(text, end));
  if (!isString && next === EQUALS) return "keywords";
  if (!isString && next === OPEN_PAREN) return "one";
  const isValue = isString || isScalar(text.slice(start, end));
  return isValue && next !== COMMA && (isString || next === CLOSE_PAREN || next === END)
    ? "one"
    : "text";
}
