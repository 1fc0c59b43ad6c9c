import assert from "node:assert/strict";
import { JsonError } from "jsonmend";
import { createCodec } from "jsonmend/typed";
import { SuperJSON } from "superjson";

export class Box {
  content: unknown;

  constructor(content?: unknown) {
    this.content = content;
  }
}

export class Money {
  readonly #cents: bigint;

  constructor(cents: bigint) {
    this.#cents = cents;
  }

  toString(): string {
    return String(this.#cents);
  }
}

const isMoney = (value: unknown): value is Money => value instanceof Money;
const money = {
  serialize: (value: Money) => ({ cents: String(value) }),
  deserialize: (data: unknown) => new Money(BigInt((data as { cents: string }).cents)),
};

export const codec = createCodec({ types: { Box, Money: { test: isMoney, ...money } } });

/** The real superjson, knowing the same types as `codec`. */
export function createPeer(dedupe: boolean = false): SuperJSON {
  const peer = new SuperJSON({ dedupe });
  peer.registerClass(Box);
  peer.registerCustom({ isApplicable: isMoney, ...money }, "Money");
  return peer;
}

/**
 * All that must survive, as plain data: types, order and, if asked, which objects are the same.
 * `deepEqual` sees neither of the last two, and runtimes differ on errors and invalid dates.
 */
export function outline(root: unknown, tracksIdentity: boolean = true): unknown {
  const numbers = new Map<object, number>();
  function visit(value: unknown): unknown {
    if (typeof value !== "object" || value === null) {
      return `${typeof value} ${Object.is(value, -0) ? "-0" : String(value)}`;
    }
    if (numbers.has(value)) return `object ${numbers.get(value)} again`;
    if (tracksIdentity) numbers.set(value, numbers.size);
    if (value instanceof Error) {
      return ["Error", value.name, value.message, visit(value.cause)];
    }
    const { name } = Object.getPrototypeOf(value).constructor;
    if (value instanceof Date) return [name, String(value.getTime())];
    if (value instanceof RegExp || value instanceof URL || isMoney(value)) {
      return [name, String(value)];
    }
    const members = value instanceof Map
      ? [...value].flat()
      : Symbol.iterator in value
      ? [...value as Iterable<unknown>]
      : Object.entries(value).flat();
    return [name, ...members.map(visit)];
  }
  return visit(root);
}

export function assertSame(actual: unknown, expected: unknown): void {
  assert.deepEqual(outline(actual), outline(expected));
}

/** Asserts that `work` throws a `JsonError` with these fields, among others. */
export function assertThrows(
  work: () => unknown,
  fields: Partial<JsonError>,
  message: RegExp = /./,
): void {
  assert.throws(work, (error) => {
    assert.ok(error instanceof JsonError, String(error));
    const names = Object.keys(fields) as (keyof JsonError)[];
    assert.deepEqual(Object.fromEntries(names.map((name) => [name, error[name]])), fields);
    assert.match(error.message, message);
    return true;
  });
}
