/** Parse options, checked and with their defaults filled in. */

import {
  aCount,
  anAmount,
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
import type { ParseOptions } from "./options.ts";
import { outlineOf } from "./outlines.ts";
import { isStandardSchema, type StandardSchema } from "./standard_schema.ts";
import { DEFAULTS, resolveStrictly, type Settings, STRICT_CHECKS } from "./strict_settings.ts";

export { DEFAULTS, type Settings };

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
  ...STRICT_CHECKS,
  repair: orOptions(oneOf(true, false, "safe"), "repair", POLICY_CHECKS),
  extract: satisfies(
    'a boolean, "first", "last", "largest", a function or a RegExp',
    (mode) =>
      EXTRACT_MODES.includes(mode) || typeof mode === "function" ||
      Object.prototype.toString.call(mode) === "[object RegExp]",
  ),
  rules: listOf(satisfies(
    "{ name, apply }",
    (rule) => isRecord(rule) && typeof rule.name === "string" && typeof rule.apply === "function",
  )),
};

/** Checks `options` against `checks`, and lays them over `defaults`. */
export function resolve<S extends Settings>(
  options: object | undefined,
  defaults: S,
  checks: Checks = PARSE_CHECKS,
): S {
  if (options === undefined) return defaults;
  const settings = resolveStrictly(options, defaults, checks);
  if (settings.extract && (options as ParseOptions).repair === undefined) settings.repair = true;
  settings.tolerant = settings.repair !== false;
  if (typeof settings.repair === "object") {
    settings.repair = withOptions({}, settings.repair, POLICY_CHECKS);
  }
  const { schema } = settings;
  if (isStandardSchema(schema)) settings.outline = () => outlineOf(schema);
  return settings;
}

/** The same settings with a schema that came later. */
export function withSchema<S extends Omit<Settings, "schema">>(
  settings: S,
  schema: StandardSchema,
): S & { schema: StandardSchema } {
  return { ...settings, schema, outline: () => outlineOf(schema) };
}
