/** The list of repairs, a page at a time. It is one tab stop, and the arrow keys move within it. */

import type { Repair } from "jsonmend";
import { byId, make } from "./dom.ts";
import { certaintyOf, changeOf, wordsFor } from "./explain.ts";
import { figure, placesIn } from "./text.ts";

const PAGE_LENGTH = 50;

export class RepairList {
  readonly #list = byId("repairs");
  readonly #note = byId("repairs-note");
  readonly #onlyGuesses = byId<HTMLInputElement>("only-guesses");
  readonly #earlier = byId("earlier");
  readonly #later = byId("later");
  readonly #onPick: (repair: Repair) => void;
  #text = "";
  #repairs: readonly Repair[] = [];
  #guesses: readonly Repair[] = [];
  #first = 0;
  #rows = new Map<Repair, HTMLButtonElement>();

  constructor(onPick: (repair: Repair) => void) {
    this.#onPick = onPick;
    this.#onlyGuesses.addEventListener("change", () => this.#showFrom(0));
    this.#earlier.addEventListener("click", () => this.#turn(-PAGE_LENGTH));
    this.#later.addEventListener("click", () => this.#turn(PAGE_LENGTH));
    this.#list.addEventListener("keydown", (event) => this.#move(event));
  }

  show(text = "", repairs: readonly Repair[] = [], guesses: readonly Repair[] = []): void {
    this.#text = text;
    this.#repairs = repairs;
    this.#guesses = guesses;
    this.#showFrom(0);
  }

  highlight(current: Repair | undefined): void {
    for (const [repair, row] of this.#rows) row.ariaCurrent = String(repair === current);
  }

  get #listed(): readonly Repair[] {
    return this.#onlyGuesses.checked ? this.#guesses : this.#repairs;
  }

  #turn(step: number): void {
    const first = this.#first + step;
    if (first >= 0 && first < this.#listed.length) this.#showFrom(first);
  }

  #showFrom(first: number): void {
    const { length } = this.#listed;
    const page = this.#listed.slice(first, first + PAGE_LENGTH);
    const placeOf = placesIn(this.#text);
    this.#first = first;
    this.#rows = new Map(page.map((repair, index) => {
      const place = make("span", "place", placeOf(repair.offset));
      const row = make(
        "button",
        "",
        place,
        certaintyOf(repair),
        changeOf(repair),
        wordsFor(repair),
      );
      row.tabIndex = index === 0 ? 0 : -1;
      row.addEventListener("click", () => this.#onPick(repair));
      return [repair, row];
    }));
    this.#list.replaceChildren(...[...this.#rows.values()].map((row) => make("li", "", row)));

    this.#note.textContent = length === 0
      ? (this.#onlyGuesses.checked ? "No guesses." : "No repairs.")
      : `${figure(first + 1)} to ${figure(first + page.length)} of ${figure(length)}. ` +
        "Choose one to see it in the input.";
    this.#earlier.hidden = this.#later.hidden = length <= PAGE_LENGTH;
    // Disabling them outright would take the focus away on the first and last pages.
    this.#earlier.ariaDisabled = String(first === 0);
    this.#later.ariaDisabled = String(first + page.length === length);
  }

  #move(event: KeyboardEvent): void {
    const rows = [...this.#rows.values()];
    const from = rows.findIndex((row) => row === event.target);
    const to = { ArrowUp: from - 1, ArrowDown: from + 1, Home: 0, End: rows.length - 1 }[event.key];
    if (to === undefined || rows[to] === undefined) return;
    event.preventDefault();
    for (const row of rows) row.tabIndex = row === rows[to] ? 0 : -1;
    rows[to].focus();
  }
}
