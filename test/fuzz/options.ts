// Seeded options for the fuzzer. Each is left at its default more often than not.
import type { ParseOptions } from "jsonmend";
import { coerce, jsonSchema, shape } from "jsonmend/schema";
import type { Random } from "../../bench/support/random.ts";

const POLICIES = ["safe", { max: 3 }, { maxRatio: 0.2 }, {
  except: ["missing-comma", "truncation"],
}];
const SMALL_OR_NOT = [0, 1, 2, 3, 10, 300];

/** They guide repair, and refuse little. */
const NODE = {
  properties: { a: { $ref: "#" }, b: { properties: { é: {} } }, name: { type: "string" } },
  items: { $ref: "#" },
};
export const SCHEMAS = [
  jsonSchema(NODE),
  jsonSchema({ anyOf: [{ ...NODE, required: ["a"], additionalProperties: false }, {}] }),
  coerce(shape([{ "a?": "any" }]), { lenient: true }),
  coerce(shape("integer"), { lenient: true }),
];

const CHOICES: Record<string, [chance: number, values: readonly unknown[]]> = {
  truncated: [0.4, ["drop", "drop", "error"]],
  multiple: [0.3, ["array", "lines", "error"]],
  extract: [0.25, [true, true, true, "first", "last", "largest", /a/]],
  unsafeKeys: [0.5, ["error", "remove", "keep"]],
  duplicateKeys: [0.4, ["first", "array", "error"]],
  bigIntegers: [0.3, ["bigint", "string", "error"]],
  forbiddenKeys: [0.06, [["b"]]],
  roots: [0.06, [["array"], ["object", "string"]]],
  maxDepth: [0.1, SMALL_OR_NOT],
  maxItems: [0.08, SMALL_OR_NOT],
  maxKeys: [0.08, SMALL_OR_NOT],
  maxStringLength: [0.06, SMALL_OR_NOT],
  maxNumberLength: [0.04, SMALL_OR_NOT],
};

export function someOptions(random: Random): ParseOptions {
  const options: Record<string, unknown> = {
    repair: random.chance(0.2) ? random.pick(POLICIES) : random.chance(0.75),
  };
  for (const [name, [chance, values]] of Object.entries(CHOICES)) {
    if (random.chance(chance)) options[name] = random.pick(values);
  }
  return options;
}

/** What `maxBytes` bounds differs by route, so it is drawn only where a route is held to itself. */
export function someMaxBytes(random: Random): ParseOptions {
  return random.chance(0.12) ? { maxBytes: random.pick([4, 20, 100, 1500, 70_000]) } : {};
}
