import type { ValuePlace } from "./place.ts";

/** A small value is written sooner by searching a list than by growing a `Map`. */
const LONGEST_LIST = 32;

/** Where each object was first met. */
export class FirstPlaces {
  size = 0;
  readonly #objects: unknown[] = [];
  readonly #places: ValuePlace[] = [];
  #map: Map<unknown, ValuePlace> | undefined = undefined;

  get(object: unknown): ValuePlace | undefined {
    if (this.#map !== undefined) return this.#map.get(object);
    const index = this.#objects.indexOf(object);
    return index < 0 ? undefined : this.#places[index];
  }

  add(object: unknown, place: ValuePlace): void {
    if (++this.size <= LONGEST_LIST) {
      this.#objects.push(object);
      this.#places.push(place);
    } else {
      this.#map ??= new Map(this.#objects.map((listed, index) => [listed, this.#places[index]]));
      this.#map.set(object, place);
    }
  }
}
