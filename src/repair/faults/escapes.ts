/** Turns the text between a string's quotes into what JSON allows there. */

import { codeAt, escapeEnd } from "../../scan/lexemes.ts";
import {
  APOSTROPHE,
  BACKSLASH,
  CARRIAGE_RETURN,
  isLineBreak,
  LINE_FEED,
  LOWER_U,
  OPEN_BRACE,
  QUOTE,
  SPACE,
} from "../../text/chars.ts";
import { decodeUtf8 } from "../../text/decoder.ts";
import { Fault } from "../../text/fault.ts";
import { applyEdits, CERTAIN, type Edit, GUESS } from "../edits.ts";
import type { RepairKind } from "../report.ts";
import { RawBackslashes, showsRawBackslash } from "./backslashes.ts";
import { type Family, quoteFamily } from "./quotes.ts";

/** Whether a backslash and this character start an escape that JSON knows. */
export function isEscapeLetter(code: number): boolean {
  return code === LOWER_U || escapeEnd(`\\${String.fromCharCode(code)}`, 0) > 0;
}

const HEX_ESCAPE = /\\x([\da-f]{2})/iy;
/** The bytes of one character beyond ASCII, as logs and Python's `bytes` write them. */
const UTF8_ESCAPES =
  /\\x[cd][\da-f]\\x[89ab][\da-f]|\\xe[\da-f](?:\\x[89ab][\da-f]){2}|\\xf[0-4](?:\\x[89ab][\da-f]){3}/iy;
const ALL_UTF8_ESCAPES = new RegExp(UTF8_ESCAPES, "gi");
const CODE_POINT_ESCAPE =
  /\\U(00(?:0[\da-fA-F]|10)[\da-fA-F]{4})|\\u\{((?:10|[\da-fA-F])?[\da-fA-F]{1,4})\}/y;
/** What some models make of `_`, as they would in Markdown. */
const MARKDOWN_UNDERSCORE = /(?<=^|[\p{L}\p{N}_])\\_(?![{ ])/uy;

function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

/** Whether some backslash in `text` starts no escape of JSON, JavaScript, Python or Markdown. */
function hasInvalidEscape(text: string, family: Family): boolean {
  for (let at = text.indexOf("\\"); at >= 0; at = text.indexOf("\\", at + 2)) {
    if (escapeEnd(text, at) > 0 || otherEscape(text, at, family) !== undefined) continue;
    if (matchAt(MARKDOWN_UNDERSCORE, text, at) === null) return true;
  }
  return false;
}

/** The end of an escape from another language, and its JSON. */
function otherEscape(text: string, at: number, family: Family): [number, string] | undefined {
  const code = codeAt(text, at + 1);
  // `\'{e}` is an accent of LaTeX.
  const isApostrophe = code === APOSTROPHE && codeAt(text, at + 2) !== OPEN_BRACE;
  if (isApostrophe || quoteFamily(code) === family) return [at + 2, text[at + 1]];
  if (code === CARRIAGE_RETURN && codeAt(text, at + 2) === LINE_FEED) return [at + 3, ""];
  if (isLineBreak(code)) return [at + 2, ""];
  const point = matchAt(CODE_POINT_ESCAPE, text, at);
  if (point !== null) {
    const character = String.fromCodePoint(Number(`0x${point[1] ?? point[2]}`));
    return [at + point[0].length, JSON.stringify(character).slice(1, -1)];
  }
  const hex = matchAt(HEX_ESCAPE, text, at);
  if (hex === null) return undefined;
  const bytes = matchAt(UTF8_ESCAPES, text, at)?.[0];
  const character = bytes && decodeBytes(bytes);
  return character ? [at + bytes.length, character] : [at + hex[0].length, `\\u00${hex[1]}`];
}

/** The character that a run of `\xNN` spells, or `""` if it is no UTF-8. */
function decodeBytes(escapes: string): string {
  const bytes = Uint8Array.from(escapes.split(/\\x/i).slice(1), (hex) => Number(`0x${hex}`));
  const character = decodeUtf8(bytes);
  return [...character].length === 1 ? character : "";
}

/** Whether it has a line break that no backslash continues. */
export function hasRawLineBreak(body: string): boolean {
  return /\n(?<!\\\r?\n)/.test(body);
}

export interface BodyStyle {
  readonly family: Family;
  /** A `"` in the body cannot have been meant as the end. */
  readonly quotesAreContent: boolean;
  /** The document has already shown that it does not escape its backslashes. */
  readonly hasRawBackslashes: boolean;
  /** Whatever is a valid escape is meant as one, unless an invalid one stands near. */
  readonly trustsEscapes?: boolean;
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
  readonly #raw: RawBackslashes | undefined;
  readonly #continuesLines: boolean;
  /** Some of its bytes are UTF-8 and some are not, so it may be no text at all. */
  readonly #mixesBytes: boolean;

  constructor(body: string, base: number, style: BodyStyle) {
    this.#body = body;
    this.#base = base;
    this.#style = style;
    const hasBackslash = body.includes("\\");
    const hasRaw = hasBackslash && (style.hasRawBackslashes ||
      hasInvalidEscape(body, style.family) || (!style.trustsEscapes && showsRawBackslash(body)));
    this.#raw = hasRaw ? new RawBackslashes(body) : undefined;
    const rest = hasBackslash && body.includes("\\x") ? body.replace(ALL_UTF8_ESCAPES, "") : body;
    this.#mixesBytes = rest.length < body.length && /\\x[89a-f][\da-f]/i.test(rest);
    // Beside a raw line break, a backslash before another is shell or LaTeX.
    this.#continuesLines = hasBackslash && !hasRawLineBreak(body);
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
    const next = codeAt(body, at + 1);
    if (this.#raw?.has(at) || (isLineBreak(next) && !this.#continuesLines)) {
      const length = next === BACKSLASH ? 2 : 1;
      return this.#replace("invalid-escape", at, at + length, "\\\\".repeat(length), GUESS);
    }
    const end = escapeEnd(body, at);
    if (end > 0) return end;
    const other = otherEscape(body, at, this.#style.family);
    if (other !== undefined) return this.#replace("escape-style", at, ...other, this.#mixesBytes);
    // With no raw backslash in the string, this is the one that Markdown puts before `_`.
    if (this.#raw === undefined) return this.#replace("escape-style", at, at + 1, "", GUESS);
    return this.#replace("invalid-escape", at, at + 1, "\\\\", GUESS);
  }
}

const UNFINISHED_ESCAPE = /^\\(?:u[\da-f]{0,3}|x[\da-f]?)?$/i;
const HIGH_SURROGATE_ESCAPE = /^\\ud[89ab][\da-f]{2}$/i;
export const LONGEST_ESCAPE: number = "\\u0000".length;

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
