/** Lays valid JSON text out anew, without touching a digit or an escape. */

import { JsonError } from "../errors.ts";
import { SHORTEST_INPUT, type Task } from "../scan/kernel/kernel.ts";
import { outputOf } from "../scan/kernel/whole.ts";
import { closingQuote, Walker } from "../scan/walker.ts";
import { COLON, COMMA, END, isHighSurrogate, isJsonCloser, isJsonOpener } from "../text/chars.ts";
import { LONGEST_OUTPUT, outputTooLong } from "../text/size.ts";
import { escapeAsAsked, unicodeEscape } from "./escape.ts";
import { indentText, type LayoutOptions } from "./options.ts";
import { withSortedKeys } from "./sort_keys.ts";

/** Indentation may add this many characters, and this many more for each one of the JSON. */
const FREE_INDENTATION = 1 << 26;
const INDENTATION_PER_CHARACTER = 64;

/** All of a text, laid out. */
export function layOut(json: string, options: LayoutOptions): string {
  if (options.sortKeys) json = withSortedKeys(layOut(json, {}));
  return layOutQuickly(json, options, {}) ?? new Layout(options).write(json);
}

/** The same by the kernel, if the input proves to be one valid root that the task lets through. */
export function layOutQuickly(
  input: string | Uint8Array,
  options: LayoutOptions,
  task: Task,
): string | undefined {
  if (input.length < SHORTEST_INPUT) return undefined;
  const indent = indentText(options.indent);
  const json = outputOf(
    input,
    { ...task, indent },
    indent === ""
      ? LONGEST_OUTPUT
      : Math.min(FREE_INDENTATION, input.length * INDENTATION_PER_CHARACTER),
  );
  return json && escapeAsAsked(json, options);
}

/** UTF-8 has no lone surrogates, but an escape says the same. */
export function wellFormed(json: string): string {
  return json.isWellFormed?.() ? json : json.replace(/\p{Cs}/gu, unicodeEscape);
}

/** Takes the text in pieces that end between tokens, or between the characters of a string. */
export class Layout {
  readonly #options: LayoutOptions;
  readonly #indent: string;
  readonly #lineStarts: string[] = [];
  #depth = 0;
  #inString = false;
  /** The first character of the last token. */
  #last = END;
  #halfPair = "";
  /** How many more characters the indentation may take. */
  #room = FREE_INDENTATION;

  constructor(options: LayoutOptions) {
    this.#options = options;
    this.#indent = indentText(options.indent);
  }

  write(piece: string): string {
    const whole = this.#halfPair + piece;
    this.#halfPair = isHighSurrogate(whole.charCodeAt(whole.length - 1)) ? whole.slice(-1) : "";
    const json = wellFormed(whole.slice(0, whole.length - this.#halfPair.length));
    const walker = new Walker(json, this.#inString ? closingQuote(json, 0) + 1 : 0);
    walker.depth = this.#depth;
    let text = "";
    let copied = 0;
    let { end } = walker;
    for (let code = walker.next(); code !== END; code = walker.next()) {
      const gap = this.#gapBefore(code, walker.depth);
      if (walker.start - end !== gap.length || (gap !== "" && !json.startsWith(gap, end))) {
        text += json.slice(copied, end) + gap;
        copied = walker.start;
        if (text.length + json.length - copied > LONGEST_OUTPUT) throw outputTooLong().toError();
      }
      this.#room += (walker.end - walker.start) * INDENTATION_PER_CHARACTER;
      this.#depth = walker.depth;
      this.#last = code;
      end = walker.end;
    }
    this.#inString = end > json.length;
    return escapeAsAsked(text + json.slice(copied, end), this.#options);
  }

  /** `depth` counts the token itself. */
  #gapBefore(code: number, depth: number): string {
    const last = this.#last;
    if (this.#depth === 0) return last === END ? "" : "\n";
    if (this.#indent === "") return "";
    if (last === COLON) return " ";
    if (isJsonCloser(code)) return isJsonOpener(last) ? "" : this.#lineStart(depth);
    return last === COMMA || isJsonOpener(last) ? this.#lineStart(this.#depth) : "";
  }

  #lineStart(depth: number): string {
    if ((this.#room -= depth * this.#indent.length) < 0) {
      const cause =
        `Indentation would make the text over ${INDENTATION_PER_CHARACTER} times as long`;
      throw new JsonError("LIMIT_EXCEEDED", `${cause}, as it is nested ${depth} deep`);
    }
    return this.#lineStarts[depth] ??= `\n${this.#indent.repeat(depth)}`;
  }
}
