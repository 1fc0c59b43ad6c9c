/** The keywords that a number or a string of the right type can still fail. */

import { type Schema, type SchemaDraft, validate } from "@cfworker/json-schema";
import { patternOf } from "./compiled.ts";
import { OWN_FORMATS } from "./formats.ts";
import { oncePer } from "./memo.ts";

export const BOUND_KEYWORDS: readonly string[] = [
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

const NO_REFERENCES = {};
const NO_FAULTS: readonly string[] = [];

/** A node's bounds, divided by who checks them. */
const boundsOf = oncePer((node: Schema) => {
  const ownFormat = OWN_FORMATS.get(node.format);
  const keywords = BOUND_KEYWORDS.filter((keyword) => keyword in node);
  if (keywords.length === 0) return undefined;
  const isOwn = (keyword: string): boolean =>
    keyword === "pattern" || (keyword === "format" && ownFormat !== undefined);
  const forLibrary = Object.fromEntries(
    keywords.filter((keyword) => !isOwn(keyword)).map((keyword) => [keyword, node[keyword]]),
  );
  const pattern = node.pattern === undefined ? undefined : patternOf(node.pattern);
  return { forLibrary, ownFormat, pattern };
});

/** No double is near enough to stand in for one. */
function faultsOfBigInt(value: bigint, node: Schema): string[] {
  const { minimum, maximum, exclusiveMinimum: above, exclusiveMaximum: below, multipleOf } = node;
  const lowest = above === true ? minimum : above;
  const highest = below === true ? maximum : below;
  const isMultiple = multipleOf === undefined ||
    (Number.isInteger(multipleOf)
      ? value % BigInt(multipleOf) === 0n
      : Number.isInteger(1 / multipleOf) || Number.isInteger(Number(value) / multipleOf));
  return [
    value < minimum! && `${value} is less than ${minimum}.`,
    value > maximum! && `${value} is greater than ${maximum}.`,
    typeof lowest === "number" && value <= lowest && `${value} is not greater than ${lowest}.`,
    typeof highest === "number" && value >= highest && `${value} is not less than ${highest}.`,
    !isMultiple && `${value} is not a multiple of ${multipleOf}.`,
  ].filter((fault) => fault !== false);
}

export function faultsOfScalar(
  value: unknown,
  node: Schema,
  draft: SchemaDraft,
): readonly string[] {
  if (typeof value === "bigint") return faultsOfBigInt(value, node);
  const bounds = typeof value === "string" || typeof value === "number"
    ? boundsOf(node)
    : undefined;
  if (bounds === undefined) return NO_FAULTS;
  const { errors } = validate(value, bounds.forLibrary, draft, NO_REFERENCES, false);
  const faults = errors.map(({ error }) => error);
  if (typeof value === "string" && bounds.pattern?.test(value) === false) {
    faults.push("String does not match pattern.");
  }
  if (typeof value === "string" && bounds.ownFormat?.(value) === false) {
    faults.push(`String does not match format "${node.format}".`);
  }
  return faults;
}
