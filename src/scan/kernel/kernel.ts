/** The kernel as JavaScript sees it: an instance, what it is asked to do, and its window. */

import { ANY_CHILD, type Step } from "../../path.ts";
import { isHighSurrogate, LINE_FEED, SPACE } from "../../text/chars.ts";
import { unfinishedUtf8 } from "../../text/decoder.ts";
import { BINARY } from "./binary.ts";
import * as map from "./memory_map.ts";

interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  run(): number;
  mapWindow(): number;
  isUtf8(length: number): number;
  unitsBetween(start: number, end: number): number;
}

/** The kernel stops at whatever may break one of these. It counts bytes, and so may stop too soon. */
export interface KernelLimits {
  readonly maxStringLength: number;
  readonly maxNumberLength: number;
  readonly maxItems: number;
  readonly maxKeys: number;
}

export interface Task {
  readonly maxDepth?: number;
  /** They hold only with `CHECKS_KEYS`. */
  readonly limits?: KernelLimits;
  readonly flags?: number;
  /** All tokens are written, with this indentation. */
  readonly indent?: string;
  /** Only the values at these steps are written, each with `terminator` after it. */
  readonly route?: readonly Step[];
  readonly terminator?: number;
}

const GREATEST = 2 ** 31 - 1;
/** No closer is this byte, so none closes level 0. */
const NO_CLOSER = -1;
/** The check of UTF-8 reads this far past the window's last byte. */
const ZEROS_AFTER = 65;

export class Kernel {
  readonly registers: Int32Array;
  readonly window: Uint8Array;
  /** Whether the window reaches the end of the input. */
  isLast = false;
  readonly #exports: Exports;
  readonly #bytes: Uint8Array;
  readonly #encoder = new TextEncoder();
  /** Whether an index into the window is one into the input too. */
  #countsAlike = true;
  #indent = "";

  constructor(compiled: object) {
    this.#exports = new WebAssembly.Instance(compiled as WebAssembly.Module)
      .exports as unknown as Exports;
    const { buffer } = this.#exports.memory;
    this.registers = new Int32Array(buffer);
    this.#bytes = new Uint8Array(buffer);
    // One byte is left for the space that ends a last number.
    this.window = this.#bytes.subarray(map.WINDOW, map.WINDOW + map.WINDOW_SIZE - 1);
  }

