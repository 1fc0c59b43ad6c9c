/** What a call tells the library's own schemas, beyond the value. */

import type { Settings } from "./settings.ts";
import type { StandardResult, StandardSchema } from "./standard_schema.ts";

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
