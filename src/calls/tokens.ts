/** Reads the scanner's output: JSON that is known to be valid, cut only inside string values. */

import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  isHighSurrogate,
  LOWER_F,
  LOWER_N,
  LOWER_T,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} from "../text/chars.ts";
import { scalarEnd } from "../scan/lexemes.ts";

export interface TokenHandler {
  open(isArray: boolean): void;
  close(isArray: boolean): void;
  key(name: string): void;
  /** A string, a boolean or null. */
  value(value: string | boolean | null): void;
  number(digits: string): void;
  /** The string value that the text ends in, as far as it goes. */
  unfinished(text: string): void;
}

export class TokenReader {
  /** Leads to the current value. While a container opens or closes, that is the container. */
  readonly path: (string | number)[] = [];
  /** Where the current token starts, in all the text read so far. */
  offset = 0;
  readonly #handler: TokenHandler;
  #consumed = 0;
  #expectsKey = false;
  /** The start of the string value that the last piece ended in. */
  #string: string | undefined = undefined;

  constructor(handler: TokenHandler) {
    this.#handler = handler;
  }

  /** The offset of the earliest token that the handler may still hear of. */
  get unreadFrom(): number {
    return this.#string === undefined ? this.#consumed : this.offset;
  }

  write(text: string): void {
    const handler = this.#handler;
    const { path } = this;
    let index = this.#string === undefined ? 0 : this.#readString(text, 0);
    while (index < text.length) {
      const code = text.charCodeAt(index);
      if (code <= SPACE || code === COLON) {
        index++;
        continue;
      }
      this.offset = this.#consumed + index;
      if (code === QUOTE) {
        index = this.#readString(text, index + 1);
      } else if (code === COMMA) {
        const last = path[path.length - 1];
        if (typeof last === "number") path[path.length - 1] = last + 1;
        else this.#expectsKey = true;
        index++;
      } else if (code === OPEN_BRACE || code === OPEN_BRACKET) {
        handler.open(code === OPEN_BRACKET);
        path.push(code === OPEN_BRACKET ? 0 : "");
        this.#expectsKey = code === OPEN_BRACE;
        index++;
      } else if (code === CLOSE_BRACE || code === CLOSE_BRACKET) {
        path.pop();
        this.#expectsKey = false;
        handler.close(code === CLOSE_BRACKET);
        index++;
      } else {
        const end = scalarEnd(text, index);
        if (code === LOWER_T || code === LOWER_F) handler.value(code === LOWER_T);
        else if (code === LOWER_N) handler.value(null);
        else handler.number(text.slice(index, end));
        index = end;
      }
    }
    this.#consumed += text.length;
  }

  #readString(text: string, start: number): number {
    let end = start;
    let hasEscapes = false;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code === QUOTE) break;
      if (code !== BACKSLASH) continue;
      hasEscapes = true;
      end++;
    }
    const written = text.slice(start, end);
    const piece: string = hasEscapes ? JSON.parse(`"${written}"`) : written;
    const value = this.#string === undefined ? piece : this.#string + piece;
    if (end >= text.length) {
      // Half of a surrogate pair is no character to show.
      const endsInHalf = isHighSurrogate(piece.charCodeAt(piece.length - 1));
      const shown = endsInHalf ? (this.#string ?? "") + piece.slice(0, -1) : value;
      this.#string = value;
      this.#handler.unfinished(shown);
      return end;
    }
    this.#string = undefined;
    if (this.#expectsKey) {
      this.#expectsKey = false;
      this.#handler.key(this.path[this.path.length - 1] = value);
    } else this.#handler.value(value);
    return end + 1;
  }
}
