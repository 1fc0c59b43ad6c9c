/** Coerces a value to a JSON Schema, changing only what does not fit. The input is never touched. */

import type { Schema } from "@cfworker/json-schema";
import { outlineOfDefinition } from "../calls/outlines.ts";
import type { Settings } from "../calls/settings.ts";
import { JsonError } from "../errors.ts";
import { setOwn } from "../guard/builder.ts";
import { isRecord } from "../option_checks.ts";
import { allowsType, formsOf } from "../repair/weigh/outline.ts";
import { faultsOfScalar } from "./bounds.ts";
import type { CoercionBudget } from "./budget.ts";
import {
  asIs,
  changed,
  choose,
  type CoercedValue,
  coerceToChoice,
  guessed,
  inSequence,
} from "./candidates.ts";
import { Changes } from "./changes.ts";
import type { CompiledSchema } from "./compiled.ts";
import { convert, hasType } from "./conversions.ts";
import type { DateFormat } from "./date_format.ts";
import { Fingerprints, isContainer } from "./fingerprints.ts";
import { type LenientReading, mendedContainer, ungrouped, unwrapped } from "./lenient.ts";
import { fillersOf, nodeForKey, renamesFor } from "./members.ts";
import { Memo, Memos, oncePer } from "./memo.ts";
import type { Node } from "./references.ts";
import { runTask, type StacklessTask } from "./task.ts";

/** Marks a node that stands for a `Date`, which JSON Schema has no word for. */
export const DATE_KEYWORD = "x-date";

export interface CoercerSettings {
  /** The limits and guards of the call, for JSON that is found in a string. */
  readonly guards: Settings;
  readonly dropUnknownKeys: boolean;
  readonly dropInvalidItems: boolean;
  readonly fillRequired: boolean;
  readonly lenient: boolean;
  readonly dates: DateFormat | undefined;
  /** Libraries supply their own defaults, which may differ from call to call. */
  readonly leavesDefaults: boolean;
}

/** A candidate, or the work that will find one. Either can be yielded. */
type Outcome = CoercedValue | StacklessTask<CoercedValue>;

const CONTAINER_KEYWORDS = [
  ...["properties", "patternProperties", "additionalProperties", "required"],
  ...["prefixItems", "items", "minItems", "maxItems"],
];

const keywordsOf = oncePer((node: Schema) => ({
  choices: node.enum ?? ("const" in node ? [node.const] : undefined),
  types: [node.type ?? []].flat(),
  unions: [node.anyOf, node.oneOf].filter((branches) => branches !== undefined),
  hasParts: [node.$ref, node.allOf, node.anyOf, node.oneOf].some((part) => part !== undefined),
  looksWithin: CONTAINER_KEYWORDS.some((keyword) => keyword in node),
}));

/** Mending text is slower than parsing it. */
const PASSES_TO_MEND = 8;

const outlinesOf = oncePer((schema: CompiledSchema) =>
  oncePer((node: Schema) => outlineOfDefinition(schema.root, node))
);

/** The keys that a node names, or that its items do, as one item may stand for a list. */
const keysNear = oncePer((schema: CompiledSchema) =>
  oncePer((node: Schema) => {
    const forms = formsOf(outlinesOf(schema)(node));
    const items = forms.flatMap(({ items }) => items ? formsOf(items) : []);
    return new Set([...forms, ...items].flatMap(({ members }) => [...members?.keys() ?? []]));
  })
);

/** One run over one value. */
export class Coercer {
  readonly #schema: CompiledSchema;
  readonly #settings: CoercerSettings;
  readonly #budget: CoercionBudget;
  readonly #fingerprints = new Fingerprints();
  readonly #candidates = new Memos<CoercedValue>();
  /** Each branch of a union must get the same object for JSON in a string, or no memo would know it. */
  readonly #parsed = new Memo<unknown>();
  readonly #mended = new Memos<LenientReading | null>();

