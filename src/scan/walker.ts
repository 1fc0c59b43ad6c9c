/**
 * Finds where values end by counting brackets, without checking anything. `JSON.parse` proves or
 * refutes each answer, so a wrong one costs only time.
 */

import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COMMA,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
} from "../text/chars.ts";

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

/**
 * The indexes of the commas between the items that start at `index`, and of the closer after the
 * last if it is there.
 */
export function itemEnds(text: string, index: number): number[] {
  const ends: number[] = [];
  for (let depth = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === QUOTE) index = closingQuote(text, index + 1);
    else if (code === OPEN_BRACE || code === OPEN_BRACKET) depth++;
    else if (code === COMMA && depth === 0) ends.push(index);
    else if ((code === CLOSE_BRACE || code === CLOSE_BRACKET) && depth-- === 0) {
      ends.push(index);
      break;
    }
  }
  return ends;
}

/** The index past the closer of the container that opens at `start`, or -1 if it has none. */
export function firstValueEnd(text: string, start: number): number {
  const last = itemEnds(text, start + 1).at(-1);
  return last === undefined || text.charCodeAt(last) === COMMA ? -1 : last + 1;
}

const OBJECT_START = /\{\s*"\w/g;

/**
 * Guesses the end of the last whole item from the text's tail alone: it is the last comma at the
 * shallowest depth there. The answer is -1 if the tail gives no foothold outside a string.
 */
export function guessLastItemEnd(text: string, tailStart: number): number {
  OBJECT_START.lastIndex = tailStart;
  let index = OBJECT_START.exec(text)?.index ?? text.length;
  let best = -1;
  for (let depth = 0, shallowest = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === QUOTE) index = closingQuote(text, index + 1);
    else if (code === OPEN_BRACE || code === OPEN_BRACKET) depth++;
    else if (code === COMMA && depth === shallowest) best = index;
    else if ((code === CLOSE_BRACE || code === CLOSE_BRACKET) && --depth < shallowest) {
      shallowest = depth;
      best = -1;
    }
  }
  return best;
}
