/**
 * The tokens of JSON, on a flat text. Each reader returns the index past its token, or the
 * complement (`~`) of the index at which the token goes wrong or the text runs out.
 */

import {
  BACKSLASH,
  DOT,
  END,
  isDigit,
  isHexDigit,
  isWhitespace,
  LOWER_B,
  LOWER_CASE_BIT,
  LOWER_E,
  LOWER_F,
  LOWER_N,
  LOWER_R,
  LOWER_T,
  LOWER_U,
  MINUS,
  PLUS,
  QUOTE,
  SLASH,
  SPACE,
  ZERO,
} from "../text/chars.ts";

const UNICODE_ESCAPE_LENGTH = "\\u0000".length;

/** Reading past a string's end would make the engine give up on its fastest code. */
export function codeAt(text: string, index: number): number {
  return index < text.length ? text.charCodeAt(index) : END;
}

export function whitespaceEnd(text: string, index: number): number {
  while (index < text.length) {
    const code = text.charCodeAt(index);
    if (code > SPACE || !isWhitespace(code)) break;
    index++;
  }
  return index;
}

/** Reads on from inside a string. A bad or unfinished escape is blamed at its backslash. */
export function stringEnd(text: string, index: number): number {
  while (index < text.length) {
    const code = text.charCodeAt(index);
    if (code > BACKSLASH) index++;
    else if (code === QUOTE) return index + 1;
    else if (code === BACKSLASH) {
      const end = escapeEnd(text, index);
      if (end < 0) break;
      index = end;
    } else if (code < SPACE) break;
    else index++;
  }
  return ~index;
}

export function escapeEnd(text: string, backslash: number): number {
  switch (codeAt(text, backslash + 1)) {
    case QUOTE:
    case BACKSLASH:
    case SLASH:
    case LOWER_B:
    case LOWER_F:
    case LOWER_N:
    case LOWER_R:
    case LOWER_T:
      return backslash + 2;
    case LOWER_U: {
      const end = backslash + UNICODE_ESCAPE_LENGTH;
      for (let index = backslash + 2; index < end; index++) {
        if (!isHexDigit(codeAt(text, index))) return ~index;
      }
      return end;
    }
    default:
      return ~(backslash + 1);
  }
}

/** Reads a number, `true`, `false` or `null`. */
export function scalarEnd(text: string, index: number): number {
  const literal = literalStartingWith(text.charCodeAt(index));
  if (literal === undefined) return numberEnd(text, index);
  for (let i = 1; i < literal.length; i++) {
    if (codeAt(text, index + i) !== literal.charCodeAt(i)) return ~(index + i);
  }
  return index + literal.length;
}

export function literalStartingWith(code: number): string | undefined {
  if (code === LOWER_T) return "true";
  if (code === LOWER_F) return "false";
  return code === LOWER_N ? "null" : undefined;
}

function numberEnd(text: string, index: number): number {
  if (codeAt(text, index) === MINUS) index++;
  index = codeAt(text, index) === ZERO ? index + 1 : digitsEnd(text, index);
  if (index < 0) return index;
  if (codeAt(text, index) === DOT) index = digitsEnd(text, index + 1);
  if (index < 0 || (codeAt(text, index) | LOWER_CASE_BIT) !== LOWER_E) return index;
  const sign = codeAt(text, ++index);
  return digitsEnd(text, sign === PLUS || sign === MINUS ? index + 1 : index);
}

function digitsEnd(text: string, start: number): number {
  let index = start;
  while (index < text.length && isDigit(text.charCodeAt(index))) index++;
  return index === start ? ~index : index;
}

/** Whether a string stopped at `index` only because the text, or an escape in it, runs out. */
export function isUnfinished(text: string, index: number): boolean {
  return index === text.length ||
    (text.charCodeAt(index) === BACKSLASH && ~escapeEnd(text, index) === text.length);
}
