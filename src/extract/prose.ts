/** Walks the text around JSON: past reasoning, code in other languages and markup, to each bracket. */

import { isFence, wordEnd } from "../repair/extents.ts";
import { isWrapper } from "../repair/faults/calls.ts";
import { gapEnd, spacesEnd } from "../repair/faults/fillers.ts";
import { quoteFamily, startsString } from "../repair/faults/quotes.ts";
import { isScalar } from "../repair/faults/spellings.ts";
import { type Budget, MeteredText } from "../repair/weigh/budget.ts";
import {
  ASTERISK,
  BACKSLASH,
  BACKTICK,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  CLOSE_PAREN,
  COLON,
  COMMA,
  END,
  ESCAPE,
  isJsonOpener,
  isLineBreak,
  isWordPart,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
} from "../text/chars.ts";
import { STARVED, type Text } from "../text/text.ts";
import type { TextWindow } from "../text/window.ts";
import { prefixShapeAt } from "./line_prefixes.ts";
import {
  BARE_ANSWER_MARK,
  BARE_REASONING_END,
  BARE_REASONING_START,
  CHANNEL_TOKEN,
  FIELD_TAG,
  LOOSE_REASONING_START,
  REASONING,
  REASONING_END,
} from "./reasoning.ts";

/** A fence for JSON, one that names no language, or one for a language that has JSON's literals. */
export type Fence = "json" | "plain" | "code";

const MARK = new RegExp(`[{[<◁]|\`\`\`|~~~|${BARE_ANSWER_MARK}`, "g");

