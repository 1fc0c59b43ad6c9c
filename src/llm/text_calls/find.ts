/** Walks a reply's text, past reasoning and quoted code, to each place where a call may start. */

import type { Settings } from "../../calls/settings.ts";
import {
  BARE_REASONING_START,
  LOOSE_REASONING_START,
  REASONING,
  REASONING_END,
} from "../../extract/reasoning.ts";
import { placedIn } from "../../text/place.ts";
import { CallText, type Tools } from "./call_text.ts";
import { Group, type TextCall } from "./group.ts";
import { anyOf, matchAt, NEXT_CALL, OPENERS, past, searching, SPACES } from "./markers.ts";
import { CALL_FENCE, SYNTAXES } from "./syntaxes.ts";

const PLACE = searching(anyOf([
  "[<◁[]|`+|~{3,}|(?<![^\\n])> ",
  // Indented code comes after a paragraph. After a tag, the indentation is only layout.
  "(?: {4}|\\t)(?<=[^\\s>▷] ?\\r?\\n\\r?\\n(?: {4}|\\t))",
  OPENERS,
  ...SYNTAXES.filter(({ proof }) => proof !== "opener").map(({ head }) => head),
]));
/** A tag or a token, with the name of its channel. */
const MARKER = /<\|channel\|?>\w{0,16}|[<◁[][^<◁[>▷\]\n]{1,160}[>▷\]]/y;
const FENCE_LINE = /(?:`{3,}|~{3,})[ \t]*([\w+#.-]*)/y;
const DATA_LANGUAGE = /^(?:json\w?|)$/i;
const BARE_REASONING_END = /assistantfinal|(?=assistantcommentary)/g;
const CODE_ELEMENT = /^<(?:code|pre)>$/;
const CODE_ELEMENT_END = /<\/(?:code|pre)>|\n\n(?=<)/g;
const INDENTED_CODE = /(?:(?: {4}|\t).*(?:\r?\n){0,2}){1,1024}/y;
const REST_OF_LINE = /.*/y;
const BACKTICKS_ON_LINE = /`+|\n/g;
const BACKTICKS = /`+/g;

class CallFinder {
  calls: TextCall[] = [];
  readonly #source: CallText;
  readonly #text: string;
  #at = 0;
  #answerStart = 0;

  constructor(source: CallText) {
    this.#source = source;
    this.#text = source.text;
  }

  run(): void {
    const text = this.#text;
    if (BARE_REASONING_START.test(text)) this.#skipReasoning(BARE_REASONING_END);
    for (let match; (match = matchAt(PLACE, text, this.#at)) !== null;) {
      const { index, 0: mark } = match;
      this.#source.budget.passTo(index);
      this.#at = index + 1;
      if (mark.startsWith("~")) this.#passFence(index, mark);
      else if (mark.startsWith("`")) this.#passCode(index, mark);
      else if (mark.startsWith(">")) this.#at = past(REST_OF_LINE, text, index);
      else if (mark === "    " || mark === "\t") this.#at = past(INDENTED_CODE, text, index);
      else if (!this.#readGroup(index)) this.#passMarker(index);
    }
  }

  #readGroup(at: number): boolean {
    const { calls, readTo } = new Group(this.#source, at, this.#answerStart).read();
    for (const call of calls) this.calls.push(call);
    this.#at = Math.max(this.#at, readTo);
    return calls.length > 0;
  }

  #passMarker(at: number): void {
    const marker = matchAt(MARKER, this.#text, at)?.[0] ?? "";
    if (CODE_ELEMENT.test(marker)) return void (this.#at = this.#endOf(CODE_ELEMENT_END));
    if (LOOSE_REASONING_START.test(marker)) return this.#skipReasoning(REASONING[0][1]);
    const reasoning = REASONING.find(([start]) => start.test(marker));
    if (this.#isMentioned(at, at + marker.length)) return;
    if (reasoning !== undefined) return this.#skipReasoning(reasoning[1]);
    if (!REASONING_END.test(marker) || marker.startsWith("<|channel|>")) return;
    // Its opener was in the prompt, so all before it was reasoning.
    if (this.#answerStart === 0) this.calls = [];
    this.#at = this.#answerStart = at + marker.length;
  }

  /** Whether a marker stands in backticks, or between the words of a sentence. */
  #isMentioned(start: number, end: number): boolean {
    const text = this.#text;
    const sides = text.slice(Math.max(start - 2, 0), start) + text.slice(end, end + 2);
    return (text[start - 1] === "`" && text[end] === "`") || /^[a-zA-Z] {2}[a-z]$/.test(sides);
  }

  /** The offset past the next such end that is no mere mention, or else the text's end. */
  #endOf(end: RegExp): number {
    let match = matchAt(end, this.#text, this.#at);
    while (match?.[0] && this.#isMentioned(match.index, end.lastIndex)) {
      match = end.exec(this.#text);
    }
    return match === null ? this.#text.length : end.lastIndex;
  }

  #skipReasoning(end: RegExp): void {
    this.#at = this.#answerStart = this.#endOf(end);
  }

  /** Inline code ends on its line, unless it starts with a call's marker. */
  #passCode(at: number, ticks: string): void {
    const text = this.#text;
    const start = this.#at = at + ticks.length;
    const line = matchAt(FENCE_LINE, text, at)?.[0];
    const after = text.slice(at + (line?.length ?? 0), at + (line?.length ?? 0) + 2);
    if (line !== undefined && /^(?:\r?\n|\s?[{[]|$)/.test(after)) return this.#passFence(at, ticks);
    if (/\w/.test(text[at - 1] ?? "")) return;
    const isMarkup = matchAt(NEXT_CALL, text, start) !== null;
    const pattern = isMarkup ? BACKTICKS : BACKTICKS_ON_LINE;
    let match = matchAt(pattern, text, start);
    while (match !== null && match[0] !== ticks && match[0] !== "\n") match = pattern.exec(text);
    const readTo = match?.index ?? text.length;
    this.#source.budget.spend(readTo - start, readTo);
    if (match?.[0] === ticks) this.#at = readTo + ticks.length;
    else if (isMarkup) this.#at = text.length;
  }

  /** Markup in a fence is being shown, unless the fence is all that the model said. */
  #passFence(at: number, mark: string): void {
    const text = this.#text;
    const { 0: line, 1: language } = matchAt(FENCE_LINE, text, at)!;
    const start = past(SPACES, text, at + line.length);
    const closing = text.indexOf(mark, start);
    const end = closing < 0 ? text.length : closing + mark.length;
    const isAll = past(SPACES, text, this.#answerStart) === at && text.trimEnd().endsWith(mark);
    const hasMarkup = matchAt(NEXT_CALL, text, start) !== null;
    const mayHoldCalls = CALL_FENCE.test(language) ||
      (hasMarkup ? isAll : DATA_LANGUAGE.test(language));
    if (!mayHoldCalls || !this.#readGroup(at)) this.#at = Math.max(this.#at, end);
  }
}

/** The calls that a model wrote into its text. */
export function findTextCalls(text: string, settings: Settings, tools: Tools): TextCall[] {
  const finder = new CallFinder(new CallText(text, settings, tools));
  try {
    finder.run();
  } catch (error) {
    throw placedIn(text, error);
  }
  return finder.calls;
}
