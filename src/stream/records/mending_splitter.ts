import { spacesEnd } from "../../repair/faults/fillers.ts";
import { Mender, type MenderSettings } from "../../repair/mender.ts";
import { Budget } from "../../repair/weigh/budget.ts";
import { LOOK_BEHIND } from "../../scan/cursor.ts";
import { Fault } from "../../text/fault.ts";
import { unlessStarved } from "../../text/text.ts";
import { TextWindow } from "../../text/window.ts";
import type { ChunkDecoder } from "../chunk_decoder.ts";
import { documentOutline, type StreamSettings } from "../options.ts";
import type { Machine } from "../pump.ts";
import type { Queue } from "../queue.ts";
import { isPastLimit, rootEndSearch } from "./bad_record_end.ts";
import type { Records } from "./records.ts";
import { Recovery } from "./recovery.ts";
import { ROOT_REACH, Splitter } from "./splitter.ts";

/** The way to the records may be damaged too, so the whole text is repaired before it is split. */
export class MendingSplitter implements Machine {
  readonly #mendSettings: StreamSettings & MenderSettings;
  readonly #splitSettings: StreamSettings;
  readonly #queue: Queue;
  readonly #decoder: ChunkDecoder;
  readonly #window: TextWindow;
  /** One for the whole stream, however often repair has to start again. */
  readonly #budget = new Budget();
  #mender!: Mender;
  #splitter!: Splitter;
  #recovery: Recovery | undefined;
  #resumedAt = 0;
  /** The repaired text that the splitter has yet to see. */
  #json = "";

  constructor(settings: StreamSettings, queue: Queue, decoder: ChunkDecoder, window: TextWindow) {
    // Records are measured by the splitter. Repair must only not hold back without end.
    const maxBytes = settings.maxBytes + ROOT_REACH * 8;
    const refusesPromptly = settings.repair !== true;
    this.#mendSettings = {
      ...settings,
      multiple: "lines",
      allowsEmpty: true,
      rootsAreRecords: true,
      outline: documentOutline(settings),
      maxBytes,
      refusesPromptly,
    };
    this.#splitSettings = { ...settings, tolerant: false };
    this.#queue = queue;
    this.#decoder = decoder;
    this.#window = window;
    this.#startAt(0);
  }

  get records(): Records {
    return this.#splitter.records;
  }

  write(text: string): void {
    this.#window.append(text);
    this.#run();
  }

  end(): void {
    this.#window.ended = true;
    this.#run();
  }

  #startAt(offset: number): void {
    const settings = this.#mendSettings;
    const output = {
      text: (piece: string) => this.#json += piece,
      repair: settings.onRepair,
      traces: true,
    };
    this.#mender = new Mender(settings, output, this.#window, offset, this.#budget);
    const { emitter } = this.#mender;
    emitter.keepFrom(0);
    const context = {
      window: new TextWindow(),
      origin: {
        window: this.#window,
        inputOffset: (at: number) => emitter.inputOffset(at),
        inputEnd: (at: number) => emitter.inputEnd(at),
      },
      decoder: this.#decoder,
      canWait: true,
    };
    this.#splitter = new Splitter(
      this.#splitSettings,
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
    const fault = Fault.or(() => this.#window.ended ? mender.end() : mender.write("")) ?? undefined;
    splitter.write(this.#json, fault !== undefined);
    if (fault !== undefined) splitter.interrupt();
    this.#json = "";
    if (fault !== undefined) return this.#beginRecovery(fault);
    if (this.#window.ended) splitter.end();
    splitter.records.sawTruncation ||= mender.scan.truncated;
    mender.emitter.keepFrom(splitter.heldFrom);
    return false;
  }

  #beginRecovery(fault: Fault): true {
    const window = this.#window;
    const error = this.records.errorIn(window, fault);
    if (!this.records.resumes) throw error;
    const { emitter } = this.#mender;
    const faultAt = Math.min(fault.offset ?? emitter.emittedTo, window.end);
    // The scanner may have run on past a repair that was refused, but the splitter has not.
    const openRoot = this.#splitter.openRootStart;
    const start = openRoot === undefined
      ? spacesEnd(window, emitter.emittedTo, faultAt)
      : emitter.inputOffset(openRoot);
    const notBefore = Math.max(emitter.emittedTo, start + 1, this.#budget.isLow ? faultAt : 0);
    // Repair has paid for its own reading.
    const mayBeValid = openRoot !== undefined && isPastLimit(fault);
    const root = { start, faultAt, readTo: start, notBefore, mayBeValid, budget: this.#budget };
    const search = rootEndSearch(window, root, false, undefined);
    this.#recovery = new Recovery(window, this.records, error, root, search);
    return true;
  }

  #recover(recovery: Recovery): boolean {
    const window = this.#window;
    const resume = (): number => this.#resumedAt = Math.max(recovery.finish(), this.#resumedAt + 1);
    if (!unlessStarved(resume)) {
      window.release(recovery.holdFrom() - LOOK_BEHIND);
      window.waitAt(recovery.search.readingAt);
      return false;
    }
    const { sawTruncation } = this.records;
    this.#startAt(this.#resumedAt = Math.min(this.#resumedAt, window.end));
    this.records.sawTruncation = sawTruncation;
    return this.#resumedAt < window.end;
  }
}
