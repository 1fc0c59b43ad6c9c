import { Prose } from "../../extract/prose.ts";
import type { Settings } from "../../calls/settings.ts";
import { quoteFamily } from "../../repair/faults/quotes.ts";
import {
  BACKSLASH,
  END,
  isLineBreak,
  isOpener,
  isWhitespace,
  isWordPart,
  OPEN_BRACE,
} from "../../text/chars.ts";
import { STARVED, TextWindow } from "../../text/window.ts";
import type { ChunkDecoder } from "../chunk_decoder.ts";
import { LiveValue } from "./live_value.ts";
import { PartialBuilder } from "./partial_builder.ts";

const KEPT_BEHIND = 64;
const FIRST_TOKEN_REACH = 64;

/**
 * The likeliest payload in a text that is still arriving: the first with any substance, until one
 * comes that is set apart more clearly. Which one was meant is settled only at the end.
 */
export class LivePayload {
  builder: PartialBuilder = new PartialBuilder();
  /** A fault in one candidate is none of the text's. */
  readonly error = undefined;
  readonly #settings: Settings;
  readonly #decoder: ChunkDecoder;
  readonly #source = new TextWindow();
  readonly #prose = new Prose(this.#source);
  /** A place where JSON may start, until enough has arrived to tell. */
  #pendingStart = END;
  #current:
    | { readonly live: LiveValue; readonly start: number; readonly shows: boolean }
    | undefined;
  #shown = { start: END, rank: 0 };

  constructor(settings: Settings, decoder: ChunkDecoder) {
    this.#settings = settings;
    this.#decoder = decoder;
  }

  write(text: string): void {
    const source = this.#source;
    source.append(text);
    this.#current?.live.write(text);
    try {
      while (this.#followCurrent()) this.#beginNext();
    } catch (error) {
      if (error !== STARVED) throw error;
    }
    // Going back to the end of a candidate joins all that is held, so nothing older may be.
    source.release((this.#current?.start ?? this.#prose.cursor) - KEPT_BEHIND);
    if (this.#current !== undefined) source.shelve(source.end);
  }

  /** Shows the candidate being read, and tells whether it is over. */
  #followCurrent(): boolean {
    if (this.#current === undefined) return true;
    const { live, start, shows } = this.#current;
    if (shows && this.builder !== live.builder && live.builder.root !== undefined) {
      live.builder.version += this.builder.version;
      this.builder = live.builder;
    }
    if (live.stoppedAt === undefined) return false;
    // What was read on the way to a fault is not read again, bracket by bracket.
    const faultAt = live.builder.isDone ? 0 : live.error?.offset ?? 0;
    this.#prose.cursor = start + Math.max(live.stoppedAt, faultAt, 1);
    this.#current = undefined;
    return true;
  }

  #beginNext(): void {
    const source = this.#source;
    const prose = this.#prose;
    const start = this.#pendingStart = this.#pendingStart === END
      ? prose.next()
      : this.#pendingStart;
    const rank = rankAt(source, start, prose.fence !== undefined);
    this.#pendingStart = END;
    if (rank === 0 || !isOpener(source.at(start))) return;
    const shows = rank > this.#shown.rank || this.#shown.start < prose.reasoningEnd;
    if (shows) this.#shown = { start, rank };
    const live = new LiveValue(this.#settings, this.#decoder);
    this.#current = { live, start, shows };
    live.write(source.slice(start, source.end));
  }
}

/** How clearly a start is set apart from the text: 0 if it is not worth showing. */
function rankAt(source: TextWindow, start: number, isFenced: boolean): number {
  if (isFenced) return 3;
  if (start === 0 || isLineBreak(source.at(start - 1))) return 2;
  return hasSubstance(source, start) ? 1 : 0;
}

/** `[1]` and `{}` in a sentence are seldom the payload, and are too short to be worth showing early. */
function hasSubstance(source: TextWindow, start: number): boolean {
  let opener = END;
  for (let at = start; at < start + FIRST_TOKEN_REACH; at++) {
    const code = source.at(at);
    if (isOpener(code)) opener = code;
    else if (!isWhitespace(code)) {
      return quoteFamily(code) !== 0 || code === BACKSLASH ||
        (opener === OPEN_BRACE && isWordPart(code));
    }
  }
  return false;
}
