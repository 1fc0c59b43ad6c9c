import { Builder, type Container, setOwn } from "../../guard/builder.ts";
import { ANY_CHILD, type Step } from "../../path.ts";

/** What a snapshot pays for a member and for an open container, where an item of an array costs 1. */
const MEMBER_COST = 24;
const CONTAINER_COST = 16;
const FEW_MEMBERS = 32;

/** Builds a value that can be looked at while it grows. Only the first root counts. */
export class PartialBuilder extends Builder {
  /** Goes up with every change that shows. */
  version = 0;
  isDone = false;
  /** The cost of a snapshot now, and what it was when each open container opened. */
  copyCost = 0;
  readonly #outerCosts: number[] = [];
  /** For each open container, its key or index in its parent. */
  readonly #keys: (string | number)[] = [];
  /** The length of the string that is growing; -1 if none is. */
  #shownLength = -1;
  #snapshot: unknown;
  #snapshotVersion = 0;

  constructor() {
    super(false);
  }

  override open(isArray: boolean): void {
    if (this.isDone) return;
    super.open(isArray);
    this.isDone = false;
    this.#keys.push(this.#lastKeyOf(this.containers.at(-2)));
    this.#outerCosts.push(this.copyCost);
    this.copyCost += CONTAINER_COST;
  }

  override close(): void {
    if (this.isDone) return;
    const closed = this.containers.pop();
    this.#keys.pop();
    this.copyCost = this.#outerCosts.pop() ?? 0;
    this.isDone = this.containers.length === 0 && closed !== undefined;
  }

  override value(value: unknown): void {
    if (this.isDone) return;
    this.#show(value);
    this.#shownLength = -1;
    this.isDone = this.containers.length === 0;
  }

  unfinished(text: string): void {
    if (this.isDone || text.length === this.#shownLength) return;
    this.#show(text);
    this.#shownLength = text.length;
  }

  #show(value: unknown): void {
    const { containers } = this;
    const parent = containers.length === 0 ? undefined : containers[containers.length - 1];
    if (this.#shownLength >= 0 && Array.isArray(parent)) parent[parent.length - 1] = value;
    else super.value(value);
    if (this.#shownLength < 0) this.copyCost += Array.isArray(parent) ? 1 : MEMBER_COST;
    if (typeof value !== "string" || value.length !== this.#shownLength) this.version++;
  }

  #lastKeyOf(container: Container | undefined): string | number {
    return Array.isArray(container) ? container.length - 1 : this.currentKey;
  }

  /** Copies the open containers, and shares the rest, which can no longer change. */
  snapshot(): unknown {
    if (this.#snapshotVersion === this.version) return this.#snapshot;
    this.#snapshotVersion = this.version;
    let copy: Container | undefined;
    for (let depth = this.containers.length - 1; depth >= 0; depth--) {
      const container = this.containers[depth];
      const child = copy;
      if (Array.isArray(container)) copy = container.slice();
      else copy = this.copyCost < FEW_MEMBERS * MEMBER_COST ? { ...container } : copyOf(container);
      if (child !== undefined) setOwn(copy, this.#keys[depth + 1], child);
    }
    return this.#snapshot = copy ?? this.root;
  }

  /** Whether there is a value at the path, and it has ended. */
  isComplete(steps: readonly Step[]): boolean {
    let value = this.root;
    let isOpen = !this.isDone;
    for (const [depth, step] of steps.entries()) {
      if (typeof value !== "object" || value === null) return false;
      // Every child is complete only when no more can come.
      if (step === ANY_CHILD) break;
      if (!Object.hasOwn(value, step)) return false;
      isOpen &&= step === this.#openKeyAt(depth)?.toString();
      value = (value as Record<string, unknown>)[step];
    }
    return !isOpen;
  }

  /** The key of the unfinished child of the open container at `depth`, if it has one. */
  #openKeyAt(depth: number): string | number | undefined {
    if (depth + 1 < this.containers.length) return this.#keys[depth + 1];
    return this.#shownLength < 0 ? undefined : this.#lastKeyOf(this.containers[depth]);
  }
}

/** V8 spreads an object of many keys several times more slowly than this. */
function copyOf(object: Record<string, unknown>): Container {
  const copy = {};
  for (const key of Object.keys(object)) setOwn(copy, key, object[key]);
  return copy;
}
