import { dereference, type Schema, type SchemaDraft } from "@cfworker/json-schema";
import { oncePer } from "./memo.ts";
import type { Definition } from "./standard.ts";

export type Node = Schema | boolean;

/** A JSON Schema whose references have been resolved. */
export class CompiledSchema {
  readonly root: Node;
  readonly draft: SchemaDraft;
  readonly nodeCount: number;
  /** Whether some node may ask which members the others have evaluated. */
  readonly hasUnevaluated: boolean;
  readonly #lookup: Record<string, Node>;
  readonly #namedKeys = new Map<Schema, Set<string>>();

  constructor(definition: Definition) {
    const text = JSON.stringify(definition);
    // Resolving writes into the schema.
    this.root = JSON.parse(text);
    this.hasUnevaluated = /"unevaluated(?:Properties|Items)":/.test(text);
    const uri = typeof this.root === "object" ? String(this.root.$schema) : "";
    this.draft = /draft-04/.test(uri)
      ? "4"
      : /draft-0[67]/.test(uri)
      ? "7"
      : /2019-09/.test(uri)
      ? "2019-09"
      : "2020-12";
    this.#lookup = dereference(this.root);
    this.nodeCount = Object.keys(this.#lookup).length;
    for (const node of Object.values(this.#lookup)) {
      if (typeof node !== "object") continue;
      if (typeof node.$ref === "string" && this.target(node) === undefined) {
        throw new TypeError(`The schema's $ref "${node.$ref}" leads nowhere`);
      }
      if (node.$dynamicRef !== undefined) {
        throw new TypeError("A schema's $dynamicRef is not supported");
      }
    }
  }

  /** What a node's `$ref` refers to. */
  target(node: Schema): Node {
    return this.#lookup[node.__absolute_ref__ ?? node.$ref!];
  }

  /** What a node's `$recursiveRef` refers to, unless an anchor says otherwise. */
  recursiveTarget(node: Schema): Node {
    return this.#lookup[node.__absolute_recursive_ref__!];
  }

  /** The keys that a node names, itself or through the nodes that it brings in. */
  keysNamedBy(root: Schema): ReadonlySet<string> {
    let keys = this.#namedKeys.get(root);
    if (keys !== undefined) return keys;
    this.#namedKeys.set(root, keys = new Set());
    const nodes = new Set<Node | undefined>([root]);
    for (const node of nodes) {
      if (typeof node !== "object") continue;
      for (const key of Object.keys(node.properties ?? {})) keys.add(key);
      const { allOf = [], anyOf = [], oneOf = [], dependentSchemas = {} } = node;
      const parts = [...allOf, ...anyOf, ...oneOf, ...Object.values(dependentSchemas)];
      for (const part of [...parts, node.then, node.else, this.target(node)]) nodes.add(part);
    }
    return keys;
  }
}

/** The patterns of a node's `patternProperties`, each with its node. */
export const keyPatternsOf: (node: Schema) => readonly (readonly [RegExp, Node])[] = oncePer(
  ({ patternProperties = {} }) =>
    Object.entries(patternProperties).map(([pattern, child]) => [new RegExp(pattern, "u"), child]),
);
