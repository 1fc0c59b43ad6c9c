import { closingQuote, unescaped, Walker } from "../scan/walker.ts";
import {
  CLOSE_BRACKET,
  COLON,
  COMMA,
  END,
  isHighSurrogate,
  isJsonCloser,
  isJsonOpener,
  LOWER_F,
  LOWER_N,
  LOWER_T,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
} from "../text/chars.ts";
import { Guard } from "./guard.ts";

/** The guard over valid JSON text. Its faults have their offsets in all that has been written to it. */
export class TextGuard extends Guard {
  #written = 0;
  #expectsKey = false;
  /** The start of the string that the last piece ended in. */
  #string: string | undefined = undefined;

  /** The offset of the earliest token that may still be refused. */
  get unreadFrom(): number {
    return this.#string === undefined ? this.#written : this.tokenStart;
  }

  /** Takes valid JSON, in pieces that end between tokens or between the characters of a string. */
  write(json: string): void {
    const { path } = this;
    const from = this.#string === undefined ? 0 : closingQuote(json, 0) + 1;
    if (from > 0) this.#readString(json, 0, from);
    const walker = new Walker(json, from);
    for (let code = walker.next(); code !== END; code = walker.next()) {
      if (code === COLON) continue;
      this.tokenStart = this.#written + walker.start;
      if (code === QUOTE) this.#readString(json, walker.start + 1, walker.end);
      else if (isJsonOpener(code) || isJsonCloser(code)) this.#readBracket(code);
      else if (code === LOWER_T || code === LOWER_F) this.value(code === LOWER_T);
      else if (code === LOWER_N) this.value(null);
      else if (code !== COMMA) this.number(walker.token);
      else if (typeof path[path.length - 1] === "number") (path[path.length - 1] as number)++;
      else this.#expectsKey = true;
    }
    this.#written += json.length;
  }

  #readBracket(code: number): void {
    this.#expectsKey = code === OPEN_BRACE;
    if (isJsonOpener(code)) this.open(code === OPEN_BRACKET);
    else this.close(code === CLOSE_BRACKET);
  }

  /** `end` is past the closing quote, and so past the piece if that ends first. */
  #readString(json: string, start: number, end: number): void {
    const piece = unescaped(json.slice(start, end - 1));
    const before = this.#string ?? "";
    this.#string = end > json.length ? before + piece : undefined;
    if (this.#string === undefined) {
      if (!this.#expectsKey) return this.value(before + piece);
      this.#expectsKey = false;
      return this.key(before + piece);
    }
    // Half of a surrogate pair is no character to show.
    const endsInHalf = isHighSurrogate(piece.charCodeAt(piece.length - 1));
    if (this.#expectsKey || (piece === "" && before !== "")) return;
    this.unfinished(endsInHalf ? before + piece.slice(0, -1) : this.#string);
    if (endsInHalf) this.checkLength(this.#string);
  }
}
