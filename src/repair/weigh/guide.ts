/** Follows a reading through an outline, and prices whatever the outline does not expect. */

import type { Cursor } from "../../scan/cursor.ts";
import { type Frame, holdsItems, holdsMembers, nameOfKey, NO_FRAME } from "../../scan/stack.ts";
import {
  isOpener,
  LOWER_CASE_BIT,
  LOWER_F,
  LOWER_N,
  LOWER_T,
  OPEN_BRACE,
  OPEN_BRACKET,
} from "../../text/chars.ts";
import { SCHEMA } from "./costs.ts";
import {
  allowsType,
  ANYTHING,
  eitherOf,
  formsAs,
  formsOf,
  looseKey,
  type Outline,
  type ValueType,
  wantsOnly,
} from "./outline.ts";

/** An open container: the forms that it may have, and the keys that it has had. */
export class GuidedLevel {
  readonly #forms: readonly Outline[];
  readonly #keys: Set<string>;
  /** The level that this one continues in a look-ahead, which must not change. */
  readonly #base: GuidedLevel | undefined;
  /** For each form, the price of the keys so far. The cheapest forms are the likely ones. */
  readonly #costs: number[];
  #key: string | undefined;

  private constructor(forms: readonly Outline[], base?: GuidedLevel) {
    this.#forms = forms;
    this.#base = base;
    this.#keys = new Set();
    this.#costs = base ? [...base.#costs] : forms.map(() => 0);
    this.#key = base && base.#key;
  }

  static within(outline: Outline, frame: Frame): GuidedLevel {
    if (!holdsItems(frame) && !holdsMembers(frame)) return new GuidedLevel([{ items: outline }]);
    return new GuidedLevel(formsAs(outline, holdsItems(frame) ? "array" : "object"));
  }

  fork(): GuidedLevel {
    return new GuidedLevel(this.#forms, this);
  }

  /** Whether the schema says which keys it has. */
  get namesKeys(): boolean {
    return this.#forms.some(({ members, others }) => members !== undefined && !others);
  }

  /** What the value of the current key, or an item, may be. */
  get child(): Outline {
    const key = this.#key;
    const childOf = (form: Outline): Outline =>
      (key === undefined ? form.items : form.members?.get(key) ?? form.others) || ANYTHING;
    if (this.#forms.length === 1) return childOf(this.#forms[0]);
    const least = Math.min(...this.#costs);
    const children = new Set(
      this.#forms.filter((_, index) => this.#costs[index] === least).map(childOf),
    );
    return [...children].reduce(eitherOf);
  }

  /** Whether it names a key, and has not had it. */
  awaits(key: string): boolean {
    return !this.#has(key) && this.#forms.some(({ members }) => members?.has(key));
  }

  /** The price of one more key. */
  costOfKey(key: string): number {
    const forms = this.#forms;
    return forms.length === 1
      ? this.#costIn(forms[0], key)
      : this.#rise((form) => this.#costIn(form, key));
  }

  /** Takes a key, and returns its price. */
  passKey(key: string): number {
    const cost = this.costOfKey(key);
    const forms = this.#forms;
    for (let index = 0; index < forms.length; index++) {
      this.#costs[index] += this.#costIn(forms[index], key);
    }
    if (this.awaits(key)) this.#keys.add(key);
    this.#key = key;
    return cost;
  }

  /** Whether the current value can have only one type. */
  takesOnly(type: ValueType): boolean {
    return wantsOnly(this.child, type);
  }

  /** Whether a value that starts like this may have lost its `[`, or may have one too many. */
  doubtsBracket(code: number): boolean {
    return code === OPEN_BRACKET ? this.costOfValue("array") > 0 : this.takesOnly("array");
  }

  costOfValue(type: ValueType): number {
    const forms = formsOf(this.child);
    if (type === "null" || forms.some((form) => allowsType(form, type))) return 0;
    const isScalar = (each: ValueType): boolean => each !== "object" && each !== "array";
    const isNear = isScalar(type) && forms.some(({ types }) => types?.some(isScalar));
    return isNear ? SCHEMA.otherScalar : SCHEMA.wrongType;
  }

  get costOfClosing(): number {
    return this.#rise(({ required = [] }) =>
      required.every((key) => this.#has(key)) ? 0 : SCHEMA.missingKey
    );
  }

  #rise(costOf: (form: Outline) => number): number {
    const costs = this.#costs;
    return Math.min(...this.#forms.map((form, index) => costs[index] + costOf(form))) -
      Math.min(...costs);
  }

  #has(key: string): boolean {
    return this.#keys.has(key) || (this.#base !== undefined && this.#base.#has(key));
  }

  #costIn({ members, others }: Outline, key: string): number {
    if (members?.has(key)) return this.#has(key) ? SCHEMA.repeatedKey : 0;
    if (others === false) return SCHEMA.forbiddenKey;
    return others === undefined && members !== undefined ? SCHEMA.unknownKey : 0;
  }
}

const FARTHEST_OUTER = 4;

/** The guided levels of a cursor's open containers. Each is made when it is first needed. */
export class Guide {
  readonly #cursor: Cursor;
  readonly #levels: {
    readonly openedAt: number;
    readonly frame: Frame;
    readonly level: GuidedLevel;
  }[];

