import { JsonError } from "../../errors.ts";
import { spacesEnd } from "../../repair/faults/fillers.ts";
import { Mender } from "../../repair/mender.ts";
import { Scan } from "../../repair/scan.ts";
import { STARVED, TextWindow } from "../../text/window.ts";
import type { ChunkDecoder } from "../chunk_decoder.ts";
import type { StreamSettings } from "../options.ts";
import type { Machine } from "../pump.ts";
import type { Queue } from "../queue.ts";
import type { Records } from "./records.ts";
import { Recovery, resyncOfRoot } from "./recovery.ts";
import { ROOT_REACH, Splitter } from "./splitter.ts";

/** The way to the records may be damaged too, so the whole text is repaired before it is split. */
export class MendingSplitter implements Machine {
  readonly #settings: StreamSettings;
  readonly #queue: Queue;
  readonly #decoder: ChunkDecoder;
  readonly #source: TextWindow;
  #mender!: Mender;
  #splitter!: Splitter;
  #recovery: Recovery | undefined;
  #resumedAt = 0;
  /** The repaired text that the splitter has yet to see. */
  #json = "";

  constructor(settings: StreamSettings, queue: Queue, decoder: ChunkDecoder, source: TextWindow) {
    this.#settings = settings;
    this.#queue = queue;
    this.#decoder = decoder;
    this.#source = source;
    this.#startAt(0);
  }

  get records(): Records {
    return this.#splitter.records;
  }

  write(text: string): void {
    this.#source.append(text);
    this.#run();
  }

  end(): void {
    this.#source.ended = true;
    this.#run();
  }

  #startAt(offset: number): void {
    const settings = this.#settings;
    const output = {
      text: (piece: string) => this.#json += piece,
      repair: settings.onRepair,
      traces: true,
    };
    // Records are measured by the splitter. The scanner must only not hold back without end.
    const maxBytes = settings.maxBytes + ROOT_REACH * 8;
    const mendSettings = { ...settings, multiple: "lines", allowsEmpty: true, maxBytes } as const;
    this.#mender = new Mender(mendSettings, output, this.#source, offset);
    this.#mender.keepFrom(0);
    const context = {
      source: new TextWindow(),
      origin: this.#mender,
      decoder: this.#decoder,
      canWait: true,
    };
    this.#splitter = new Splitter(
      { ...settings, tolerant: false },
      this.#queue,
      context,
    );
    this.#recovery = undefined;
  }

  #run(): void {
    while (this.#recovery === undefined ? this.#mend() : this.#recover(this.#recovery));
  }

  /** Repairs and splits what has arrived, and tells whether that ended in a fault. */
  #mend(): boolean {
    const mender = this.#mender;
    const splitter = this.#splitter;
    const fault = caught(() => this.#source.ended ? mender.end() : mender.write(""));
    splitter.write(this.#json, fault !== undefined);
    if (fault !== undefined) splitter.interrupt();
    this.#json = "";
    if (fault !== undefined) return this.#beginRecovery(fault);
    if (this.#source.ended) splitter.end();
    splitter.records.sawTruncation ||= mender.scanner.scan.truncated;
    mender.keepFrom(splitter.heldFrom);
    return false;
  }

  #beginRecovery(error: JsonError): true {
    if (!this.records.resumes) throw error;
    const source = this.#source;
    const { emittedTo } = this.#mender.scanner;
    const faultAt = Math.min(error.offset ?? emittedTo, source.end);
    // The scanner may have run on past a repair that was refused, but the splitter has not.
    const openRoot = this.#splitter.openRootStart;
    const start = openRoot === undefined
      ? spacesEnd(source, emittedTo, faultAt)
      : this.#mender.inputOffset(openRoot);
    const root = { start, faultAt, notBefore: Math.max(emittedTo, start + 1), joinsText: false };
    this.#recovery = new Recovery(
      source,
      this.records,
      error,
      start,
      resyncOfRoot(source, root, undefined),
    );
    return true;
  }

  #recover(recovery: Recovery): boolean {
    const source = this.#source;
    try {
      this.#resumedAt = Math.min(Math.max(recovery.finish(), this.#resumedAt + 1), source.end);
    } catch (error) {
      if (error !== STARVED) throw error;
      new Scan(source, this.#settings).compact(recovery.resync.readingAt, recovery.holdFrom());
      return false;
    }
    const { sawTruncation } = this.records;
    this.#startAt(this.#resumedAt);
    this.records.sawTruncation = sawTruncation;
    return this.#resumedAt < source.end;
  }
}

function caught(work: () => void): JsonError | undefined {
  try {
    work();
  } catch (error) {
    if (error instanceof JsonError) return error;
    throw error;
  }
}
