/** Writes what `JSON.stringify` cannot: at any depth, a piece at a time, and with the path to a fault. */

import { JsonError } from "../errors.ts";
import { formatPath } from "../path.ts";
import { indentText, type WriteSettings } from "./options.ts";

export interface WriterSettings extends WriteSettings {
  /** RFC 8785 refuses text that is not well-formed Unicode. */
  readonly isCanonical?: boolean;
  /** Async iterables become arrays. The owner fetches their items. */
  readonly waits?: boolean;
  /** The value stands this deep in a text that the owner writes. */
  readonly depth?: number;
}

interface Frame {
  readonly holder: object;
  /** The object whose `toJSON` made the holder, or else the holder. A cycle comes back to this. */
  readonly origin: unknown;
  /** Absent for an array. */
  readonly keys: readonly string[] | undefined;
  /** The holder is an async iterable. */
  readonly isAwaited: boolean;
  next: number;
  written: number;
}

/** A getter or `toJSON` that makes new objects without end is stopped here. */
const DEEPEST = 1_000_000;
const BOXED = [Number, String, Boolean, BigInt];
const LONE_SURROGATE = /\p{Cs}/u;

export class Writer {
  /** Written, and not yet taken by the owner. */
  text = "";
  readonly #settings: WriterSettings;
  readonly #indent: string;
  readonly #keptKeys: readonly string[] | undefined;
  readonly #frames: Frame[] = [];
  readonly #ancestors = new Set<unknown>();
  /** The origin of the value that was read last. */
  #origin: unknown;

  constructor(root: unknown, settings: WriterSettings) {
    const { replacer } = settings;
    this.#settings = settings;
    this.#indent = indentText(settings.indent);
    this.#keptKeys = typeof replacer === "object" ? [...new Set(replacer.map(String))] : undefined;
    const text = this.#textOf({ "": root }, "");
    if (text === undefined) throw this.#error(`A value of type ${typeof root} cannot be written`);
    this.text = text;
  }

  /** Writes until the text is that long. Returns the iterable whose next item it needs, if it does. */
  writeUpTo(length: number): AsyncIterable<unknown> | undefined {
    const frames = this.#frames;
    while (frames.length > 0 && this.text.length < length) {
      const frame = frames[frames.length - 1];
      const { holder, keys, isAwaited } = frame;
      if (isAwaited) return holder as AsyncIterable<unknown>;
      if (frame.next >= (keys ?? holder as unknown[]).length) this.#close();
      else this.#writeChild(frame, holder, keys?.[frame.next] ?? frame.next);
    }
  }

  /** Takes the next item of the iterable that `writeUpTo` returned, or nothing at its end. */
  supply(item: { readonly value: unknown } | undefined): void {
    const frame = this.#frames.at(-1)!;
    if (item === undefined) this.#close();
    else this.#writeChild(frame, { [frame.next]: item.value }, frame.next);
  }

  #writeChild(frame: Frame, holder: object, key: string | number): void {
    const depth = this.#frames.length;
    frame.next++;
    const name = frame.keys === undefined
      ? ""
      : `${this.#string(key as string)}:${this.#indent && " "}`;
    const text = this.#textOf(holder, key) ?? (frame.keys === undefined ? "null" : undefined);
    if (text !== undefined) {
      this.text += (frame.written++ === 0 ? "" : ",") + this.#lineStart(depth) + name + text;
    }
  }

  #close(): void {
    const { origin, keys, written } = this.#frames.pop()!;
    this.#ancestors.delete(origin);
    this.text += (written === 0 ? "" : this.#lineStart(this.#frames.length)) +
      (keys === undefined ? "]" : "}");
  }

  #lineStart(depth: number): string {
    return this.#indent && `\n${this.#indent.repeat(depth + (this.#settings.depth ?? 0))}`;
  }

  /** The text of a scalar, or the opener of a container that it has entered; nothing to omit it. */
  #textOf(holder: object, key: string | number): string | undefined {
    const { nonFinite, bigint, unsupported } = this.#settings;
    const value = this.#read(holder, key);
    switch (typeof value) {
      case "string":
        return this.#string(value);
      case "boolean":
        return String(value);
      case "number":
        if (Number.isFinite(value)) return String(value);
        if (nonFinite === "error") throw this.#error(`${value} cannot be written`);
        return nonFinite === "string" ? `"${value}"` : "null";
      case "bigint":
        if (bigint === "error") throw this.#error("A bigint cannot be written");
        return bigint === "string" ? `"${value}"` : String(value);
      case "object":
        return value === null ? "null" : this.#enter(value, this.#origin);
      default:
        if (unsupported === "error") {
          throw this.#error(`A value of type ${typeof value} cannot be written`);
        }
        return unsupported === "null" ? "null" : undefined;
    }
  }

  /** A child's value, once `toJSON` and the replacer have had their say. */
  #read(holder: object, key: string | number): unknown {
    const { replacer } = this.#settings;
    try {
      const given = (holder as Record<string, unknown>)[key];
      const own = this.#ownForm(given, key);
      const value = typeof replacer === "function" ? replacer.call(holder, String(key), own) : own;
      this.#origin = value === own ? given : value;
      return typeof value === "object" && BOXED.some((type) => value instanceof type)
        ? value!.valueOf()
        : value;
    } catch (cause) {
      throw this.#error("A getter, toJSON or the replacer failed", cause);
    }
  }

  #ownForm(value: unknown, key: string | number): unknown {
    const type = typeof value;
    if (type !== "object" && type !== "function" && type !== "bigint") return value;
    if (this.#settings.dates === "timestamp" && value instanceof Date) return value.getTime();
    const toJSON = (value as { toJSON?: unknown } | null)?.toJSON;
    return typeof toJSON === "function" ? toJSON.call(value, String(key)) : value;
  }

  #enter(holder: object, origin: unknown): string | undefined {
    const { circular, sortKeys, waits } = this.#settings;
    if (this.#ancestors.has(origin)) {
      if (circular === "error") throw this.#error("A circular reference cannot be written");
      return circular === "omit" ? undefined : circular === "null" ? "null" : '"[Circular]"';
    }
    if ((JSON as { isRawJSON?(value: unknown): boolean }).isRawJSON?.(holder)) {
      return JSON.stringify(holder);
    }
    if (this.#frames.length === DEEPEST) throw this.#error("The value is nested without end");
    const isAwaited = waits === true && Symbol.asyncIterator in holder;
    let keys = isAwaited || Array.isArray(holder)
      ? undefined
      : this.#keptKeys ?? Object.keys(holder);
    if (sortKeys) keys = keys?.toSorted();
    this.#ancestors.add(origin);
    this.#frames.push({ holder, origin, keys, isAwaited, next: 0, written: 0 });
    return keys === undefined ? "[" : "{";
  }

  #string(text: string): string {
    if (this.#settings.isCanonical && LONE_SURROGATE.test(text)) {
      throw this.#error("A string with a lone surrogate cannot be written");
    }
    return JSON.stringify(text);
  }

  #error(what: string, cause?: unknown): JsonError {
    const path = this.#frames.map(({ keys, next }) => keys?.[next - 1] ?? next - 1);
    return new JsonError("UNSERIALIZABLE", `${what} at ${formatPath(path)}`, { path, cause });
  }
}
