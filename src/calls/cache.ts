import { utf8Length } from "../text/size.ts";
import { setOwn } from "../guard/builder.ts";

/**
 * The bounds of a parser's cache.
 *
 * @example
 * ```ts
 * import { type CacheOptions, createParser } from "jsonmend";
 *
 * const cache: CacheOptions = { maxEntries: 100, ttl: 60_000 };
 * createParser({ repair: true, cache });
 * ```
 */
export interface CacheOptions {
  /** The most inputs to remember. Default: 1,000. */
  readonly maxEntries?: number;
  /** The most input to remember, in UTF-8 bytes. Default: 16 MiB. */
  readonly maxBytes?: number;
  /** How long to remember an input, in milliseconds. Default: until it is pushed out. */
  readonly ttl?: number;
}

interface Entry<T> {
  readonly item: T;
  readonly bytes: number;
  readonly expiresAt: number;
}

/** Plain data by text. It keeps and hands out copies, and forgets the least recently used first. */
export class Cache<T> {
  readonly #bounds: Required<CacheOptions>;
  readonly #entries = new Map<string, Entry<T>>();
  #bytes = 0;

  constructor({ maxEntries = 1000, maxBytes = 16 * 1024 * 1024, ttl = Infinity }: CacheOptions) {
    this.#bounds = { maxEntries, maxBytes, ttl };
  }

  get(text: string): T | undefined {
    const entry = this.#entries.get(text);
    if (entry === undefined) return undefined;
    this.#forget(text, entry);
    if (Date.now() >= entry.expiresAt) return undefined;
    this.#remember(text, entry);
    return copyOf(entry.item);
  }

  set(text: string, original: T): void {
    const { maxEntries, maxBytes, ttl } = this.#bounds;
    const bytes = utf8Length(text);
    const item = bytes > maxBytes || this.#entries.has(text) ? undefined : copyOf(original);
    if (item === undefined) return;
    this.#remember(text, { item, bytes, expiresAt: Date.now() + ttl });
    for (const [oldest, entry] of this.#entries) {
      if (this.#entries.size <= maxEntries && this.#bytes <= maxBytes) break;
      this.#forget(oldest, entry);
    }
  }

  #remember(text: string, entry: Entry<T>): void {
    this.#entries.set(text, entry);
    this.#bytes += entry.bytes;
  }

  #forget(text: string, entry: Entry<T>): void {
    this.#entries.delete(text);
    this.#bytes -= entry.bytes;
  }
}

const DEEPEST_COPY = 600;
const NOT_PLAIN = Symbol("not plain");

/** A deep copy; `undefined` for what a reviver or schema made and a copy would not do justice. */
function copyOf<T>(original: T): T | undefined {
  try {
    return copy(original, DEEPEST_COPY) as T;
  } catch (error) {
    if (error === NOT_PLAIN) return undefined;
    throw error;
  }
}

function copy(value: unknown, room: number): unknown {
  if (typeof value === "function" || room === 0) throw NOT_PLAIN;
  if (typeof value !== "object" || value === null) return value;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Array.prototype) {
    return (value as unknown[]).map((item) => copy(item, room - 1));
  }
  if (prototype === Date.prototype) return new Date(value as Date);
  if (prototype !== Object.prototype) throw NOT_PLAIN;
  const result = {};
  for (const key of Object.keys(value)) {
    setOwn(result, key, copy((value as Record<string, unknown>)[key], room - 1));
  }
  return result;
}
