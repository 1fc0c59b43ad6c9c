/**
 * Engines build the sets of characters in a RegExp as soon as it is made, and a few characters of
 * source can take milliseconds. So a document's expressions are priced, in points of roughly 50 µs.
 */

import { Refusal } from "./refusal.ts";

/** Enough for an ordinary expression, of which a document may have any number. */
const POINTS_PER_REGEXP = 4;
const POINTS_PER_DOCUMENT = 512;

interface Prices {
  readonly property: number;
  /** A property of strings, such as `RGI_Emoji`, which has thousands of them. */
  readonly strings: number;
  /** A range that may end beyond ASCII, or a negated class escape. */
  readonly wideSet: number;
}

const PRICES: Prices = { property: 1, strings: 32, wideSet: 0 };
/** With the flags `v` and `i`, the other cases of each character in a set are looked up. */
const CASE_FOLDING_PRICES: Prices = { property: 2, strings: 128, wideSet: 1 };

/** The last choice passes over any other escape, such as that of a backslash. */
const COSTLY_PARTS =
  /(?<strings>\\p\{(?:RGI_|Basic_Emoji|Emoji_Keycap))|(?<property>\\[pP])|(?<wideSet>\\[DSW]|-(?=\\u|[^ -~]))|\\./gs;
const IGNORE_CASE_MODIFIER = /\(\?[ms]{0,2}i/;

function priceOf(source: string, flags: string): number {
  if (!flags.includes("u") && !flags.includes("v")) return 0;
  const foldsCase = flags.includes("v") &&
    (flags.includes("i") || IGNORE_CASE_MODIFIER.test(source));
  const prices = foldsCase ? CASE_FOLDING_PRICES : PRICES;
  let price = 0;
  for (const { groups } of source.matchAll(COSTLY_PARTS)) {
    if (groups!.strings !== undefined) price += prices.strings;
    else if (groups!.property !== undefined) price += prices.property;
    else if (groups!.wideSet !== undefined) price += prices.wideSet;
  }
  return price;
}

export class RegExpBudget {
  #left: number;
  /** Engines keep what they have built, so a repeat is free. */
  readonly #paid = new Set<string>();

  /** A caller who lifts the limit on size trusts the document, and can open any that was stored. */
  constructor(maxBytes: number) {
    this.#left = maxBytes === Infinity ? Infinity : POINTS_PER_DOCUMENT;
  }

  spend(source: string, flags: string): void {
    const excess = priceOf(source, flags) - POINTS_PER_REGEXP;
    if (excess <= 0 || this.#paid.has(`${source}/${flags}`)) return;
    this.#paid.add(`${source}/${flags}`);
    if ((this.#left -= excess) >= 0) return;
    throw new Refusal(
      "The RegExps have too many large Unicode sets, unless maxBytes is Infinity",
      "LIMIT_EXCEEDED",
    );
  }
}
