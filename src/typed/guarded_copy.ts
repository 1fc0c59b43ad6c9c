/** Leads a value past the one guard, as if it were being read from text. */

import type { Settings } from "../calls/settings.ts";
import { Builder } from "../guard/builder.ts";
import { Guard } from "../guard/guard.ts";
import { Fault } from "../text/fault.ts";
import { isPlainObject, type Key } from "./format.ts";
import { errorAt } from "./refusal.ts";

interface Visit {
  readonly container: object;
  /** An array has none. */
  readonly keys: readonly string[] | undefined;
  readonly length: number;
  next: number;
}

/** A copy that is plain JSON data within the limits, with no object in it twice. */
export function guardedCopy(root: unknown, settings: Settings): unknown {
  const builder = new Builder(false);
  const fault = Fault.or(() => feedAll(root, new Guard(settings, builder)));
  if (fault instanceof Fault) throw errorAt(fault.path!, fault.code, fault.cause);
  return builder.root;
}

function feedAll(root: unknown, guard: Guard): void {
  const { path } = guard;
  const visits: Visit[] = [];
  const open = new Set<unknown>();

  function feed(value: unknown): void {
    const isArray = Array.isArray(value);
    if (isArray || isPlainObject(value)) {
      if (open.has(value)) throw errorAt([...path], "INVALID_INPUT", "The document has a cycle");
      open.add(value);
      guard.open(isArray);
      const keys = isArray ? undefined : Object.keys(value);
      visits.push({ container: value, keys, length: (keys ?? value as unknown[]).length, next: 0 });
    } else if (typeof value === "number") guard.number(Object.is(value, -0) ? "-0" : `${value}`);
    else if (typeof value === "string" || typeof value === "boolean") guard.value(value);
    // A hole in an array is null in JSON.
    else if (value === null || value === undefined) guard.value(null);
    else throw errorAt([...path], "INVALID_INPUT", "The document holds a value that is not JSON");
  }

  feed(root);
  while (visits.length > 0) {
    const visit = visits[visits.length - 1];
    const { container, keys } = visit;
    if (visit.next === visit.length) {
      visits.pop();
      open.delete(container);
      guard.close(keys === undefined);
      continue;
    }
    const key = keys === undefined ? visit.next : keys[visit.next];
    const value = (container as Record<Key, unknown>)[key];
    visit.next++;
    path[path.length - 1] = key;
    if (typeof key === "string") {
      if (value === undefined) continue;
      guard.key(key);
    }
    feed(value);
  }
}
