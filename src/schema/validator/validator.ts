/** Checks values against a JSON Schema, on a stack of its own and without asking anything twice. */

import type { Schema } from "@cfworker/json-schema";
import { type Issue, JsonError } from "../../errors.ts";
import type { CompiledSchema } from "../compiled.ts";
import { Fingerprints, isContainer } from "../fingerprints.ts";
import { IssueList } from "../issue_list.ts";
import { type Memo, Memos } from "../memo.ts";
import type { Node } from "../references.ts";
import { PathTrail } from "../trail.ts";
import { Plans, rulesFor } from "./plans.ts";
import { type Context, Evaluated, type KeywordCheck, Visit, type Visits } from "./visit.ts";

export class Validator {
  readonly #schema: CompiledSchema;
  readonly #plans: Plans;

  constructor(schema: CompiledSchema) {
    this.#schema = schema;
    this.#plans = new Plans(schema);
  }

  issuesOf(value: unknown, node: Node = this.#schema.root): Issue[] {
    try {
      return new Run(this.#schema, this.#plans).issuesOf(value, node);
    } catch (error) {
      if (error instanceof JsonError) throw error;
      // A cycle, or a value that JSON does not have.
      return [{ path: [], message: `The value cannot be checked: ${(error as Error).message}` }];
    }
  }
}

/** `reported`: it fails, and its issues are in the list. */
type Verdict = "open" | "fits" | "fails" | "reported";

/** Each branch of a union reports a member anew. Past this many issues, only the first does. */
const ISSUES_BEFORE_REPEATS_END = 100;

/** A visit under way. */
interface Frame {
  readonly outer: Frame | undefined;
  readonly visit: Visit;
  readonly node: Schema;
  readonly rules: readonly KeywordCheck<never>[];
  readonly memo: Memo<Verdict> | undefined;
  /** How many frames around this one have the same value. */
  readonly layers: number;
  nextRule: number;
  pending: Visits | void;
}

class Run implements Context {
  readonly schema: CompiledSchema;
  readonly issues = new IssueList();
  readonly fingerprints = new Fingerprints();
  readonly #plans: Plans;
  readonly #verdicts = new Memos<Verdict>();
  #frame: Frame | undefined = undefined;
  /** Whether the visit that ended last fits. */
  #answer = true;

  constructor(schema: CompiledSchema, plans: Plans) {
    this.schema = schema;
    this.#plans = plans;
  }

  issuesOf(value: unknown, node: Node): Issue[] {
    this.#begin(new Visit(this, node, value, PathTrail.ROOT));
    while (this.#frame !== undefined && !this.issues.isFull) {
      const next = this.#advance(this.#frame);
      if (next === undefined) this.#end(this.#frame);
      else this.#begin(next);
    }
    return this.issues.list();
  }

  #begin(visit: Visit): void {
    const { value, trail } = visit;
    if (typeof visit.node === "boolean") {
      if (!visit.node && trail) this.issues.add(trail, "No value is allowed here", true);
      return this.#conclude(visit, visit.node);
    }
    if (value === null && visit.node.nullable === true) return this.#conclude(visit, true);
    const plan = this.#plans.of(visit.node);
    const { node } = plan;
    if (value === null && node.nullable === true) return this.#conclude(visit, true);
    if (node.$recursiveAnchor === true) visit.anchor ??= node;
    const memo = visit.isReusable && isContainer(value)
      ? this.#verdicts.of(node, visit.anchor as Schema | undefined)
      : undefined;
    const verdict = memo?.get(value);
    const outer = this.#frame;
    const layers = outer !== undefined && Object.is(outer.visit.value, value)
      ? outer.layers + 1
      : 0;
    if (verdict === "open" || layers > 2 * this.schema.nodeCount) {
      throw new TypeError("It or its schema leads back to itself without end");
    }
    if (verdict !== undefined && this.#suffices(verdict, visit)) {
      return this.#conclude(visit, verdict === "fits");
    }
    memo?.set(value, "open");
    if (this.schema.hasUnevaluated && isContainer(value)) visit.evaluated ??= new Evaluated();
    const rules = rulesFor(value, plan);
    this.#frame = { outer, visit, node, rules, memo, layers, nextRule: 0, pending: undefined };
  }

  #suffices(verdict: Verdict, { isReporting }: Visit): boolean {
    return verdict === "fits" || !isReporting ||
      (verdict === "reported" && this.issues.length >= ISSUES_BEFORE_REPEATS_END);
  }

  /** Applies rules until one needs another visit. */
  #advance(frame: Frame): Visit | undefined {
    const { visit, node, rules } = frame;
    while (visit.fits || visit.isReporting) {
      if (frame.pending !== undefined) {
        const step = frame.pending.next(this.#answer);
        if (!step.done) return step.value;
        frame.pending = undefined;
      } else if (frame.nextRule === rules.length) break;
      else frame.pending = rules[frame.nextRule++](visit, node, visit.value as never);
    }
    return undefined;
  }

  #end({ outer, visit, memo }: Frame): void {
    const { value, fits, isReporting } = visit;
    memo?.set(value, fits ? "fits" : isReporting ? "reported" : "fails");
    this.#frame = outer;
    this.#conclude(visit, fits);
  }

  #conclude({ isBinding }: Visit, fits: boolean): void {
    this.#answer = fits;
    if (!fits && isBinding && this.#frame !== undefined) this.#frame.visit.fits = false;
  }
}
