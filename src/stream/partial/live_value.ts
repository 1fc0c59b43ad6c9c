import type { Settings } from "../../calls/settings.ts";
import { mendBody, wholeLength } from "../../repair/faults/escapes.ts";
import { Budget } from "../../repair/weigh/budget.ts";
import { unescaped } from "../../scan/walker.ts";
import { Fault } from "../../text/fault.ts";
import { TextWindow } from "../../text/window.ts";
import type { ChunkDecoder } from "../chunk_decoder.ts";
import { DocumentMachine } from "../document_machine.ts";
import { PartialBuilder } from "./partial_builder.ts";

/**
 * The value of a document that is still arriving.
 *
 * It reads strictly at first, as only then does every token show the moment that it arrives. At the
 * first fault it starts over, once, with the tolerant scanner, which has to look ahead.
 */
export class LiveValue {
  /** Holds what there is to show. */
  builder: PartialBuilder = new PartialBuilder();
  /** The fault that ended the reading. */
  fault: Fault | undefined;
  readonly #settings: Settings;
  readonly #decoder: ChunkDecoder;
  readonly #start: number;
  readonly #budget: Budget;
  #machine: DocumentMachine;
  /** All the text so far, while it may have to be read again. */
  #text: string | undefined;
  /** The tolerant reading, until it has caught up with what the strict one showed. */
  #successor: PartialBuilder | undefined;
  #faultAt = 0;
  #preview = "";
  #unfinishedEscape = "";

  constructor(settings: Settings, decoder: ChunkDecoder, start = 0, budget = new Budget()) {
    this.#settings = settings;
    this.#decoder = decoder;
    this.#start = start;
    this.#budget = budget;
    this.#text = settings.tolerant ? "" : undefined;
    const strict = { ...settings, tolerant: false, multiple: "error" } as const;
    const output = { values: this.builder };
    this.#machine = new DocumentMachine(strict, decoder, output, new TextWindow(start), budget);
  }

  /** The offset at which the first root ended, or the reading did; nothing while it goes on. */
  get stoppedAt(): number | undefined {
    const { finished, cursor } = this.#machine.mender.scan;
    return this.fault !== undefined || this.builder.isDone || finished
      ? cursor.valueEnd
      : undefined;
  }

  write(text: string, isUrgent?: boolean): void {
    if (this.fault !== undefined) return;
    if (this.#text !== undefined) this.#text += text;
    try {
      this.#machine.read(text, isUrgent);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const isOver = this.#settings.extract && this.builder.isDone;
      if (this.#text === undefined || error.code !== "INVALID_JSON" || isOver) this.fault = error;
      else return this.#startOver(this.#text, error);
    }
    if (this.#successor !== undefined && this.#hasCaughtUp()) {
      this.builder = this.#successor;
      this.#successor = undefined;
    }
  }

  #startOver(text: string, fault: Fault): void {
    const { multiple, extract } = this.#settings;
    const settings = {
      ...this.#settings,
      multiple: multiple === "error" ? "error" : "lines",
      truncated: "keep",
      isEmbedded: extract !== false,
    } as const;
    const values = this.#successor = new PartialBuilder();
    const output = { values, preview: this.#showMore.bind(this) };
    const window = new TextWindow(this.#start);
    this.#machine = new DocumentMachine(settings, this.#decoder, output, window, this.#budget);
    this.#text = undefined;
    this.#faultAt = fault.offset!;
    this.write(text, true);
  }

  #hasCaughtUp(): boolean {
    const { emitter: { emittedTo }, string } = this.#machine.mender;
    return Math.max(emittedTo, string?.isKey === false ? string.certainTo : 0) >= this.#faultAt;
  }

  /** Shows a string that the scanner is holding back, by its likeliest reading. */
  #showMore(piece: string, isStart: boolean): void {
    if (isStart) this.#preview = this.#unfinishedEscape = "";
    const written = this.#unfinishedEscape + piece;
    const whole = wholeLength(written);
    this.#unfinishedEscape = written.slice(whole);
    this.#preview += unescaped(mendBody(written.slice(0, whole)));
    // The guard refuses it in its turn, at its own place.
    Fault.or(() => this.#machine.guard!.unfinished(this.#preview));
  }
}
