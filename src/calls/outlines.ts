/** Looks into a schema, with no help from its library. One that shows nothing has no outline. */

import { isRecord } from "../option_checks.ts";
import { ANYTHING, looseKey, type Outline, type ValueType } from "../repair/weigh/outline.ts";
import type { StandardSchema } from "./standard_schema.ts";

type Node = Readonly<Record<string, unknown>>;
type Fill = (outline: Outline, node: Node, of: (child: unknown) => Outline) => void;

/** A schema that makes new parts of itself without end is followed only this far. */
const MOST_NODES = 10_000;
const outlines = new WeakMap<object, Outline | undefined>();

export function outlineOf(schema: StandardSchema | undefined): Outline | undefined {
  if (schema === undefined || outlines.has(schema)) return schema && outlines.get(schema);
  let outline: Outline | undefined;
  try {
    const standard = schema["~standard"] as { vendor: string; jsonSchema?: JsonSchemaConverter };
    const definition = standard.jsonSchema?.input(standard.vendor === "jsonmend" ? {} : CONVERSION);
    if (definition !== undefined) outline = outlineOfDefinition(definition);
    else if (standard.vendor === "valibot") outline = build(schema, fillFromValibot);
  } catch {
    // It is only checked, then.
  }
  outlines.set(schema, outline);
  return outline;
}

export interface JsonSchemaConverter {
  input(options: object): unknown;
}

/** zod's and arktype's words for: leave out what JSON Schema cannot say. */
const CONVERSION = {
  target: "draft-2020-12",
  libraryOptions: { unrepresentable: "any", fallback: ({ base }: { base: unknown }) => base },
};

function build(root: unknown, fill: Fill): Outline {
  const built = new Map<unknown, Outline>();
  const of = (node: unknown): Outline => {
    if (!isRecord(node) || built.size > MOST_NODES) return ANYTHING;
    if (!built.has(node)) built.set(node, {});
    return built.get(node)!;
  };
  const outline = of(root);
  for (const [node, each] of built) fill(each, node as Node, of);
  return outline;
}

function typeOf(value: unknown): ValueType {
  return value === null ? "null" : Array.isArray(value) ? "array" : typeof value as ValueType;
}

function setChoices(outline: Outline, choices: readonly unknown[]): void {
  outline.types = choices.map(typeOf);
  outline.isChoice = true;
}

function membersOf(entries: unknown, of: (child: unknown) => Outline): Map<string, Outline> {
  return new Map(Object.entries(entries!).map(([key, child]) => [looseKey(key), of(child)]));
}

function asList(value: unknown): unknown[] {
  return value === undefined ? [] : [value].flat();
}

/** The outline of one node of a JSON Schema, by default its root. */
export function outlineOfDefinition(root: unknown, start: unknown = root): Outline {
  return build(start, (outline, node, of) => {
    const { type, properties, additionalProperties, patternProperties, $ref } = node;
    if (type !== undefined) {
      outline.types = asList(type).map((name) => name === "integer" ? "number" : name as ValueType);
    }
    if ("enum" in node || "const" in node) {
      setChoices(outline, node.enum as unknown[] ?? [node.const]);
    }
    if (node.nullable === true) outline.types?.push("null");
    if (isRecord(properties)) outline.members = membersOf(properties, of);
    outline.required = asList(node.required).map((key) => looseKey(String(key)));
    const others = [...Object.values(patternProperties ?? {}), additionalProperties]
      .filter((child) => isRecord(child) && Object.keys(child).length > 0);
    if (others.length > 0) outline.others = { parts: [others.map(of)] };
    else if (additionalProperties === false && !patternProperties) outline.others = false;
    const items = [...asList(node.prefixItems), ...asList(node.items)];
    if (items.length > 0) outline.items = { parts: [items.map(of)] };
    const wholes = [
      ...asList(node.allOf),
      ...typeof $ref === "string" ? [targetOf($ref, root)] : [],
    ];
    outline.parts = [...wholes.map(asList), asList(node.anyOf), asList(node.oneOf)]
      .map((choices) => choices.map(of));
  });
}

/** The node that a pointer leads to, or that has such an anchor or identifier. */
function targetOf(reference: string, root: unknown): unknown {
  const [address, fragment = ""] = reference.split("#");
  const isPointer = fragment === "" || fragment.startsWith("/");
  const nodes = address === "" && isPointer ? [] : [root];
  for (const node of nodes as Node[]) {
    const id = typeof node.$id === "string" ? node.$id : "";
    if (isPointer ? id.endsWith(address) : node.$anchor === fragment || id === `#${fragment}`) {
      return isPointer ? atPointer(node, fragment) : node;
    }
    for (const child of Object.values(node)) {
      if (typeof child === "object" && child) nodes.push(child);
    }
  }
  return nodes.length === 0 ? atPointer(root, fragment) : undefined;
}

/** The value at a JSON Pointer, as the fragment of a URI writes it. */
export function atPointer(root: unknown, fragment: string): unknown {
  // A lone `%` is taken as it stands.
  const pointer = fragment.replace(/(?:%[\da-f]{2})+/gi, decodeURIComponent);
  return pointer.split("/").slice(1).reduce((node, step) => {
    const key = step.replaceAll("~1", "/").replaceAll("~0", "~");
    return Object.hasOwn(Object(node), key) ? (node as Node)[key] : undefined;
  }, root);
}

const fillFromValibot: Fill = (outline, node, of) => {
  const { type, entries, wrapped, options, rest, value, item, items, getter } = node;
  const name = String(type);
  if (/^(?:string|number|boolean|null)$/.test(name)) outline.types = [name as ValueType];
  else if (name === "literal") setChoices(outline, [node.literal]);
  else if (name === "picklist" || name === "enum") setChoices(outline, options as unknown[]);
  else if (name === "intersect") outline.parts = asList(options).map((part) => [of(part)]);
  else if (name === "union" || name === "variant") outline.parts = [asList(options).map(of)];
  else if (name === "lazy") outline.parts = [[of((getter as () => unknown)())]];
  else if (wrapped !== undefined) {
    outline.parts = [[
      of(wrapped),
      ...name.startsWith("null") ? [{ types: ["null" as const] }] : [],
    ]];
  } else if (name === "array" || items !== undefined) {
    outline.types = ["array"];
    outline.items = { parts: [asList(item ?? items).concat(asList(rest)).map(of)] };
  } else if (name === "record" || entries !== undefined) {
    outline.types = ["object"];
    if (name === "strict_object" || (rest ?? value)) {
      outline.others = name !== "strict_object" && of(rest ?? value);
    }
    if (entries === undefined) return;
    outline.members = membersOf(entries, of);
    outline.required = Object.entries(entries as Record<string, Node>)
      .filter(([, entry]) =>
        !/optional$|^nullish$/.test(String(entry.type)) && !("fallback" in entry)
      )
      .map(([key]) => looseKey(key));
  }
};
