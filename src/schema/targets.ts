/** Rewrites a JSON Schema for another draft, or for OpenAPI. What cannot be said there is refused. */

import { draftOf } from "./compiled.ts";
import { type Definition, type Node, References } from "./references.ts";

import type { Schema } from "@cfworker/json-schema";

const SINCE_2019 = [
  ...["unevaluatedProperties", "unevaluatedItems", "minContains", "maxContains"],
  ...["$anchor", "$recursiveRef"],
];
const NOT_IN_OPENAPI = [
  ...["$ref", "prefixItems", "contains", "if", "patternProperties", "propertyNames"],
  ...["dependentRequired", "dependentSchemas", "dependencies"],
];
/** A pointer through these may lead elsewhere afterwards. */
const THROUGH_MOVED = /\/(?:items\/\d|prefixItems|additionalItems|dependen\w+)\b/;

interface Target {
  readonly uri?: string;
  readonly lacks: readonly string[];
  rewrite(node: Schema): void;
}

const TARGETS: ReadonlyMap<unknown, Target> = new Map([
  ["draft-2020-12", { lacks: ["$recursiveRef"], rewrite: withoutNullable }],
  ["draft-07", {
    uri: "http://json-schema.org/draft-07/schema#",
    lacks: SINCE_2019,
    rewrite: toDraft7,
  }],
  ["openapi-3.0", { lacks: [...SINCE_2019, ...NOT_IN_OPENAPI], rewrite: toOpenApi }],
]);

/** A copy of the definition. Without a target, it stays as it was written. */
export function convertedTo(name: unknown, definition: Definition): Definition {
  const root = structuredClone(definition) as Node;
  if (name === undefined) return root as Definition;
  const target = TARGETS.get(name);
  if (target === undefined) throw new TypeError(`The target "${name}" is not supported`);
  const draft = draftOf(root);
  const isInTarget = name === (draft === "7" ? "draft-07" : `draft-${draft}`);
  const { nodes } = new References(root);
  for (const node of nodes) {
    if (!isInTarget) fromOlderDraft(node, draft);
    const lacking = isInTarget ? undefined : target.lacks.find((keyword) => keyword in node);
    if (lacking !== undefined || (!isInTarget && THROUGH_MOVED.test(node.$ref ?? ""))) {
      throw new TypeError(`The schema's ${lacking ?? "$ref"} cannot be written for "${name}"`);
    }
    if (isInTarget) withoutNullable(node);
    else target.rewrite(node);
  }
  if (typeof root === "object" && !isInTarget) {
    delete root.$schema;
    if (target.uri !== undefined) root.$schema = target.uri;
  }
  return root as Definition;
}

function rename(node: Schema, from: string, to: string): void {
  if (!(from in node)) return;
  node[to] = node[from];
  delete node[from];
}

const BOUNDS = [["exclusiveMinimum", "minimum"], ["exclusiveMaximum", "maximum"]];
const KEPT_BESIDE_REFERENCE = /^(?:\$\w+|definitions|components|title|description|default)$/;

/** To draft 2020-12, from which each target starts. */
function fromOlderDraft(node: Schema, draft: string): void {
  if (node.$ref !== undefined && (draft === "4" || draft === "7")) {
    for (const key of Object.keys(node)) if (!KEPT_BESIDE_REFERENCE.test(key)) delete node[key];
  }
  if (draft === "4" && typeof node.id === "string") rename(node, "id", "$id");
  if (node.$id?.startsWith("#")) {
    node.$anchor = node.$id.slice(1);
    delete node.$id;
  }
  if (Array.isArray(node.items)) {
    rename(node, "items", "prefixItems");
    rename(node, "additionalItems", "items");
  }
  for (const [key, dependent] of Object.entries(node.dependencies ?? {})) {
    const keyword = Array.isArray(dependent) ? "dependentRequired" : "dependentSchemas";
    node[keyword] = { ...node[keyword], [key]: dependent } as never;
  }
  delete node.dependencies;
  for (const [exclusive, inclusive] of BOUNDS) {
    if (typeof node[exclusive] !== "boolean") continue;
    const isExclusive = node[exclusive];
    delete node[exclusive];
    if (isExclusive) rename(node, inclusive, exclusive);
  }
}

function withoutNullable(node: Schema): void {
  if (node.nullable !== true) return;
  delete node.nullable;
  if (node.type !== undefined) node.type = [...new Set([node.type, "null" as const].flat())];
  if ("const" in node) node.enum = [node.const];
  delete node.const;
  if (node.enum !== undefined) node.enum = [...new Set([...node.enum, null])];
  const keywords = ["$ref", "allOf", "anyOf", "oneOf", "not", "if", "then", "else"].filter((
    keyword,
  ) => keyword in node);
  if (keywords.length === 0) return;
  const rest = Object.fromEntries(keywords.map((keyword) => [keyword, node[keyword]]));
  for (const keyword of keywords) delete node[keyword];
  node.anyOf = [rest, { type: "null" }];
}

function toDraft7(node: Schema): void {
  withoutNullable(node);
  if (node.prefixItems !== undefined) {
    rename(node, "items", "additionalItems");
    rename(node, "prefixItems", "items");
  }
  const required = Object.entries(node.dependentRequired ?? {});
  const schemas = Object.entries(node.dependentSchemas ?? {});
  const parts: Schema[] = [required, schemas].filter(({ length }) => length > 0)
    .map((entries) => ({ dependencies: Object.fromEntries<never>(entries as never) }));
  delete node.dependentRequired;
  delete node.dependentSchemas;
  // In draft 7 a reference hides its siblings.
  if (
    node.$ref !== undefined &&
    (parts.length > 0 || Object.keys(node).some((key) => !KEPT_BESIDE_REFERENCE.test(key)))
  ) {
    parts.push({ $ref: node.$ref });
    delete node.$ref;
  }
  if (parts.length > 0) node.allOf = [...node.allOf ?? [], ...parts];
}

function toOpenApi(node: Schema): void {
  if ("const" in node) node.enum = [node.const];
  delete node.const;
  const types = [node.type ?? []].flat();
  const others = types.filter((type) => type !== "null");
  if (others.length > 1) {
    throw new TypeError(`The schema's types cannot be written for "openapi-3.0"`);
  }
  if (others.length < types.length) node.nullable = true;
  if (types.length > 0) node.type = others[0] ?? "string";
  if (types.length > 0 && others.length === 0) node.enum = [null];
  if (node.type === "array") node.items ??= {};
  for (const [exclusive, inclusive] of BOUNDS) {
    const bound = node[exclusive];
    if (bound === undefined) continue;
    const isLooser = exclusive === "exclusiveMinimum"
      ? bound < node[inclusive]
      : bound > node[inclusive];
    if (isLooser) delete node[exclusive];
    else [node[inclusive], node[exclusive]] = [bound, true];
  }
}
