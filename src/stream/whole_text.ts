import { readDecoded, readJsonText, type TextReader } from "../calls/document.ts";
import type { Settings } from "../calls/settings.ts";
import type { Report } from "../result.ts";
import { checkDecoded } from "../text/input.ts";
import { tooLarge, utf8Length } from "../text/size.ts";
import type { ChunkDecoder } from "./chunk_decoder.ts";
import type { Machine } from "./pump.ts";

const CHUNKS_PER_JOIN = 256;

/** Gathers a document, and refuses it as soon as it passes `maxBytes`. */
export class WholeText {
  #joined = "";
  /** Kept apart in a string, each of many tiny chunks would be work for the collector until the end. */
  readonly #recent: string[] = [];
  #length = 0;
  readonly #settings: Settings;
  readonly #decoder: ChunkDecoder;
  /** Counted only from the point at which the length alone no longer tells. */
  #bytes = -1;

  constructor(settings: Settings, decoder: ChunkDecoder) {
    this.#settings = settings;
    this.#decoder = decoder;
  }

  get text(): string {
    return this.#join();
  }

  #join(): string {
    return this.#joined += this.#recent.splice(0).join("");
  }

  /** `beforeRefusal` gets the part of the last chunk that still fits. */
  write(text: string, beforeRefusal?: (part: string) => void): void {
    const { maxBytes } = this.#settings;
    if (this.#recent.push(text) === CHUNKS_PER_JOIN) this.#join();
    if ((this.#length += text.length) * 3 <= maxBytes) return;
    // A pair of surrogates that a chunk's edge divides counts high, so the last word is exact.
    this.#bytes = this.#bytes < 0 ? utf8Length(this.text) : this.#bytes + utf8Length(text);
    if (this.#bytes <= maxBytes || (this.#bytes = utf8Length(this.text)) <= maxBytes) return;
    const room = new Uint8Array(Math.max(utf8Length(text) - (this.#bytes - maxBytes), 0));
    beforeRefusal?.(text.slice(0, new TextEncoder().encodeInto(text, room).read));
    throw tooLarge(maxBytes);
  }

  /** A machine that gathers its input here, and gives `next` the valid text for it at the end. */
  before(next: Machine, read: TextReader<string> = readJsonText): Machine {
    return {
      write: (text) => this.write(text),
      end: () => {
        next.write(this.read(read));
        next.end();
      },
    };
  }

  /** Reads all that was gathered, just as if it had come in one piece. */
  read<T>(read: TextReader<T>, report?: Report): T {
    return readDecoded(read, checkDecoded(this.text, this.#decoder), this.#settings, report);
  }
}
