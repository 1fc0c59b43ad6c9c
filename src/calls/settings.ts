/** Parse options, checked and with their defaults filled in. */

import {
  aBoolean,
  aCount,
  aFunction,
  anAmount,
  anything,
  aString,
  type Checks,
  isRecord,
  listOf,
  oneOf,
  orOptions,
  satisfies,
  withOptions,
} from "../option_checks.ts";
import { FAULT_NAMES } from "../repair/report.ts";
import type { LazyOutline } from "../repair/weigh/outline.ts";
import { encodingName } from "../text/decoder.ts";
import type { ParseOptions } from "./options.ts";
import { outlineOf } from "./outlines.ts";
import { isStandardSchema, type StandardSchema } from "./standard_schema.ts";

type Unset = "schema" | "reviver" | "onRepair" | "encoding" | "roots" | "fallback";
type Options = ParseOptions<unknown, unknown>;

export type Settings =
  & { -readonly [Name in keyof Omit<Options, Unset>]-?: Options[Name] }
  & { -readonly [Name in Unset]: Options[Name] }
  & {
    /** Whether the scanner may repair. */
    tolerant: boolean;
    hasFallback: boolean;
    /** What the schema expects, if that can be seen. */
    outline: LazyOutline | undefined;
  };

export const DEFAULTS: Settings = {
  repair: false,
  extract: false,
  truncated: "keep",
  multiple: "array",
  rules: [],
  onRepair: undefined,
  encoding: undefined,
  maxBytes: 128 * 1024 * 1024,
  maxDepth: 512,
  maxStringLength: Infinity,
  maxNumberLength: Infinity,
  maxItems: Infinity,
  maxKeys: Infinity,
  roots: undefined,
  schema: undefined,
  unsafeKeys: "error",
  forbiddenKeys: [],
  duplicateKeys: "last",
  bigIntegers: "number",
  dates: false,
  reviver: undefined,
  fallback: undefined,
  tolerant: false,
  hasFallback: false,
  outline: undefined,
};

/** Only those that decide which JSON a text stands for, for a reader that guards its parts itself. */
export function mendingOnly(settings: Settings, outline: LazyOutline | undefined): Settings {
  const { repair, tolerant, extract, rules, truncated, multiple, onRepair, maxBytes, maxDepth } =
    settings;
  const mending = { repair, tolerant, extract, rules, truncated, multiple, onRepair };
  return { ...DEFAULTS, ...mending, maxBytes, maxDepth, outline, unsafeKeys: "keep" };
}

const kinds = listOf(
  satisfies("a kind of repair", (kind) => Object.hasOwn(FAULT_NAMES, kind as string)),
);

const EXTRACT_MODES: readonly unknown[] = [true, false, "first", "last", "largest"];
const POLICY_CHECKS: Checks = { only: kinds, except: kinds, max: aCount, maxRatio: anAmount };

export const PARSE_CHECKS: Checks = {
  repair: orOptions(oneOf(true, false, "safe"), "repair", POLICY_CHECKS),
  extract: satisfies(
    'a boolean, "first", "last", "largest", a function or a RegExp',
    (mode) =>
      EXTRACT_MODES.includes(mode) || typeof mode === "function" ||
      Object.prototype.toString.call(mode) === "[object RegExp]",
  ),
  truncated: oneOf("keep", "drop", "error"),
  multiple: oneOf("array", "lines", "error"),
  rules: listOf(satisfies(
    "{ name, apply }",
    (rule) => isRecord(rule) && typeof rule.name === "string" && typeof rule.apply === "function",
  )),
  onRepair: aFunction,
  encoding: satisfies(
    "an encoding that this runtime knows",
    (label) => typeof label === "string" && encodingName(label) !== undefined,
  ),
  maxBytes: aCount,
  maxDepth: aCount,
  maxStringLength: aCount,
  maxNumberLength: aCount,
  maxItems: aCount,
  maxKeys: aCount,
  roots: listOf(oneOf("object", "array", "string", "number", "boolean", "null")),
  schema: satisfies("a Standard Schema", isStandardSchema),
  unsafeKeys: oneOf("error", "remove", "keep"),
  forbiddenKeys: listOf(aString),
  duplicateKeys: oneOf("last", "first", "array", "error"),
  bigIntegers: oneOf("number", "bigint", "string", "error"),
  dates: aBoolean,
  reviver: aFunction,
  fallback: anything,
};

/** Checks `options` against `checks`, and lays them over `defaults`. */
export function resolve<S extends Settings>(
  options: object | undefined,
  defaults: S,
  checks: Checks = PARSE_CHECKS,
): S {
  if (options === undefined) return defaults;
  const settings = withOptions(defaults, options, checks);
  if (settings.extract && (options as Options).repair === undefined) settings.repair = true;
  settings.tolerant = settings.repair !== false;
  if (typeof settings.repair === "object") {
    settings.repair = withOptions({}, settings.repair, POLICY_CHECKS);
  }
  const { schema } = settings;
  if (isStandardSchema(schema)) settings.outline = () => outlineOf(schema);
  settings.hasFallback = "fallback" in options;
  settings.encoding &&= encodingName(settings.encoding);
  return settings;
}

/** The same settings with a schema that came later. */
export function withSchema<S extends Omit<Settings, "schema">>(
  settings: S,
  schema: StandardSchema,
): S & { schema: StandardSchema } {
  return { ...settings, schema, outline: () => outlineOf(schema) };
}
