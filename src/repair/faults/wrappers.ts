/** What other tools put around a value, or in its place: type names, placeholders and quotes. */

import { NO_FRAME, ROOT } from "../../scan/stack.ts";
import {
  BACKTICK,
  CLOSE_PAREN,
  COMMA,
  END,
  isCapital,
  isOpener,
  isWhitespace,
  LESS_THAN,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  QUOTE,
  SEMICOLON,
  SLASH,
} from "../../text/chars.ts";
import { CERTAIN, GUESS } from "../edits.ts";
import { wordEnd } from "../extents.ts";
import type { Scan } from "../scan.ts";
import { type Spot, type Token, tokenOf } from "../token.ts";
import { NEAR, spacesEnd } from "./fillers.ts";
import { startsTupleOfObject } from "./parentheses.ts";
import { nextQuote, quoteFamily } from "./quotes.ts";
import { isScalar } from "./spellings.ts";

const LONGEST_LABEL = 96;
/** Removes an edge of something around the whole document, and tells whether there was one. */
export function removeDocumentWrapper(scan: Scan, code: number): boolean {
  const { text, position } = scan;
  if (scan.expect !== ROOT) {
    if (code !== scan.habits.wrapperEnd && code !== SEMICOLON) return false;
    if (code === scan.habits.wrapperEnd) scan.habits.wrapperEnd = END;
    scan.replace("wrapper", position + 1, "", CERTAIN);
  } else if (scan.habits.wrapperEnd === END && wrapsDocument(scan, code)) {
    const firstQuote = nextQuote(text, position + 1, QUOTE, position + NEAR);
    scan.habits.hasDoubledQuotes = code === QUOTE && text.startsWith('""', firstQuote);
    scan.habits.wrapperEnd = code === OPEN_PAREN ? CLOSE_PAREN : code;
    scan.replace("wrapper", position + 1, "", code === QUOTE && !scan.habits.hasDoubledQuotes);
  } else return false;
  return true;
}

function wrapsDocument(spot: Spot, code: number): boolean {
  const { text, position: at } = spot;
  if (code !== QUOTE && code !== BACKTICK && code !== OPEN_PAREN) return false;
  const first = text.at(spacesEnd(text, at + 1));
  if (first !== OPEN_BRACE && (first !== OPEN_BRACKET || code === OPEN_PAREN)) return false;
  if (code !== QUOTE) return code === BACKTICK || !startsTupleOfObject(spot);
  // In a valid string, nothing but space follows the first quote.
  const quote = nextQuote(text, at + 1, QUOTE, at + NEAR);
  if (text.at(quote) !== QUOTE || quote === at + NEAR) return false;
  const after = text.at(quote + 1);
  return after !== END && after !== COMMA && !isWhitespace(after);
}

/** `<ref *1>`, `Map(2)`, `Point` or `[Object: null prototype]`, before the container it describes. */
const TYPE_LABEL = /^(?:<ref \*\d+>(?= [{[A-Z])|[A-Z][\w$]*(?:\(\d+\))?(?: \[\w+\])?(?= [{[])) */;
const SIZED_COLLECTION = /^(?:Map|Set|\w*Array)\(/;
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
  const guess = code !== LESS_THAN && !SIZED_COLLECTION.test(label);
  return tokenOf("label", position + label.length, "wrapper", "", guess);
}

/** `{{ user.id }}`, `{name}` or `{% now %}`, which a template engine should have filled in. */
const TEMPLATE_VARIABLE =
  /^(?:\{{2,3} ?[\p{L}_$.#][^{}:]*(?:\|[^{}]*)?\}{2,3}|\{%[^{}]*%\}|\{[\p{L}_][\p{L}\p{N}_.]*\})/u;

/** Whether the brace at the spot starts text. */
export function startsTemplateVariable({ text, position, frame }: Spot): boolean {
  const second = text.at(position + 1);
  if (frame === NO_FRAME || isWhitespace(second) || quoteFamily(second) !== 0) return false;
  const head = text.restOfLine(position, LONGEST_LABEL, second === OPEN_BRACE ? "," : '":,');
  const variable = TEMPLATE_VARIABLE.exec(head)?.[0];
  return variable !== undefined && !isScalar(variable.slice(1, -1));
}

/** `[Circular *1]` and its like. */
export function placeholderAt({ text, position }: Spot): Token | undefined {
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
    // `[/en, /us]` holds two paths.
    /, ?\/\w*$|["']: /.test(pattern),
  );
}
