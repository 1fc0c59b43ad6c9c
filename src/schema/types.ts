import * as v from "valibot";
import { isRecord } from "../option_checks.ts";
import type { IssueList } from "./issue_list.ts";
import type { PathTrail } from "./trail.ts";

/** valibot's own object schemas take arrays too. */
export const anObject: v.GenericSchema = v.custom(
  isRecord,
  ({ received }) => `Invalid type: Expected Object but received ${received}`,
);

export function schemaOfType(name: unknown): v.GenericSchema {
  switch (name) {
    case "string":
      return v.string();
    case "number":
      return v.number();
    case "integer":
      return v.pipe(v.number(), v.integer());
    case "boolean":
      return v.boolean();
    case "null":
      return v.null();
    case "object":
      return anObject;
    case "array":
      return v.array(v.unknown());
    case "any":
      return v.unknown();
    default:
      throw new TypeError(`${JSON.stringify(name)} is not the name of a type`);
  }
}

/** Adds what a valibot schema says about one value. */
export function checkValue(
  schema: v.GenericSchema,
  value: unknown,
  trail: PathTrail,
  issues: IssueList,
): void {
  for (const { message } of v.safeParse(schema, value).issues ?? []) issues.add(trail, message);
}