  constructor(cursor: Cursor, outline: Outline) {
    this.#cursor = cursor;
    this.#levels = [{
      openedAt: 0,
      frame: NO_FRAME,
      level: GuidedLevel.within(outline, NO_FRAME),
    }];
  }

  /** That of an open container, or of the one that closed last. Level 0 has the roots as its items. */
  at(depth: number): GuidedLevel {
    const { levels } = this.#cursor;
    const known = this.#levels;
    let sound = depth;
    while (
      sound > 0 &&
      (known[sound]?.openedAt !== levels[sound].openedAt ||
        known[sound].frame !== levels[sound].frame)
    ) sound--;
    while (sound++ < depth) {
      const { openedAt, frame } = levels[sound];
      known[sound] = {
        openedAt,
        frame,
        level: GuidedLevel.within(known[sound - 1].level.child, frame),
      };
    }
    return known[depth].level;
  }

  /** The depth of an object nearby that awaits a key which the open one does not name; otherwise -1. */
  depthAwaiting(key: string): number {
    const { depth, canReopen, levels } = this.#cursor;
    if (this.top.costOfKey(key) === 0) return -1;
    const awaits = (at: number): boolean =>
      holdsMembers(levels[at].frame) && this.at(at).awaits(key);
    if (canReopen && awaits(depth + 1)) return depth + 1;
    for (let outer = depth - 1; outer > Math.max(depth - FARTHEST_OUTER, 0); outer--) {
      if (awaits(outer)) return outer;
    }
    return -1;
  }

  get top(): GuidedLevel {
    return this.at(this.#cursor.depth);
  }
}

const NAMES = new Map<string, string>();
const MOST_NAMES = 512;
/** An engine copies a slice this short. A longer one would keep its whole text alive. */
const LONGEST_KEPT = 12;

/** The name under which an outline knows a key, from its text with any quotes. */
export function keyName(written: string): string {
  let name = NAMES.get(written);
  if (name !== undefined) return name;
  if (NAMES.size === MOST_NAMES) NAMES.clear();
  name = looseKey(nameOfKey(written));
  if (written.length <= LONGEST_KEPT) NAMES.set(written, name);
  return name;
}

/** The type of the value that a character starts. */
export function typeStartingWith(code: number, isScalar: boolean): ValueType {
  if (isOpener(code)) return code === OPEN_BRACE ? "object" : "array";
  if (!isScalar) return "string";
  const letter = code | LOWER_CASE_BIT;
  return letter === LOWER_T || letter === LOWER_F
    ? "boolean"
    : letter === LOWER_N
    ? "null"
    : "number";
}
