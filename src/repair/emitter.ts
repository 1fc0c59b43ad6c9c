import { joined } from "../text/size.ts";
import { applyEdits, type Edit } from "./edits.ts";
import { OffsetMap } from "./offset_map.ts";
import { PolicyCheck, type RepairMode, repairOf } from "./policy.ts";
import type { Repair } from "./report.ts";
import type { Scan } from "./scan.ts";

/** Receives what is settled, in text order. */
export interface MenderOutput {
  /** A piece of valid JSON text. It ends between tokens, or between the characters of a string. */
  readonly text?: ((piece: string) => void) | undefined;
  readonly repair?: ((repair: Repair) => void) | undefined;
  /** More of the string value that is being held back, as written. It may yet read otherwise. */
  readonly preview?: (piece: string, isStart: boolean) => void;
  /** Whether places in the output will have to be traced back to the input. */
  readonly traces?: boolean;
}

/** The output for a first root, which waits in case a second calls for a bracket before it. */
interface Held {
  readonly start: number;
  json: string;
  readonly repairs: Repair[];
}

const NO_EDITS: readonly Edit[] = [];

/** Holds a scan's settled edits to the caller's policy, and passes on their report and their text. */
export class Emitter {
  /** The offset up to which the input has been dealt with. */
  emittedTo: number;
  /** What was held is going out only for a guard to see, as the scan has failed. */
  isDiscarding = false;
  readonly #scan: Scan;
  readonly #output: MenderOutput;
  readonly #policy: PolicyCheck | undefined;
  readonly #offsets: OffsetMap | undefined;
  readonly #start: number;
  #mayHold: boolean;
  #held: Held | undefined = undefined;
  #keepFrom = Infinity;
  #hasRefused = false;

  constructor(scan: Scan, mode: RepairMode, output: MenderOutput) {
    this.#scan = scan;
    this.#output = output;
    this.emittedTo = this.#start = scan.position;
    this.#policy = typeof mode === "boolean" ? undefined : new PolicyCheck(mode);
    this.#offsets = output.traces ? new OffsetMap(scan.position) : undefined;
    this.#mayHold = scan.mayWrapRoots;
  }

  /** The offset from which the input has not reached the output. */
  get heldFrom(): number {
    return this.#held?.start ?? this.emittedTo;
  }

  /** The offset from which the input may still be asked for. */
  get neededFrom(): number {
    return Math.min(this.heldFrom, this.#keepFrom);
  }

  /** The offset in the input of a place in the output. */
  inputOffset(outputOffset: number): number {
    return this.#offsets!.original(outputOffset);
  }

  /** The same for a place where something ends. */
  inputEnd(outputOffset: number): number {
    return this.#offsets!.originalEnd(outputOffset);
  }

  /** Says that no place before this one in the output will be asked for again. */
  keepFrom(outputOffset: number): void {
    this.#offsets!.forgetBefore(outputOffset);
    this.#keepFrom = this.inputOffset(outputOffset);
  }

  /** Passes on all before `settled`. After a fault, nothing stays held. */
  emit(settled: number, isAtFault: boolean): void {
    const scan = this.#scan;
    if (this.#hasRefused) return;
    try {
      if (this.#mayHold && scan.roots > 0) {
        this.#mayHold = false;
        this.#emitUpTo(scan.cursor.rootStart);
        this.#held = { start: this.emittedTo, json: "", repairs: [] };
      }
      // At the end, that takes in the edits that only add text there.
      this.#emitUpTo(scan.finished ? settled + 1 : settled);
      if (this.#held !== undefined && scan.rootsOpener !== undefined) this.#wrap(this.#held);
    } catch (error) {
      this.#hasRefused = true;
      this.#release(true);
      throw error;
    }
    if (this.#held !== undefined && (isAtFault || scan.finished || !scan.mayWrapRoots)) {
      this.#release(isAtFault);
    }
  }

  /** The share of the input that was changed can be known only at its end. */
  finish(): void {
    this.#policy?.finish(this.#scan.cursor.window.end - this.#start);
  }

  #emitUpTo(end: number): void {
    const { edits } = this.#scan;
    let count = 0;
    while (count < edits.length && edits[count].from < end) count++;
    if (count > 0 && edits[count - 1].to > end) end = edits[--count].from;
    end = Math.min(end, this.#scan.position);
    if (count === 0) return end > this.emittedTo ? this.#pass(end, NO_EDITS) : undefined;
    const ready = edits.splice(0, count);
    const reports = this.#output.repair !== undefined || this.#offsets !== undefined;
    for (let index = 0; index < count && (reports || this.#policy !== undefined); index++) {
      const refusal = this.#policy?.refusalOf(ready[index]);
      if (refusal !== undefined) {
        // All before an edit that is refused still goes out, as it would have in smaller chunks.
        this.#pass(ready[index].from, ready.slice(0, index));
        throw refusal;
      }
      if (reports) this.#report(repairOf(ready[index], this.#scan.cursor.window));
    }
    this.#pass(end, ready);
  }

  #pass(end: number, edits: readonly Edit[]): void {
    const from = this.emittedTo;
    this.emittedTo = end;
    if (this.#output.text === undefined) return;
    const text = this.#scan.cursor.window.slice(from, end);
    const json = edits.length === 0 ? text : applyEdits(text, edits, from);
    if (this.#held === undefined) this.#output.text(json);
    else this.#held.json = joined(this.#held.json, json);
  }

  #report(repair: Repair): void {
    if (this.#held !== undefined) return void this.#held.repairs.push(repair);
    this.#offsets?.add(repair);
    this.#output.repair?.(repair);
  }

  #wrap(held: Held): void {
    const { start: from } = held;
    const { guess } = this.#scan.rootsOpener!;
    const opener: Edit = { kind: "multiple-roots", from, to: from, inserted: "[", guess };
    const refusal = this.#policy?.refusalOf(opener);
    if (refusal !== undefined) throw refusal;
    held.repairs.unshift(repairOf(opener, this.#scan.cursor.window));
    held.json = `[${held.json}`;
  }

  #release(hasFailed: boolean): void {
    const held = this.#held;
    if (held === undefined) return;
    this.#held = undefined;
    this.isDiscarding = hasFailed;
    for (const repair of held.repairs) this.#report(repair);
    this.#output.text?.(held.json);
  }
}