  /** Starts before a root, at the start of the window, and tells whether it can do the task. */
  begin({ maxDepth = Infinity, limits, flags = 0, indent, route, terminator = 0 }: Task): boolean {
    const { registers } = this;
    const length = registers[map.LENGTH];
    registers.fill(0, 0, map.REGISTERS + map.LEVEL_SIZE / 4);
    registers[map.LENGTH] = length;
    this.setAt(0, map.CLOSER, NO_CLOSER);
    registers[map.EXPECT] = map.CHILD;
    registers[map.FLAGS] = flags;
    registers[map.PAUSE_FROM] = GREATEST;
    registers[map.MAX_DEPTH] = Math.min(maxDepth, map.DEEPEST);
    registers[map.MAX_STRING] = Math.min(limits?.maxStringLength ?? GREATEST, GREATEST);
    registers[map.MAX_NUMBER] = Math.min(limits?.maxNumberLength ?? GREATEST, GREATEST);
    registers[map.MAX_ITEMS] = Math.min(limits?.maxItems ?? GREATEST, GREATEST);
    registers[map.MAX_KEYS] = Math.min(limits?.maxKeys ?? GREATEST, GREATEST);
    registers[map.IS_COPYING] = Number(indent !== undefined);
    registers[map.ROUTE_DEPTH] = route === undefined ? -1 : 0;
    registers[map.TERMINATOR] = terminator;
    // It counts children at their commas, and so would miss a first that is too many.
    return limits?.maxItems !== 0 && limits?.maxKeys !== 0 &&
      (!indent || this.#setIndent(indent)) && (route === undefined || this.#setRoute(route));
  }

  #setIndent(indent: string): boolean {
    if (!/^[ \t]+$/.test(indent)) return false;
    if (indent !== this.#indent) {
      this.#bytes[map.LINE_START] = LINE_FEED;
      this.#encoder.encodeInto(
        indent.repeat(map.DEEPEST),
        this.#bytes.subarray(map.LINE_START + 1),
      );
      this.#indent = indent;
    }
    this.registers[map.INDENT_LENGTH] = indent.length;
    return true;
  }

  #setRoute(route: readonly Step[]): boolean {
    this.registers[map.ROUTE_LENGTH] = route.length;
    return route.length <= map.MOST_STEPS && route.every((step, index) => {
      const address = map.STEPS + index * map.STEP_SIZE;
      const key = step === ANY_CHILD ? "" : step;
      const room = this.#bytes.subarray(address + map.STEP_KEY, address + map.STEP_SIZE);
      const { read, written } = this.#encoder.encodeInto(key, room);
      this.registers[address / 4 + map.STEP_KEY_LENGTH] = step === ANY_CHILD
        ? map.ANY_KEY
        : written;
      this.registers[address / 4 + map.STEP_INDEX] = String(Number(key) | 0) === key
        ? Number(key)
        : -1;
      // Encoding makes a lone surrogate and U+FFFD the same.
      return read === key.length && !/[\p{Cs}\ufffd]/u.test(key);
    });
  }

  getAt(depth: number, word: number): number {
    return this.registers[(map.LEVELS + depth * map.LEVEL_SIZE) / 4 + word];
  }

  setAt(depth: number, word: number, value: number): void {
    this.registers[(map.LEVELS + depth * map.LEVEL_SIZE) / 4 + word] = value;
  }

  /** Fills the window with as much of a stretch of text as fits. */
  loadText(text: string, from: number, to: number = text.length): void {
    let end = Math.min(from + this.window.length, to);
    if (end < text.length && isHighSurrogate(text.charCodeAt(end - 1))) end--;
    const { read, written } = this.#encoder.encodeInto(text.slice(from, end), this.window);
    this.#countsAlike = read === written;
    this.#close(written, from + read === text.length);
  }

  /** The same from the text's own UTF-8, which spares encoding it. It takes at most `count` bytes. */
  loadTwin(bytes: Uint8Array, from: number, count: number): void {
    const part = bytes.subarray(from, from + Math.min(count, this.window.length));
    this.window.set(part);
    this.#countsAlike = this.#close(part.length - unfinishedUtf8(part), false);
  }

  /** Fills the window with bytes from an offset on, and tells whether they are UTF-8. */
  loadBytes(bytes: Uint8Array, from: number): boolean {
    const part = bytes.subarray(from, from + this.window.length);
    this.window.set(part);
    return this.takeBytes(part.length, from + part.length === bytes.length);
  }

  /** The same for bytes that have been put into the window. */
  takeBytes(count: number, isLast: boolean): boolean {
    const length = isLast ? count : count - unfinishedUtf8(this.window.subarray(0, count));
    this.#countsAlike = true;
    return this.#close(length, isLast) || this.#exports.isUtf8(length) !== 0;
  }

  /** Tells whether the window is all ASCII. */
  #close(length: number, isLast: boolean): boolean {
    const end = map.WINDOW + length;
    this.#bytes.fill(0, end, end + ZEROS_AFTER);
    // A space shows that a last number goes no further.
    if (isLast) this.#bytes[end] = SPACE;
    this.isLast = isLast;
    this.registers[map.LENGTH] = length + Number(isLast);
    this.registers[map.POSITION] = 0;
    return this.#exports.mapWindow() !== 0;
  }

  /** Passes tokens, and tells whether it only paused. */
  run(): boolean {
    return this.#exports.run() !== 0;
  }

  /** How far apart in the input two places in the window are. */
  distance(start: number, end: number): number {
    return this.#countsAlike ? end - start : this.#exports.unitsBetween(start, end);
  }

  /** What has been written since the last time. The next run writes over it. */
  takeOutput(): Uint8Array {
    const length = this.registers[map.WRITTEN];
    this.registers[map.WRITTEN] = 0;
    return this.#bytes.subarray(map.OUTPUT, map.OUTPUT + length);
  }
}

/** Below this length, the way into the kernel costs more than it saves. */
export const SHORTEST_INPUT = 128;
/** Compiling pays once this much input has come. */
const COMPILED_AFTER = 1 << 16;

let compiled: WebAssembly.Module | null | undefined;
let shared: Kernel | undefined;
let inputSoFar = 0;

/** An instance of the caller's own, for work that waits. Nothing where WebAssembly is missing or forbidden. */
export function newKernel(): Kernel | undefined {
  if (compiled === null || typeof WebAssembly !== "object") return undefined;
  try {
    compiled ??= new WebAssembly.Module(
      new Uint8Array(BINARY.match(/../g)!.map((byte) => parseInt(byte, 16))),
    );
    return new Kernel(compiled);
  } catch {
    compiled = null;
  }
}

/** The one instance for work that neither waits nor calls out, if an input of this length gains by it. */
export function kernelFor(length: number): Kernel | undefined {
  if (length < SHORTEST_INPUT || typeof WebAssembly !== "object") return undefined;
  return shared ??= (inputSoFar += length) < COMPILED_AFTER ? undefined : newKernel();
}
