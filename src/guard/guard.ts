/** The one guard: limits, unsafe keys, duplicate keys and big integers, applied token by token. */

import type { JsonErrorCode } from "../errors.ts";
import type { Path } from "../path.ts";
import { tooDeep } from "../scan/complaints.ts";
import { Fault } from "../text/fault.ts";
import type { ValueHandler } from "./builder.ts";
import { judgeKey, type Limits, type RootType } from "./limits.ts";

type Limit = "maxStringLength" | "maxNumberLength" | "maxItems" | "maxKeys";

/** The values that one key has had. */
interface Member {
  count: number;
  /** How deep the first of them went. */
  deepest: number;
}

/** An open container. Depths count the arrays that gather the values of repeated keys, too. */
interface Nest {
  readonly depth: number;
  /** How deep the current child's surroundings go, and the deepest that anything in it went. */
  childDepth: number;
  deepest: number;
  /** The keys of an object, if a setting needs them, and the current one. */
  readonly members: Map<string, Member> | undefined;
  member: Member | undefined;
}

const NOT_SKIPPING = Infinity;
const SHORTEST_BIG_INTEGER = "9007199254740992".length;
const INTEGER = /^-?\d+$/;

export class Guard {
  /** Leads to the current value. While a container opens or closes, that is the container. */
  readonly path: (string | number)[] = [];
  /** The offset that the next fault gets. */
  tokenStart = 0;
  readonly #limits: Limits;
  readonly #next: ValueHandler | undefined;
  readonly #tracksKeys: boolean;
  /** Kept only where keys are tracked. */
  readonly #nests: Nest[] = [];
  /** The depth of the member that is being left out. */
  #skipDepth = NOT_SKIPPING;

  constructor(limits: Limits, next?: ValueHandler) {
    this.#limits = limits;
    this.#next = next;
    this.#tracksKeys = limits.duplicateKeys !== "last" || limits.maxKeys < Infinity;
  }

