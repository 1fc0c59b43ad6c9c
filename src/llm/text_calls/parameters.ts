/** A body with one tag for each argument. It looks like XML, but nothing in it is escaped. */

import type { Span } from "../../repair/doubtful_strings.ts";
import { unmendable } from "../../repair/mend_text.ts";
import type { Repair } from "../../repair/report.ts";
import { GuidedLevel } from "../../repair/weigh/guide.ts";
import { ANYTHING, looseKey, type Outline } from "../../repair/weigh/outline.ts";
import { OBJECT } from "../../scan/stack.ts";
import { Fault } from "../../text/fault.ts";
import type { CallText, Reading } from "./call_text.ts";
import { anyOf, END, matchAt, NEXT_CALL, past, searching, SPACES, sticky } from "./markers.ts";
import { rawValue } from "./raw_value.ts";
import { type Spelling, SPELLINGS } from "./syntaxes.ts";

interface Tags extends Spelling {
  readonly opening: RegExp;
  /** Finds an opening tag, a closing one, and the beginning or end of a call, in that order of groups. */
  readonly any: RegExp;
}

const TAGS: readonly Tags[] = SPELLINGS.map((spelling) => ({
  ...spelling,
  opening: sticky(spelling.open),
  any: searching(
    [spelling.open, spelling.close, ...spelling.call].map((tag) => `(${anyOf([tag])})`).join("|"),
  ),
}));
const OPENING = sticky(anyOf(SPELLINGS.map(({ open }) => open)));
const BROKEN_TAG = /<(?:parameter|arg_)|[\w-]{1,64}<\/arg_key>/y;
/** A tag in which the text ends. */
const CUT_TAG =
  /(?:<[^<>\n]{0,160}|<(?:arg_key>|\|(?:open|close)\|>)[^\n]{0,160}\s{0,64}(?:<\w{0,9})?)?$/y;
const CUT_CLOSER = /<\|close\|>\w*(?:<[^<>\s]*)?$|\n?<\/?[^<>\s]{0,24}$|\n$/;

interface ValueEnd {
  /** Where the value ends, and where its closing tag does. */
  readonly end: number;
  readonly next: number;
  readonly isGuess: boolean;
}

function isStructure(text: string, at: number): boolean {
  at = past(SPACES, text, at);
  return [OPENING, BROKEN_TAG, END, NEXT_CALL, CUT_TAG].some((pattern) =>
    matchAt(pattern, text, at) !== null
  );
}

/** A value ends at a closing tag that answers no opening one in it, and that the call goes on from. */
function valueEnd({ text, budget }: CallText, from: number, tags: Tags): ValueEnd | undefined {
  let closed: ValueEnd | undefined;
  /** Where it ends if its closing tag was lost. */
  let unclosed: ValueEnd | undefined;
  let [depth, calls, hasMarkup, at] = [0, 0, false, from];
  for (let match; (match = matchAt(tags.any, text, at)) !== null;) {
    const { index, 0: tag, 1: opens, 2: closes, 3: begins } = match;
    budget.spend(index + tag.length - at, index);
    at = index + tag.length;
    if ((opens || begins) && closed !== undefined) break;
    if (begins && calls === 0 && unclosed !== undefined) break;
    if (closes && depth === 0 && isStructure(text, at)) {
      closed = { end: index, next: at, isGuess: hasMarkup || closed !== undefined };
      if (matchAt(BROKEN_TAG, text, past(SPACES, text, at)) !== null) break;
    } else if (closes) [depth, hasMarkup] = [Math.max(depth - 1, 0), true];
    else if (begins) calls++;
    else if (calls === 0 && (opens || text[index - 1] === "\n" || isStructure(text, at))) {
      unclosed ??= { end: index, next: index, isGuess: true };
    } else if (!opens) calls = Math.max(calls - 1, 0);
    if (opens) depth++;
    hasMarkup ||= Boolean(opens);
  }
  if (closed === undefined) budget.spend(text.length - at, text.length);
  return closed ?? unclosed;
}

