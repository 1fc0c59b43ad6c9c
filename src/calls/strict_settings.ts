/** The settings of a parse, and the checks of those options that need no repair. */

import {
  aBoolean,
  aCount,
  aFunction,
  anything,
  aString,
  type Checks,
  listOf,
  oneOf,
  satisfies,
  withOptions,
} from "../option_checks.ts";
import type { LazyOutline } from "../repair/weigh/outline.ts";
import { encodingName } from "../text/decoder.ts";
import type { ParseOptions } from "./options.ts";
import { isStandardSchema } from "./standard_schema.ts";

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

export const STRICT_CHECKS: Checks = {
  repair: oneOf(false),
  extract: oneOf(false),
  truncated: oneOf("keep", "drop", "error"),
  multiple: oneOf("array", "lines", "error"),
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

export function resolveStrictly<S extends Settings>(
  options: object | undefined,
  defaults: S,
  checks: Checks,
): S {
  if (options === undefined) return defaults;
  const settings = withOptions(defaults, options, checks);
  settings.hasFallback = "fallback" in options;
  settings.encoding &&= encodingName(settings.encoding);
  return settings;
}
