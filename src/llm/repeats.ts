/** Deltas that each repeat all the text before them, which a client then joined: `{"a{"a": 1}`. */

import { parseNatively } from "../scan/native.ts";

const MOST_TRIES = 8;

/** Whether `text` is nothing but beginnings of `whole`, one after another. */
function isMadeOfStarts(text: string, whole: string): boolean {
  for (let at = 0; at < text.length;) {
    let length = 0;
    while (at + length < text.length && text[at + length] === whole[length]) length++;
    if (length === 0) return false;
    at += length;
  }
  return true;
}

/** The last delta, if it is valid and all before it are its beginnings. */
export function lastOfRepeats(text: string): string | undefined {
  const second = text.startsWith("{") ? text.indexOf("{", 1) : -1;
  if (second < 0) return undefined;
  const first = text.slice(0, second);
  let at = text.length;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    at = text.lastIndexOf(first, at - 1);
    if (at <= 0) return undefined;
    const last = text.slice(at);
    if (isMadeOfStarts(text.slice(0, at), last) && parseNatively(last) !== undefined) {
      // `{"a": {"a": 1}` has lost a brace.
      return /[:[,]/.test(text.slice(0, at).trimEnd().at(-1)!) ? undefined : last;
    }
  }
}
