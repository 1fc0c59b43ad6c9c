import { judgeKey } from "../../guard/limits.ts";
import { ANY_CHILD, parsePattern, type Step } from "../../path.ts";
import type { Cursor } from "../../scan/cursor.ts";
import { holdsItems, holdsMembers, keyOf } from "../../scan/stack.ts";
import { isJsonOpener, OPEN_BRACKET } from "../../text/chars.ts";
import { Fault } from "../../text/fault.ts";
import type { StreamSettings } from "../options.ts";
import type { Records } from "./records.ts";

/** The way from a root to its records. Only containers on that way are ever entered. */
export class Route {
  readonly #cursor: Cursor;
  readonly #records: Records;
  readonly #settings: StreamSettings;
  readonly #steps: readonly Step[];
  /** By depth, the keys taken in the open objects, if repeats matter. */
  readonly #taken: Set<string>[] = [];

  constructor(cursor: Cursor, records: Records) {
    this.#cursor = cursor;
    this.#records = records;
    this.#settings = records.settings;
    this.#steps = parsePattern(records.settings.path ?? []);
  }

  /** What to do with the value that starts with `code` at the cursor. */
  verdict(code: number): "enter" | "take" | "skip" {
    const { depth } = this.#cursor;
    const { length } = this.#steps;
    if (depth > 0 && !this.#leadsOn()) return "skip";
    if (depth >= length) {
      return depth === length && code === OPEN_BRACKET && this.#settings.flatten ? "enter" : "take";
    }
    this.#taken[depth + 1]?.clear();
    return isJsonOpener(code) ? "enter" : "skip";
  }

  /** Whether every child of the open container is a record. */
  get takesEveryChild(): boolean {
    const { depth } = this.#cursor;
    const { length } = this.#steps;
    return depth > length ||
      (depth === length && this.#steps[length - 1] === ANY_CHILD && !this.#settings.flatten);
  }

  #leadsOn(): boolean {
    const { depth, top, window } = this.#cursor;
    const step = this.#steps[depth - 1] ?? ANY_CHILD;
    if (holdsItems(top.frame)) return step === ANY_CHILD || step === String(top.index);
    const key = keyOf(top, window);
    return (step === ANY_CHILD || step === key) && this.#passesGuard(key);
  }

  /** A key that the guard would stop must not open the way to a record either. */
  #passesGuard(key: string): boolean {
    const { depth, levels, top, window, position } = this.#cursor;
    const { duplicateKeys } = this.#settings;
    const hasParentKey = key === "prototype" && holdsMembers(levels[depth - 1].frame);
    const parentKey = hasParentKey && keyOf(levels[depth - 1], window);
    const isKept = judgeKey(key, parentKey, this.#taken[depth]?.has(key) ?? false, this.#settings);
    if (isKept instanceof Fault) {
      const start = top.keyStart < 0 ? position : top.keyStart;
      this.#records.rejectAt(isKept, start, Math.max(top.keyEnd, start));
    } else if (duplicateKeys === "first" || duplicateKeys === "error") {
      (this.#taken[depth] ??= new Set()).add(key);
    }
    return isKept === true;
  }
}
