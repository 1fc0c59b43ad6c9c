/** Bends a value toward a JSON Schema, changing only what does not fit. The input is never touched. */

import type { Schema } from "@cfworker/json-schema";
import { isRecord } from "../option_checks.ts";
import { setOwn } from "../guard/builder.ts";
import type { Settings } from "../calls/settings.ts";
import type { CompiledSchema, Node } from "./compiled.ts";
import { convert, hasType, looseName } from "./conversions.ts";
import type { DateFormat } from "./date_format.ts";
import { asIs, bendToChoice, type Bent, changed, Changes, choose } from "./readings.ts";

/** Marks a node that stands for a `Date`, which JSON Schema has no word for. */
export const DATE_KEYWORD = "x-date";

export interface BendSettings {
  /** The limits and guards of the call, for JSON that is found in a string. */
  readonly guards: Settings;
  readonly dropUnknownKeys: boolean;
  readonly dropInvalidItems: boolean;
  readonly fillRequired: boolean;
  readonly dates: DateFormat | undefined;
  /** Libraries supply their own defaults, which may differ from call to call. */
  readonly leavesDefaults: boolean;
}

/** The keywords that a scalar of the right type can still fail. */
const BOUNDS = [
  "minimum",
  "maximum",
  "exclusiveMinimum",
  "exclusiveMaximum",
  "multipleOf",
  "minLength",
  "maxLength",
  "pattern",
  "format",
];
const EMPTY_VALUES: Readonly<Record<string, unknown>> = {
  string: "",
  number: 0,
  integer: 0,
  boolean: false,
  null: null,
  array: [],
  object: {},
};

/** One run over one value. */
export class Coercer {
  readonly #schema: CompiledSchema;
  readonly #settings: BendSettings;
  /** Unions try the same value against the same node again and again. */
  readonly #memo = new Map<Schema, Map<unknown, Bent>>();

  constructor(schema: CompiledSchema, settings: BendSettings) {
    this.#schema = schema;
    this.#settings = settings;
  }

  /** `whole` is the node that this one is only a part of, and whose other parts name keys too. */
  bend(value: unknown, node: Node | undefined, whole?: Schema): Bent {
    if (typeof node !== "object") return asIs(value, node !== false);
    let bent = this.#bendOwn(value, node, whole ?? node);
    if (node.properties !== undefined || node.allOf !== undefined) whole ??= node;
    const next = (step: Bent): void => {
      bent = {
        value: step.value,
        fits: bent.fits && step.fits,
        changes: new Changes().include(bent.changes).include(step.changes),
      };
    };
    if (node.$ref !== undefined) next(this.#bendTarget(bent.value, node, whole));
    for (const part of node.allOf ?? []) next(this.bend(bent.value, part, whole));
    for (const branches of [node.anyOf, node.oneOf]) {
      if (branches !== undefined) {
        next(choose(bent.value, branches.map((branch) => this.bend(bent.value, branch, whole))));
      }
    }
    return bent;
  }

  #bendTarget(value: unknown, reference: Schema, whole: Schema | undefined): Bent {
    const target = this.#schema.target(reference);
    if (typeof target !== "object" || (whole !== undefined && isRecord(value))) {
      return this.bend(value, target, whole);
    }
    const results = this.#memo.get(target) ?? new Map<unknown, Bent>();
    this.#memo.set(target, results);
    if (!results.has(value)) {
      // A list of itself would otherwise wrap the value without end.
      results.set(value, asIs(value, false));
      results.set(value, this.bend(value, target));
    }
    return results.get(value)!;
  }

