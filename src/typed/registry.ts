/** The caller's own types. Each codec has its own list: nothing is global. */

import { aFunction, aString, isRecord, listOf, withOptions } from "../option_checks.ts";

/**
 * A class whose instances are stored as their own fields, and rebuilt without calling the
 * constructor: the class itself, or the class with the only fields to write and read.
 *
 * @example
 * ```ts
 * import { type ClassType, createCodec } from "jsonmend/typed";
 *
 * class User {
 *   name = "Ada";
 *   password = "secret";
 * }
 * const user: ClassType = { class: User, fields: ["name"] };
 * createCodec({ types: { User: user } }).serialize(new User()).json; // { name: "Ada" }
 * ```
 */
export type ClassType =
  | (abstract new (...parameters: never) => object)
  | {
    readonly class: abstract new (...parameters: never) => object;
    readonly fields?: readonly string[];
  };

/**
 * A type that your own functions turn into data and back.
 *
 * @example
 * ```ts
 * import { createCodec, type CustomType } from "jsonmend/typed";
 *
 * const query: CustomType<URLSearchParams> = {
 *   test: (value) => value instanceof URLSearchParams,
 *   serialize: (value) => value.toString(),
 *   deserialize: (data) => new URLSearchParams(String(data)),
 * };
 * createCodec({ types: { query } }).stringify(new URLSearchParams("a=1"));
 * ```
 */
export interface CustomType<T = unknown> {
  /** Whether an object, function or symbol is of this type. */
  test(value: unknown): boolean;
  /** A JSON scalar, or an array or plain object that may hold typed values. */
  serialize(value: T): unknown;
  /** Rebuilds the value. The data is untrusted: throw to refuse it. */
  deserialize(data: unknown): T;
}

export interface RegisteredClass {
  readonly name: string;
  readonly prototype: object;
  readonly fields: readonly string[] | undefined;
}

/** Instances of these keep their state in the engine, where no field reaches it. */
const BUILT_INS = [
  ...[Array, Map, Set, WeakMap, WeakSet, Date, RegExp, URL, Promise, Function],
  ...[ArrayBuffer, DataView, Object.getPrototypeOf(Uint8Array)],
];

const CLASS_CHECKS = { class: aFunction, fields: listOf(aString) };
const CUSTOM_METHODS = ["test", "serialize", "deserialize"];

export class Registry {
  readonly classByName: Map<string, RegisteredClass> = new Map();
  readonly classByPrototype: Map<unknown, RegisteredClass> = new Map();
  readonly customByName: Map<string, CustomType> = new Map();

  constructor(types: Readonly<Record<string, unknown>>) {
    for (const [name, type] of Object.entries(types)) {
      if (typeof type === "function") this.#addClass(name, { class: type });
      else if (isRecord(type) && typeof type.class === "function") this.#addClass(name, type);
      else if (isCustomType(type)) this.customByName.set(name, type);
      else {
        throw new TypeError(
          `Option "types.${name}" must be a class, { class, fields } or { test, serialize, deserialize }`,
        );
      }
    }
  }

  /** The name of the first custom type that claims a value. */
  customNameOf(value: unknown): string | undefined {
    for (const [name, type] of this.customByName) if (type.test(value)) return name;
  }

  #addClass(name: string, type: object): void {
    const unset: { class?: { prototype?: object }; fields?: string[] } = {};
    const { class: constructor, fields } = withOptions(unset, type, CLASS_CHECKS, `types.${name}.`);
    const prototype = constructor?.prototype;
    if (prototype === undefined || prototype === Object.prototype) {
      throw new TypeError(`Option "types.${name}" must be a class`);
    }
    if (BUILT_INS.some((base) => prototype === base.prototype || prototype instanceof base)) {
      throw new TypeError(
        `Option "types.${name}" must be { test, serialize, deserialize }, as fields cannot rebuild it`,
      );
    }
    const registered = { name, prototype, fields };
    this.classByName.set(name, registered);
    // Further names are still read, which lets a class be renamed.
    if (!this.classByPrototype.has(prototype)) this.classByPrototype.set(prototype, registered);
  }
}

function isCustomType(type: unknown): type is CustomType {
  return isRecord(type) && CUSTOM_METHODS.every((method) => typeof type[method] === "function");
}
