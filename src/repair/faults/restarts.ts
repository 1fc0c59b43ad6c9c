/** A model that breaks off in a string, and writes its object again from the start. */

import { LOOK_BEHIND } from "../../scan/cursor.ts";
import { endOfValue } from "../../scan/walker.ts";
import type { Scan } from "../scan.ts";

const FIRST_KEY_OF_ROOT = /^\{\s*("[^"\\\n]{1,64}")\s*:/;
const LONGEST_HEAD = 128;
const KEY_AFTER_BRACE = /\{\s{0,64}("[^"\\\n]{1,64}")\s{0,8}:/g;

/**
 * Refuses a string that holds the root's own beginning, and never closes it. `isClosed` says that the
 * string has its closing quote; if not, whatever closed in it may be the second root's doing.
 */
export function refuseRestart(
  scan: Scan,
  bodyStart: number,
  bodyEnd: number,
  isClosed: boolean,
): void {
  const { text, cursor } = scan;
  const body = text.slice(bodyStart, bodyEnd);
  if (!body.includes("{") || bodyStart - cursor.rootStart > LOOK_BEHIND) return;
  const { rootStart } = cursor;
  const head = text.slice(rootStart, Math.min(rootStart + LONGEST_HEAD, bodyStart));
  const key = FIRST_KEY_OF_ROOT.exec(head)?.[1];
  if (key === undefined) return;
  for (const match of body.matchAll(KEY_AFTER_BRACE)) {
    if (match[1] !== key) continue;
    if (isClosed && endOfValue(body, match.index) >= 0) return;
    const cause = "The object breaks off and starts again";
    throw scan.fault("INVALID_JSON", cause, bodyStart + match.index, "restart");
  }
}
