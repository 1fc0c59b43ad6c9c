import type { Settings } from "../../calls/settings.ts";
import { Prose } from "../../extract/prose.ts";
import { isDecoy, judge, SCORES, SETTING_REACH, settingOf } from "../../extract/rank.ts";
import { NO_REPAIRS } from "../../repair/report.ts";
import { Budget } from "../../repair/weigh/budget.ts";
import { whitespaceEnd } from "../../scan/lexemes.ts";
import { END, isOpener, QUOTE } from "../../text/chars.ts";
import { Fault } from "../../text/fault.ts";
import { STARVED } from "../../text/text.ts";
import { TextWindow } from "../../text/window.ts";
import type { ChunkDecoder } from "../chunk_decoder.ts";
import { LiveValue } from "./live_value.ts";
import { PartialBuilder } from "./partial_builder.ts";

/** A candidate is ranked at each chunk up to this length, and then whenever it has doubled. */
const HEAD_LENGTH = 256;
/** The work of setting up the reading of one. When the budget is low, no more are shown. */
const UNITS_PER_FIND = 2048;

interface LiveFind {
  readonly live: LiveValue;
  readonly start: number;
  /** The length at which it is ranked next. */
  rankAt: number;
}

/**
 * The likeliest payload in a text that is still arriving, by the rule that ranks payloads, applied
 * to what has arrived of each. Which one was meant is settled only at the end.
 */
export class LivePayload {
  builder: PartialBuilder = new PartialBuilder();
  /** A fault in one candidate is none of the text's. */
  readonly fault = undefined;
  readonly #settings: Settings;
  readonly #decoder: ChunkDecoder;
  readonly #window = new TextWindow();
  readonly #budget = new Budget();
  readonly #prose = new Prose(this.#window, this.#budget);
  /** Where the first character that is no whitespace stands. */
  #firstAt = -1;
  #current: LiveFind | undefined;
  #shown = { start: END, score: -Infinity };
  #hasGivenUp = false;

  constructor(settings: Settings, decoder: ChunkDecoder) {
    this.#settings = settings;
    this.#decoder = decoder;
  }

  write(text: string, isUrgent: boolean = false): void {
    const window = this.#window;
    if (this.#hasGivenUp) return;
    const isDue = window.append(text);
    this.#current?.live.write(text);
    if (this.#firstAt < 0) this.#noteFirst(text);
    if (!isDue && !isUrgent) return;
    try {
      while (this.#followCurrent() && !this.#hasGivenUp) {
        this.#begin(this.#prose.next(), this.#settings);
      }
    } catch (error) {
      if (error === STARVED) window.putOff(this.#budget.rollBack());
      else if (error instanceof Fault) this.#hasGivenUp = true;
      else throw error;
    }
    // Going back to the end of a candidate joins all that is held, so nothing older may be.
    window.release((this.#current?.start ?? this.#prose.cursor) - SETTING_REACH);
    window.waitAt(this.#current === undefined ? this.#prose.cursor - SETTING_REACH : window.end);
  }

  /** A text that starts with a quote may be one valid string, and then holds no other payload. */
  #noteFirst(text: string): void {
    const index = whitespaceEnd(text, 0);
    if (index === text.length) return;
    this.#firstAt = this.#window.end - text.length + index;
    if (text.charCodeAt(index) !== QUOTE) return;
    this.#begin(this.#firstAt, { ...this.#settings, tolerant: false }, Infinity);
  }

  #begin(start: number, settings: Settings, rankAt: number = 0): void {
    const window = this.#window;
    if (rankAt === 0 && !isOpener(window.at(start))) return;
    this.#budget.note(UNITS_PER_FIND, start);
    const live = new LiveValue(settings, this.#decoder, start, this.#budget);
    this.#current = { live, start, rankAt };
    live.write(window.slice(start, window.end));
  }

  /** Shows the candidate being read if it deserves that, and tells whether it is over. */
  #followCurrent(): boolean {
    if (this.#current === undefined) return true;
    const { live, live: { builder, stoppedAt }, start, rankAt } = this.#current;
    const end = stoppedAt ?? this.#window.end;
    const isDue = stoppedAt !== undefined || (this.#shown.start !== start && end - start >= rankAt);
    if (isDue && rankAt !== Infinity && builder.root !== undefined) this.#rank(this.#current, end);
    if (this.#shown.start === start) this.builder = builder;
    if (stoppedAt === undefined) return false;
    // What was read on the way to a fault is not read again, bracket by bracket.
    const faultAt = builder.isDone || rankAt === Infinity ? 0 : live.fault?.offset ?? 0;
    this.#prose.cursor = Math.max(stoppedAt, faultAt, start + 1);
    this.#current = undefined;
    this.#hasGivenUp = this.#budget.isLow;
    this.#budget.commit();
    return true;
  }

  #rank(current: LiveFind, end: number): void {
    const { start, live: { builder: { root: value, isDone }, stoppedAt } } = current;
    const { fence, reasoningEnd } = this.#prose;
    const json = this.#window.slice(start, Math.min(end, start + HEAD_LENGTH));
    const mended = { json, value, repairs: NO_REPAIRS, truncated: !isDone, roots: 1 };
    const find = { start, end, fence, mended };
    const before = this.#window.slice(start - SETTING_REACH, start);
    const isWhole = start === this.#firstAt &&
      (stoppedAt === undefined || this.#shown.start !== start);
    const setting = settingOf(find, json, before, "", isWhole);
    current.rankAt = end - start < HEAD_LENGTH ? 0 : 2 * (end - start);
    if (isDecoy(find, setting)) {
      if (this.#shown.start === start) this.#shown.score = 0;
      return;
    }
    const { score } = judge(find, setting);
    const replaces = this.#shown.start < reasoningEnd || score > this.#shown.score + SCORES.margin;
    if (replaces || this.#shown.start === start) this.#shown = { start, score };
    if (isWhole && stoppedAt !== undefined) this.#rank(current, end);
  }
}
