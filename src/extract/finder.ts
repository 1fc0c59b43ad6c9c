/** Finds the stretches of a text that are JSON, whole or damaged. */

import { JsonError } from "../errors.ts";
import { type Mended, type MendSettings, mendText, parseNatively } from "../repair/mend_text.ts";
import { NO_REPAIRS } from "../repair/report.ts";
import { Scanner } from "../repair/scanner.ts";
import { firstValueEnd } from "../scan/walker.ts";
import { END, isOpener } from "../text/chars.ts";
import { TextWindow } from "../text/window.ts";
import { type Fence, Prose } from "./prose.ts";

export interface Find {
  readonly start: number;
  readonly end: number;
  readonly fence: Fence | undefined;
  /** What the most lenient repair makes of it, with offsets into the text. */
  readonly mended: Mended;
  /** Set in place of a value if it clearly was meant as JSON, and has no reading. */
  readonly error?: JsonError;
}

/** Starts that lead nowhere may cost this many readings of the text, and then skip what they read. */
const REREADINGS = 6;
const SURELY_JSON = /^[[{\s]*\\*["'“][^\n"]{1,64}["'”]\s*:/;
const BARE_INPUT = /^\s*(?:["'\d-]|(?:true|false|null|none)\s*$)/i;
const NOTHING_MENDED: Mended = { json: "", repairs: NO_REPAIRS, truncated: false, roots: 0 };

/** The mending of a stretch, with its offsets counted from the start of the whole text. */
export function placedAt(start: number, mended: Mended): Mended {
  const repairs = mended.repairs.map((repair) => ({ ...repair, offset: start + repair.offset }));
  return { ...mended, repairs };
}

const LINE_OUTSIDE = /\n(?![ \t"'\]}])|```|$/g;

/** Where broken JSON that never closes seems to end. Its members are no payloads of their own. */
function wreckEnd(text: string, faultAt: number): number {
  LINE_OUTSIDE.lastIndex = Math.max(faultAt - 1, 0);
  return Math.max(LINE_OUTSIDE.exec(text)!.index, faultAt);
}

export class Finder {
  readonly #text: string;
  readonly #source: TextWindow;
  readonly #prose: Prose;
  readonly #settings: MendSettings;
  #allowance: number;
  #closingFence = -1;

  constructor(text: string, { maxDepth }: MendSettings) {
    this.#text = text;
    this.#source = TextWindow.of(text);
    this.#prose = new Prose(this.#source);
    this.#allowance = REREADINGS * text.length + 4096;
    this.#settings = {
      repair: true,
      tolerant: true,
      rules: [],
      truncated: "keep",
      multiple: "error",
      maxBytes: Infinity,
      maxDepth,
    };
  }

  /** A find that `accept` refuses is no payload, but may hold one. */
  findAll(accept: (find: Find) => boolean): Find[] {
    const prose = this.#prose;
    const kept: Find[] = [];
    const whole = this.#wholeWithoutBracket();
    if (whole !== undefined && accept(whole)) return [whole];

    for (let start = prose.next(); start !== END; start = prose.next()) {
      const [find, readTo] = this.#findAt(start);
      const isKept = find !== undefined && accept(find);
      if (isKept) {
        kept.push(find);
        prose.cursor = find.end;
      }
      this.#allowance -= readTo - (isKept ? find.end : start);
      if (this.#allowance < 0) prose.cursor = Math.max(prose.cursor, readTo);
    }
    return prose.reasoningEnd === 0
      ? kept
      : kept.filter(({ start }) => start >= prose.reasoningEnd);
  }

  #wholeWithoutBracket(): Find | undefined {
    const text = this.#text;
    if (!BARE_INPUT.test(text)) return undefined;
    return this.#withoutBracket(text.search(/\S/), text.trimEnd().length);
  }

  /** The find at a place, if any, and how far the text was read for it. */
  #findAt(start: number): [Find | undefined, number] {
    const text = this.#text;
    const { fence } = this.#prose;
    const closingFence = fence === undefined ? -1 : this.#closingFenceAfter(start);
    if (!isOpener(text.charCodeAt(start))) {
      const end = start + text.slice(start, closingFence).trimEnd().length;
      return [end > start ? this.#withoutBracket(start, end) : undefined, end];
    }
    // A fence that holds one valid value is by far the commonest case, and needs no scan at all.
    if (closingFence > start && text.slice(this.#prose.fenceStart, start).trim() === "") {
      const find = this.#ifValid(start, start + text.slice(start, closingFence).trimEnd().length);
      if (find !== undefined) return [find, find.end];
    }
    return this.#scanFrom(start);
  }

  #closingFenceAfter(start: number): number {
    if (this.#closingFence < start) {
      const index = this.#text.indexOf(this.#prose.fenceMark, start);
      this.#closingFence = index < 0 ? this.#text.length : index;
    }
    return this.#closingFence;
  }

  #ifValid(start: number, end: number): Find | undefined {
    const json = this.#text.slice(start, end);
    const value = parseNatively(json);
    if (value === undefined) return undefined;
    return {
      start,
      end,
      fence: this.#prose.fence,
      mended: { json, repairs: NO_REPAIRS, truncated: false, roots: 1, value },
    };
  }

  /** A scalar, or members that lost their opening brace. Nothing else tells these from prose. */
  #withoutBracket(start: number, end: number): Find | undefined {
    const text = this.#text.slice(start, end);
    const find = this.#mend(start, end);
    const isGuess = find?.mended.repairs.some(({ guess }) => guess);
    return isGuess && !SURELY_JSON.test(text) ? undefined : find;
  }

  #mend(start: number, end: number): Find | undefined {
    try {
      const mended = mendText(this.#text.slice(start, end), this.#settings, true);
      return {
        start,
        end,
        fence: this.#prose.fence,
        mended: { ...placedAt(start, mended), value: JSON.parse(mended.json) },
      };
    } catch (error) {
      if (error instanceof JsonError) return undefined;
      throw error;
    }
  }

  /** Lets the scanner find where the value ends. */
  #scanFrom(start: number): [Find | undefined, number] {
    const scanner = new Scanner({ ...this.#settings, isEmbedded: true }, {}, this.#source, start);
    const { scan } = scanner;
    const credit = scan.lookAheadCredit = Math.max(this.#allowance, 0);
    scan.inFence = this.#prose.fence !== undefined;
    let error: JsonError | undefined;
    try {
      scanner.end();
    } catch (thrown) {
      if (!(thrown instanceof JsonError)) throw thrown;
      error = thrown;
    }
    this.#allowance -= Math.max(credit - scan.lookAheadCredit, 0);
    const readTo = Math.max(scan.position, scan.furthestQuoteSearch, start + 1);
    if (error === undefined) {
      const end = scan.valueEnd;
      return [
        (scan.edits.length === 0 ? this.#ifValid(start, end) : undefined) ?? this.#mend(start, end),
        readTo,
      ];
    }
    return [this.#salvage(start, scan.valueEnd, error), readTo];
  }

  /** JSON that breaks off where prose takes over is cut off. JSON that breaks otherwise is broken. */
  #salvage(start: number, lastValueEnd: number, error: JsonError): Find | undefined {
    const text = this.#text;
    const faultAt = error.offset!;
    if (error.code !== "TOO_DEEP" && !SURELY_JSON.test(text.slice(start, start + 128))) {
      return undefined;
    }
    const closedAt = this.#allowance < 0 ? -1 : firstValueEnd(text, start);
    this.#allowance -= (closedAt < 0 ? text.length : closedAt) - start;
    const breaksOff = closedAt < 0 && lastValueEnd > start &&
      /^[\s,]*(?:\n|<\/)/.test(text.slice(lastValueEnd, faultAt + 2));
    const cut = breaksOff ? this.#mend(start, lastValueEnd) : undefined;
    return cut ??
      {
        start,
        end: closedAt < 0 ? wreckEnd(text, faultAt) : Math.max(closedAt, faultAt),
        fence: this.#prose.fence,
        mended: NOTHING_MENDED,
        error,
      };
  }
}
