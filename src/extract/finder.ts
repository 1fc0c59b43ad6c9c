/** Finds the stretches of a text that are JSON, whole or damaged. */

import { type Mended, type MendSettings, type Rewritten, unmendable } from "../repair/mend_text.ts";
import { Mender } from "../repair/mender.ts";
import { NO_REPAIRS } from "../repair/report.ts";
import { type Budget, MeteredText } from "../repair/weigh/budget.ts";
import { whitespaceEnd } from "../scan/lexemes.ts";
import { looksBottomless, looksBroken, parseNatively } from "../scan/native.ts";
import { endOfValue } from "../scan/walker.ts";
import { END, isJsonOpener, isOpener } from "../text/chars.ts";
import { Fault } from "../text/fault.ts";
import { TextWindow } from "../text/window.ts";
import {
  breaksOff,
  CALL_END,
  type Find,
  LONGEST_CALL_END,
  mendStretch,
  wantsList,
} from "./find.ts";
import { withoutLinePrefixes } from "./line_prefixes.ts";
import { PAIRS, Prose } from "./prose.ts";
import { withoutTokens } from "./reasoning.ts";

const SURELY_JSON = /^[[{\s]*\\*["'“][^\n"]{1,64}["'”]\s*:/;
/** A container in single quotes is what a shell has left of an argument. */
const BARE_INPUT = /^\s*(?:["\d-]|'(?!\s*[{[])|(?:true|false|null|none)\s*$)/i;
const TUPLE_WITH_CONTAINER = /^\s*\([^{[]*[{[]/;
const LINE_OUTSIDE = /\n(?![ \t"'\]}])|```|$/g;
/** The work of setting up a scan that then leads nowhere. */
const UNITS_PER_FAILURE = 256;

const LONGEST_HEAD = 128;

/** Whether it may be a scalar, or a tuple whose item could pass for the payload. */
function mayBeBare(text: string): boolean {
  return BARE_INPUT.test(text) || (TUPLE_WITH_CONTAINER.test(text) && text.trimEnd().endsWith(")"));
}

function isSurelyJson(text: string, start: number): boolean {
  return SURELY_JSON.test(text.slice(start, start + LONGEST_HEAD));
}

/** Where broken JSON that never closes seems to end. Its members are no payloads of their own. */
function wreckEnd(text: string, faultAt: number): number {
  LINE_OUTSIDE.lastIndex = Math.max(faultAt - 1, 0);
  return Math.max(LINE_OUTSIDE.exec(text)!.index, faultAt);
}

function mostLenient({ maxDepth, outline }: MendSettings, isEmbedded: boolean): MendSettings {
  const limits = { maxBytes: Infinity, maxDepth, outline, isEmbedded };
  return {
    repair: true,
    tolerant: true,
    rules: [],
    truncated: "keep",
    multiple: "error",
    ...limits,
  };
}

export class Finder {
  /** Where text was first passed over unsearched, to spare the budget; -1 if none was. */
  skippedAt = -1;
  /** Where an object starts that was broken off and begun again; -1 if none was. */
  abandonedAt = -1;
  readonly #text: string;
  readonly #window: TextWindow;
  /** One for the prose and for every start, however often they read the same text. */
  readonly #budget: Budget;
  readonly #prose: Prose;
  readonly #settings: MendSettings;
  readonly #embedded: MendSettings;
  #closingFence = -1;
  /** The start of the last fence whose first value has been seen. */
  #triedFence = -1;

  constructor(text: string, settings: MendSettings, budget: Budget) {
    this.#budget = budget;
    this.#text = text;
    this.#window = TextWindow.of(text);
    this.#prose = new Prose(this.#window, this.#budget, () => wantsList(settings));
    this.#settings = mostLenient(settings, false);
    this.#embedded = mostLenient(settings, true);
  }

  /** Where reasoning starts that has no end, so that what was found may be a draft; otherwise -1. */
  get looseReasoningAt(): number {
    return this.#prose.looseReasoningAt;
  }

  /** Where the text after the last reasoning starts. */
  get answerStart(): number {
    return this.#prose.answerStart;
  }

  /** A find that `accept` refuses is no payload, but may hold one. Valid JSON is its own only find. */
  findAll(accept: (find: Find) => boolean): Find[] {
    const text = this.#text;
    const prose = this.#prose;
    const [first, last] = [whitespaceEnd(text, 0), text.trimEnd().length];
    const valid = looksBroken(text) || looksBottomless(text)
      ? undefined
      : this.#ifValid(first, last);
    if (valid !== undefined) return [valid];
    const prefilled = this.#ifPrefilled(first);
    const isBare = prefilled === undefined && mayBeBare(text);
    const bare = isBare ? this.#withoutBracket(text.search(/\S/), last) : undefined;
    if (bare !== undefined && accept(bare)) return [bare];

    const kept: Find[] = prefilled === undefined ? [] : [prefilled];
    prose.cursor = prefilled?.end ?? 0;
    for (let start = prose.next(); start !== END; start = prose.next()) {
      const find = this.#findAt(start);
      if (find !== undefined && accept(find)) {
        kept.push(find);
        prose.cursor = find.end;
      }
      if (this.#budget.isLow && prose.cursor < this.#budget.readTo) {
        if (this.skippedAt < 0) this.skippedAt = prose.cursor;
        prose.cursor = this.#budget.readTo;
      }
    }
    if (prose.answerStart === 0) return kept;
    const after = kept.filter(({ start }) => start >= prose.reasoningEnd);
    const isAlone = after.every(({ start }) => start >= prose.answerStart);
    const answer = isAlone ? this.#bareAnswer() : undefined;
    return answer === undefined ? after : [answer];
  }

  /** A scalar that is all there is after the reasoning, special tokens aside. */
  #bareAnswer(): Find | undefined {
    const { start, end } = withoutTokens(this.#text, this.#prose.answerStart);
    const answer = this.#text.slice(start, end);
    if (!mayBeBare(answer) || this.#prose.looseReasoningAt >= start) return undefined;
    return this.#ifValid(start, end) ?? this.#withoutBracket(start, end);
  }

  #findAt(start: number): Find | undefined {
    const text = this.#text;
    const { fence, fenceStart } = this.#prose;
    const isFirstInFence = fence !== undefined && fenceStart !== this.#triedFence;
    const end = isFirstInFence ? this.#fencedEnd(start) : start;
    this.#triedFence = fenceStart;
    const opens = fence === "json" ? isOpener : isJsonOpener;
    if (!opens(text.charCodeAt(start)) && !text.startsWith(PAIRS, start)) {
      return end > start ? this.#withoutBracket(start, end) : undefined;
    }
    // A fence that holds one valid value is by far the commonest case, and needs no scan at all.
    const mayFillFence = end > start && whitespaceEnd(text, fenceStart) === start;
    return (mayFillFence ? this.#ifValid(start, end) : undefined) ?? this.#ifPrefixed(start) ??
      this.#scanFrom(start);
  }

  /** Members and their closing brace, whose opening brace was the last character of the prompt. */
  #ifPrefilled(start: number): Find | undefined {
    const text = this.#text;
    if (isOpener(text.charCodeAt(start)) || !isSurelyJson(text, start)) return undefined;
    const find = this.#scanFrom(start);
    return find?.mended.json.endsWith("}") && !breaksOff(find) ? find : undefined;
  }

  #ifPrefixed(start: number): Find | undefined {
    const unprefixed = withoutLinePrefixes(new MeteredText(this.#window, this.#budget), start);
    if (unprefixed === undefined) return undefined;
    const { json, repairs } = unprefixed;
    const end = repairs.reduce((end, { removed }) => end + removed.length, start + json.length);
    return this.#mend(start, end, unprefixed);
  }

  /** The end of the text in the open fence. */
  #fencedEnd(start: number): number {
    if (this.#closingFence < start) {
      const index = this.#text.indexOf(this.#prose.fenceMark, start);
      this.#closingFence = index < 0 ? this.#text.length : index;
    }
    this.#budget.spend(this.#closingFence - start, this.#closingFence);
    return start + this.#text.slice(start, this.#closingFence).trimEnd().length;
  }

  #ifValid(start: number, end: number): Find | undefined {
    const json = this.#text.slice(start, end);
    const value = parseNatively(json);
    if (value === undefined) return undefined;
    return this.#find(start, end, { json, repairs: NO_REPAIRS, truncated: false, roots: 1, value });
  }

  #find(start: number, end: number, mended: Mended, unprefixed?: Rewritten): Find {
    return { start, end, fence: this.#prose.fence, mended, unprefixed };
  }

  /** A scalar, a tuple, or members that lost their opening brace. Nothing else tells these from prose. */
  #withoutBracket(start: number, end: number): Find | undefined {
    const find = this.#mend(start, end);
    const isGuess = find?.mended.repairs.some(({ guess, kind }) =>
      guess && kind !== "concatenation"
    );
    return isGuess && !isSurelyJson(this.#text, start) ? undefined : find;
  }

  #mend(start: number, end: number, unprefixed?: Rewritten): Find | undefined {
    const stretch = { start, end, fence: this.#prose.fence, unprefixed };
    const mended = mendStretch(this.#text, stretch, this.#settings, this.#budget);
    if (mended.fault !== undefined) return this.#fail(mended.fault, start);
    return this.#find(start, end, { ...mended, value: JSON.parse(mended.json) }, unprefixed);
  }

  #fail(fault: Fault, start: number): undefined {
    if (fault.topic === "too much work") throw fault;
    if (fault.topic === "restart") {
      this.abandonedAt = start;
      this.#prose.cursor = fault.offset!;
    }
    this.#budget.spend(UNITS_PER_FAILURE + (fault.path?.length ?? 0), start);
  }

  /** Lets repair find where the value ends. */
  #scanFrom(start: number): Find | undefined {
    let isValid = true;
    const output = { repair: () => isValid = false };
    const settings = { ...this.#embedded, startsInFence: this.#prose.fence !== undefined };
    const mender = new Mender(settings, output, this.#window, start, this.#budget);
    const fault = Fault.or(() => mender.end());
    const end = mender.scan.cursor.valueEnd;
    const isSound = isValid && !(fault instanceof Fault);
    const call = isSound ? undefined : this.#ifClosedByTag(start, mender.scan.position);
    if (call !== undefined) return call;
    if (fault instanceof Fault) return this.#fail(fault, start) ?? this.#salvage(start, end, fault);
    return (isValid ? this.#ifValid(start, end) : undefined) ?? this.#mend(start, end);
  }

  /** A tool call whose closing tag came before its last brace. The scan has read up to `readTo`. */
  #ifClosedByTag(start: number, readTo: number): Find | undefined {
    const length = this.#text.slice(start, readTo + LONGEST_CALL_END).search(CALL_END);
    const find = length < 0 || start + length > readTo
      ? undefined
      : this.#mend(start, start + length);
    if (find === undefined || find.mended.truncated || !breaksOff(find)) return undefined;
    return find.mended.repairs.some(({ kind }) => kind === "missing-quote") ? undefined : find;
  }

  /** JSON that breaks off where prose takes over is cut off. JSON that breaks otherwise is broken. */
  #salvage(start: number, lastValueEnd: number, fault: Fault): Find | undefined {
    const text = this.#text;
    const faultAt = fault.offset!;
    if (fault.topic === "restart") return undefined;
    if (fault.code !== "TOO_DEEP" && !isSurelyJson(text, start)) return undefined;
    const closedAt = this.#budget.isLow ? -1 : endOfValue(text, start);
    const readTo = closedAt < 0 ? text.length : closedAt;
    if (!this.#budget.isLow) this.#budget.spend(readTo - start, readTo);
    const isCutOff = closedAt < 0 && lastValueEnd > start &&
      /^[\s,]*(?:\n|<\/)/.test(text.slice(lastValueEnd, faultAt + 2));
    const end = closedAt < 0 ? wreckEnd(text, faultAt) : Math.max(closedAt, faultAt);
    return (isCutOff ? this.#mend(start, lastValueEnd) : undefined) ??
      this.#find(start, end, unmendable(fault));
  }
}
