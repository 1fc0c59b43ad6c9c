/** Makes the value that one annotation asks for. These are the only things that `meta` can make. */

import { quoteExcerpt } from "../text/display.ts";
import { checkCollisions } from "./bounds.ts";
import { readDate } from "./dates.ts";
import { isPlainObject } from "./format.ts";
import { emptyError, emptyInstance, fillError, fillInstance } from "./instances.ts";
import { Refusal } from "./refusal.ts";
import type { RegExpBudget } from "./regexp_budget.ts";
import type { Registry } from "./registry.ts";
import { readBigInt, readRegExp, readSpecialNumber, readUrl } from "./scalars.ts";
import { Pending, type Slot } from "./slot.ts";
import { readTypedArray } from "./typed_arrays.ts";

/** What replaces the JSON in a slot. Containers start empty, so that they can be part of a cycle. */
export function rebuild(
  type: unknown,
  slot: Slot,
  registry: Registry,
  maxNumberLength: number,
  regExpBudget: RegExpBudget,
): unknown {
  const json = slot.content;
  switch (type) {
    case "undefined":
      if (json !== null) throw new Refusal("Expected undefined as null");
      return undefined;
    case "number":
      return readSpecialNumber(json);
    case "bigint":
      return readBigInt(json, maxNumberLength);
    case "Date":
      return readDate(json);
    case "regexp":
      return readRegExp(json, regExpBudget);
    case "URL":
      return readUrl(json);
    case "set":
      return pendingSet(slot, json);
    case "map":
      return pendingMap(slot, json);
    case "Error": {
      if (!isPlainObject(json)) throw new Refusal("Expected an Error as an object");
      const error = emptyError(json);
      return new Pending(slot, error, json, () => fillError(error, json));
    }
  }
  if (typeof type === "string") throw new Refusal(`The type ${quoteExcerpt(type)} is unknown`);
  const [family, name]: unknown[] = Array.isArray(type) && type.length === 2 ? type : [];
  if (typeof family !== "string" || typeof name !== "string") {
    throw new Refusal("A type in meta must be a name or a pair of names");
  }
  return rebuildNamed(family, name, slot, registry);
}

function rebuildNamed(family: string, name: string, slot: Slot, registry: Registry): unknown {
  const json = slot.content;
  if (family === "typed-array") return readTypedArray(json, name);
  if (family === "class") {
    const type = registry.classByName.get(name) ?? notRegistered("class", name);
    if (!isPlainObject(json)) throw new Refusal(`Expected ${quoteExcerpt(name)} as an object`);
    const instance = emptyInstance(type);
    return new Pending(slot, instance, json, () => fillInstance(instance, json, type));
  }
  if (family !== "custom") throw new Refusal(`The type ${quoteExcerpt(family)} is unknown`);
  const type = registry.customByName.get(name) ?? notRegistered("custom type", name);
  if (json instanceof Pending) throw new Refusal("A value has two types");
  return new Pending(slot, type.deserialize(json));
}

function notRegistered(what: string, name: string): never {
  throw new Refusal(`The ${what} ${quoteExcerpt(name)} is not among the codec's types`);
}

function pendingSet(slot: Slot, json: unknown): Pending {
  if (!Array.isArray(json)) throw new Refusal("Expected a Set as an array");
  const set = new Set();
  return new Pending(slot, set, json, () => {
    checkCollisions(json.length, () => json);
    for (const member of json) set.add(member);
  });
}

function pendingMap(slot: Slot, json: unknown): Pending {
  const expected = "Expected a Map as an array of pairs";
  if (!Array.isArray(json)) throw new Refusal(expected);
  const map = new Map();
  return new Pending(slot, map, json, () => {
    // Only now, as a reference may have replaced a pair.
    if (!json.every((pair) => Array.isArray(pair) && pair.length === 2)) {
      throw new Refusal(expected);
    }
    checkCollisions(json.length, () => json.map((pair) => pair[0]));
    for (const pair of json) map.set(pair[0], pair[1]);
  });
}