  constructor(schema: CompiledSchema, settings: CoercerSettings, budget: CoercionBudget) {
    this.#schema = schema;
    this.#settings = settings;
    this.#budget = budget;
  }

  coerce(value: unknown): CoercedValue {
    return runTask(this.#coerceAtPlace(value, this.#schema.root));
  }

  /** For the root, a member or an item. Only there may a value be read in quite another way. */
  #coerceAtPlace(value: unknown, node: Node | undefined, key?: string): Outcome {
    const mayBeOther = this.#settings.lenient && (typeof value === "string" || isContainer(value));
    return mayBeOther && typeof node === "object"
      ? this.#coerceLeniently(value, node, key)
      : this.#coerce(value, node);
  }

  *#coerceLeniently(value: unknown, node: Schema, key?: string): StacklessTask<CoercedValue> {
    const plain = yield this.#coerce(value, node);
    // A wrapper may fit as the one item of a list, or once its keys are dropped.
    const mayBeBetter = !plain.fits || plain.changes.isLossy ||
      (isRecord(value) && Array.isArray(plain.value));
    const reading = mayBeBetter ? this.#otherReading(value, node, key) : undefined;
    if (reading === undefined) return plain;
    const other = guessed(value, reading, yield this.#coerce(reading.value, node));
    if (!plain.fits) return other.fits ? other : plain;
    const isList = Array.isArray(reading.value) && Array.isArray(plain.value);
    return other.fits && (isList || other.changes.cost < plain.changes.cost) ? other : plain;
  }

