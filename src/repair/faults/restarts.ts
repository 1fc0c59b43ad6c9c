/** A model that breaks off in a string, and writes its document again from the start. */

import { LOOK_BEHIND } from "../../scan/cursor.ts";
import { endOfValue } from "../../scan/walker.ts";
import { COLON, END, isJsonOpener } from "../../text/chars.ts";
import type { Text } from "../../text/text.ts";
import type { Scan } from "../scan.ts";
import type { Ending } from "../weigh/string_end.ts";
import { NEAR, spacesEnd } from "./fillers.ts";

/** The brackets and the first key with which a document begins. */
const HEAD = /(\[\s{0,64})?\{\s{0,64}("[^"\\\n]{1,64}")\s{0,8}:/g;
const LONGEST_HEAD = 208;

function headsIn(text: string): { index: number; isList: boolean; key: string }[] {
  return Array.from(
    text.matchAll(HEAD),
    ({ index, 1: bracket, 2: key }) => ({ index, isList: bracket !== undefined, key }),
  );
}

/** Refuses a string that the root's own beginning breaks into, or follows after lines of prose. */
export function refuseRestart(scan: Scan, bodyStart: number, ending: Ending, isKey: boolean): void {
  const { text, cursor: { rootStart } } = scan;
  if (bodyStart - rootStart > LOOK_BEHIND || (!ending.passedQuotes && ending.how !== "missing")) {
    return;
  }
  const [head] = headsIn(text.slice(rootStart, Math.min(rootStart + LONGEST_HEAD, bodyStart)));
  if (head?.index !== 0) return;
  const body = text.slice(bodyStart, ending.bodyEnd);
  const next = spacesEnd(text, ending.end, ending.end + NEAR);
  const mayFollow = ending.how === "missing" && body.includes("\n") && isJsonOpener(text.at(next));
  const end = mayFollow || isKey ? colonEnd(text, next) : ending.bodyEnd;
  const again = headsIn(text.slice(bodyStart, end)).findLast(({ isList, key }) =>
    isList === head.isList && key === head.key
  );
  if (again === undefined) return;
  // If the quotes after it pair up, the string has an end of its own, and merely holds such a document.
  const quotes = body.slice(again.index).replace(/\\./g, "").split('"').length - 1;
  if (ending.how === "own" && (quotes % 2 === 0 || endOfValue(body, again.index) >= 0)) return;
  const cause = "The document breaks off and starts again";
  throw scan.fault("INVALID_JSON", cause, bodyStart + again.index, "restart");
}

function colonEnd(text: Text, from: number): number {
  let at = from;
  while (at < from + LONGEST_HEAD && text.at(at) !== END && text.at(at++) !== COLON);
  return at;
}
