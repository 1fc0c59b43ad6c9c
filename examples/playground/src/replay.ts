/** Feeds the input to a partial parser a few characters at a time, as a model would send it. */

import { type ParseOptions, type RepairOptions, stringify } from "jsonmend";
import { createPartialParser } from "jsonmend/stream";
import { byId } from "./dom.ts";
import { boundary, figure } from "./text.ts";

const FRAME_MILLISECONDS = 50;
const MOST_FRAMES = 200;
const SHORTEST_STEP = 3;

export interface ReplayListeners {
  /** `json` is the value after `arrived` characters, and empty while there is none. */
  onFrame(arrived: number, json: string): void;
  onStop(): void;
}

export class Replay {
  readonly #toggle = byId("replay");
  readonly #player = byId("player");
  readonly #pause = byId("pause");
  readonly #position = byId<HTMLInputElement>("position");
  readonly #progress = byId("progress");
  readonly #listeners: ReplayListeners;
  #text = "";
  #options: ParseOptions = {};
  #parser = createPartialParser();
  #arrived = 0;
  #timer: ReturnType<typeof setInterval> | undefined;

  constructor(listeners: ReplayListeners) {
    this.#listeners = listeners;
    this.#pause.addEventListener("click", () => this.#timer ? this.#halt() : this.#play());
    this.#position.addEventListener("input", () => {
      this.#halt();
      this.#seek(this.#position.valueAsNumber);
    });
  }

  get isOpen(): boolean {
    return !this.#player.hidden;
  }

  start(text: string, options: RepairOptions): void {
    this.#text = text;
    // The value is only printed, so it may keep all its keys and digits, as the result does.
    this.#options = { ...options, unsafeKeys: "keep", bigIntegers: "bigint" };
    this.#position.max = String(text.length);
    this.#player.hidden = false;
    this.#toggle.textContent = "End replay";
    this.#rewind();
    this.#seek(0);
    this.#play();
  }

  stop(): void {
    if (!this.isOpen) return;
    this.#halt();
    if (this.#player.contains(document.activeElement)) this.#toggle.focus();
    this.#player.hidden = true;
    this.#toggle.textContent = "Replay";
    this.#listeners.onStop();
  }

  #play(): void {
    const { length } = this.#text;
    const step = Math.max(SHORTEST_STEP, Math.ceil(length / MOST_FRAMES));
    if (this.#arrived === length) this.#seek(0);
    this.#pause.textContent = "Pause";
    this.#timer = setInterval(() => {
      this.#seek(Math.min(this.#arrived + step, length));
      if (this.#arrived === length) this.#halt();
    }, FRAME_MILLISECONDS);
  }

  #halt(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.#pause.textContent = "Play";
  }

  #rewind(): void {
    this.#parser = createPartialParser(this.#options);
    this.#arrived = 0;
  }

  #seek(offset: number): void {
    if (offset < this.#arrived) this.#rewind();
    let value: unknown = this.#parser.push(this.#text.slice(this.#arrived, offset));
    // The parser holds back what it is unsure of, until it learns that no more will come.
    const result = offset === this.#text.length ? this.#parser.end() : undefined;
    if (result?.ok && !result.truncated) value = result.value;
    this.#arrived = this.#position.valueAsNumber = offset;
    this.#progress.textContent = `${figure(offset)} of ${figure(this.#text.length)}`;
    const json = value === undefined ? "" : stringify(value, { indent: 2 });
    this.#listeners.onFrame(boundary(this.#text, offset), json);
  }
}