  #otherReading(value: unknown, node: Schema, key?: string): LenientReading | undefined {
    const outline = outlinesOf(this.#schema)(node);
    if (typeof value !== "string") return unwrapped(value, keysNear(this.#schema)(node), key);
    if (!formsOf(outline).some((form) => allowsType(form, "object") || allowsType(form, "array"))) {
      return ungrouped(value, this.#schema.takesOnlyIntegers(node));
    }
    const memo = this.#mended.of(node, undefined);
    if (memo.get(value) === undefined) {
      this.#budget.spendCharacters(value.length * PASSES_TO_MEND);
      const reading = mendedContainer(value, this.#settings.guards, () => outline) ??
        ungrouped(value, false);
      if (reading !== undefined) this.#budget.allowFor(reading.value);
      memo.set(value, reading ?? null);
    }
    return memo.get(value) ?? undefined;
  }

  /** `whole` is the node that this one is only a part of, and whose other parts name keys too. */
  #coerce(value: unknown, node: Node | undefined, whole?: Schema): Outcome {
    this.#budget.spendSteps(1);
    if (typeof node !== "object") return asIs(value, node !== false);
    if (value === null && node.nullable === true) return asIs(value, true);
    return keywordsOf(node).hasParts
      ? this.#coerceToParts(value, node, whole)
      : this.#coerceToOwn(value, node, whole ?? node);
  }

  *#coerceToParts(
    value: unknown,
    node: Schema,
    whole: Schema | undefined,
  ): StacklessTask<CoercedValue> {
    let result = yield this.#coerceToOwn(value, node, whole ?? node);
    if (node.properties !== undefined || node.allOf !== undefined) whole ??= node;
    if (node.$ref !== undefined) {
      result = inSequence(result, yield this.#coerceToTarget(result.value, node, whole));
    }
    for (const part of node.allOf ?? []) {
      result = inSequence(result, yield this.#coerce(result.value, part, whole));
    }
    for (const branches of keywordsOf(node).unions) {
      const candidates: CoercedValue[] = [];
      for (const branch of branches) {
        candidates.push(yield this.#coerce(result.value, branch, whole));
      }
      result = inSequence(result, choose(result.value, candidates, this.#fingerprints));
    }
    return result;
  }

  #coerceToTarget(value: unknown, reference: Schema, whole: Schema | undefined): Outcome {
    const target = this.#schema.target(reference);
    if (typeof target !== "object") return asIs(value, target);
    if (!isRecord(value)) whole = undefined;
    const memo = this.#candidates.of(target, whole);
    return memo.get(value) ?? this.#coerceOnce(value, target, whole, memo);
  }

  *#coerceOnce(
    value: unknown,
    node: Schema,
    whole: Schema | undefined,
    memo: Memo<CoercedValue>,
  ): StacklessTask<CoercedValue> {
    // A list of itself would otherwise wrap the value without end.
    memo.set(value, asIs(value, false));
    const result = yield this.#coerce(value, node, whole);
    memo.set(value, result);
    return result;
  }

  /** Sees to the node's own keywords, and not to those that bring in other nodes. */
  #coerceToOwn(value: unknown, node: Schema, whole: Schema): Outcome {
    const { choices, types } = keywordsOf(node);
    if (choices !== undefined) return coerceToChoice(value, choices, this.#fingerprints);
    const date = this.#readDate(value, node);
    if (date !== undefined) return changed(value, asIs(date, true));
    if (node[DATE_KEYWORD]) return asIs(value, value instanceof Date);
    return types.length === 0 || types.some((type) => hasType(value, type))
      ? this.#coerceWithin(value, node, whole)
      : this.#coerceToType(value, node, whole);
  }

  *#coerceToType(value: unknown, node: Schema, whole: Schema): StacklessTask<CoercedValue> {
    const candidates: CoercedValue[] = [];
    for (const type of keywordsOf(node).types) {
      const converted = this.#convert(value, type);
      if (converted !== undefined && hasType(converted, type)) {
        candidates.push(
          changed(value, yield this.#coerceWithin(converted, node, whole), converted),
        );
      } else if (type === "array" && mayBeItem(value)) {
        const list = yield this.#coerceItems([value], node, true);
        if (list.fits) candidates.push(changed(value, list, [value]));
      }
    }
    return choose(value, candidates, this.#fingerprints);
  }

  #convert(value: unknown, type: string): unknown {
    const { guards } = this.#settings;
    const opener = type === "array" ? "[" : type === "object" ? "{" : undefined;
    if (opener === undefined) return convert(value, type, guards);
    if (typeof value !== "string" || !value.trimStart().startsWith(opener)) return undefined;
    if (this.#parsed.get(value) === undefined) {
      this.#budget.spendCharacters(value.length);
      const parsed = convert(value, type, guards) ?? null;
      this.#budget.allowFor(parsed);
      this.#parsed.set(value, parsed);
    }
    return this.#parsed.get(value) ?? undefined;
  }

  #coerceWithin(value: unknown, node: Schema, whole: Schema): Outcome {
    if (!isContainer(value)) return asIs(value, this.#meetsBounds(value, node));
    if (value instanceof Date || !keywordsOf(node).looksWithin) return asIs(value, true);
    return Array.isArray(value)
      ? this.#coerceItems(value, node, false)
      : this.#coerceMembers(value, node, whole);
  }

  #meetsBounds(value: unknown, node: Schema): boolean {
    try {
      return faultsOfScalar(value, node, this.#schema.draft).length === 0;
    } catch (error) {
      if (error instanceof JsonError) throw error;
      // A library's pattern may not be one that JSON Schema allows. The library has the last word.
      return true;
    }
  }

  #readDate(value: unknown, { format, [DATE_KEYWORD]: wantsDate }: Schema): unknown {
    if (typeof value !== "string" || !(wantsDate || format === "date" || format === "date-time")) {
      return undefined;
    }
    const date = this.#settings.dates?.read(value);
    const result = wantsDate
      ? date?.moment
      : format === "date"
      ? date?.day
      : date?.moment?.toISOString();
    return result === value ? undefined : result;
  }

  *#coerceItems(
    items: readonly unknown[],
    node: Schema,
    isWrapped: boolean,
  ): StacklessTask<CoercedValue> {
    const dropsInvalid = this.#settings.dropInvalidItems && !isWrapped;
    const leading = node.prefixItems ?? (Array.isArray(node.items) ? node.items : []);
    const rest = Array.isArray(node.items) ? node.additionalItems : node.items;
    const changes = new Changes();
    const result = items.slice();
    let length = 0;
    let fits = true;
    for (let index = 0; index < items.length; index++) {
      const child = leading[index] as Node | undefined ?? rest;
      // What was wrapped to make this list must not be unwrapped again.
      const item = yield isWrapped
        ? this.#coerce(items[index], child)
        : this.#coerceAtPlace(items[index], child);
      if (!item.fits && dropsInvalid && index >= leading.length) {
        changes.add({ from: items[index], sort: "lossy" }, index);
        continue;
      }
      fits &&= item.fits;
      changes.include(item.changes, index);
      result[length++] = item.value;
    }
    if (length < result.length) result.length = length;
    fits &&= result.length >= (node.minItems ?? 0) && result.length <= (node.maxItems ?? Infinity);
    const isSame = result.length === items.length &&
      result.every((item, index) => item === items[index]);
    return { value: isSame ? items : result, fits, changes };
  }

  *#coerceMembers(
    members: Record<string, unknown>,
    node: Schema,
    whole: Schema,
  ): StacklessTask<CoercedValue> {
    const named = this.#schema.keysNamedBy(whole);
    const renames = renamesFor(members, node, named);
    const changes = new Changes();
    const result: Record<string, unknown> = {};
    let fits = true;
    let isSame = true;
    for (const written of Object.keys(members)) {
      const key = renames?.get(written) ?? written;
      const child = nodeForKey(key, node);
      if (key !== written) changes.add({ from: written, to: key, sort: "lossless" }, key);
      const isUnknown = node.properties !== undefined && !named.has(key) && !child;
      if (isUnknown && this.#settings.dropUnknownKeys) {
        changes.add({ from: members[written], sort: "lossy" }, key);
        isSame = false;
        continue;
      }
      const member = yield this.#coerceAtPlace(members[written], child, key);
      if (!member.fits && members[written] === null && this.#mayBeAbsent(key, node, whole)) {
        changes.add({ from: null, sort: "lenient" }, key);
        isSame = false;
        continue;
      }
      fits &&= member.fits;
      isSame &&= key === written && member.value === members[written];
      changes.include(member.changes, key);
      setOwn(result, key, member.value);
    }
    if (this.#supplyAbsent(result, node, changes)) isSame = false;
    fits &&= node.required?.every((key) => Object.hasOwn(result, key)) ?? true;
    return { value: isSame ? members : result, fits, changes };
  }

  /** Models write `null` for a member that they have nothing to say about. */
  #mayBeAbsent(key: string, node: Schema, whole: Schema): boolean {
    if (!this.#settings.lenient || !Object.hasOwn(node.properties ?? {}, key)) return false;
    const isRequired = node.required?.includes(key) || whole.required?.includes(key);
    return !isRequired ||
      fillersOf(this.#schema)(node).some((filler) => filler.key === key && filler.isDefault);
  }

  /** Adds defaults and, if asked to, empty values. Tells whether `result` has grown. */
  #supplyAbsent(result: Record<string, unknown>, node: Schema, changes: Changes): boolean {
    const { leavesDefaults, fillRequired } = this.#settings;
    let hasGrown = false;
    for (const { key, value, isDefault, isRequired } of fillersOf(this.#schema)(node)) {
      if (Object.hasOwn(result, key) || !(isDefault || fillRequired)) continue;
      const to = isContainer(value) ? JSON.parse(JSON.stringify(value)) : value;
      changes.add({ to, sort: isDefault ? "default" : "lossy" }, key);
      if (isDefault && !isRequired && leavesDefaults) continue;
      setOwn(result, key, to);
      hasGrown = true;
    }
    return hasGrown;
  }
}

/** Text that sets out to be a list is no item of one, and null is no item at all. */
function mayBeItem(value: unknown): boolean {
  return value !== null && value !== undefined &&
    !(typeof value === "string" && value.trimStart().startsWith("["));
}
