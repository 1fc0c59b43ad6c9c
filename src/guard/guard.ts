/** The one guard: limits, unsafe keys, duplicate keys and big integers, applied token by token. */

import type { JsonError, JsonErrorCode } from "../errors.ts";
import type { Path } from "../path.ts";
import { quoteExcerpt } from "../text/display.ts";
import type { RootType } from "../calls/options.ts";
import type { Settings } from "../calls/settings.ts";
import { type TokenHandler, TokenReader } from "../calls/tokens.ts";

/** Receives the tokens that passed the guard. */
export interface ValueHandler {
  open(isArray: boolean): void;
  close(isArray: boolean): void;
  key(name: string): void;
  value(value: unknown): void;
  unfinished?(text: string): void;
}

export const IGNORE_VALUES: ValueHandler = { open() {}, close() {}, key() {}, value() {} };

/** Makes the error for a place in the JSON text, which may be another place in the input. */
export type Blame = (offset: number, code: JsonErrorCode, cause: string, path: Path) => JsonError;

type Limit = "maxStringLength" | "maxNumberLength" | "maxItems" | "maxKeys";

const NOT_SKIPPING = Infinity;
const SHORTEST_BIG_INTEGER = String(Number.MAX_SAFE_INTEGER).length;
const INTEGER = /^-?\d+$/;

export function isForbiddenKey(
  name: string,
  parentKey: unknown,
  { unsafeKeys, forbiddenKeys }: Settings,
): boolean {
  const isUnsafe = name === "__proto__" || (name === "prototype" && parentKey === "constructor");
  return (isUnsafe && unsafeKeys !== "keep") ||
    (forbiddenKeys.length > 0 && forbiddenKeys.includes(name));
}

export class Guard implements TokenHandler {
  /** Valid JSON text goes in here. */
  readonly reader: TokenReader = new TokenReader(this);
  readonly #path = this.reader.path;
  readonly #settings: Settings;
  readonly #next: ValueHandler;
  readonly #blame: Blame;
  /** By depth, the keys of the open objects, if a setting needs them. */
  readonly #keys: Set<string>[] = [];
  readonly #tracksKeys: boolean;
  /** The depth of the member that is being left out. */
  #skipDepth = NOT_SKIPPING;

  constructor(settings: Settings, next: ValueHandler, blame: Blame) {
    const { duplicateKeys, maxKeys } = settings;
    this.#settings = settings;
    this.#next = next;
    this.#blame = blame;
    this.#tracksKeys = duplicateKeys === "first" || duplicateKeys === "error" || maxKeys < Infinity;
  }

  open(isArray: boolean): void {
    const depth = this.#path.length;
    const { maxDepth } = this.#settings;
    if (depth >= maxDepth) {
      this.#refuse("TOO_DEEP", `Nesting is deeper than maxDepth (${maxDepth})`);
    }
    this.#admit(isArray ? "array" : "object");
    if (this.#tracksKeys && !isArray) this.#keys[depth + 1] = new Set();
    if (depth < this.#skipDepth) this.#next.open(isArray);
  }

  close(isArray: boolean): void {
    if (this.#passesEndOfValue()) this.#next.close(isArray);
  }

  key(name: string): void {
    const depth = this.#path.length;
    this.#checkLength(name);
    const isLeftOut = this.#isForbidden(name) || (this.#tracksKeys && this.#isRepeat(name));
    if (depth >= this.#skipDepth) return;
    if (isLeftOut) this.#skipDepth = depth;
    else this.#next.key(name);
  }

  value(value: string | boolean | null): void {
    this.#admit(value === null ? "null" : typeof value === "string" ? "string" : "boolean");
    if (typeof value === "string") this.#checkLength(value);
    if (this.#passesEndOfValue()) this.#next.value(value);
  }

  number(digits: string): void {
    this.#admit("number");
    if (digits.length > this.#settings.maxNumberLength) {
      this.#exceed("A number is longer", "maxNumberLength");
    }
    const value = digits.length < SHORTEST_BIG_INTEGER ? Number(digits) : this.#longNumber(digits);
    if (this.#passesEndOfValue()) this.#next.value(value);
  }

  unfinished(text: string): void {
    this.#admit("string");
    this.#checkLength(text);
    if (this.#skipDepth === NOT_SKIPPING) this.#next.unfinished?.(text);
  }

  /** Notes that a value has ended, and tells whether the next handler should hear of it. */
  #passesEndOfValue(): boolean {
    if (this.#skipDepth === NOT_SKIPPING) return true;
    if (this.#path.length === this.#skipDepth) this.#skipDepth = NOT_SKIPPING;
    return false;
  }

  /** Checks that a value may start here. */
  #admit(type: RootType): void {
    const path = this.#path;
    const { roots, maxItems } = this.#settings;
    if (path.length > 0) {
      const index = path[path.length - 1];
      if (typeof index === "number" && index >= maxItems) {
        this.#exceed("An array has more items", "maxItems");
      }
    } else if (roots !== undefined && !roots.includes(type)) {
      this.#refuse(
        "LIMIT_EXCEEDED",
        `The root's type (${type}) is not in roots (${roots.join(", ")})`,
      );
    }
  }

  #checkLength(text: string): void {
    const { maxBytes } = this.#settings;
    if (text.length > maxBytes) {
      this.#refuse("TOO_LARGE", `A token is longer than maxBytes (${maxBytes})`);
    }
    if (text.length > this.#settings.maxStringLength) {
      this.#exceed("A string is longer", "maxStringLength");
    }
  }

  #isForbidden(name: string): boolean {
    const path = this.#path;
    const parentKey = path.length > 1 ? path[path.length - 2] : undefined;
    if (!isForbiddenKey(name, parentKey, this.#settings)) return false;
    if (this.#settings.unsafeKeys === "remove") return true;
    this.#refuse("FORBIDDEN_KEY", `The key ${quoteExcerpt(name)} is forbidden`);
  }

  /** Counts a key, and tells whether it is a repeat to leave out. */
  #isRepeat(name: string): boolean {
    const { duplicateKeys, maxKeys } = this.#settings;
    const keys = this.#keys[this.#path.length];
    if (!keys.has(name)) {
      if (keys.add(name).size > maxKeys) this.#exceed("An object has more keys", "maxKeys");
      return false;
    }
    if (duplicateKeys !== "error") return duplicateKeys === "first";
    this.#refuse("DUPLICATE_KEY", `The key ${quoteExcerpt(name)} is repeated`);
  }

  #longNumber(digits: string): number | bigint | string {
    const { bigIntegers } = this.#settings;
    const value = Number(digits);
    if (bigIntegers === "number" || Number.isSafeInteger(value) || !INTEGER.test(digits)) {
      return value;
    }
    if (bigIntegers !== "error") return bigIntegers === "bigint" ? BigInt(digits) : digits;
    this.#refuse("UNSAFE_NUMBER", "An integer is too large for a number to hold exactly");
  }

  #exceed(what: string, limit: Limit): never {
    this.#refuse("LIMIT_EXCEEDED", `${what} than ${limit} (${this.#settings[limit]})`);
  }

  #refuse(code: JsonErrorCode, cause: string): never {
    throw this.#blame(this.reader.offset, code, cause, [...this.#path]);
  }
}
