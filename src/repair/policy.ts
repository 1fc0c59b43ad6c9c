import { Fault } from "../text/fault.ts";
import type { Text } from "../text/text.ts";
import { type Edit, IN_QUOTES, insertedText } from "./edits.ts";
import { FAULT_NAMES, type Repair, type RepairKind } from "./report.ts";

/**
 * Which repairs are welcome, and how many. Input that needs others is refused.
 *
 * @example
 * ```ts
 * import { parse, type RepairPolicy } from "jsonmend";
 *
 * const repair: RepairPolicy = { except: ["inner-quote"], max: 10 };
 * parse("{a: 1}", { repair });
 * ```
 */
export interface RepairPolicy {
  /** Allow only these kinds. */
  readonly only?: readonly RepairKind[];
  /** Allow all kinds but these. */
  readonly except?: readonly RepairKind[];
  /** The most repairs to make. */
  readonly max?: number;
  /** The most characters to change, as a share of the input's length. */
  readonly maxRatio?: number;
}

export type RepairMode = boolean | "safe" | RepairPolicy;

export function allowsKind(mode: RepairMode, kind: RepairKind): boolean {
  if (typeof mode !== "object") return true;
  return (mode.only?.includes(kind) ?? true) && !mode.except?.includes(kind);
}

export function repairOf(edit: Edit, text: Text): Repair {
  const { kind, from, to, guess } = edit;
  const removed = text.slice(from, to);
  return { kind, offset: from, removed, inserted: insertedText(edit, removed), guess };
}

const QUOTES_AROUND_TOKEN = 2;

/** Holds the edits of one document to the caller's policy. */
export class PolicyCheck {
  readonly #policy: RepairPolicy;
  readonly #allowsGuesses: boolean;
  #count = 0;
  #changed = 0;

  constructor(mode: "safe" | RepairPolicy) {
    this.#policy = mode === "safe" ? {} : mode;
    this.#allowsGuesses = mode !== "safe";
  }

  /** Counts an edit, unless it is refused. */
  refusalOf({ kind, from, to, inserted, guess }: Edit): Fault | undefined {
    const { max = Infinity } = this.#policy;
    const isListed = allowsKind(this.#policy, kind);
    if (!isListed || (guess && !this.#allowsGuesses)) {
      const reason = isListed ? "needs a guess" : `("${kind}") is not allowed`;
      const isCutOff = kind === "truncation";
      const cause = `Repairing ${FAULT_NAMES[kind]} ${reason}`;
      return new Fault(isCutOff ? "TRUNCATED" : "INVALID_JSON", cause, from);
    }
    if (++this.#count > max) {
      return new Fault("LIMIT_EXCEEDED", `More repairs are needed than max (${max})`, from);
    }
    const onlyQuotes = inserted === IN_QUOTES || kind.startsWith("unquoted");
    this.#changed += onlyQuotes ? QUOTES_AROUND_TOKEN : Math.max(to - from, inserted.length);
  }

  finish(length: number): void {
    const { maxRatio = Infinity } = this.#policy;
    if (this.#changed === 0 || this.#changed <= maxRatio * length) return;
    const cause = `Repair would change more of the input than maxRatio (${maxRatio})`;
    throw new Fault("LIMIT_EXCEEDED", cause);
  }
}

/** Throws unless the caller's policy allows these repairs, to a text of this length. */
export function holdToPolicy(repairs: readonly Repair[], mode: RepairMode, length: number): void {
  if (mode === true) return;
  const policy = new PolicyCheck(mode || { only: [] });
  for (const { kind, offset: from, removed, inserted, guess } of repairs) {
    const refusal = policy.refusalOf({ kind, from, to: from + removed.length, inserted, guess });
    if (refusal !== undefined) throw refusal;
  }
  policy.finish(length);
}
