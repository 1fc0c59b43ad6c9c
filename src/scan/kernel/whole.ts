/** The kernel's way through an input from its start to its end. */

import { decodeUtf8, utf8Start } from "../../text/decoder.ts";
import { type Kernel, kernelFor, SHORTEST_INPUT, type Task } from "./kernel.ts";
import * as map from "./memory_map.ts";

/** `stopped`: at something that is not valid, or that the task has it stop at. `undecided`: it cannot tell. */
export type Verdict = "valid" | "stopped" | "undecided";

/** A token that stops this near to the window's end may only have been cut by it. */
const LONGEST_CUT = "\\u0000".length;

/** After a run that did not pause: the verdict, or nothing if the next window is needed. */
export function verdictOf({ registers, isLast }: Kernel): Verdict | undefined {
  const left = registers[map.LENGTH] - registers[map.STOPPED_AT];
  const depth = registers[map.DEPTH];
  if (isLast && left === 0 && depth === 0 && registers[map.EXPECT] === map.SEPARATOR) {
    return "valid";
  }
  if (isLast || left >= LONGEST_CUT) return depth === map.DEEPEST ? "undecided" : "stopped";
  // Only a string value can be longer than the window.
  return registers[map.POSITION] === 0 ? "undecided" : undefined;
}

/** Runs a task over text, or over bytes that must be UTF-8. `write` gets the output, and may refuse more. */
export function passWhole(
  input: string | Uint8Array,
  task: Task,
  write?: (output: Uint8Array) => boolean,
): Verdict {
  const kernel = kernelFor(input.length);
  let offset = typeof input === "string" ? 0 : utf8Start(input);
  if (offset < 0 || !kernel?.begin(task)) return "undecided";
  for (;;) {
    if (typeof input === "string") kernel.loadText(input, offset);
    else if (!kernel.loadBytes(input, offset)) return "stopped";
    for (let isPaused = true; isPaused;) {
      isPaused = kernel.run();
      if (write?.(kernel.takeOutput()) === false) return "undecided";
    }
    const verdict = verdictOf(kernel);
    if (verdict !== undefined) return verdict;
    offset += kernel.distance(0, kernel.registers[map.POSITION]);
  }
}

/** The output of a task, if the input is valid and that is no longer than `longest`. */
export function outputOf(
  input: string | Uint8Array,
  task: Task,
  longest: number,
): string | undefined {
  // The kernel would write U+FFFD for a lone surrogate.
  if (input.length < SHORTEST_INPUT || (typeof input === "string" && !input.isWellFormed?.())) {
    return undefined;
  }
  const output = new Gathered();
  const verdict = passWhole(input, task, (bytes) => output.add(bytes) <= longest);
  return verdict === "valid" ? output.text() : undefined;
}

/** Kept for the next call, as fresh memory costs more than the kernel's work. Unused pages cost nothing. */
let scratch: Uint8Array | undefined;
const SCRATCH_SIZE = 1 << 22;

/** Decodes output in few pieces, since joining them would copy it all again. */
class Gathered {
  readonly #bytes = scratch ??= new Uint8Array(SCRATCH_SIZE);
  #length = 0;
  #text = "";

  /** Returns a length that the text does not exceed. */
  add(bytes: Uint8Array): number {
    if (this.#length + bytes.length > SCRATCH_SIZE) this.text();
    this.#bytes.set(bytes, this.#length);
    this.#length += bytes.length;
    return this.#text.length + this.#length;
  }

  text(): string {
    this.#text += decodeUtf8(this.#bytes.subarray(0, this.#length));
    this.#length = 0;
    return this.#text;
  }
}
