/**
 * Cuts valid JSON, as UTF-8, into slices that `JSON.parse` can take one at a time, and puts their values
 * together again. The worker does the first and the caller the second, between turns of its loop.
 */

import { setOwn } from "../guard/builder.ts";
import { type Kernel, kernelFor, type Task } from "../scan/kernel/kernel.ts";
import * as map from "../scan/kernel/memory_map.ts";
import { verdictOf } from "../scan/kernel/whole.ts";
import { unescaped, Walker } from "../scan/walker.ts";
import { COMMA, END, isJsonOpener, OPEN_BRACKET, QUOTE } from "../text/chars.ts";
import { decodeUtf8 } from "../text/decoder.ts";

/**
 * One instruction for rebuilding a value.
 * - `content`: whole children of the open container, with any commas round them; or more of the open string.
 * - `open`: a container or a string opens at `to`. The text before it holds its key, if it has one.
 * - `close`: it closes there.
 */
export type Cut = readonly [kind: "content" | "open" | "close", from: number, to: number];

/** Where a level opened, and where its current child starts. */
type Place = (depth: number, word: typeof map.OPENED_AT | typeof map.CHILD_START) => number;

class Cuts {
  readonly list: Cut[] = [];
  /** How many of the open levels they have opened. */
  depth = 0;
  #from = 0;

  /** Ends a slice at `end`, where `depth` levels are open. */
  cutAt(end: number, depth: number, placeOf: Place): void {
    while (this.depth < depth) {
      const childStart = placeOf(this.depth++, map.CHILD_START);
      const openedAt = placeOf(this.depth, map.OPENED_AT);
      this.#addContent(childStart);
      this.list.push(["open", childStart, openedAt]);
      this.#from = openedAt + 1;
    }
    this.#addContent(end);
  }

  closeAt(closer: number): void {
    this.#addContent(closer);
    this.list.push(["close", closer, closer]);
    this.#from = closer + 1;
    this.depth--;
  }

  #addContent(end: number): void {
    if (end > this.#from) this.list.push(["content", this.#from, end]);
    this.#from = Math.max(end, this.#from);
  }
}

/** The cuts for bytes, one slice to a window, if the kernel shows that they are valid and pass the task. */
export function cutsByKernel(bytes: Uint8Array, task: Task): Cut[] | undefined {
  const kernel = kernelFor(bytes.length);
  if (!kernel?.begin({ ...task, flags: (task.flags ?? 0) | map.MAY_PAUSE })) return undefined;
  const { registers } = kernel;
  const cuts = new Cuts();
  for (let origin = 0; kernel.loadBytes(bytes, origin);) {
    registers[map.ORIGIN] = origin;
    passWindow(kernel, cuts);
    const verdict = verdictOf(kernel);
    if (verdict !== undefined && verdict !== "valid") return undefined;
    origin += registers[map.POSITION];
    const depth = registers[map.DEPTH] + Number(registers[map.EXPECT] === map.STRING_REST);
    cuts.cutAt(origin, depth, (level, word) => kernel.getAt(level, word));
    if (verdict === "valid") return cuts.list;
  }
}

/** Has the kernel stop wherever something closes that a cut has opened. */
function passWindow(kernel: Kernel, cuts: Cuts): void {
  const { registers, window } = kernel;
  const origin = registers[map.ORIGIN];
  for (;;) {
    registers[map.FLOOR] = cuts.depth;
    const endsString = kernel.run();
    const [stop, depth] = [registers[map.STOPPED_AT], registers[map.DEPTH]];
    const isAtCloser = registers[map.EXPECT] === map.SEPARATOR &&
      window[stop] === kernel.getAt(depth, map.CLOSER);
    if (!endsString && !isAtCloser) return;
    cuts.closeAt(origin + (endsString ? stop - 1 : stop));
  }
}

/** The cuts for bytes that are known to be valid JSON. */
export function cutsFor(bytes: Uint8Array): Cut[] {
  return cutsByKernel(bytes, {}) ?? cutsByWalker(bytes);
}

function cutsByWalker(bytes: Uint8Array): Cut[] {
  // With a character for each byte, indexes count bytes, and all that JSON is made of stays as it is.
  const walker = new Walker(new TextDecoder("latin1").decode(bytes));
  const [openers, childStarts] = [[0], [0]];
  const placeOf: Place = (depth, word) => (word === map.OPENED_AT ? openers : childStarts)[depth];
  const cuts = new Cuts();
  for (let code, nextCut = map.WINDOW_SIZE; (code = walker.nextMark()) !== END;) {
    const { start, depth } = walker;
    if (isJsonOpener(code)) openers[depth] = start;
    if (isJsonOpener(code) || code === COMMA) childStarts[depth] = start + 1;
    else if (depth < cuts.depth) cuts.closeAt(start);
    if (code !== COMMA || start < nextCut) continue;
    cuts.cutAt(start, depth, placeOf);
    nextCut = start + map.WINDOW_SIZE;
  }
  cuts.cutAt(bytes.length, 0, placeOf);
  return cuts.list;
}

/** A value that is being put together. */
interface Whole {
  addContent(text: string): void;
  /** `head` is the text before it, with its key. */
  addChild(head: string, child: unknown): void;
  finish(): unknown;
}

/** Its parts are joined at the end, as a long array would be copied again and again while it grew. */
function arrayInParts(): Whole {
  const parts: unknown[][] = [];
  return {
    addContent: (text) => parts.push(JSON.parse(`[${withoutCommas(text)}]`)),
    addChild: (_head, child) => parts.push([child]),
    finish: () => ([] as unknown[]).concat(...parts),
  };
}

function objectInParts(): Whole {
  const object: Record<string, unknown> = {};
  return {
    addContent(text): void {
      const members: Record<string, unknown> = JSON.parse(`{${withoutCommas(text)}}`);
      for (const key of Object.keys(members)) setOwn(object, key, members[key]);
    },
    addChild: (head, child) => setOwn(object, Object.keys(JSON.parse(`{${head}0}`))[0], child),
    finish: () => object,
  };
}

function stringInParts(): Whole {
  let string = "";
  return { addContent: (text) => string += unescaped(text), addChild() {}, finish: () => string };
}

function withoutCommas(content: string): string {
  const text = content.trim();
  return text.slice(text.startsWith(",") ? 1 : 0, text.endsWith(",") ? -1 : undefined);
}

/** Rebuilds the value, and yields after each slice. */
export function* assemble(bytes: Uint8Array, cuts: readonly Cut[]): Generator<void, unknown> {
  const open = [{ head: "", whole: arrayInParts() }];
  for (const [kind, from, to] of cuts) {
    const text = decodeUtf8(bytes.subarray(from, to));
    if (kind === "open") {
      const begin = bytes[to] === QUOTE
        ? stringInParts
        : bytes[to] === OPEN_BRACKET
        ? arrayInParts
        : objectInParts;
      open.push({ head: text, whole: begin() });
    } else if (kind === "close") {
      const { head, whole } = open.pop()!;
      open[open.length - 1].whole.addChild(head, whole.finish());
    } else {
      open[open.length - 1].whole.addContent(text);
      yield;
    }
  }
  return (open[0].whole.finish() as unknown[])[0];
}
