/** Settles on one payload, and says where the text puts that in doubt. */

import type { Span } from "../repair/doubtful_strings.ts";
import type { Mended, MendSettings } from "../repair/mend_text.ts";
import type { Budget } from "../repair/weigh/budget.ts";
import { Fault } from "../text/fault.ts";
import type { ExtractMode } from "./candidate.ts";
import {
  amongEquals,
  bestOf,
  choose,
  type Fits,
  isSamePayload,
  judgeAll,
  type Judged,
  rivalAt,
  rowsOf,
  thoseThatFit,
} from "./choice.ts";
import { isFragment } from "./doubts/debris.ts";
import { doubtsAbout } from "./doubts/mod.ts";
import { leadOf, sidesOf } from "./doubts/sides.ts";
import { type Find, mendFind } from "./find.ts";
import { allowsList, itemsAmong, joinAsList } from "./lists.ts";
import { isIllustration } from "./rank.ts";

export interface ExtractSettings extends MendSettings {
  readonly extract: ExtractMode;
}

export interface Picked {
  readonly payload: Find;
  /** Under the caller's own settings. */
  readonly mended: Mended;
  /** The places of other payloads, and of text that looks like more of this one. */
  readonly doubts: readonly number[];
}

export class Picker {
  readonly #text: string;
  readonly #found: readonly Find[];
  readonly #settings: ExtractSettings;
  readonly #fits: Fits | undefined;
  readonly #budget: Budget;
  /** Drafts in it are no debris of the payload. */
  readonly #reasoning: Span;

  constructor(
    text: string,
    found: readonly Find[],
    settings: ExtractSettings,
    fits: Fits | undefined,
    budget: Budget,
    answerStart: number,
  ) {
    this.#reasoning = { start: 0, end: answerStart };
    this.#text = text;
    this.#found = found;
    this.#settings = settings;
    this.#fits = fits;
    this.#budget = budget;
  }

  /** It throws a `Fault` where there is no answer to give. */
  pick(): Picked | undefined {
    const [text, found, { extract }] = [this.#text, this.#found, this.#settings];
    const isByTest = typeof extract === "object" || typeof extract === "function";
    // Most replies hold one payload, and scoring it would cost as much as parsing it.
    if (found.length === 1 && !isByTest) return this.#settle(found[0], []);
    const all = judgeAll(text, found);
    const fitting = thoseThatFit(all, this.#fits);
    if (extract === true) return this.#pickBest(all, fitting);
    const chosen = choose(text, fitting, extract);
    if (chosen === undefined) return undefined;
    return isByTest
      ? { payload: chosen, mended: this.#mend(chosen), doubts: [] }
      : this.#settle(chosen, []);
  }

  #pickBest(all: readonly Judged[], fitting: readonly Judged[]): Picked | undefined {
    const best = bestOf(fitting);
    if (best === undefined) return undefined;
    const row = rowsOf(this.#text, fitting).find((row) => row.includes(best))!;
    const fit = new Set(fitting);
    const rivals = (payload: Find): number[] =>
      all.filter((find) => this.#isRival(find, payload, best, fit)).map(({ start }) => start);
    const items = itemsAmong(all, this.#settings);
    const listed = items.length > 1 ? items : this.#isList(row) ? row : undefined;
    if (listed !== undefined) {
      if (!allowsList(this.#settings)) throw rivalAt(listed[1].start);
      const budget = this.#budget.anew();
      const payload = joinAsList(
        this.#text,
        listed,
        (item) => mendFind(this.#text, item, this.#settings, budget),
      );
      return { payload, mended: payload.mended, doubts: rivals(payload) };
    }

    const other = row.find((find) => find !== best && !isSamePayload(find, best));
    if (other !== undefined) throw rivalAt(Math.max(other.start, row[1].start));
    const chosen = amongEquals(fitting, best);
    // The same value twice in a row may be a list as well.
    const repeats = row.filter((find) => row.length > 1 && find !== chosen).map(({ start }) =>
      start
    );
    return this.#settle(chosen, [...rivals(chosen), ...repeats]);
  }

  #isRival(find: Judged, payload: Find, best: Judged, fitting: ReadonlySet<Judged>): boolean {
    if (find.start >= payload.start && find.end <= payload.end) return false;
    if (isSamePayload(find, payload)) return this.#areEntries(find, payload);
    if (isIllustration(find, best)) return false;
    // What the caller's schema refuses counts only if it would have won.
    return fitting.has(find) || find.score > best.score;
  }

  /** The entries of a log or a stream of events start alike, and each counts, even if it repeats. */
  #areEntries(first: Find, second: Find): boolean {
    const lead = leadOf(this.#text, first);
    return /\w/.test(lead) && !lead.includes("```") && lead === leadOf(this.#text, second);
  }

  /** Roots in a row are a list if commas join them, or if the schema takes one. */
  #isList(row: readonly Judged[]): boolean {
    if (row.length < 2 || row.some(({ mended }) => mended.fault !== undefined)) return false;
    return this.#fits?.(`[${row.map(({ mended }) => mended.json)}]`) ??
      this.#text.slice(row[0].end, row[1].start).includes(",");
  }

  #settle(payload: Find, doubts: readonly number[]): Picked {
    const mended = this.#mend(payload);
    const sides = sidesOf(this.#text, payload, [...this.#found, this.#reasoning]);
    if (mended.fault === undefined && isFragment(sides)) {
      const cause = "The JSON is only a part of a larger value, which has no sensible reading";
      throw new Fault("INVALID_JSON", cause, payload.start);
    }
    const ownDoubts = doubtsAbout(this.#text, payload, mended, sides);
    return { payload, mended, doubts: [...doubts, ...ownDoubts] };
  }

  #mend(find: Find): Mended {
    return mendFind(this.#text, find, this.#settings, this.#budget.anew());
  }
}
