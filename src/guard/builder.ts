/** Receives the tokens that passed the guard. */
export interface ValueHandler {
  open(isArray: boolean): void;
  close(isArray: boolean): void;
  key(name: string): void;
  value(value: unknown): void;
  unfinished?(text: string): void;
}

export type Container = unknown[] | Record<string, unknown>;

/** Sets an own property, even one called `__proto__`. */
export function setOwn(target: object, key: string | number, value: unknown): void {
  if (key !== "__proto__") (target as Record<string, unknown>)[key] = value;
  else Object.defineProperties(target, Object.getOwnPropertyDescriptors({ [key]: value }));
}

/** Builds a value from tokens, for the settings that `JSON.parse` cannot honour. */
export class Builder implements ValueHandler {
  root: unknown = undefined;
  /** The open containers, outermost first. Each is already in its parent. */
  readonly containers: Container[] = [];
  protected currentKey = "";
  /** The arrays that gather the values of a repeated key, if they are to be gathered. */
  readonly #gathered: WeakSet<object> | undefined;

  constructor(gathersDuplicates: boolean) {
    this.#gathered = gathersDuplicates ? new WeakSet() : undefined;
  }

  open(isArray: boolean): void {
    const container = isArray ? [] : {};
    this.value(container);
    this.containers.push(container);
  }

  close(): void {
    this.containers.pop();
  }

  key(name: string): void {
    this.currentKey = name;
  }

  value(value: unknown): void {
    const { containers } = this;
    if (containers.length === 0) {
      this.root = value;
      return;
    }
    const parent = containers[containers.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    else if (this.#gathered && Object.hasOwn(parent, this.currentKey)) this.#gather(parent, value);
    else setOwn(parent, this.currentKey, value);
  }

  #gather(parent: Record<string, unknown>, value: unknown): void {
    const earlier = parent[this.currentKey];
    if (Array.isArray(earlier) && this.#gathered!.has(earlier)) {
      earlier.push(value);
      return;
    }
    const values = [earlier, value];
    this.#gathered!.add(values);
    setOwn(parent, this.currentKey, values);
  }
}
