/** One node of a schema, applied to one value. */

import type { Schema } from "@cfworker/json-schema";
import type { CompiledSchema, Node } from "../compiled.ts";
import type { Fingerprints } from "../fingerprints.ts";
import type { IssueList } from "../issue_list.ts";
import type { PathTrail } from "../trail.ts";

type Key = string | number;

/** Yields the visits that it needs, and is told whether each fits. So nothing here recurses. */
export type Visits = Generator<Visit, void, boolean>;

/** Applies one keyword, or a few that belong together. */
export type KeywordCheck<Value = unknown> = (
  visit: Visit,
  node: Schema,
  value: Value,
) => Visits | void;

/** A rule, after the keywords that call for it. */
export type KeywordRule<Value = unknown> = readonly [readonly string[], KeywordCheck<Value>];

/** What all the visits of one run share. */
export interface Context {
  readonly schema: CompiledSchema;
  readonly issues: IssueList;
  readonly fingerprints: Fingerprints;
}

/** The members that `unevaluatedProperties` and `unevaluatedItems` pass over. */
export class Evaluated {
  readonly #keys = new Set<Key>();
  readonly #outer: Evaluated | undefined;

  constructor(outer?: Evaluated) {
    this.#outer = outer;
  }

  has(key: Key): boolean {
    return this.#keys.has(key) || (this.#outer?.has(key) ?? false);
  }

  add(key: Key): void {
    this.#keys.add(key);
  }

  addAll(other: Evaluated): void {
    for (const key of other.#keys) this.#keys.add(key);
  }
}

export class Visit {
  readonly context: Context;
  readonly node: Node;
  readonly value: unknown;
  /** Where issues are reported. Without it only the verdict counts, and the first fault ends it. */
  trail: PathTrail | undefined;
  /** Kept only if the schema has a use for it. */
  evaluated: Evaluated | undefined = undefined;
  /** What `$recursiveRef` refers to. */
  anchor: Node | undefined = undefined;
  /** Whether its failure is that of the visit that asked for it. */
  isBinding = true;
  /** Whether it may be asked for again, and only its verdict is of use to the one who asks. */
  isReusable = false;
  fits = true;

  constructor(context: Context, node: Node, value: unknown, trail: PathTrail | undefined) {
    this.context = context;
    this.node = node;
    this.value = value;
    this.trail = trail;
  }

  get isReporting(): boolean {
    return this.trail !== undefined;
  }

  /** Records a fault of the value, or of its member `key`. */
  fail(message: string, key?: Key): void {
    this.fits = false;
    if (this.trail === undefined) return;
    this.context.issues.add(key === undefined ? this.trail : this.trail.to(key), message);
  }

  /** A visit of a member, which must fit. */
  member(node: Node, key: Key, value: unknown): Visit {
    const visit = new Visit(this.context, node, value, this.trail?.to(key));
    visit.anchor = this.anchor;
    visit.isReusable = true;
    return visit;
  }

  /** A visit of the same value, which must fit. It adds to `evaluated`. */
  also(node: Node, evaluated?: Evaluated): Visit {
    const visit = new Visit(this.context, node, this.value, this.trail);
    visit.anchor = this.anchor;
    visit.evaluated = evaluated;
    return visit;
  }

  /** Makes this a mere question, whose answer may be no. */
  asTrial(): this {
    this.trail = undefined;
    this.isBinding = false;
    return this;
  }
}
