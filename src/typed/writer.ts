/** Turns a value into a document. The recursion ends at a fixed depth. */

import { DEFAULTS } from "../calls/settings.ts";
import { setOwn } from "../guard/builder.ts";
import { quoteExcerpt } from "../text/display.ts";
import { checkCollisions } from "./bounds.ts";
import { writeDate } from "./dates.ts";
import { FirstPlaces } from "./first_places.ts";
import type { Key } from "./format.ts";
import { fieldsOfError, fieldsOfInstance } from "./instances.ts";
import { kindOf } from "./kinds.ts";
import { keysOf } from "./paths.ts";
import { ValuePlace } from "./place.ts";
import { Refusal, unwritable } from "./refusal.ts";
import type { Registry } from "./registry.ts";
import { writeBigInt, writeNumber, writeRegExp, writeUrl } from "./scalars.ts";
import { Tag, TAGS } from "./tags.ts";
import { type TypedArray, writeTypedArray } from "./typed_arrays.ts";

/** As deep as `parse` reads by default. */
const MAX_DEPTH = DEFAULTS.maxDepth;

/** Copies of copies grow exponentially, so the values in them are rationed. */
const FREE_COPIES = 65_536;
const COPIES_PER_OBJECT = 64;

/** A repeat is a placeholder and a reference. */
const REFER = 0;
/** Inside an instance superjson follows no reference, so a repeat is also written out for it. */
const REFER_AND_COPY = 1;
/** No path may lead into a copy or a custom type's data, so identity is not tracked there. */
const COPY = 2;
type Mode = typeof REFER | typeof REFER_AND_COPY | typeof COPY;

export interface Written {
  readonly json: unknown;
  /** JSON text, if there is anything to restore. */
  readonly meta: string | undefined;
}

export function writeDocument(value: unknown, registry: Registry): Written {
  return new Writer(registry).document(value);
}

class Writer {
  readonly #registry: Registry;
  readonly #places = new FirstPlaces();
  readonly #repeated: ValuePlace[] = [];
  #copied = 0;
  readonly #root = new ValuePlace(undefined, "");
  /** The member being written, for the path of an error. */
  #parent: ValuePlace | undefined = undefined;
  #key: Key = "";

  constructor(registry: Registry) {
    this.#registry = registry;
  }

  document(value: unknown): Written {
    try {
      const json = this.#write(value, undefined, "", REFER);
      return { json, meta: this.#root.metaOf(this.#repeated) };
    } catch (thrown) {
      throw unwritable(thrown, keysOf({ parent: this.#parent, key: this.#key }));
    }
  }

  #write(value: unknown, parent: ValuePlace | undefined, key: Key, mode: Mode): unknown {
    if (typeof value === "string" || typeof value === "boolean" || value === null) return value;
    if (typeof value === "number") {
      const json = writeNumber(value);
      return typeof json === "number" ? json : this.#primitive(json, TAGS.number, parent, key);
    }
    if (value === undefined) return this.#primitive(null, TAGS.undefined, parent, key);
    if (typeof value === "bigint") {
      return this.#primitive(writeBigInt(value), TAGS.bigint, parent, key);
    }

    const place = parent === undefined ? this.#root : new ValuePlace(parent, key);
    if (mode !== COPY) {
      const first = this.#places.get(value);
      if (first !== undefined) return this.#repeat(value, first, place, mode);
      this.#places.add(value, place);
    }
    const json = this.#describe(value, place, mode);
    place.close();
    return json;
  }

  #primitive(json: unknown, type: Tag, parent: ValuePlace | undefined, key: Key): unknown {
    if (parent === undefined) this.#root.type = type;
    else parent.annotate(key, type);
    return json;
  }

  #repeat(value: object, first: ValuePlace, place: ValuePlace, mode: Mode): unknown {
    const parent = place.parent!;
    if (first.repeats === undefined) this.#repeated.push(first);
    (first.repeats ??= []).push(place.path);
    if (this.#takesCopy(first, place, mode)) return this.#write(value, parent, place.key, COPY);
    parent.include(first);
    if (!isCollectionKey(place)) return null;
    // superjson builds the collection first, and two nulls would become one.
    enter(place, 0);
    return {};
  }

  #takesCopy(first: ValuePlace, place: ValuePlace, mode: Mode): boolean {
    // One date in two fields is common, and `json` reads better with both.
    if (first.type === TAGS.Date) return true;
    if (mode === REFER || first.isOpen || place.depth + first.height > MAX_DEPTH) return false;
    const copied = this.#copied + first.size;
    if (copied > FREE_COPIES + COPIES_PER_OBJECT * this.#places.size) return false;
    this.#copied = copied;
    return true;
  }

  #describe(value: object, place: ValuePlace, mode: Mode): unknown {
    const { classByPrototype, customByName } = this.#registry;
    const instanceMode = mode === COPY ? COPY : REFER_AND_COPY;
    const type = classByPrototype.size > 0 && classByPrototype.get(Object.getPrototypeOf(value));
    if (type) {
      place.type = new Tag(["class", type.name]);
      return this.#members(fieldsOfInstance(value, type), place, instanceMode);
    }
    const custom = customByName.size > 0 ? this.#registry.customNameOf(value) : undefined;
    if (custom !== undefined) return this.#custom(value, custom, place);
    if (typeof value !== "object") throw new Refusal(`A ${typeof value} cannot be written`);

    const kind = kindOf(value);
    if (kind === "object") return this.#members(value, place, mode);
    if (kind === "array") return this.#items(value as unknown[], [], place, mode);
    if (kind === "typed-array") return typedArray(value as TypedArray, place);
    place.type = TAGS[kind];
    switch (kind) {
      case "Date":
        return writeDate(value as Date);
      case "regexp":
        return writeRegExp(value as RegExp);
      case "URL":
        return writeUrl(value as URL);
      case "Error":
        return this.#members(fieldsOfError(value as Error), place, instanceMode);
      case "set":
        return this.#set(value as Set<unknown>, place, mode);
      case "map":
        return this.#map(value as Map<unknown, unknown>, place, mode);
    }
  }

  #members(object: object, place: ValuePlace, mode: Mode): object {
    const keys = Object.keys(object);
    enter(place, keys.length);
    const json: Record<string, unknown> = {};
    for (const key of keys) {
      this.#parent = place;
      this.#key = key;
      const member = this.#write((object as Record<string, unknown>)[key], place, key, mode);
      // A store of its own is faster than the one in `setOwn`, which sees every shape there is.
      if (key !== "__proto__") json[key] = member;
      else setOwn(json, key, member);
    }
    return json;
  }