function withoutPadding(text: string, { start, end }: Span): Span {
  const value = text.slice(start, end);
  const before = /^\r?\n/.exec(value)?.[0] ?? "";
  const after = value.endsWith(before === "\r\n" ? before : "\n") ? before || "\n" : "";
  return { start: start + before.length, end: Math.max(end - after.length, start + before.length) };
}

/** The arguments of one call, as they are read. */
class Parameters {
  readonly repairs: Repair[] = [];
  readonly #members: string[] = [];
  readonly #keys = new Set<string>();
  readonly #source: CallText;
  readonly #level: GuidedLevel;

  constructor(source: CallText, outline: Outline) {
    this.#source = source;
    this.#level = GuidedLevel.within(outline, OBJECT);
  }

  get isEmpty(): boolean {
    return this.#members.length === 0;
  }

  get json(): string {
    return `{${this.#members.join(",")}}`;
  }

  add({ key, text, json }: Record<string, string | undefined>, span: Span): void {
    const name = key!.trim();
    if (this.#keys.has(name)) this.guess("separator-style", span.start);
    this.#keys.add(name);
    this.#level.passKey(looseKey(name));
    const value = rawValue(
      this.#source,
      span,
      this.#level.child,
      text ? "text" : json ? "json" : undefined,
    );
    for (const repair of value.repairs) this.repairs.push(repair);
    this.#members.push(`${JSON.stringify(name)}:${value.json}`);
  }

  guess(kind: Repair["kind"], offset: number): void {
    this.repairs.push({ kind, offset, removed: "", inserted: "", guess: true });
  }
}

/** Nothing, if only prose follows the head. */
export function readParameters(
  source: CallText,
  start: number,
  outline: Outline | undefined,
  mayBePadded: boolean,
): Reading | undefined {
  const { text } = source;
  const parameters = new Parameters(source, outline ?? ANYTHING);
  const reading = (end: number, truncated: boolean): Reading => {
    if (truncated) parameters.guess("truncation", end);
    return {
      end,
      mended: { json: parameters.json, repairs: parameters.repairs, truncated, roots: 1 },
    };
  };
  for (let end = start;;) {
    const at = past(SPACES, text, end);
    const tags = TAGS.find(({ opening }) => matchAt(opening, text, at) !== null);
    if (tags === undefined) {
      if (matchAt(END, text, at) !== null) return reading(end, false);
      if (matchAt(NEXT_CALL, text, at) !== null) {
        parameters.guess("missing-bracket", end);
        return reading(end, false);
      }
      if (matchAt(CUT_TAG, text, at) !== null) return reading(text.length, true);
      const { start: next } = source.boundaryFrom(at, false);
      const isClosed = !text.slice(at, next).includes("\n\n") && matchAt(END, text, next) !== null;
      if (parameters.isEmpty && text[at] !== "<" && !isClosed) return undefined;
      const fault = new Fault("INVALID_JSON", "Expected an argument's tag, or the call's end", at);
      return { end: next, mended: unmendable(fault) };
    }
    const { 0: tag, groups } = matchAt(tags.opening, text, at)!;
    const from = at + tag.length;
    const found = valueEnd(source, from, tags);
    const span = { start: from, end: found?.end ?? cutValueEnd(text, from) };
    if (found !== undefined || source.settings.truncated !== "drop") {
      parameters.add(groups!, tags.isPadded && mayBePadded ? withoutPadding(text, span) : span);
    }
    if (found === undefined) return reading(text.length, true);
    if (found.isGuess) parameters.guess("missing-bracket", found.end);
    end = found.next;
  }
}

const LONGEST_CLOSER = 32;

function cutValueEnd(text: string, from: number): number {
  const tail = text.slice(Math.max(text.length - LONGEST_CLOSER, from));
  return text.length - (CUT_CLOSER.exec(tail)?.[0].length ?? 0);
}
