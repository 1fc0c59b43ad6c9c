import { JsonError } from "../../errors.ts";
import type { Settings } from "../../calls/settings.ts";
import { mendBody, wholeLength } from "../../repair/faults/escapes.ts";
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
  error: JsonError | undefined;
  readonly #settings: Settings;
  readonly #decoder: ChunkDecoder;
  #machine: DocumentMachine;
  /** All the text so far, while it may have to be read again. */
  #text: string | undefined;
  /** The tolerant reading, until it has caught up with what the strict one showed. */
  #successor: PartialBuilder | undefined;
  #faultAt = 0;
  #preview = "";
  #unfinishedEscape = "";

  constructor(settings: Settings, decoder: ChunkDecoder) {
    this.#settings = settings;
    this.#decoder = decoder;
    this.#text = settings.tolerant ? "" : undefined;
    const strict = { ...settings, tolerant: false, multiple: "error" } as const;
    this.#machine = new DocumentMachine(strict, decoder, { values: this.builder });
  }

  /** The offset at which the first root ended, or the reading did; nothing while it goes on. */
  get stoppedAt(): number | undefined {
    const { scan } = this.#machine.mender.scanner;
    return this.error !== undefined || this.builder.isDone || scan.finished
      ? scan.valueEnd
      : undefined;
  }

  write(text: string): void {
    if (this.error !== undefined) return;
    if (this.#text !== undefined) this.#text += text;
    try {
      this.#machine.write(text);
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      const isOver = this.#settings.extract && this.builder.isDone;
      if (this.#text === undefined || error.code !== "INVALID_JSON" || isOver) this.error = error;
      else return this.#startOver(this.#text, error);
    }
    if (this.#successor !== undefined && this.#hasCaughtUp()) {
      this.#successor.version += this.builder.version;
      this.builder = this.#successor;
      this.#successor = undefined;
    }
  }

  #startOver(text: string, fault: JsonError): void {
    const settings = this.#settings;
    const multiple = settings.multiple === "error" ? "error" : "lines";
    this.#text = undefined;
    this.#faultAt = fault.offset!;
    this.#successor = new PartialBuilder();
    this.#machine = new DocumentMachine(
      {
        ...settings,
        multiple,
        truncated: "keep",
        isEmbedded: settings.extract !== false,
      } as Settings,
      this.#decoder,
      {
        values: this.#successor,
        preview: (piece, isStart) => this.#showMore(piece, isStart),
      },
    );
    this.write(text);
  }

  #hasCaughtUp(): boolean {
    const { emittedTo, scan: { string } } = this.#machine.mender.scanner;
    return Math.max(emittedTo, string?.isKey === false ? string.certainTo : 0) >= this.#faultAt;
  }

  /** Shows a string that the scanner is holding back, by its likeliest reading. */
  #showMore(piece: string, isStart: boolean): void {
    if (isStart) this.#preview = this.#unfinishedEscape = "";
    const written = this.#unfinishedEscape + piece;
    const whole = wholeLength(written);
    this.#unfinishedEscape = written.slice(whole);
    this.#preview += JSON.parse(`"${mendBody(written.slice(0, whole))}"`);
    this.#machine.guard!.unfinished(this.#preview);
  }
}