/** What is skipped, by how it starts and how it ends. */
const SKIPPED: readonly (readonly [RegExp, RegExp])[] = [
  ...REASONING,
  [/^<script\b(?![^>]*json)[^>]*>/i, /<\/script>/gi],
  [/^<style\b[^>]*>/i, /<\/style>/gi],
  [/^<!--/, /-->/g],
];
const FENCE_END = /\n[ \t>]{0,16}(?:```|~~~)/g;
const FENCE_LINE = /^[`~]+[ \t]*([\w+#.-]*)/;
const JSON_LANGUAGE = /json/i;
const PLAIN_LANGUAGE = /^(?:text|txt|plain|plaintext|output|log|markdown|md|xml|html|http|)$/i;
const LITERAL_LANGUAGE = /^(?:js|javascript|ts|typescript|py|python|rb|ruby|ya?ml)$/i;
const TUPLE_LANGUAGE = /^(?:py|python|text|output|)$/i;
/** The list that follows this is an object. */
export const PAIRS = "OrderedDict(";
const WORD_LIST = /^\[ ?\p{L}[\p{L}\d _-]*$/u;
const LONGEST_MARKER = 160;
/** An end marker that a chunk's edge divides is no longer than this. */
const LONGEST_END = 40;

/** The walk can be resumed after the input has starved it. */
export class Prose {
  /** The next offset to look at. */
  cursor = 0;
  fence: Fence | undefined;
  /** Where the text in that fence starts. */
  fenceStart = 0;
  /** What closes it. */
  fenceMark = "```";
  /** Everything before this has proved to be reasoning, whose opening tag was left out. */
  reasoningEnd = 0;
  /** Just past the marker that ended the last reasoning; 0 if there has been none. */
  answerStart = 0;
  /** Where text starts that may or may not be reasoning, as it has no end or holds JSON; otherwise -1. */
  looseReasoningAt = -1;
  readonly #window: TextWindow;
  readonly #budget: Budget;
  readonly #text: Text;
  readonly #takesWordLists: () => boolean;
  #skipTo: RegExp | undefined;
  /** Where the reasoning starts that is being skipped; -1 if something else is. */
  #reasoningAt = -1;
  #hasBegun = false;

  /** With `takesWordLists`, `[LEAK, NOISE]` may start JSON too. */
  constructor(window: TextWindow, budget: Budget, takesWordLists: () => boolean = () => false) {
    this.#takesWordLists = takesWordLists;
    this.#window = window;
    this.#budget = budget;
    this.#text = new MeteredText(window, budget);
  }

  /** The next place where JSON may start; `END` if there is none. `cursor` is left just past it. */
  next(): number {
    if (!this.#hasBegun) this.#begin();
    for (;;) {
      const match = this.#seek(this.#skipTo ?? MARK);
      if (match === null && this.#skipTo !== undefined && this.#reasoningAt >= 0) {
        this.looseReasoningAt = this.#reasoningAt;
      }
      if (match === null) return END;
      const at = this.#window.base + match.index;
      this.#budget.passTo(at);
      this.#budget.commit();
      if (this.#skipTo !== undefined) {
        this.#skipTo = undefined;
        this.cursor = at + match[0].length;
        if (this.#reasoningAt >= 0) this.answerStart = this.cursor;
        this.#reasoningAt = -1;
        continue;
      }
      this.cursor = at;
      const start = match[0] === BARE_ANSWER_MARK
        ? this.#endReasoning(at, match[0])
        : match[0].length > 1
        ? this.#passFence(at)
        : this.#passMark(at);
      if (start >= 0) return start;
    }
  }

  #begin(): void {
    const text = this.#text;
    const isBare = text.startsWith("analysis", 0) &&
      BARE_REASONING_START.test(text.restOfLine(0, LONGEST_END));
    if (isBare) [this.#skipTo, this.#reasoningAt] = [BARE_REASONING_END, 0];
    this.#hasBegun = true;
  }

  #endReasoning(at: number, marker: string): number {
    this.answerStart = at + marker.length;
    this.reasoningEnd = at;
    this.looseReasoningAt = -1;
    this.cursor = at + 1;
    this.fence = undefined;
    return END;
  }

  #seek(pattern: RegExp): RegExpExecArray | null {
    const window = this.#window;
    window.reach(this.cursor);
    pattern.lastIndex = this.cursor - window.base;
    const match = pattern.exec(window.text);
    if (match !== null || window.ended) return match;
    this.cursor = Math.max(
      this.cursor,
      window.end - (pattern === MARK ? BARE_ANSWER_MARK.length : LONGEST_END),
    );
    throw STARVED;
  }

  #passMark(at: number): number {
    const text = this.#text;
    const code = text.at(at);
    if (text.at(at - 1) === OPEN_PAREN && text.startsWith(PAIRS, at - PAIRS.length)) {
      this.cursor = at + 1;
      return at - PAIRS.length;
    }
    const isStart = !isQuoted(text, at) &&
      (code === OPEN_BRACE || (code === OPEN_BRACKET && !isMarkup(text, at))) &&
      (startsLikeJson(text, at) || prefixShapeAt(text, at).length > 0 ||
        (code === OPEN_BRACKET && !text.startsWith("[THINK]", at) &&
          WORD_LIST.test(text.restOfLine(at, LONGEST_FIRST_WORD, ",]")) && this.#takesWordLists()));
    // A tag in backticks is being talked about, but one after a fence is not.
    const isCode = text.at(at - 1) === BACKTICK && text.at(at - 2) !== BACKTICK;
    const marker = isStart || code === OPEN_BRACE || isCode ? "" : markerAt(text, at);
    this.cursor = at + 1;
    if (marker === "") return isStart ? at : END;
    if (REASONING_END.test(marker)) return this.#endReasoning(at, marker);
    const mayBeData = FIELD_TAG.test(marker) &&
      isJsonOpener(text.at(spacesEnd(text, at + marker.length)));
    if (mayBeData || LOOSE_REASONING_START.test(marker)) this.looseReasoningAt = at;
    const skipped = SKIPPED.find(([start]) => start.test(marker));
    this.#skipTo = skipped?.[1];
    this.#reasoningAt = REASONING.includes(skipped!) ? at : -1;
    return END;
  }

  /** A fence for JSON may hold a value that starts with no bracket, so its start is a place too. */
  #passFence(at: number): number {
    const text = this.#text;
    const line = text.restOfLine(at, LONGEST_MARKER, "{[");
    const [opening, language] = FENCE_LINE.exec(line)!;
    const isJson = JSON_LANGUAGE.test(language);
    if (this.fence !== undefined && !isJson) {
      this.cursor = at + opening.length - language.length;
      this.fence = undefined;
      return END;
    }
    const end = at + opening.length;
    const first = gapEnd(text, end);
    const opensTuple = text.at(first) === OPEN_PAREN && TUPLE_LANGUAGE.test(language) &&
      startsLikeTuple(text, first);
    const opensBracket = opensTuple || isJsonOpener(text.at(first)) ||
      text.startsWith(PAIRS, first);
    const endsLine = isLineBreak(text.at(at + line.length)) &&
      line.trimEnd() === opening.trimEnd();
    this.cursor = this.fenceStart = end;
    this.fenceMark = text.at(at) === BACKTICK ? "```" : "~~~";
    if (isJson) this.fence = "json";
    else if (PLAIN_LANGUAGE.test(language) && (endsLine || opensBracket)) this.fence = "plain";
    else if (LITERAL_LANGUAGE.test(language) && opensBracket) this.fence = "code";
    else if (endsLine || language !== "" && isLineBreak(text.at(at - 1))) {
      this.#skipTo = FENCE_END;
    }
    if (this.fence === undefined || !opensBracket) return isJson ? first : END;
    // The brackets in a comment before the value are none of its rivals.
    this.cursor = opensTuple ? first + 1 : first;
    return opensTuple ? first : END;
  }
}

/** `"{"` in a sentence is a bracket that is being talked about. */
function isQuoted(text: Text, bracket: number): boolean {
  const before = text.at(bracket - 1);
  if (quoteFamily(before) === 0 || text.at(bracket + 1) !== before) return false;
  // A field of CSV doubles the quote before its first key.
  return !isWordPart(text.at(bracket + (text.at(bracket + 2) === before ? 3 : 2)));
}

/** The bracket of a terminal's colour code, or of `<![CDATA[`. */
function isMarkup(text: Text, bracket: number): boolean {
  return text.at(bracket - 1) === ESCAPE || text.startsWith("CDATA", bracket - "CDATA".length);
}

/** The tag or bracketed word at `at`, or `""`. */
function markerAt(text: Text, at: number): string {
  const body = text.restOfLine(at + 1, LONGEST_MARKER, ">]▷<[{");
  if (body.startsWith("!--")) return "<!--";
  const end = at + body.length + 1;
  const marker = text.at(end) === END ? "" : text.slice(at, end + 1);
  return CHANNEL_TOKEN.test(marker)
    ? marker + text.restOfLine(end + 1, LONGEST_END, "<{[ ")
    : marker;
}

const LONGEST_FIRST_WORD = 64;
/** A symbol of Ruby, or a key in bold type. */
const MARKED_KEY = /^:[^\s=]+ ?=>|^\*\*["\p{L}][^:]*:/u;

/** Whether what follows a bracket could be its first member or item, unlike `{name}` or `[INFO]`. */
function startsLikeJson(text: Text, bracket: number): boolean {
  const isObject = text.at(bracket) === OPEN_BRACE;
  const first = gapEnd(text, bracket + 1);
  const code = text.at(first);
  if (startsString(text, first)) return true;
  // A template doubles its braces, but no more. Each of a longer run would cost a failed scan.
  if (code === OPEN_BRACE) {
    return !isObject ||
      (text.at(gapEnd(text, first + 1)) !== OPEN_BRACE && startsLikeJson(text, first));
  }
  if (code === (isObject ? CLOSE_BRACE : CLOSE_BRACKET)) return true;
  if (code === OPEN_BRACKET) return !isObject;
  if (code === OPEN_PAREN) {
    return !isObject && text.at(bracket - 1) !== BACKSLASH && startsLikeTuple(text, first);
  }
  if (isObject && (code === COLON || code === ASTERISK)) {
    return MARKED_KEY.test(text.restOfLine(first, LONGEST_FIRST_WORD));
  }
  const end = wordEnd(text, first, first + LONGEST_FIRST_WORD, isObject);
  const isValue = end > first && isScalar(text.slice(first, end));
  if (isObject) return (isWordPart(code) || isValue) && endsKey(text, gapEnd(text, end));
  return isValue || (text.at(end) === OPEN_PAREN && isWrapper(text.slice(first, end)));
}

/** Whether an item follows a parenthesis, unlike in `(see above)` or `(2 + 3)`. */
function startsLikeTuple(text: Text, paren: number): boolean {
  const limit = paren + LONGEST_FIRST_WORD;
  let first = paren;
  while (first < limit && text.at(first) === OPEN_PAREN) first = spacesEnd(text, first + 1, limit);
  const code = text.at(first);
  if (startsString(text, first) || isJsonOpener(code)) return true;
  const end = code === CLOSE_PAREN ? first + 1 : wordEnd(text, first, limit, false);
  return text.at(end) === COMMA && (code === CLOSE_PAREN || isScalar(text.slice(first, end)));
}

/** Words and a colon before a fence introduce it, even if a stray brace comes before them. */
function endsKey(text: Text, colon: number): boolean {
  return text.at(colon) === COLON && !isFence(text, gapEnd(text, colon + 1));
}
