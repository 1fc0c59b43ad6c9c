/** The markers of a merge conflict. Only a person can say which side is right. */

import { BAR, END, EQUALS, GREATER_THAN, isLineBreak, LESS_THAN } from "../../text/chars.ts";
import { Fault } from "../../text/fault.ts";
import type { Text } from "../../text/text.ts";

const MARKER = /^(?:<{7}|>{7}|\|{7})(?: |$)|^={7}\s*$/;
const MARKER_LENGTH = "<<<<<<< ".length;

export function isConflictMarker(text: Text, at: number): boolean {
  const code = text.at(at);
  if (code !== LESS_THAN && code !== EQUALS && code !== GREATER_THAN && code !== BAR) return false;
  const before = text.at(at - 1);
  return (before === END || isLineBreak(before)) && text.at(at + 1) === code &&
    MARKER.test(text.restOfLine(at, MARKER_LENGTH));
}

export function unresolvedConflict(offset: number): Fault {
  const cause = "The input has merge conflict markers (<<<<<<<, =======, >>>>>>>)";
  return new Fault("INVALID_JSON", cause, offset, undefined, "conflict");
}
