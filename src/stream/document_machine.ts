/** What reads one document token by token: checked bytes in, guarded tokens or valid text out. */

import { Guard, type ValueHandler } from "../guard/guard.ts";
import type { Settings } from "../calls/settings.ts";
import { Mender, type MenderOutput } from "../repair/mender.ts";
import { invalidIndex } from "../text/decoder.ts";
import { encodingFault } from "../text/input.ts";
import type { TextWindow } from "../text/window.ts";
import type { ChunkDecoder } from "./chunk_decoder.ts";
import type { Machine } from "./pump.ts";

export interface DocumentOutput extends Omit<MenderOutput, "traces"> {
  /** Receives the tokens that pass the guard. Without it, no guard runs. */
  readonly values?: ValueHandler | undefined;
}

export class DocumentMachine implements Machine {
  readonly mender: Mender;
  readonly guard: Guard | undefined;
  readonly #decoder: ChunkDecoder;

  constructor(
    settings: Settings,
    decoder: ChunkDecoder,
    { values, text, ...output }: DocumentOutput,
    source?: TextWindow,
  ) {
    this.#decoder = decoder;
    const guard = this.guard = values &&
      new Guard(settings, values, (...fault) => this.mender.blame(...fault));
    const pass = (piece: string): void => {
      guard!.reader.write(piece);
      text?.(piece);
      this.mender.keepFrom(guard!.reader.unreadFrom);
    };
    this.mender = new Mender(settings, {
      ...output,
      text: guard ? pass : text,
      traces: guard !== undefined,
    }, source);
  }

  write(text: string): void {
    const invalid = this.#decoder.sawInvalid ? invalidIndex(text) : -1;
    this.mender.write(invalid < 0 ? text : text.slice(0, invalid));
    if (invalid >= 0) this.#refuseEncoding();
  }

  end(): void {
    this.mender.end();
    if (this.#decoder.endsInsideCharacter && !this.mender.scanner.scan.truncated) {
      this.#refuseEncoding();
    }
  }

  #refuseEncoding(): never {
    const { source } = this.mender;
    throw source.errorAt(source.end, "INVALID_ENCODING", encodingFault(this.#decoder.encoding));
  }
}
