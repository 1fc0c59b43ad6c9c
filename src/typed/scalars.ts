/** The other types that are stored as one string. */

import { bounded, LONGEST_BIGINT, LONGEST_HOST, LONGEST_REGEXP } from "./bounds.ts";
import { Refusal } from "./refusal.ts";
import type { RegExpBudget } from "./regexp_budget.ts";

const SPECIAL_NUMBERS: ReadonlySet<unknown> = new Set(["NaN", "Infinity", "-Infinity", "-0"]);

/** The number itself if JSON can hold it, and otherwise its name. */
export function writeNumber(value: number): number | string {
  if (!Number.isFinite(value)) return String(value);
  return value === 0 && 1 / value < 0 ? "-0" : value;
}

export function readSpecialNumber(json: unknown): number {
  if (SPECIAL_NUMBERS.has(json)) return Number(json);
  throw new Refusal('Expected a number as "NaN", "Infinity", "-Infinity" or "-0"');
}

const INTEGER = /^-?\d+$/;

export function writeBigInt(value: bigint): string {
  return bounded(value.toString(), LONGEST_BIGINT, "A bigint");
}

export function readBigInt(json: unknown, maxNumberLength: number): bigint {
  if (typeof json !== "string" || !INTEGER.test(json)) {
    throw new Refusal("Expected a bigint as a string of digits");
  }
  return BigInt(bounded(json, Math.min(maxNumberLength, LONGEST_BIGINT), "A bigint"));
}

export function writeRegExp({ source, flags }: RegExp): string {
  return bounded(`/${source}/${flags}`, LONGEST_REGEXP, "A RegExp");
}

export function readRegExp(json: unknown, budget: RegExpBudget): RegExp {
  const text = typeof json === "string" ? bounded(json, LONGEST_REGEXP, "A RegExp") : "";
  const end = text.lastIndexOf("/");
  if (text.startsWith("/") && end > 0) {
    const source = text.slice(1, end);
    const flags = text.slice(end + 1);
    budget.spend(source, flags);
    try {
      return new RegExp(source, flags);
    } catch {
      // The engine's words differ from one runtime to the next.
    }
  }
  throw new Refusal('Expected a valid RegExp as "/source/flags"');
}

const SCHEME = /^[a-z][a-z\d+.-]*:/i;
/** The URL parser skips these, so they could hide a host from the check of its length. */
const SKIPPED = /[\t\n\r]/;
/** Only these schemes have hosts that go through Punycode. */
const AUTHORITY = /^(?:(?:https?|wss?|ftp):[/\\]*|file:[/\\]{2})([^/\\?#]*)/i;

function withBoundedHost(href: string): string {
  const authority = AUTHORITY.exec(href)?.[1] ?? "";
  bounded(authority.slice(authority.lastIndexOf("@") + 1), LONGEST_HOST, "The host of a URL");
  return href;
}

export function writeUrl(url: URL): string {
  return withBoundedHost(url.href);
}

export function readUrl(json: unknown): URL {
  if (typeof json === "string" && SCHEME.test(json) && !SKIPPED.test(json)) {
    const href = withBoundedHost(json);
    try {
      return new URL(href);
    } catch {
      // As for a RegExp.
    }
  }
  throw new Refusal("Expected a valid, absolute URL as a string");
}
