/** Applies `meta` to the JSON, in place and without recursion. */

import { isRecord } from "../option_checks.ts";
import type { Settings } from "../calls/settings.ts";
import type { Envelope } from "./envelope.ts";
import { Navigator } from "./navigator.ts";
import { keysOf } from "./paths.ts";
import { rebuild } from "./rebuild.ts";
import { findLinks, type Link } from "./references.ts";
import { errorAt, unreadable } from "./refusal.ts";
import { RegExpBudget } from "./regexp_budget.ts";
import type { Registry } from "./registry.ts";
import { Pending, Slot } from "./slot.ts";

/** An annotation whose inner annotations are being applied. */
interface Visit {
  readonly slot: Slot;
  readonly type: unknown;
  readonly inner: Record<string, unknown>;
  readonly paths: readonly string[];
  /** How many values were pending when it began. Those after them are inside it. */
  readonly firstPending: number;
  next: number;
}

/** The type of a root that has none. */
const UNTYPED = Symbol("untyped");

export function readEnvelope(envelope: Envelope, registry: Registry, settings: Settings): unknown {
  return new Reader(envelope, registry, settings).read();
}

class Reader {
  readonly #envelope: Envelope;
  readonly #registry: Registry;
  readonly #settings: Settings;
  readonly #navigator: Navigator;
  readonly #regExpBudget: RegExpBudget;
  readonly #visits: Visit[] = [];
  readonly #pending: Pending[] = [];

  constructor(envelope: Envelope, registry: Registry, settings: Settings) {
    this.#envelope = envelope;
    this.#registry = registry;
    this.#settings = settings;
    this.#regExpBudget = new RegExpBudget(settings.maxBytes);
    this.#navigator = new Navigator(settings, envelope.isVersioned);
  }

  read(): unknown {
    const { json, values, equalities } = this.#envelope;
    const root = new Slot(undefined, [json], 0, json);
    if (isRecord(values)) this.#descend(root, UNTYPED, values);
    else if (values !== undefined) this.#annotate(root, values);
    this.#finishVisits();
    const links = equalities === undefined
      ? []
      : findLinks(equalities, root, this.#navigator, this.#settings);
    settle(this.#pending, links);
    return root.content;
  }

  #annotate(slot: Slot, annotation: unknown): void {
    if (Array.isArray(annotation)) {
      if (annotation.length === 1) return this.#apply(slot, annotation[0], this.#pending.length);
      if (annotation.length === 2 && isRecord(annotation[1])) {
        return this.#descend(slot, annotation[0], annotation[1]);
      }
    }
    throw errorAt(keysOf(slot), "INVALID_INPUT", "Expected an annotation as [type] or [type, {…}]");
  }

  #descend(slot: Slot, type: unknown, inner: Record<string, unknown>): void {
    const firstPending = this.#pending.length;
    this.#visits.push({ slot, type, inner, paths: Object.keys(inner), firstPending, next: 0 });
  }

  #finishVisits(): void {
    const visits = this.#visits;
    while (visits.length > 0) {
      const visit = visits[visits.length - 1];
      if (visit.next < visit.paths.length) {
        const path = visit.paths[visit.next++];
        const slot = this.#navigator.find(visit.slot, path);
        if (slot !== undefined) this.#annotate(slot, visit.inner[path]);
      } else {
        visits.pop();
        if (visit.type !== UNTYPED) this.#apply(visit.slot, visit.type, visit.firstPending);
      }
    }
  }

  #apply(slot: Slot, type: unknown, firstPending: number): void {
    // The caller's function must be given finished data.
    if (Array.isArray(type) && type[0] === "custom") settle(this.#pending.splice(firstPending), []);
    try {
      const { maxNumberLength } = this.#settings;
      const content = rebuild(type, slot, this.#registry, maxNumberLength, this.#regExpBudget);
      if (content instanceof Pending) this.#pending.push(content);
      slot.set(content);
    } catch (thrown) {
      throw unreadable(thrown, keysOf(slot));
    }
  }
}

/** Puts every value in its slot, and only then fills the containers from their slots. */
function settle(pending: readonly Pending[], links: readonly Link[]): void {
  for (const { slot, value } of pending) slot.set(value);
  for (const { slot, value } of links) slot.set(value);
  for (const { slot, fill } of pending) {
    try {
      fill?.();
    } catch (thrown) {
      throw unreadable(thrown, keysOf(slot));
    }
  }
}
