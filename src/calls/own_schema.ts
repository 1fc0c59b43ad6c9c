/** What a call tells the library's own schemas, beyond the value. */

import type { SchemaHelp } from "../extract/extract.ts";
import type { Repair } from "../repair/report.ts";
import type { StandardResult, StandardSchema } from "./standard_schema.ts";
import type { Settings } from "./strict_settings.ts";

export const VENDOR = "jsonmend";

export type OwnValidate<T> = (
  value: unknown,
  context?: { readonly libraryOptions?: { readonly guards?: Settings } },
) => StandardResult<T> | Promise<StandardResult<T>>;

export function validateUnder(
  guards: Settings,
  { "~standard": standard }: StandardSchema,
  value: unknown,
): ReturnType<OwnValidate<unknown>> {
  if (standard.vendor !== VENDOR) return standard.validate(value);
  return (standard.validate as OwnValidate<unknown>)(value, { libraryOptions: { guards } });
}

/** What a schema that coerces adds to its result. */
export interface CoercionReport {
  readonly coercions?: readonly Repair[];
  /** JSON in a string was cut off. */
  readonly truncated?: boolean;
}

export type AnswerReader = SchemaHelp["answerIn"];

export function answerReaderOf({ "~standard": standard }: StandardSchema): AnswerReader {
  return standard.vendor === VENDOR
    ? (standard as { answerIn?: AnswerReader }).answerIn
    : undefined;
}
