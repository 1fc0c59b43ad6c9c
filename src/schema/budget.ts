/**
 * Keeps coercion linear. Parts of a schema can undo each other's changes at every level, and a
 * report can quote a value once for each level above it.
 */

import { JsonError } from "../errors.ts";
import { sizeOf } from "./size.ts";

const FREE_STEPS = 50_000;
const STEPS_PER_VALUE_AND_NODE = 4;
const FREE_CHARACTERS = 2_000_000;
const PASSES_OVER_TEXT = 64;

export class CoercionBudget {
  readonly #nodeCount: number;
  /** Measured only once a free allowance is gone, which for most values is never. */
  readonly #unmeasured: { readonly value: unknown; readonly isInput: boolean }[];
  readonly #left = { steps: FREE_STEPS, characters: FREE_CHARACTERS };

  constructor(input: unknown, nodeCount: number) {
    this.#unmeasured = [{ value: input, isInput: true }];
    this.#nodeCount = nodeCount;
  }

  spendSteps(count: number): void {
    if ((this.#left.steps -= count) >= 0) return;
    this.#measure();
    if (this.#left.steps < 0) refuse("Coercion takes too many steps for a value of this size");
  }

  /** For text that is read as JSON, or quoted in the report. */
  spendCharacters(count: number): void {
    if ((this.#left.characters -= count) >= 0) return;
    this.#measure();
    if (this.#left.characters < 0) {
      refuse("Coercion handles too much text for a value of this size");
    }
  }

  /** A value that was found in a string needs steps of its own. */
  allowFor(value: unknown): void {
    this.#unmeasured.push({ value, isInput: false });
  }

  #measure(): void {
    for (const { value, isInput } of this.#unmeasured.splice(0)) {
      const { values, characters } = sizeOf(value);
      this.#left.steps += STEPS_PER_VALUE_AND_NODE * this.#nodeCount * values;
      if (isInput) this.#left.characters += PASSES_OVER_TEXT * (values + characters);
    }
  }
}

function refuse(reason: string): never {
  throw new JsonError("LIMIT_EXCEEDED", reason, { path: [] });
}
