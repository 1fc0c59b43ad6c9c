import { type AnswerReader, type OwnValidate, VENDOR } from "../calls/own_schema.ts";
import type { StandardSchema } from "../calls/standard_schema.ts";
import type { Definition } from "./references.ts";
import { convertedTo } from "./targets.ts";

/** A Standard Schema. With a `definition` it is a Standard JSON Schema too, which `coerce` needs. */
export function standardSchema<T>(
  validate: OwnValidate<T>,
  definition?: Definition,
  answerIn?: AnswerReader,
): StandardSchema<T> {
  const convert = (options?: { readonly target?: unknown }): Definition =>
    convertedTo(options?.target, definition!);
  const converter = definition === undefined
    ? {}
    : { jsonSchema: { input: convert, output: convert } };
  return {
    "~standard": {
      version: 1,
      vendor: VENDOR,
      validate,
      ...converter,
      ...answerIn && { answerIn },
    },
  };
}