  /** Fills `json`, which may be `items` itself if that is a temporary array. */
  #items(items: readonly unknown[], json: unknown[], place: ValuePlace, mode: Mode): unknown[] {
    enter(place, items.length);
    for (let index = 0; index < items.length; index++) {
      this.#parent = place;
      this.#key = index;
      json[index] = this.#write(items[index], place, index, mode);
    }
    return json;
  }

  #set(set: Set<unknown>, place: ValuePlace, mode: Mode): unknown[] {
    const members = [...set];
    checkCollisions(members.length, () => members);
    return this.#items(members, members, place, mode);
  }

  #map(map: Map<unknown, unknown>, place: ValuePlace, mode: Mode): unknown[] {
    checkCollisions(map.size, () => map.keys());
    enter(place, map.size);
    const json: unknown[] = [];
    map.forEach((value, key) => {
      const entry = [key, value];
      const entryPlace = new ValuePlace(place, json.length);
      json.push(this.#items(entry, entry, entryPlace, mode));
      entryPlace.close();
    });
    return json;
  }

  #custom(value: unknown, name: string, place: ValuePlace): unknown {
    place.type = new Tag(["custom", name]);
    const data = this.#registry.customByName.get(name)!.serialize(value);
    if (typeof data === "string" || typeof data === "boolean" || data === null) return data;
    if (typeof data === "number" && writeNumber(data) === data) return data;
    const kind = typeof data === "object" ? kindOf(data) : undefined;
    if (kind === "object") return this.#members(data as object, place, COPY);
    if (kind === "array") return this.#items(data as unknown[], [], place, COPY);
    // One place has room for one type.
    throw new Refusal(
      `The type ${quoteExcerpt(name)} must serialize to a JSON scalar, an array or a plain object`,
    );
  }
}

function typedArray(array: TypedArray, place: ValuePlace): unknown[] {
  place.type = new Tag(["typed-array", array[Symbol.toStringTag]]);
  enter(place, array.length);
  return writeTypedArray(array);
}

/** Opens a container with this many members. */
function enter(place: ValuePlace, members: number): void {
  place.size += members;
  if (place.depth < MAX_DEPTH) return;
  throw new Refusal(`Nesting is deeper than ${MAX_DEPTH}, or a custom type's data has a cycle`);
}

function isCollectionKey({ parent, key }: ValuePlace): boolean {
  return parent?.type === TAGS.set ||
    (key === 0 && parent?.parent?.type === TAGS.map);
}
