/** Turns the text between a string's quotes into what JSON allows there. */

import { codeAt, escapeEnd } from "../../scan/lexemes.ts";
import {
  APOSTROPHE,
  BACKSLASH,
  CARRIAGE_RETURN,
  isLineBreak,
  LINE_FEED,
  LOWER_B,
  LOWER_F,
  LOWER_U,
  QUOTE,
  SPACE,
} from "../../text/chars.ts";
import { Fault } from "../../text/fault.ts";
import { applyEdits, CERTAIN, type Edit, GUESS } from "../edits.ts";
import type { RepairKind } from "../report.ts";
import { type Family, quoteFamily } from "./quotes.ts";

/** Whether a backslash and this character start an escape that JSON knows. */
export function isEscapeLetter(code: number): boolean {
  return code === LOWER_U || escapeEnd(`\\${String.fromCharCode(code)}`, 0) > 0;
}

const HEX_ESCAPE = /\\x([\da-f]{2})/iy;
const DRIVE_OR_SHARE = /(?<=(?:^|\W)[a-z]:)\\(?!\\)|(?<=^|[ "'=(])\\\\[\w.$-]+\\(?!\\)/iy;
/** Folders may have spaces in their names, so only a file's extension ends such a path for sure. */
const ROOTED_PATH_END = /(?<=\w\.[a-z]{2,4})(?:[ ,;)]|\\n|\\r\\n)|["<>|*?\n\r]|$/g;
const RELATIVE_PATH_END = /[^\p{L}\p{N}_.%~\\-]|$/gu;
const PATH_SEGMENT = /\\[^\\bfnrtu][\p{L}\p{N}]|\\u(?![\da-f]{4})/iu;
/** Within a path, what is more likely a line's end than the start of a name. */
const LINE_END = /\\[nr](?![a-z\d_.])|(?<=[ ,;]|\w\.)\\[nr]/y;
/** The LaTeX commands that start like a line break or a tab. */
const LATEX_COMMAND = new RegExp(
  "\\\\(?:n(?:abla|e|eg|eq|ewline|ewcommand|geq|i|leq|mid|ot|otin|u)" +
    "|r(?:angle|brace|ceil|ef|floor|ho|ight[a-z]*|m|vert)" +
    "|t(?:ag|an|anh|au|ext[a-z]*|frac|herefore|heta|ilde|imes|o|op|riangle[a-z]*))(?![a-zA-Z])",
  "y",
);

function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

/** Whether some backslash in `text` starts no escape of JSON, JavaScript or Python. */
function hasInvalidEscape(text: string, family: Family): boolean {
  for (let at = text.indexOf("\\"); at >= 0; at = text.indexOf("\\", at + 2)) {
    if (escapeEnd(text, at) < 0 && otherEscape(text, at, family) === undefined) return true;
  }
  return false;
}

/** The end of an escape from another language, and its JSON. */
function otherEscape(text: string, at: number, family: Family): [number, string] | undefined {
  const code = codeAt(text, at + 1);
  if (code === APOSTROPHE || quoteFamily(code) === family) return [at + 2, text[at + 1]];
  if (code === CARRIAGE_RETURN && codeAt(text, at + 2) === LINE_FEED) return [at + 3, ""];
  if (isLineBreak(code)) return [at + 2, ""];
  const hex = matchAt(HEX_ESCAPE, text, at);
  return hex === null ? undefined : [at + hex[0].length, `\\u00${hex[1]}`];
}

export interface BodyStyle {
  readonly family: Family;
  /** A `"` in the body cannot have been meant as the end. */
  readonly quotesAreContent: boolean;
  /** The document has already shown that it does not escape its backslashes. */
  readonly hasRawBackslashes: boolean;
}

/** The edits that make `body` valid between double quotes. Their offsets start at `base`. */
export function bodyEdits(body: string, base: number, style: BodyStyle): Edit[] {
  return new BodyMender(body, base, style).run();
}

/** Text that stood between no quotes, made valid between double ones. */
export function mendBody(body: string): string {
  const style = { family: QUOTE, quotesAreContent: true, hasRawBackslashes: false };
  return applyEdits(body, bodyEdits(body, 0, style));
}

/** Those of one string are all held at once, and take far more memory than their text. */
const MOST_EDITS = 1 << 23;

class BodyMender {
  readonly #body: string;
  readonly #base: number;
  readonly #style: BodyStyle;
  readonly #edits: Edit[] = [];
  /** Where one backslash is raw, those that look like escapes may be raw too. */
  readonly #doubtsEscapes: boolean;
  /** The end of the stretch last examined for being a path, and the verdict. */
  #stretchEnd = 0;
  #inPath = false;

  constructor(body: string, base: number, style: BodyStyle) {
    this.#body = body;
    this.#base = base;
    this.#style = style;
    this.#doubtsEscapes = style.hasRawBackslashes || hasInvalidEscape(body, style.family);
  }

  run(): Edit[] {
    const body = this.#body;
    for (let at = 0; at < body.length;) {
      const code = body.charCodeAt(at);
      if (code === BACKSLASH) at = this.#mendEscape(at);
      else if (code === QUOTE) at = this.#mendQuote(at);
      else if (code >= SPACE) at++;
      else {
        const escape = JSON.stringify(body[at]).slice(1, -1);
        at = this.#replace("control-character", at, at + 1, escape, CERTAIN);
      }
    }
    return this.#edits;
  }

  #replace(kind: RepairKind, from: number, to: number, inserted: string, guess: boolean): number {
    if (this.#edits.length === MOST_EDITS) {
      throw new Fault(
        "LIMIT_EXCEEDED",
        `A string needs more than ${MOST_EDITS} repairs`,
        this.#base,
      );
    }
    this.#edits.push({ kind, from: this.#base + from, to: this.#base + to, inserted, guess });
    return to;
  }

  #mendQuote(at: number): number {
    const { quotesAreContent } = this.#style;
    const kind = quotesAreContent ? "quote-style" : "inner-quote";
    return this.#replace(kind, at, at + 1, '\\"', !quotesAreContent);
  }

  #mendEscape(at: number): number {
    const body = this.#body;
    if (this.#doubtsEscapes && this.#isRaw(at)) {
      const length = codeAt(body, at + 1) === BACKSLASH ? 2 : 1;
      return this.#replace("invalid-escape", at, at + length, "\\\\".repeat(length), GUESS);
    }
    const end = escapeEnd(body, at);
    if (end > 0) return end;
    const other = otherEscape(body, at, this.#style.family);
    if (other !== undefined) return this.#replace("escape-style", at, ...other, CERTAIN);
    return this.#replace("invalid-escape", at, at + 1, "\\\\", GUESS);
  }

  /** Whether a backslash that could start an escape is part of a path, LaTeX or a pattern. */
  #isRaw(at: number): boolean {
    const body = this.#body;
    const code = codeAt(body, at + 1);
    if (at >= this.#stretchEnd) this.#examineStretch(at);
    if (code === LOWER_B || code === LOWER_F) return true;
    if (matchAt(LATEX_COMMAND, body, at) !== null) return true;
    if (!this.#inPath) return false;
    if (code === BACKSLASH) return matchAt(DRIVE_OR_SHARE, body, at) !== null;
    const isUnicodeEscape = code === LOWER_U && escapeEnd(body, at) > 0;
    return /[a-z]/.test(body[at + 1] ?? "") && !isUnicodeEscape &&
      matchAt(LINE_END, body, at) === null;
  }

  #examineStretch(at: number): void {
    const isRooted = matchAt(DRIVE_OR_SHARE, this.#body, at) !== null;
    this.#stretchEnd =
      matchAt(isRooted ? ROOTED_PATH_END : RELATIVE_PATH_END, this.#body, at)!.index;
    const stretch = this.#body.slice(at, this.#stretchEnd);
    this.#inPath = isRooted || PATH_SEGMENT.test(stretch.replaceAll("\\\\", "/"));
  }
}

const UNFINISHED_ESCAPE = /^\\(?:u[\da-f]{0,3}|x[\da-f]?)?$/i;
const HIGH_SURROGATE_ESCAPE = /^\\ud[89ab][\da-f]{2}$/i;
const LONGEST_ESCAPE = "\\u0000".length;

/** The length of a body that was cut off, without the half escape or half character at its end. */
export function wholeLength(body: string): number {
  let length = body.length;
  for (const pattern of [UNFINISHED_ESCAPE, HIGH_SURROGATE_ESCAPE]) {
    const backslash = body.lastIndexOf("\\", length - 1);
    if (backslash < 0 || length - backslash > LONGEST_ESCAPE) break;
    let runStart = backslash;
    while (runStart > 0 && body.charCodeAt(runStart - 1) === BACKSLASH) runStart--;
    const startsEscape = (backslash - runStart) % 2 === 0;
    if (startsEscape && pattern.test(body.slice(backslash, length))) length = backslash;
  }
  return /[\ud800-\udbff]/.test(body[length - 1] ?? "") ? length - 1 : length;
}
