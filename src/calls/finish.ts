/** The last steps of a call: the caller's own functions, and the fallback. */

import { JsonError } from "../errors.ts";
import { type Report, tell } from "../result.ts";
import { isThenable } from "../thenable.ts";
import { type CoercionReport, validateUnder } from "./own_schema.ts";
import { revive } from "./revive.ts";
import { outputOf, type StandardResult } from "./standard_schema.ts";
import type { Settings } from "./strict_settings.ts";

/** Applies the caller's own functions: reviver and schema. */
export function finishValue(value: unknown, settings: Settings, report?: Report): unknown {
  const finished = finishValueAsync(value, settings, report);
  if (settings.schema === undefined || !isThenable(finished)) return finished;
  // Nobody will wait for it, so its failure must not end the process.
  finished.then(undefined, () => {});
  throw new TypeError("An asynchronous schema needs an asynchronous call, such as readJson");
}

/** The same, where the schema may be asynchronous. Only then is the result a promise. */
export function finishValueAsync(value: unknown, settings: Settings, report?: Report): unknown {
  value = revive(value, settings);
  if (settings.schema === undefined) return value;
  const settle = (result: StandardResult<unknown> & CoercionReport): unknown => {
    if (result.truncated && report !== undefined) report.truncated = true;
    if (result.coercions !== undefined) tell(result.coercions, settings, report);
    return outputOf(result);
  };
  const result = validateUnder(settings, settings.schema, value);
  return isThenable(result) ? Promise.resolve(result).then(settle) : settle(result);
}

export function fallBack(
  error: unknown,
  settings: Pick<Settings, "hasFallback" | "fallback">,
): unknown {
  if (settings.hasFallback && error instanceof JsonError) return settings.fallback;
  throw error;
}