  open(isArray: boolean): void {
    const parent = this.#tracksKeys ? this.#nests.at(-1) : undefined;
    const depth = (parent?.childDepth ?? this.path.length) + 1;
    this.#checkDepth(depth);
    this.#admit(isArray ? "array" : "object");
    if (this.#skipDepth === NOT_SKIPPING) this.#next?.open(isArray);
    this.path.push(isArray ? 0 : "");
    if (!this.#tracksKeys) return;
    const members = isArray ? undefined : new Map<string, Member>();
    this.#nests.push({ depth, childDepth: depth, deepest: depth, members, member: undefined });
  }

  close(isArray: boolean): void {
    this.path.pop();
    if (this.#tracksKeys) this.#noteDepth(this.#nests.pop()!.deepest);
    if (this.#passesEndOfValue()) this.#next?.close(isArray);
  }

  key(name: string): void {
    const { path } = this;
    path[path.length - 1] = name;
    this.checkLength(name);
    const nest = this.#tracksKeys ? this.#nests.at(-1) : undefined;
    const earlier = nest?.members?.get(name);
    const parentKey = path.length > 1 ? path[path.length - 2] : undefined;
    const isKept = judgeKey(name, parentKey, earlier !== undefined, this.#limits);
    if (isKept instanceof Fault) throw isKept.movedTo(this.tokenStart, [...path]);
    if (nest !== undefined && isKept) this.#count(nest, name, earlier);
    if (this.#skipDepth !== NOT_SKIPPING) return;
    if (isKept) this.#next?.key(name);
    else this.#skipDepth = path.length;
  }

  value(value: string | boolean | null): void {
    this.#admit(value === null ? "null" : typeof value === "string" ? "string" : "boolean");
    if (typeof value === "string") this.checkLength(value);
    if (this.#passesEndOfValue()) this.#next?.value(value);
  }

  number(digits: string): void {
    this.#admit("number");
    if (digits.length > this.#limits.maxNumberLength) {
      this.#exceed("A number is longer", "maxNumberLength");
    }
    const value = digits.length < SHORTEST_BIG_INTEGER ? Number(digits) : this.#longNumber(digits);
    if (this.#passesEndOfValue()) this.#next?.value(value);
  }

  /** A string value, as far as it goes. */
  unfinished(text: string): void {
    this.#admit("string");
    this.checkLength(text);
    if (this.#skipDepth === NOT_SKIPPING) this.#next?.unfinished?.(text);
  }

  /** Notes that a value has ended, and tells whether the next handler should hear of it. */
  #passesEndOfValue(): boolean {
    if (this.#skipDepth === NOT_SKIPPING) return true;
    if (this.path.length === this.#skipDepth) this.#skipDepth = NOT_SKIPPING;
    return false;
  }

  /** Checks that a value may start here. */
  #admit(type: RootType): void {
    const { path } = this;
    const { roots, maxItems } = this.#limits;
    if (path.length > 0) {
      const index = path[path.length - 1];
      if (typeof index === "number") this.#checkItems(index + 1, maxItems);
    } else if (roots !== undefined && !roots.includes(type)) {
      const cause = `The root's type (${type}) is not in roots (${roots.join(", ")})`;
      this.#refuse("LIMIT_EXCEEDED", cause);
    }
  }

  /** Counts a key. The array that gathers the values of a repeated one is held to the limits too. */
  #count(nest: Nest, name: string, earlier: Member | undefined): void {
    const { duplicateKeys, maxKeys, maxItems } = this.#limits;
    const gathers = earlier !== undefined && duplicateKeys === "array";
    nest.childDepth = nest.depth + (gathers ? 1 : 0);
    nest.member = earlier ?? { count: 1, deepest: nest.depth };
    if (earlier === undefined && nest.members!.set(name, nest.member).size > maxKeys) {
      this.#exceed("An object has more keys", "maxKeys");
    }
    if (!gathers) return;
    this.#checkItems(++earlier.count, maxItems);
    if (earlier.count > 2) return;
    this.#checkDepth(earlier.deepest + 1);
    this.#noteDepth(earlier.deepest + 1);
  }

  #noteDepth(depth: number): void {
    const nest = this.#nests.at(-1);
    if (nest === undefined || this.#skipDepth !== NOT_SKIPPING) return;
    nest.deepest = Math.max(nest.deepest, depth);
    if (nest.member !== undefined) nest.member.deepest = depth;
  }

  #checkDepth(depth: number): void {
    const { maxDepth } = this.#limits;
    if (depth > maxDepth) throw tooDeep(maxDepth, this.tokenStart, [...this.path]);
  }

  #checkItems(count: number, maxItems: number): void {
    if (count > maxItems) this.#exceed("An array has more items", "maxItems");
  }

  /** The lower limit is the one named, as a string that arrives in pieces meets that first. */
  protected checkLength({ length }: string): void {
    const { maxBytes, maxStringLength } = this.#limits;
    if (length <= maxBytes && length <= maxStringLength) return;
    if (maxStringLength <= maxBytes) this.#exceed("A string is longer", "maxStringLength");
    throw tokenTooLong(maxBytes, this.tokenStart, [...this.path]);
  }

  #longNumber(digits: string): number | bigint | string {
    const { bigIntegers } = this.#limits;
    const value = Number(digits);
    if (bigIntegers === "number" || Number.isSafeInteger(value) || !INTEGER.test(digits)) {
      return value;
    }
    if (bigIntegers === "error") {
      this.#refuse("UNSAFE_NUMBER", "An integer is too large for a number to hold exactly");
    }
    if (bigIntegers === "string" || this.#next === undefined) return digits;
    try {
      return BigInt(digits);
    } catch {
      this.#refuse("UNSAFE_NUMBER", "An integer is too large for this runtime's bigint");
    }
  }

  #exceed(what: string, limit: Limit): never {
    this.#refuse("LIMIT_EXCEEDED", `${what} than ${limit} (${this.#limits[limit]})`);
  }

  #refuse(code: JsonErrorCode, cause: string): never {
    throw new Fault(code, cause, this.tokenStart, [...this.path]);
  }
}

export function tokenTooLong(maxBytes: number, offset: number, path?: Path): Fault {
  return new Fault("TOO_LARGE", `A token is longer than maxBytes (${maxBytes})`, offset, path);
}
