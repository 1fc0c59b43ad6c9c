/** What other tools put around a value: fences, calls, type names and quotes. */

import {
  BACKTICK,
  CLOSE_PAREN,
  COMMA,
  DOT,
  END,
  EQUALS,
  isCloser,
  isOpener,
  isWhitespace,
  isWordPart,
  LESS_THAN,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  QUOTE,
  SEMICOLON,
} from "../../text/chars.ts";
import type { TextWindow } from "../../text/window.ts";
import { CERTAIN, GUESS } from "../edits.ts";
import { gapEnd, NEAR, spacesEnd } from "./fillers.ts";
import { isFence, shortTokenEnd, wordEnd } from "../peek.ts";
import { nextQuote, startsString } from "./quotes.ts";
import { isScalar } from "./spellings.ts";
import { FIRST_KEY, ROOT, type Scan, SEPARATOR, VALUE } from "../scan.ts";
import { ARRAY, CALL, KEYWORD_CALL } from "../../scan/stack.ts";

const LONGEST_LABEL = 96;
const FENCE = /^(?:`+|~+) ?(?:json[a-z\d]*|[a-z][\w+-]*(?=\s*$))?/i;
/** What is left of a fence when only its backticks were stripped. */
const FENCE_LANGUAGE = /^json[c5]?\s*$/i;

/** Removes an edge of something around the whole document, and tells whether there was one. */
export function removeDocumentWrapper(scan: Scan, code: number): boolean {
  const { source, position } = scan;
  if (isFence(source, position) || (scan.inFence && isCutFence(source, position))) {
    const [fence] = FENCE.exec(source.restOfLine(position, LONGEST_LABEL))!;
    scan.inFence = !scan.inFence;
    scan.replace("code-fence", position + fence.length, "", CERTAIN);
  } else if (scan.expect !== ROOT) {
    if (code !== scan.wrapperEnd && code !== SEMICOLON) return false;
    if (code === scan.wrapperEnd) scan.wrapperEnd = END;
    scan.replace("wrapper", position + 1, "", CERTAIN);
  } else if (scan.wrapperEnd === END && wrapsDocument(source, position, code)) {
    const firstQuote = nextQuote(source, position + 1, QUOTE, position + NEAR);
    scan.hasDoubledQuotes = code === QUOTE && source.startsWith('""', firstQuote);
    scan.wrapperEnd = code === OPEN_PAREN ? CLOSE_PAREN : code;
    scan.replace("wrapper", position + 1, "", code === QUOTE && !scan.hasDoubledQuotes);
  } else if (isWordPart(code) && FENCE_LANGUAGE.test(source.restOfLine(position, LONGEST_LABEL))) {
    scan.replace("code-fence", wordEnd(source, position, Infinity, false), "", CERTAIN);
  } else return false;
  return true;
}

/** Removes a fence around a container inside the document, and tells whether there was one. */
export function removeInnerFence(scan: Scan): boolean {
  const { source, position } = scan;
  if (!isFence(source, position)) return false;
  const closes = scan.inInnerFence && scan.expect === SEPARATOR;
  const end = position +
    (closes ? "```" : FENCE.exec(source.restOfLine(position, LONGEST_LABEL))![0]).length;
  const first = closes ? END : source.at(spacesEnd(source, end, end + NEAR));
  const opens = !scan.inFence && scan.expect !== SEPARATOR &&
    (first === OPEN_BRACE || first === OPEN_BRACKET);
  if (!opens && !closes) return false;
  scan.inInnerFence = opens;
  scan.replace("code-fence", end, "", GUESS);
  return true;
}

function isCutFence(source: TextWindow, at: number): boolean {
  return source.at(at) === BACKTICK &&
    source.at(at + (source.at(at + 1) === BACKTICK ? 2 : 1)) === END;
}

function wrapsDocument(source: TextWindow, at: number, code: number): boolean {
  if (code !== QUOTE && code !== BACKTICK && code !== OPEN_PAREN) return false;
  const first = source.at(spacesEnd(source, at + 1, at + NEAR));
  if (first !== OPEN_BRACE && (first !== OPEN_BRACKET || code === OPEN_PAREN)) return false;
  if (code !== QUOTE) return true;
  // In a valid string, nothing but space follows the first quote.
  const quote = nextQuote(source, at + 1, QUOTE, at + NEAR);
  if (source.at(quote) !== QUOTE || quote === at + NEAR) return false;
  const after = source.at(quote + 1);
  return after !== END && after !== COMMA && !isWhitespace(after);
}

