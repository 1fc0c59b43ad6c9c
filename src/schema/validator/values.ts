/** The keywords that judge a value as a whole. */

import type { Schema } from "@cfworker/json-schema";
import { BOUND_KEYWORDS, faultsOfScalar } from "../bounds.ts";
import { standsForNumber } from "../conversions.ts";
import { isContainer } from "../fingerprints.ts";
import { oncePer } from "../memo.ts";
import type { KeywordRule, Visit } from "./visit.ts";

export const VALUE_RULES: readonly KeywordRule[] = [
  [["type"], type],
  [["const"], constant],
  [["enum"], choice],
];

export const SCALAR_RULES: readonly KeywordRule[] = [[BOUND_KEYWORDS, bounds]];

export function typeOf(value: unknown): string {
  return value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
}

function type(visit: Visit, { type: wanted }: Schema, value: unknown): void {
  const actual = typeOf(value);
  if (wanted === actual) return;
  const names: readonly unknown[] = Array.isArray(wanted) ? wanted : [wanted];
  if (names.includes(actual) || (names.includes("integer") && isWhole(value))) return;
  if (names.includes("number") && standsForNumber(value)) return;
  if (!visit.isReporting) visit.fits = false;
  else visit.fail(`Expected ${names.join(" or ")} but found ${actual}`);
}

/** A numeral too large for a double is whole, though it reads as Infinity. */
function isWhole(value: unknown): boolean {
  return typeof value === "bigint" || (typeof value === "number" && Math.floor(value) === value);
}

const constantFault = oncePer((node: Schema) => `Expected ${JSON.stringify(node.const)}`);

function constant(visit: Visit, node: Schema, value: unknown): void {
  if (!visit.context.fingerprints.areEqual(node.const, asExactNumber(value))) {
    visit.fail(constantFault(node));
  }
}

const choicesOf = oncePer((choices: unknown[]) => ({
  scalars: new Set(choices),
  containers: choices.filter(isContainer),
  fault: `Expected one of ${JSON.stringify(choices)}`,
}));

function choice(visit: Visit, node: Schema, value: unknown): void {
  const { scalars, containers, fault } = choicesOf(node.enum!);
  const { fingerprints } = visit.context;
  const isListed = isContainer(value)
    ? containers.some((container) => fingerprints.areEqual(container, value))
    : scalars.has(asExactNumber(value));
  if (!isListed) visit.fail(fault);
}

function bounds(visit: Visit, node: Schema, value: unknown): void {
  for (const fault of faultsOfScalar(value, node, visit.context.schema.draft)) visit.fail(fault);
}

/** A definition holds no bigints, so one is compared as the double that equals it. */
function asExactNumber(value: unknown): unknown {
  const isExact = typeof value === "bigint" && Number.isFinite(Number(value)) &&
    BigInt(Number(value)) === value;
  return isExact ? Number(value) : value;
}
