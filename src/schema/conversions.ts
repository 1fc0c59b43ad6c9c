/** The conversions of one value that lose nothing. Each gives `undefined` where it does not apply. */

import { DEFAULTS, type Settings } from "../calls/settings.ts";
import { guardedValue } from "../guard/shortcut.ts";
import { parseNatively } from "../scan/native.ts";
import { Fault } from "../text/fault.ts";

/** No grouping, units or leading zeros: `"3,14"` and `"007"` would lose something. */
const NUMERAL = /^[+-]?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const LONGEST_NUMERAL = 64;
const BOOLEANS: ReadonlyMap<string, boolean> = new Map([
  ...["true", "yes", "y", "on", "1"].map((word) => [word, true] as const),
  ...["false", "no", "n", "off", "0"].map((word) => [word, false] as const),
]);

function significantDigits(numeral: string): string {
  return numeral.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "");
}

function toNumber(text: string): number | undefined {
  const number = text.length <= LONGEST_NUMERAL && NUMERAL.test(text) ? Number(text) : NaN;
  const isExact = Number.isFinite(number) &&
    significantDigits(text) === significantDigits(String(number));
  return isExact ? number : undefined;
}

const LOSING_NOTHING: Partial<Settings> = {
  roots: DEFAULTS.roots,
  unsafeKeys: "error",
  bigIntegers: "error",
  duplicateKeys: "error",
};

/** JSON in a string has not been past the guard, so anything that the guard might refuse stays text. */
function toContainer(text: string, opener: string, guards: Settings): unknown {
  const value = text.startsWith(opener) ? parseNatively(text) : undefined;
  const passes = value !== undefined &&
    !(Fault.or(() => guardedValue(text, { ...guards, ...LOSING_NOTHING }, value)) instanceof Fault);
  return passes ? value : undefined;
}

export function convert(value: unknown, type: string, guards: Settings = DEFAULTS): unknown {
  if (typeof value === "number") {
    const isExact = Math.abs(value) <= Number.MAX_SAFE_INTEGER;
    if (type === "string") return isExact ? String(value) : undefined;
    return type === "boolean" ? BOOLEANS.get(String(value)) : undefined;
  }
  if (typeof value !== "string") return undefined;
  const text = value.trim();
  switch (type) {
    case "number":
    case "integer":
      return toNumber(text);
    case "boolean":
      return BOOLEANS.get(text.toLowerCase());
    case "null":
      return text.toLowerCase() === "null" ? null : undefined;
    case "object":
      return toContainer(text, "{", guards);
    case "array":
      return toContainer(text, "[", guards);
  }
}

/** Only between letters, or a letter and a digit, is a separator mere style: `A-` is not `A`. */
const SEPARATORS = /(?<=\p{L})[\s_-]+(?=[\p{L}\p{N}])|(?<=\p{N})[\s_-]+(?=\p{L})/gu;

/** The same for names that differ only in case and separators. */
export function looseName(name: string): string {
  return name.trim().replace(SEPARATORS, "").toLowerCase();
}

/** A bigint that parsing made of a number, as no double holds it. */
export function standsForNumber(value: unknown): boolean {
  return typeof value === "bigint" && !Number.isSafeInteger(Number(value));
}

export function hasType(value: unknown, type: string): boolean {
  if (type === "integer") return typeof value === "bigint" || Number.isInteger(value);
  if (type === "number" && standsForNumber(value)) return true;
  return type === (value === null ? "null" : Array.isArray(value) ? "array" : typeof value);
}