/** `<ref *1>`, `Map(2)`, `Point` or `[Object: null prototype]`, before the container it describes. */
const TYPE_LABEL = /^(?:<ref \*\d+>(?= [{[A-Z])|[A-Z][\w$]*(?:\(\d+\))?(?: \[\w+\])?(?= [{[])) */;
const NULL_PROTOTYPE = /^\[\w+: null prototype\] (?=\{)/;
const PLACEHOLDER =
  /^\[(?:object \w+|Circular(?: \*\d+)?|Object|Array|Getter|Setter|Getter\/Setter|(?:Async)?Function(?:: [\w$ ]+| \(anonymous\))?|class [\w$ ]+)\]/;

/** Removes the name of a type from before its value, and tells whether there was one. */
export function removeTypeLabel(scan: Scan, code: number): boolean {
  const { source, position } = scan;
  if (code !== LESS_THAN && !/[A-Z]/.test(String.fromCharCode(code))) return false;
  const nameEnd = wordEnd(source, position, position + LONGEST_LABEL, false);
  if (code !== LESS_THAN && !isOpener(source.at(spacesEnd(source, nameEnd, nameEnd + 1)))) {
    return false;
  }
  const line = source.restOfLine(position, LONGEST_LABEL);
  const label = TYPE_LABEL.exec(line)?.[0];
  // `Room [4] east` is text.
  if (label === undefined || /^\w+ \[/.test(line) && label === line.slice(0, line.indexOf("["))) {
    return false;
  }
  // At the root, `See {"a": 1}` is prose. What `util.inspect` prints has a space after its brace.
  if (scan.stack.depth === 0 && !/^<|^[^{]*\{(?: |$)/.test(line)) return false;
  scan.replace("wrapper", position + label.length, "", code !== LESS_THAN && !label.includes("("));
  return true;
}

/** Reads `[Circular *1]` and its like, whose bracket has been taken for an array's. */
export function readPlaceholder(scan: Scan): boolean {
  const { source, position, stack } = scan;
  const { openedAt, frame } = stack.top;
  if (frame !== ARRAY || position !== openedAt + 1) return false;
  if (!/^[A-Zoc]/.test(String.fromCharCode(source.at(position)))) return false;
  const line = source.restOfLine(openedAt, LONGEST_LABEL);
  const label = NULL_PROTOTYPE.exec(line)?.[0];
  const placeholder = PLACEHOLDER.exec(line)?.[0];
  if (label !== undefined) {
    scan.edit("wrapper", openedAt, openedAt + label.length, "", CERTAIN);
    stack.depth--;
    scan.position = scan.colonEnd = openedAt + label.length;
    scan.expect = VALUE;
  } else if (placeholder !== undefined) {
    if (stack.depth === 1) throw scan.notJson();
    const end = openedAt + placeholder.length;
    scan.edit("placeholder", openedAt, end, `"${placeholder}"`, GUESS);
    stack.depth--;
    scan.finishValue(end);
  } else return false;
  return true;
}

const EMPTY_COLLECTIONS: ReadonlyMap<string, string> = new Map([
  ["set", "[]"],
  ["frozenset", "[]"],
  ["list", "[]"],
  ["tuple", "[]"],
  ["dict", "{}"],
]);

/**
 * Enters `ObjectId("…")`, `new Date(0)`, `callback({…})` or `Point(x=1)`, and tells whether it did.
 * A call with several plain arguments has no one value to stand for, and is left to be read as text.
 */
export function enterCall(scan: Scan): boolean {
  const { source, position } = scan;
  const nameStart = source.startsWith("new ", position) ? position + "new ".length : position;
  let paren = nameStart;
  while (isWordPart(source.at(paren)) || source.at(paren) === DOT) paren++;
  const name = source.slice(nameStart, paren);
  if (scan.stack.depth === 0) paren = spacesEnd(source, paren, paren + 1);
  if (!/^[a-z_$]/i.test(name) || source.at(paren) !== OPEN_PAREN) return false;

  const argument = gapEnd(source, paren + 1);
  const empty = source.at(argument) === CLOSE_PAREN ? EMPTY_COLLECTIONS.get(name) : undefined;
  if (empty !== undefined) {
    scan.edit("bracket-style", position, argument + 1, empty, CERTAIN);
    scan.finishValue(argument + 1);
    return true;
  }
  const shape = shapeOfArguments(scan, argument);
  if (shape === "text") return false;
  // Types have capitals, and JSONP stands at the root. Any other call may be text that lost its quotes.
  const isKnownWrapper = shape === "one" && (scan.stack.depth === 0 || /^[A-Z]/.test(name));
  if (shape === "keywords") scan.open(KEYWORD_CALL, paren + 1, FIRST_KEY);
  else scan.open(CALL, paren + 1, VALUE);
  scan.colonEnd = paren + 1;
  scan.edit("wrapper", position, paren + 1, shape === "keywords" ? "{" : "", !isKnownWrapper);
  return true;
}

function shapeOfArguments(scan: Scan, start: number): "one" | "keywords" | "text" {
  const { source } = scan;
  const first = source.at(start);
  if (isOpener(first) || first === END) return "one";
  if (isCloser(first)) return "text";
  const end = shortTokenEnd(scan, start);
  const isString = startsString(source, start);
  if (end < 0) return isString ? "one" : "text";
  const next = source.at(gapEnd(source, end));
  if (!isString && next === EQUALS) return "keywords";
  if (!isString && next === OPEN_PAREN) return "one";
  const isValue = isString || isScalar(source.slice(start, end));
  return isValue && next !== COMMA && (isString || next === CLOSE_PAREN || next === END)
    ? "one"
    : "text";
}
