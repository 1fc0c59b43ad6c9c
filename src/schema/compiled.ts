import {
  dereference,
  type OutputUnit,
  type Schema,
  type SchemaDraft,
  validate,
} from "@cfworker/json-schema";
import type { Definition } from "./standard.ts";

export type Node = Schema | boolean;

/** A JSON Schema whose references have been resolved. */
export class CompiledSchema {
  readonly root: Node;
  readonly #draft: SchemaDraft;
  readonly #lookup: Record<string, Node>;

  constructor(definition: Definition) {
    // Resolving writes into the schema.
    this.root = JSON.parse(JSON.stringify(definition));
    const uri = typeof this.root === "object" ? String(this.root.$schema) : "";
    this.#draft = /draft-04/.test(uri)
      ? "4"
      : /draft-0[67]/.test(uri)
      ? "7"
      : /2019-09/.test(uri)
      ? "2019-09"
      : "2020-12";
    this.#lookup = dereference(this.root);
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

  errors(value: unknown, node: Node = this.root): OutputUnit[] {
    return validate(value, node, this.#draft, this.#lookup, false).errors;
  }
}
