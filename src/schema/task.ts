/** Recursion that uses no call stack. */

import { JsonError } from "../errors.ts";

/** Over a hundred for each level of the default `maxDepth`. A schema can ask for no end of them. */
const MOST_WAITING = 65_536;

/** Yields another task, or a result that is known already, and is handed the result. */
export interface StacklessTask<Result>
  extends Generator<Result | StacklessTask<Result>, Result, Result> {}

function isTask<Result extends object>(
  outcome: Result | StacklessTask<Result>,
): outcome is StacklessTask<Result> {
  return "next" in outcome;
}

export function runTask<Result extends object>(first: Result | StacklessTask<Result>): Result {
  const waiting: StacklessTask<Result>[] = [];
  let outcome = first;
  while (isTask(outcome) || waiting.length > 0) {
    if (isTask(outcome) && waiting.push(outcome) > MOST_WAITING) {
      throw new JsonError("LIMIT_EXCEEDED", "Coercion goes too deep", { path: [] });
    }
    // A task that has yet to start ignores what it is handed.
    const step = waiting[waiting.length - 1].next(outcome as Result);
    if (step.done) waiting.pop();
    outcome = step.value;
  }
  return outcome;
}
