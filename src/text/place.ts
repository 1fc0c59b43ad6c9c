/** Places a fault in a text that is all there. `TextWindow` does the same for one that arrives. */

import type { JsonError } from "../errors.ts";
import { SNIPPET_REACH, snippetOf } from "./display.ts";
import { Fault } from "./fault.ts";

export function errorIn(text: string, fault: Fault): JsonError {
  const { offset } = fault;
  if (offset === undefined) return fault.toError();
  const before = text.slice(0, offset);
  let line = 1;
  for (let at = before.indexOf("\n"); at >= 0; at = before.indexOf("\n", at + 1)) line++;
  const snippet = snippetOf(
    before.slice(-SNIPPET_REACH),
    text.slice(offset, offset + SNIPPET_REACH),
  );
  return fault.toError({ offset, line, column: offset - before.lastIndexOf("\n"), snippet });
}

/** What a caller should see of something that was thrown while the text was read. */
export function placedIn(text: string, thrown: unknown): unknown {
  return thrown instanceof Fault ? errorIn(text, thrown) : thrown;
}
