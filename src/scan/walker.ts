/**
 * The one walker of valid JSON text. It checks nothing, and always moves on. Whoever gives it text
 * that is not known to be valid has `JSON.parse` prove the answer.
 */

import {
  BACKSLASH,
  COLON,
  COMMA,
  END,
  isJsonCloser,
  isJsonOpener,
  QUOTE,
  SPACE,
} from "../text/chars.ts";
import { codeAt, scalarEnd, whitespaceEnd } from "./lexemes.ts";

export class Walker {
  readonly text: string;
  /** The current token. A string that the text ends in ends past the text. */
  start: number;
  end: number;
  /** How many containers have opened and not closed, the current token counted. */
  depth = 0;

  constructor(text: string, from: number = 0) {
    this.text = text;
    this.start = this.end = from;
  }

  /** Moves to the next token, and returns its first character, or `END`. */
  next(): number {
    const { text } = this;
    for (let index = this.end; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code <= SPACE) continue;
      this.start = index++;
      if (code === QUOTE) index = closingQuote(text, index) + 1;
      else if (isJsonOpener(code)) this.depth++;
      else if (isJsonCloser(code)) this.depth--;
      else if (code !== COMMA && code !== COLON) {
        index = Math.max(scalarEnd(text, index - 1), index);
      }
      this.end = index;
      return code;
    }
    return END;
  }

  /** The same, past everything but brackets and commas. */
  nextMark(): number {
    const { text } = this;
    for (let index = this.end; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code === QUOTE) {
        index = closingQuote(text, index + 1);
        continue;
      }
      if (isJsonOpener(code)) this.depth++;
      else if (isJsonCloser(code)) this.depth--;
      else if (code !== COMMA) continue;
      this.start = index;
      this.end = index + 1;
      return code;
    }
    return END;
  }

  /** The current token, as written. */
  get token(): string {
    return this.text.slice(this.start, this.end);
  }

  /** Whether the current token, a string, is a key. */
  get isKey(): boolean {
    return codeAt(this.text, whitespaceEnd(this.text, this.end)) === COLON;
  }
}

/** The index of the quote that ends the string whose body starts at `index`, or the text's end. */
export function closingQuote(text: string, index: number): number {
  for (;; index++) {
    index = text.indexOf('"', index);
    if (index < 0) return text.length;
    let backslashes = 0;
    while (text.charCodeAt(index - backslashes - 1) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return index;
  }
}

/** The value of a string's body. */
export function unescaped(body: string): string {
  return body.includes("\\") ? JSON.parse(`"${body}"`) : body;
}

/** The index past the value that starts at `start`, or -1 if the text ends first. */
export function endOfValue(text: string, start: number): number {
  const walker = new Walker(text, start);
  let code = walker.next();
  while (code !== END && walker.depth > 0) code = walker.nextMark();
  return code === END ? -1 : walker.end;
}

/** The indexes of the commas between the items that start a text, and of their closer if it is there. */
export function itemEnds(text: string): number[] {
  const ends: number[] = [];
  const walker = new Walker(text);
  for (let code; walker.depth >= 0 && (code = walker.nextMark()) !== END;) {
    if (walker.depth < (code === COMMA ? 1 : 0)) ends.push(walker.start);
  }
  return ends;
}

export function nestsDeeper(text: string, maxDepth: number): boolean {
  if (text.length <= 2 * maxDepth) return false;
  const walker = new Walker(text);
  while (walker.nextMark() !== END) if (walker.depth > maxDepth) return true;
  return false;
}
