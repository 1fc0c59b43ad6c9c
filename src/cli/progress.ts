import process from "node:process";

const FIRST_DRAW = 500;
const BETWEEN_DRAWS = 100;
const WIDTH = 30;
const MEGABYTE = 1e6;
const CLEAR_LINE = "\r\x1b[K";

/** A bar on a terminal, for work that takes long enough to need one. */
export class ProgressBar {
  readonly #total: number | undefined;
  #nextDraw: number;
  #isDrawn = false;

  /** `total` is the input's size, if that is known. */
  constructor(total: number | undefined, isWanted: boolean) {
    this.#total = total;
    this.#nextDraw = isWanted && process.stderr.isTTY ? performance.now() + FIRST_DRAW : Infinity;
  }

  update(bytes: number): void {
    if (performance.now() < this.#nextDraw) return;
    this.#nextDraw = performance.now() + BETWEEN_DRAWS;
    this.#isDrawn = true;
    const share = Math.min(bytes / (this.#total ?? NaN), 1);
    const bar = Number.isNaN(share)
      ? ""
      : `[${"#".repeat(Math.round(share * WIDTH)).padEnd(WIDTH)}] ${Math.floor(share * 100)}% `;
    process.stderr.write(`${CLEAR_LINE}${bar}${(bytes / MEGABYTE).toFixed(1)} MB`);
  }

  clear(): void {
    if (this.#isDrawn) process.stderr.write(CLEAR_LINE);
    this.#isDrawn = false;
  }
}
