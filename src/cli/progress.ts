import { isTerminal } from "./channels.ts";
import { showStatus } from "./terminal.ts";

const FIRST_DRAW = 500;
const BETWEEN_DRAWS = 100;
const WIDTH = 30;
const MEGABYTE = 1e6;

/** A bar on a terminal, for work that takes long enough to need one. */
export class ProgressBar {
  readonly #total: number | undefined;
  #nextDraw: number;

  /** `total` is the input's size, if that is known. */
  constructor(total: number | undefined, isWanted: boolean) {
    this.#total = total;
    this.#nextDraw = isWanted && isTerminal("stderr") ? performance.now() + FIRST_DRAW : Infinity;
  }

  update(bytes: number): void {
    if (performance.now() < this.#nextDraw) return;
    this.#nextDraw = performance.now() + BETWEEN_DRAWS;
    const share = Math.min(bytes / (this.#total ?? NaN), 1);
    const bar = Number.isNaN(share)
      ? ""
      : `[${"#".repeat(Math.round(share * WIDTH)).padEnd(WIDTH)}] ${Math.floor(share * 100)}% `;
    showStatus(`${bar}${(bytes / MEGABYTE).toFixed(1)} MB`);
  }

  clear(): void {
    showStatus("");
  }
}
