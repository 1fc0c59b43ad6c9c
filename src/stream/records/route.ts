import { JsonError } from "../../errors.ts";
import { isForbiddenKey } from "../../guard/guard.ts";
import { ANY_CHILD, parsePattern, type Step } from "../../path.ts";
import type { Scan } from "../../repair/scan.ts";
import { holdsItems, keyOf } from "../../scan/stack.ts";
import { OPEN_BRACE, OPEN_BRACKET } from "../../text/chars.ts";
import { quoteExcerpt } from "../../text/display.ts";
import type { StreamSettings } from "../options.ts";
import type { Records } from "./records.ts";

/** The way from a root to its records. Only containers on that way are ever entered. */
export class Route {
  readonly #scan: Scan;
  readonly #records: Records;
  readonly #settings: StreamSettings;
  readonly #steps: readonly Step[];
  /** By depth, the keys taken in the open objects, if repeats matter. */
  readonly #taken: Set<string>[] = [];

  constructor(scan: Scan, records: Records) {
    this.#scan = scan;
    this.#records = records;
    this.#settings = records.settings;
    this.#steps = parsePattern(records.settings.path ?? []);
  }

  /** What to do with the value that starts with `code` at the scan's position. */
  verdict(code: number): "enter" | "take" | "skip" {
    const { depth } = this.#scan.stack;
    const { length } = this.#steps;
    if (depth > 0 && !this.#leadsOn()) return "skip";
    if (depth >= length) {
      return depth === length && code === OPEN_BRACKET && this.#settings.flatten ? "enter" : "take";
    }
    this.#taken[depth + 1]?.clear();
    return code === OPEN_BRACE || code === OPEN_BRACKET ? "enter" : "skip";
  }

  /** Whether every child of the open container is a record. */
  get takesEveryChild(): boolean {
    const { depth } = this.#scan.stack;
    const { length } = this.#steps;
    return depth > length ||
      (depth === length && this.#steps[length - 1] === ANY_CHILD && !this.#settings.flatten);
  }

  #leadsOn(): boolean {
    const { stack: { depth, top }, source } = this.#scan;
    const step = this.#steps[depth - 1] ?? ANY_CHILD;
    if (holdsItems(top.frame)) return step === ANY_CHILD || step === String(top.index);
    const key = keyOf(top, source);
    return (step === ANY_CHILD || step === key) && this.#passesGuard(key);
  }

  /** A key that the guard would stop must not open the way to a record either. */
  #passesGuard(key: string): boolean {
    const { stack: { depth, levels }, source } = this.#scan;
    const { unsafeKeys, duplicateKeys } = this.#settings;
    const hasParentKey = key === "prototype" && depth > 1 && !holdsItems(levels[depth - 1].frame);
    if (isForbiddenKey(key, hasParentKey && keyOf(levels[depth - 1], source), this.#settings)) {
      if (unsafeKeys !== "remove") {
        this.#refuse("FORBIDDEN_KEY", `The key ${quoteExcerpt(key)} is forbidden`);
      }
      return false;
    }
    if (duplicateKeys !== "first" && duplicateKeys !== "error") return true;
    const taken = this.#taken[depth] ??= new Set();
    if (!taken.has(key)) {
      taken.add(key);
      return true;
    }
    if (duplicateKeys === "error") {
      this.#refuse("DUPLICATE_KEY", `The key ${quoteExcerpt(key)} is repeated`);
    }
    return false;
  }

  #refuse(code: "FORBIDDEN_KEY" | "DUPLICATE_KEY", cause: string): void {
    const { stack: { top }, position } = this.#scan;
    const start = top.keyStart < 0 ? position : top.keyStart;
    this.#records.rejectAt(new JsonError(code, cause), start, Math.max(top.keyEnd, start));
  }
}
