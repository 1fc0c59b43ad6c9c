/** Reads `meta.referentialEqualities`: the groups of slots that hold one and the same value. */

import { isRecord } from "../option_checks.ts";
import type { Settings } from "../calls/settings.ts";
import type { Navigator } from "./navigator.ts";
import { keysOf } from "./paths.ts";
import { errorAt } from "./refusal.ts";
import { containerIn, Pending, type Slot } from "./slot.ts";

export interface Link {
  readonly slot: Slot;
  readonly value: unknown;
}

/** What to put where. It changes nothing, so no path can run through a reference. */
export function findLinks(
  equalities: unknown,
  root: Slot,
  navigator: Navigator,
  settings: Settings,
): Link[] {
  const groups = findGroups(equalities, root, navigator);
  const crossed = new Set<unknown>();
  for (const slot of groups.flat()) {
    for (let step = slot?.parent; step !== undefined; step = step.parent) {
      crossed.add(containerIn(step));
    }
  }
  const links: Link[] = [];
  // Counting the keys of a wide object for each of many groups would take quadratic time.
  const filled = new Set<unknown>();
  for (const group of groups) {
    const slots = group.filter((slot) => slot !== undefined);
    if (slots.length === 0) continue;
    // superjson names the shortest path first, even if that is a copy with its cycles left open.
    // The original is the one that other paths lead into.
    const original = slots.find((slot) => crossed.has(containerIn(slot))) ?? slots[0];
    const content = original.content;
    if (content === null || (group[0] === undefined && isCollectionPlaceholder(original, filled))) {
      throw errorAt(keysOf(original), "INVALID_INPUT", "A reference has no value to refer to");
    }
    const value = content instanceof Pending ? content.value : content;
    for (const slot of slots) {
      if (slot === original) continue;
      if (settings.unsafeKeys !== "keep") checkUnsafeKey(slot, original);
      links.push({ slot, value });
    }
  }
  return links;
}

function findGroups(equalities: unknown, root: Slot, navigator: Navigator): (Slot | undefined)[][] {
  const findAll = (paths: unknown): (Slot | undefined)[] => {
    if (!Array.isArray(paths) || !paths.every((path) => typeof path === "string")) malformed();
    return paths.map((path) => navigator.find(root, path));
  };
  const hasRoot = Array.isArray(equalities);
  const others: unknown = hasRoot ? equalities[1] ?? {} : equalities;
  if (!isRecord(others) || (hasRoot && equalities.length > 2)) malformed();
  const groups = Object.keys(others)
    .map((path) => [navigator.find(root, path), ...findAll(others[path])]);
  if (hasRoot) groups.push([root, ...findAll(equalities[0])]);
  return groups;
}

function malformed(): never {
  throw errorAt([], "INVALID_INPUT", "Expected lists of paths as meta.referentialEqualities");
}

/** An empty object may only stand in for a value, which is lost if its own slot was removed. */
function isCollectionPlaceholder(slot: Slot, filled: Set<unknown>): boolean {
  const content = slot.content;
  const mayBeOne = typeof slot.key === "number" && content === containerIn(slot) &&
    isRecord(content) && !filled.has(content);
  if (!mayBeOne) return false;
  if (Object.keys(content).length === 0) return true;
  filled.add(content);
  return false;
}

/** A reference could assemble the `constructor.prototype` that the guard refuses in the text. */
function checkUnsafeKey(slot: Slot, original: Slot): void {
  if (slot.key !== "constructor" || !Object.hasOwn(containerIn(original) ?? {}, "prototype")) {
    return;
  }
  throw errorAt(
    [...keysOf(slot), "prototype"],
    "FORBIDDEN_KEY",
    'The key "prototype" is forbidden',
  );
}
