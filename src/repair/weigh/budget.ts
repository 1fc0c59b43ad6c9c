/**
 * The bound on all work that damage can cause. A unit is one character read, and every tolerant
 * reader gets its text through the meter, so none can rescan without paying. The count follows from
 * the input alone: the reads of a step that starves are given back.
 */

import { Fault } from "../../text/fault.ts";
import { Text } from "../../text/text.ts";
import type { TextWindow } from "../../text/window.ts";

/** For the bursts of weighing that real damage has, however near its start. A few milliseconds. */
const FREE_START = 1 << 19;
/** Each character earns units when it is first read, and more when it is first passed. */
const UNITS_FOR_READING = 40;
const UNITS_FOR_PASSING = 24;
/** The budget is low once this share of it is gone. */
const LOW_SHARE = 3 / 4;

export class Budget {
  readonly #start: number;
  readonly #free: number;
  #passedTo: number;
  #readTo: number;
  #spent = 0;
  /** The allowance when it was last worked out. */
  #allowed = 0;
  #committedReadTo: number;
  #committedSpent = 0;

  constructor(start: number = 0, free: number = FREE_START) {
    this.#free = free;
    this.#start =
      this.#passedTo =
      this.#readTo =
      this.#committedReadTo =
        start;
  }

  /** For one of the many records of an input, which must not each bring a whole free start. */
  static forRecord(length: number, start: number = 0): Budget {
    return new Budget(start, Math.min(UNITS_FOR_PASSING * length, FREE_START));
  }

  /** One as large, for one more pass over the same input. */
  anew(): Budget {
    return new Budget(this.#start, this.#free);
  }

  /** The furthest that anything has read. */
  get readTo(): number {
    return this.#readTo;
  }

  get spent(): number {
    return this.#spent;
  }

  /** Whether those who can take a cheap reading, as a guess, should. */
  get isLow(): boolean {
    return this.#spent > LOW_SHARE * this.#allowance;
  }

  /**
   * How much of the last share was left at the last commit: 1 until the budget is low, and 0 when it
   * is gone. It holds still during a step, so that the readings of one place get the same reach.
   */
  get reserve(): number {
    const share = this.#committedSpent / this.#allowanceUpTo(this.#committedReadTo);
    return Math.max(Math.min((1 - share) / (1 - LOW_SHARE), 1), 0);
  }

  get #allowance(): number {
    return this.#allowanceUpTo(this.#readTo);
  }

  #allowanceUpTo(readTo: number): number {
    return this.#free + UNITS_FOR_READING * (readTo - this.#start) +
      UNITS_FOR_PASSING * (this.#passedTo - this.#start);
  }

  /** Pays for work that reached `offset`, or refuses the input. */
  spend(units: number, offset: number): void {
    if (offset > this.#readTo) this.#readTo = offset;
    if ((this.#spent += units) <= this.#allowed) return;
    if (this.#spent <= (this.#allowed = this.#allowance)) return;
    // Whoever goes on to the next record does so without a debt.
    this.#spent = this.#allowed;
    throw tooMuchWork(this.#passedTo);
  }

  /** Pays for work that is done already, and cannot be refused. */
  note(units: number, offset: number): void {
    this.#readTo = Math.max(this.#readTo, offset);
    this.#spent += units;
    this.commit();
  }

  /** Notes that reading goes on from `offset`. */
  passTo(offset: number): void {
    if (offset > this.#passedTo) this.#passedTo = offset;
  }

  /** Says that the work so far will not be repeated for want of input. */
  commit(): void {
    this.#committedSpent = this.#spent;
    this.#committedReadTo = this.#readTo;
  }

  /** Gives back what was spent since, and tells how much that was. */
  rollBack(): number {
    const wasted = this.#spent - this.#committedSpent;
    this.#spent = this.#committedSpent;
    this.#readTo = this.#committedReadTo;
    this.#allowed = 0;
    return wasted;
  }
}

export function tooMuchWork(offset: number): Fault {
  const cause = "The input is too tangled to read within the work budget";
  return new Fault("LIMIT_EXCEEDED", cause, offset, undefined, "too much work");
}

/** A text that charges a budget for each read. */
export class MeteredText extends Text {
  readonly #window: TextWindow;
  readonly #budget: Budget;

  constructor(window: TextWindow, budget: Budget) {
    super();
    this.#window = window;
    this.#budget = budget;
  }

  at(offset: number): number {
    const code = this.#window.at(offset);
    this.#budget.spend(1, offset);
    return code;
  }

  slice(from: number, to: number): string {
    const text = this.#window.slice(from, to);
    this.#budget.spend(text.length, from + text.length);
    return text;
  }
}
