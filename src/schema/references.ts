/** The nodes of a JSON Schema, and where its references lead. Data in it, such as examples, is no node. */

import { atPointer } from "../calls/outlines.ts";
import { isRecord } from "../option_checks.ts";

import type { Schema } from "@cfworker/json-schema";

/** A JSON Schema, as plain data. */
export type Definition = boolean | { readonly [keyword: string]: unknown };

export type Node = Schema | boolean;

/** The keywords that hold a node or a list of nodes, and those that hold nodes by name. */
const NODE_KEYWORDS = [
  ...["items", "prefixItems", "additionalItems", "unevaluatedItems", "contains"],
  ...["additionalProperties", "unevaluatedProperties", "propertyNames"],
  ...["allOf", "anyOf", "oneOf", "not", "if", "then", "else"],
];
const MAP_KEYWORDS = [
  ...["properties", "patternProperties", "dependentSchemas", "dependencies"],
  ...["$defs", "definitions"],
];
/** Any address would do, as long as a relative one can be resolved against it. */
const BASE = "https://schema.invalid/root";

function childrenOf(node: Schema): Schema[] {
  const named = MAP_KEYWORDS.flatMap((keyword) => Object.values(node[keyword] ?? {}));
  return [...NODE_KEYWORDS.flatMap((keyword) => node[keyword]), ...named].filter(isRecord);
}

export class References {
  /** Every node, with the address that its references count from. */
  readonly #bases = new Map<Schema, string>();
  readonly #byAddress = new Map<string, Node>();
  readonly #targets = new Map<Schema, Node>();

  constructor(root: Node) {
    this.#byAddress.set(BASE, root);
    this.#add(root, BASE);
    // A pointer may lead to nodes under any keyword, such as OpenAPI's `components`.
    for (const [node, base] of this.#bases) {
      if (typeof node.$ref === "string") this.#targets.set(node, this.#follow(node.$ref, base));
    }
  }

  get nodes(): Schema[] {
    return [...this.#bases.keys()];
  }

  target(node: Schema): Node | undefined {
    return this.#targets.get(node);
  }

  /** The root of the resource that a node is part of. */
  resourceOf(node: Schema): Node {
    return this.#byAddress.get(this.#bases.get(node)!)!;
  }

  #add(root: unknown, rootBase: string): void {
    const pending = isRecord(root) ? [{ node: root as Schema, base: rootBase }] : [];
    for (let { node, base } of pending) {
      if (this.#bases.has(node)) continue;
      const id: unknown = node.$id ?? node.id;
      const [address, anchor] = typeof id === "string" ? addressOf(id, base) : [base, ""];
      if (anchor !== "") this.#byAddress.set(`${address}#${anchor}`, node);
      else if (address !== base) this.#byAddress.set(base = address, node);
      if (typeof node.$anchor === "string") this.#byAddress.set(`${base}#${node.$anchor}`, node);
      this.#bases.set(node, base);
      for (const child of childrenOf(node)) pending.push({ node: child, base });
    }
  }

  #follow(reference: string, base: string): Node {
    const [address, fragment] = addressOf(reference, base);
    const isPointer = fragment === "" || fragment.startsWith("/");
    const start = this.#byAddress.get(isPointer ? address : `${address}#${fragment}`);
    const target = isPointer ? atPointer(start, fragment) : start;
    if (typeof target !== "boolean" && !isRecord(target)) {
      throw new TypeError(`The schema's $ref "${reference}" leads nowhere`);
    }
    this.#add(target, address);
    return target as Node;
  }
}

function addressOf(reference: string, base: string): [address: string, fragment: string] {
  const [address, fragment = ""] = reference.split(/#(.*)/s);
  return [address === "" ? base : new URL(address, base).href, fragment];
}
