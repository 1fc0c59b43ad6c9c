import { Memo } from "./memo.ts";

export function isContainer(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

/** Gives equal values equal strings. Each container is read once, however often it is compared. */
export class Fingerprints {
  readonly #ofContainers = new Memo<string>();
  readonly #ofContents = new Memo<string>();
  #count = 0;

  of(value: unknown): string {
    if (this.#isUnread(value)) this.#read(value as object);
    return this.#known(value);
  }

  areEqual(a: unknown, b: unknown): boolean {
    return a === b || (isContainer(a) && isContainer(b) && this.of(a) === this.of(b));
  }

  #isUnread(value: unknown): boolean {
    return isContainer(value) && this.#ofContainers.get(value) === undefined;
  }

  #known(value: unknown): string {
    if (isContainer(value)) return this.#ofContainers.get(value)!;
    return typeof value === "string" ? JSON.stringify(value) : `=${String(value)}`;
  }

  #read(root: object): void {
    const open = [this.#open(root)];
    while (open.length > 0) {
      const { container, unread } = open[open.length - 1];
      if (unread.length > 0) {
        const member = unread.pop();
        if (this.#isUnread(member)) open.push(this.#open(member as object));
        continue;
      }
      open.pop();
      const contents = this.#contentsOf(container);
      const earlier = this.#ofContents.get(contents);
      if (earlier === undefined) this.#ofContents.set(contents, this.#known(container));
      else this.#ofContainers.set(container, earlier);
    }
  }

  /** It gets a fingerprint at once, in case it contains itself. */
  #open(container: object): { container: object; unread: unknown[] } {
    this.#ofContainers.set(container, `#${this.#count++}`);
    return { container, unread: Object.values(container) };
  }

  #contentsOf(container: object): string {
    if (container instanceof Date) return `@${container.getTime()}`;
    if (Array.isArray(container)) return `[${container.map((item) => this.#known(item))}`;
    const members = container as Record<string, unknown>;
    const keys = Object.keys(members).sort();
    return `{${keys.map((key) => `${this.#known(key)}:${this.#known(members[key])}`)}`;
  }
}
