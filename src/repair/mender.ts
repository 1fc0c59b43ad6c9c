import type { JsonError, JsonErrorCode } from "../errors.ts";
import type { Path } from "../path.ts";
import { TextWindow } from "../text/window.ts";
import type { Edit } from "./edits.ts";
import { OffsetMap } from "./offset_map.ts";
import { PolicyCheck, type RepairMode, repairOf } from "./policy.ts";
import type { Repair } from "./report.ts";
import type { ScanOptions } from "./scan.ts";
import { Scanner, type Sink } from "./scanner.ts";

export interface MenderSettings extends ScanOptions {
  readonly repair: RepairMode;
  readonly maxBytes: number;
}

export interface MenderOutput extends Omit<Sink, "edit"> {
  readonly repair?: ((repair: Repair) => void) | undefined;
  /** Whether places in the output will have to be traced back to the input. */
  readonly traces?: boolean;
}

const CHECKS_PER_LIMIT = 8;

/** The scanner, held to the caller's policy and limits, and reporting what it does. */
export class Mender {
  readonly scanner: Scanner;
  readonly source: TextWindow;
  readonly #maxBytes: number;
  #nextCheck: number;
  readonly #policy: PolicyCheck | undefined;
  readonly #report: MenderOutput["repair"];
  readonly #offsets: OffsetMap | undefined;

  constructor(
    settings: MenderSettings,
    output: MenderOutput,
    source: TextWindow = new TextWindow(),
    start: number = 0,
  ) {
    const { repair, tolerant } = settings;
    this.source = source;
    this.#maxBytes = settings.maxBytes;
    this.#nextCheck = start + settings.maxBytes;
    this.#policy = typeof repair === "boolean" ? undefined : new PolicyCheck(repair);
    this.#report = output.repair;
    this.#offsets = output.traces && tolerant ? new OffsetMap(start) : undefined;
    const watchesEdits = this.#policy ?? this.#report ?? this.#offsets;
    const edit = watchesEdits && ((edit: Edit): void => this.#admit(edit));
    this.scanner = new Scanner(
      settings,
      { text: output.text, preview: output.preview, edit },
      source,
      start,
    );
  }

  /** Checks `maxBytes` at fixed offsets, so that chunking cannot change the verdict. */
  write(chunk: string): void {
    const { scanner, source } = this;
    while (!scanner.scan.finished && source.end + chunk.length >= this.#nextCheck) {
      const length = Math.max(this.#nextCheck - source.end, 0);
      scanner.write(chunk.slice(0, length), true);
      chunk = chunk.slice(length);
      this.#nextCheck = source.end + Math.ceil((this.#maxBytes + 1) / CHECKS_PER_LIMIT);
      if (source.end - scanner.emittedTo <= this.#maxBytes) continue;
      const cause = `A token is longer than maxBytes (${this.#maxBytes})`;
      throw source.errorAt(scanner.emittedTo, "TOO_LARGE", cause);
    }
    scanner.write(chunk);
  }

  end(): void {
    this.scanner.end();
    this.#policy?.finish(this.source);
  }

  /** The offset in the input of a place in the output. */
  inputOffset(outputOffset: number): number {
    return this.#offsets?.original(outputOffset) ?? outputOffset;
  }

  /** The error for a place in the output, pointing into the input. */
  blame(outputOffset: number, code: JsonErrorCode, cause: string, path: Path): JsonError {
    return this.source.errorAt(this.inputOffset(outputOffset), code, cause, path);
  }

  /** Says that no place before this one in the output will be asked for again. */
  keepFrom(outputOffset: number): void {
    this.#offsets?.forgetBefore(outputOffset);
    this.scanner.keepFrom = this.inputOffset(outputOffset);
  }

  #admit(edit: Edit): void {
    this.#policy?.admit(edit, this.source);
    if (this.#report === undefined && this.#offsets === undefined) return;
    const repair = repairOf(edit, this.source);
    this.#offsets?.add(repair);
    this.#report?.(repair);
  }
}
