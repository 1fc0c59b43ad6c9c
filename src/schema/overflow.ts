import { JsonError } from "../errors.ts";
import { sizeOf } from "./size.ts";

/** No shallower value fills a call stack, so its `RangeError` is the schema's own. */
const LEAST_DEPTH_TO_OVERFLOW = 100;

/** What to throw for an error from code that recurses into `value`, as other libraries do. */
export function blameDepth(cause: unknown, value: unknown): unknown {
  // Firefox has a class of its own for a full stack.
  const mayBeOverflow = cause instanceof RangeError ||
    (cause instanceof Error && cause.name === "InternalError");
  if (!mayBeOverflow) return cause;
  const { depth, hasRepeats } = sizeOf(value);
  if (depth < LEAST_DEPTH_TO_OVERFLOW && !hasRepeats) return cause;
  const reason = "The value is nested deeper than the schema can follow";
  return new JsonError("TOO_DEEP", reason, { path: [], cause });
}
