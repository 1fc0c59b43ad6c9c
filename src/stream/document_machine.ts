/** What reads one document token by token: checked bytes in, guarded tokens or valid text out. */

import type { Settings } from "../calls/settings.ts";
import type { ValueHandler } from "../guard/builder.ts";
import { refusingOnly } from "../guard/limits.ts";
import { guardsText } from "../guard/shortcut.ts";
import { TextGuard } from "../guard/text_guard.ts";
import type { MenderOutput } from "../repair/emitter.ts";
import { Mender } from "../repair/mender.ts";
import type { ScanOptions } from "../repair/scan.ts";
import type { Budget } from "../repair/weigh/budget.ts";
import { invalidIndex } from "../text/decoder.ts";
import { Fault } from "../text/fault.ts";
import { encodingFault } from "../text/input.ts";
import { TextWindow } from "../text/window.ts";
import type { ChunkDecoder } from "./chunk_decoder.ts";
import type { Machine } from "./pump.ts";

export interface DocumentOutput extends Omit<MenderOutput, "traces"> {
  /** Receives the tokens that pass the guard. Without it, the guard can only refuse. */
  readonly values?: ValueHandler | undefined;
}

export class DocumentMachine implements Machine {
  readonly mender: Mender;
  readonly guard: TextGuard | undefined;
  readonly #decoder: ChunkDecoder;
  readonly #window: TextWindow;

  constructor(
    settings: Settings & ScanOptions,
    decoder: ChunkDecoder,
    { values, text, repair, preview }: DocumentOutput,
    window: TextWindow = new TextWindow(),
    budget?: Budget,
  ) {
    this.#decoder = decoder;
    this.#window = window;
    const guards = values !== undefined || guardsText(settings) ||
      (settings.tolerant && settings.multiple === "array" && settings.maxDepth !== Infinity);
    this.guard = guards
      ? new TextGuard(values ? settings : refusingOnly(settings), values)
      : undefined;
    const output: MenderOutput = {
      text: (piece) => {
        if (guards) this.#check(piece);
        if (!this.mender.emitter.isDiscarding) text?.(piece);
      },
      repair: repair && ((made) => this.mender.emitter.isDiscarding || repair(made)),
      preview,
      traces: guards,
    };
    this.mender = new Mender(settings, output, window, window.base, budget);
  }

  write(text: string, isUrgent?: boolean): void {
    try {
      this.read(text, isUrgent);
    } catch (error) {
      throw this.#window.placed(error);
    }
  }

  /** As `write`, but it throws a `Fault`. */
  read(text: string, isUrgent: boolean = false): void {
    const invalid = this.#decoder.sawInvalid ? invalidIndex(text) : -1;
    this.mender.write(invalid < 0 ? text : text.slice(0, invalid), isUrgent || invalid >= 0);
    if (invalid >= 0) throw encodingFault(this.#decoder.encoding, this.#window.end);
  }

  end(): void {
    try {
      this.mender.end();
      const isCut = this.#decoder.endsInsideCharacter && !this.mender.scan.truncated;
      if (isCut) throw encodingFault(this.#decoder.encoding, this.#window.end);
    } catch (error) {
      throw this.#window.placed(error);
    }
  }

  #check(json: string): void {
    const { emitter } = this.mender;
    try {
      this.guard!.write(json);
    } catch (error) {
      throw error instanceof Fault ? error.movedTo(emitter.inputOffset(error.offset!)) : error;
    }
    emitter.keepFrom(this.guard!.unreadFrom);
  }
}
