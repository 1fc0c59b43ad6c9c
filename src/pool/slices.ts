/**
 * Cuts JSON text into slices that `JSON.parse` can take one at a time, and puts their values
 * together again. The worker does the first and the caller the second, between turns of its loop.
 */

import { type Container, setOwn } from "../guard/builder.ts";
import { whitespaceEnd } from "../scan/lexemes.ts";
import { Walker } from "../scan/walker.ts";
import { COMMA, END, isJsonOpener } from "../text/chars.ts";

/** About a millisecond of parsing. */
const SLICE_LENGTH = 1 << 16;

const DEEPEST_CUT = 1 << 16;
const NO_PLAN: Plan = { cuts: [], deepest: Infinity };

/**
 * One instruction for rebuilding a value.
 * - `children`: the text holds whole children of the open container.
 * - `open`: a container opens at `to`. The text before it holds its key, if it has one.
 * - `close`: it closes there.
 * - `space`: the text after such a closer, which holds nothing.
 */
export type Cut = readonly [
  kind: "children" | "open" | "close" | "space",
  from: number,
  to: number,
];

interface Level {
  openedAt: number;
  /** Where the children that no cut covers yet start. */
  uncutFrom: number;
  /** The current child was cut up, and has closed. */
  followsCut: boolean;
  childStart: number;
}

export interface Plan {
  /** There are none if the text is best parsed in one go. */
  readonly cuts: readonly Cut[];
  /** The deepest nesting; infinite if the brackets alone show that the text is not valid. */
  readonly deepest: number;
}

/** The cuts for a text. It is not checked: if it is not valid, `assemble` throws a `SyntaxError`. */
export function planFor(json: string): Plan {
  return new Cutter().run(json);
}

class Cutter {
  readonly #cuts: Cut[] = [];
  readonly #levels: Level[] = [{ openedAt: 0, uncutFrom: 0, childStart: 0, followsCut: false }];
  /** How many of the open containers the cuts have opened. */
  #cutDepth = 0;

  run(json: string): Plan {
    const levels = this.#levels;
    const walker = new Walker(json);
    let nextCut = SLICE_LENGTH;
    for (let code = walker.nextMark(); code !== END; code = walker.nextMark()) {
      const { start: index, depth } = walker;
      if (depth < 0 || depth > DEEPEST_CUT) return NO_PLAN;
      if (code === COMMA) {
        const level = levels[depth];
        if (index >= nextCut || level.followsCut) {
          if (!level.followsCut) nextCut = index + SLICE_LENGTH;
          this.#cutAt(index, depth);
        }
        level.childStart = index + 1;
      } else if (isJsonOpener(code)) {
        if (levels[depth - 1].followsCut) return NO_PLAN;
        levels[depth] = {
          openedAt: index,
          uncutFrom: index + 1,
          childStart: index + 1,
          followsCut: false,
        };
      } else if (depth < this.#cutDepth) this.#close(index);
    }
    if (this.#cuts.length > 0) this.#cutRest(levels[0], json.length);
    const isWhole = walker.depth === 0 && levels[0].childStart === 0;
    return isWhole ? { cuts: this.#cuts, deepest: levels.length - 1 } : NO_PLAN;
  }

  #cutAt(comma: number, depth: number): void {
    const levels = this.#levels;
    while (this.#cutDepth < depth) {
      const parent = levels[this.#cutDepth++];
      if (parent.uncutFrom < parent.childStart) {
        this.#cuts.push(["children", parent.uncutFrom, parent.childStart - 1]);
      }
      this.#cuts.push(["open", parent.childStart, levels[this.#cutDepth].openedAt]);
    }
    this.#cutRest(levels[depth], comma);
  }

  #close(closer: number): void {
    this.#cutRest(this.#levels[this.#cutDepth--], closer);
    this.#cuts.push(["close", closer, closer]);
    const parent = this.#levels[this.#cutDepth];
    parent.uncutFrom = closer + 1;
    parent.followsCut = true;
  }

  #cutRest(level: Level, end: number): void {
    this.#cuts.push([level.followsCut ? "space" : "children", level.uncutFrom, end]);
    level.uncutFrom = end + 1;
    level.followsCut = false;
  }
}

/** Rebuilds the value, and yields after each slice. Every character of the text gets checked. */
export function* assemble(json: string, cuts: readonly Cut[]): Generator<void, unknown> {
  if (cuts.length === 0) return JSON.parse(json);
  const roots: unknown[] = [];
  const open: Container[] = [roots];
  for (const [kind, from, to] of cuts) {
    const parent = open[open.length - 1];
    const text = json.slice(from, to);
    if (kind === "space") insist(isBlank(text));
    else if (kind === "close") insist(json[to] === (Array.isArray(open.pop()) ? "]" : "}"));
    else if (kind === "open") {
      const child = json[to] === "[" ? [] : {};
      if (Array.isArray(parent)) {
        insist(isBlank(text));
        parent.push(child);
      } else setOwn(parent, Object.keys(JSON.parse(`{${text}[]}`))[0], child);
      open.push(child);
    } else {
      insist(!isBlank(text));
      addChildren(parent, text);
      yield;
    }
  }
  return roots[0];
}

function isBlank(text: string): boolean {
  return whitespaceEnd(text, 0) === text.length;
}

function insist(isValid: boolean): void {
  if (!isValid) throw new SyntaxError("The text between two slices is not JSON");
}

function addChildren(parent: Container, text: string): void {
  if (Array.isArray(parent)) {
    for (const item of JSON.parse(`[${text}]`)) parent.push(item);
    return;
  }
  const members: Record<string, unknown> = JSON.parse(`{${text}}`);
  for (const key of Object.keys(members)) setOwn(parent, key, members[key]);
}
