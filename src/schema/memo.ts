/** V8 throws if a Map grows to twice this. */
const ENTRIES_PER_MAP = 2 ** 23;

/** The answers of one run, by value: a Map that takes any number of untrusted keys. */
export class Memo<Answer> {
  /** The newest first. */
  readonly #maps = [new Map<unknown, Answer>()];
  /** By their text, as a Map takes -0 for 0, and V8 hashes numbers in a way that can be foreseen. */
  #ofNumbers: Memo<Answer> | undefined = undefined;

  get(value: unknown): Answer | undefined {
    if (typeof value === "number") return this.#ofNumbers?.get(keyOf(value));
    for (const map of this.#maps) {
      const answer = map.get(value);
      if (answer !== undefined) return answer;
    }
    return undefined;
  }

  set(value: unknown, answer: Answer): void {
    if (typeof value === "number") (this.#ofNumbers ??= new Memo()).set(keyOf(value), answer);
    else if (this.#maps[0].set(value, answer).size === ENTRIES_PER_MAP) {
      this.#maps.unshift(new Map());
    }
  }
}

function keyOf(number: number): string {
  return Object.is(number, -0) ? "-0" : `=${number}`;
}

/** A memo for each pair of a schema's node and the context in which it is applied. */
export class Memos<Answer> {
  readonly #byNode = new Map<object, Map<object | undefined, Memo<Answer>>>();

  of(node: object, context: object | undefined): Memo<Answer> {
    let byContext = this.#byNode.get(node);
    if (byContext === undefined) this.#byNode.set(node, byContext = new Map());
    let memo = byContext.get(context);
    if (memo === undefined) byContext.set(context, memo = new Memo());
    return memo;
  }
}

/** Makes `derive` run once for each part of a schema, and not for each value. */
export function oncePer<Part extends object, T>(derive: (part: Part) => T): (part: Part) => T {
  const results = new WeakMap<Part, T>();
  return (part) => {
    let result = results.get(part);
    if (result === undefined && !results.has(part)) results.set(part, result = derive(part));
    return result as T;
  };
}