  /** Sees to the node's own keywords, and not to those that bring in other nodes. */
  #bendOwn(value: unknown, node: Schema, whole: Schema): Bent {
    const choices = node.enum ?? ("const" in node ? [node.const] : undefined);
    if (choices !== undefined) return bendToChoice(value, choices);
    const date = this.#readDate(value, node);
    if (date !== undefined) return changed(value, asIs(date, true));
    if (node[DATE_KEYWORD]) return asIs(value, value instanceof Date);
    const types = [node.type ?? []].flat();
    if (types.length === 0 || types.some((type) => hasType(value, type))) {
      return this.#bendWithin(value, node, whole);
    }
    return choose(value, types.map((type) => this.#convert(value, type, node, whole)));
  }

  #convert(value: unknown, type: string, node: Schema, whole: Schema): Bent {
    const converted = convert(value, type, this.#settings.guards);
    if (converted !== undefined && hasType(converted, type)) {
      return changed(value, this.#bendWithin(converted, node, whole), converted);
    }
    // Text that sets out to be a list is no item of one, and null is no item at all.
    const mayBeItem = value !== null && value !== undefined &&
      !(typeof value === "string" && value.trimStart().startsWith("["));
    if (type !== "array" || !mayBeItem) return asIs(value, false);
    const list = this.#bendItems([value], node, false);
    return list.fits ? changed(value, list, [value]) : asIs(value, false);
  }

  #bendWithin(value: unknown, node: Schema, whole: Schema): Bent {
    if (Array.isArray(value)) return this.#bendItems(value, node, this.#settings.dropInvalidItems);
    if (isRecord(value)) {
      return value instanceof Date ? asIs(value, true) : this.#bendMembers(value, node, whole);
    }
    return asIs(value, this.#meetsBounds(value, node));
  }

  #meetsBounds(value: unknown, node: Schema): boolean {
    const bounds = Object.fromEntries(
      BOUNDS.filter((name) => name in node).map((name) => [name, node[name]]),
    );
    try {
      return Object.keys(bounds).length === 0 ||
        this.#schema.errors(value, bounds).length === 0;
    } catch {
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

  #bendItems(items: readonly unknown[], node: Schema, dropsInvalid: boolean): Bent {
    const leading = node.prefixItems ?? (Array.isArray(node.items) ? node.items : []);
    const rest = Array.isArray(node.items) ? node.additionalItems : node.items;
    const changes = new Changes();
    const bentItems: unknown[] = [];
    let fits = true;
    items.forEach((item, index) => {
      const bent = this.bend(item, leading[index] as Node | undefined ?? rest);
      if (!bent.fits && dropsInvalid && index >= leading.length) {
        changes.add({ path: [index], from: item, sort: "lossy" });
        return;
      }
      fits &&= bent.fits;
      changes.include(bent.changes, index);
      bentItems.push(bent.value);
    });
    fits &&= bentItems.length >= (node.minItems ?? 0) &&
      bentItems.length <= (node.maxItems ?? Infinity);
    const isSame = bentItems.length === items.length &&
      bentItems.every((item, index) => item === items[index]);
    return { value: isSame ? items : bentItems, fits, changes };
  }

  #bendMembers(members: Record<string, unknown>, node: Schema, whole: Schema): Bent {
    const properties = node.properties ?? {};
    const named = this.#schema.keysNamedBy(whole);
    const renames = renamesFor(members, node, named);
    const changes = new Changes();
    const result: Record<string, unknown> = {};
    let fits = true;
    let isSame = renames.size === 0;
    for (const [written, member] of Object.entries(members)) {
      const key = renames.get(written) ?? written;
      const child = Object.hasOwn(properties, key) ? properties[key] : nodeForOtherKey(key, node);
      if (key !== written) changes.add({ path: [key], from: written, to: key, sort: "lossless" });
      const isUnknown = node.properties !== undefined && !named.has(key) && !child;
      if (isUnknown && this.#settings.dropUnknownKeys) {
        changes.add({ path: [key], from: member, sort: "lossy" });
        isSame = false;
        continue;
      }
      const bent = this.bend(member, child);
      fits &&= bent.fits;
      isSame &&= bent.value === member;
      changes.include(bent.changes, key);
      setOwn(result, key, bent.value);
    }
    const count = Object.keys(result).length;
    fits = this.#supplyAbsent(result, node, changes) && fits;
    return {
      value: isSame && Object.keys(result).length === count ? members : result,
      fits,
      changes,
    };
  }

  /** Adds defaults and, if asked to, empty values. Tells whether all required keys are there. */
  #supplyAbsent(
    result: Record<string, unknown>,
    { properties = {}, required = [] }: Schema,
    changes: Changes,
  ): boolean {
    const { leavesDefaults, fillRequired } = this.#settings;
    for (const [key, child] of Object.entries(properties)) {
      if (Object.hasOwn(result, key) || typeof child !== "object") continue;
      const isRequired = required.includes(key);
      const target = child.$ref === undefined
        ? child
        : { ...this.#schema.target(child) as Schema, ...child };
      const hasDefault = "default" in target;
      const to = structuredClone(
        hasDefault ? target.default : isRequired && fillRequired ? emptyValueOf(target) : undefined,
      );
      if (to === undefined) continue;
      changes.add({ path: [key], to, sort: hasDefault ? "default" : "lossy" });
      if (!hasDefault || isRequired || !leavesDefaults) setOwn(result, key, to);
    }
    return required.every((key) => Object.hasOwn(result, key));
  }
}

function emptyValueOf(node: Schema): unknown {
  if ("const" in node) return node.const;
  const types = [node.type ?? [], (node.anyOf ?? []).flatMap((branch) => branch.type ?? [])].flat();
  return types.includes("null")
    ? null
    : node.enum === undefined && types.length === 1
    ? EMPTY_VALUES[types[0]]
    : undefined;
}

function nodeForOtherKey(key: string, node: Schema): Node | undefined {
  return nodeForPattern(key, node) ?? node.additionalProperties;
}

function nodeForPattern(key: string, { patternProperties = {} }: Schema): Node | undefined {
  return Object.entries(patternProperties).find(([pattern]) => new RegExp(pattern, "u").test(key))
    ?.[1];
}

/** Unknown keys that are, case and separators aside, the one absent key that no other is. */
function renamesFor(
  members: Record<string, unknown>,
  node: Schema,
  named: ReadonlySet<string>,
): Map<string, string> {
  const absent = Object.keys(node.properties ?? {}).filter((key) => !Object.hasOwn(members, key));
  const unknown = absent.length === 0
    ? []
    : Object.keys(members).filter((key) => !named.has(key) && !nodeForPattern(key, node));
  const unknownNames = unknown.map(looseName);
  const absentNames = unknown.length === 0 ? [] : absent.map(looseName);
  const isOnce = (names: string[], name: string): boolean =>
    names.includes(name) && names.indexOf(name) === names.lastIndexOf(name);
  return new Map(
    absentNames.flatMap((name, index) =>
      isOnce(absentNames, name) && isOnce(unknownNames, name)
        ? [[unknown[unknownNames.indexOf(name)], absent[index]]]
        : []
    ),
  );
}
