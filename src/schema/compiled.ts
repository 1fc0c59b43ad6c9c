import type { Schema, SchemaDraft } from "@cfworker/json-schema";
import { oncePer } from "./memo.ts";
import { type Definition, type Node, References } from "./references.ts";

export type { Node };

/** A JSON Schema whose references have been resolved. */
export class CompiledSchema {
  readonly root: Node;
  readonly draft: SchemaDraft;
  readonly nodeCount: number;
  /** Whether some node may ask which members the others have evaluated. */
  readonly hasUnevaluated: boolean;
  readonly #references: References;
  readonly #namedKeys = new Map<Schema, Set<string>>();

  constructor(definition: Definition) {
    const text = JSON.stringify(definition);
    // Its parts are remembered by identity, so nobody may change them.
    this.root = JSON.parse(text);
    this.hasUnevaluated = /"unevaluated(?:Properties|Items)":/.test(text);
    this.draft = draftOf(this.root);
    this.#references = new References(this.root);
    this.nodeCount = this.nodes.length + 1;
    if (this.nodes.some((node) => node.$dynamicRef !== undefined)) {
      throw new TypeError("A schema's $dynamicRef is not supported");
    }
  }

  get nodes(): readonly Schema[] {
    return this.#references.nodes;
  }

  /** What a node's `$ref` refers to. */
  target(node: Schema): Node {
    return this.#references.target(node)!;
  }

  /** What a node's `$recursiveRef` refers to, unless an anchor says otherwise. */
  recursiveTarget(node: Schema): Node {
    return this.#references.resourceOf(node);
  }

  /** Whether all the numbers that a node takes are whole. */
  takesOnlyIntegers(root: Schema): boolean {
    const types = this.#partsOf(root).flatMap(({ type }) => type ?? []);
    return types.includes("integer") && !types.includes("number");
  }

  /** The keys that a node names, itself or through the nodes that it brings in. */
  keysNamedBy(root: Schema): ReadonlySet<string> {
    let keys = this.#namedKeys.get(root);
    if (keys !== undefined) return keys;
    keys = new Set(this.#partsOf(root).flatMap(({ properties = {} }) => Object.keys(properties)));
    this.#namedKeys.set(root, keys);
    return keys;
  }

  /** A node, and those that it brings in for the same value. */
  #partsOf(root: Schema): Schema[] {
    const nodes = new Set<Node | undefined>([root]);
    for (const node of nodes) {
      if (typeof node !== "object") continue;
      const { allOf = [], anyOf = [], oneOf = [], dependentSchemas = {} } = node;
      const parts = [...allOf, ...anyOf, ...oneOf, ...Object.values(dependentSchemas)];
      for (const part of [...parts, node.then, node.else, this.target(node)]) nodes.add(part);
    }
    return [...nodes].filter((node) => typeof node === "object");
  }
}

export function draftOf(root: Node): SchemaDraft {
  const uri = typeof root === "object" ? String(root.$schema) : "";
  if (/draft-04/.test(uri)) return "4";
  return /draft-0[67]/.test(uri) ? "7" : /2019-09/.test(uri) ? "2019-09" : "2020-12";
}

/** Many patterns in use have escapes such as `\_`, which the Unicode flag forbids. */
export function patternOf(source: string): RegExp {
  try {
    return new RegExp(source, "u");
  } catch {
    return new RegExp(source);
  }
}

/** The patterns of a node's `patternProperties`, each with its node. */
export const keyPatternsOf: (node: Schema) => readonly (readonly [RegExp, Node])[] = oncePer(
  ({ patternProperties = {} }) =>
    Object.entries(patternProperties).map(([pattern, child]) => [patternOf(pattern), child]),
);
