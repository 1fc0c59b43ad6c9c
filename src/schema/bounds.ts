/** The keywords that a number or a string of the right type can still fail. */

import { type Schema, type SchemaDraft, validate } from "@cfworker/json-schema";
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
  const keywords = BOUND_KEYWORDS.filter((keyword) =>
    keyword in node && (keyword !== "format" || ownFormat === undefined)
  );
  if (keywords.length === 0 && ownFormat === undefined) return undefined;
  const forLibrary = Object.fromEntries(keywords.map((keyword) => [keyword, node[keyword]]));
  return { forLibrary, ownFormat };
});

export function faultsOfScalar(
  value: unknown,
  node: Schema,
  draft: SchemaDraft,
): readonly string[] {
  const bounds = typeof value === "string" || typeof value === "number"
    ? boundsOf(node)
    : undefined;
  if (bounds === undefined) return NO_FAULTS;
  const { errors } = validate(value, bounds.forLibrary, draft, NO_REFERENCES, false);
  const faults = errors.map(({ error }) => error);
  if (typeof value === "string" && bounds.ownFormat?.(value) === false) {
    faults.push(`String does not match format "${node.format}".`);
  }
  return faults;
}
