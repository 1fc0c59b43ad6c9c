/** Fits comments into JSON that is laid out anew. */

import { Walker } from "../../scan/walker.ts";
import { COLON, COMMA, END, isJsonCloser, isLineBreak, SPACE, TAB } from "../../text/chars.ts";
import { layOut } from "../../write/layout.ts";
import { indentText, type LayoutOptions } from "../../write/options.ts";
import { runsToLineEnd } from "./jsonc.ts";
import type { Comment } from "./kept.ts";

/** The whitespace that the layout has put before a token, and how to start a line there. */
interface Gap {
  readonly space: string;
  readonly beforeComment: string;
  readonly beforeToken: string;
}

/** A comment stays between its two tokens, but passes a comma or a colon. `input` is the text that it came from. */
export function laidOutWithComments(
  json: string,
  comments: readonly Comment[],
  input: string,
  options: LayoutOptions,
): string {
  const indent = indentText(options.indent);
  const laidOut = layOut(json, options);
  const [before, after] = [new Walker(json), new Walker(laidOut)];
  let jsonc = "";
  let copied = 0;
  for (let next = 0; next < comments.length;) {
    const { end: gapStart, depth } = after;
    const code = after.next();
    before.next();
    if (code === COMMA || code === COLON) continue;
    const first = next;
    while (next < comments.length && (code === END || comments[next].place <= before.start)) next++;
    if (next === first) continue;
    const gapEnd = code === END ? gapStart : after.start;
    const gap: Gap = {
      space: code === END ? "\n" : laidOut.slice(gapStart, gapEnd),
      beforeComment: `\n${indent.repeat(depth)}`,
      beforeToken: `\n${indent.repeat(isJsonCloser(code) ? depth - 1 : depth)}`,
    };
    const filled = filledGap(gap, comments.slice(first, next), input, indent !== "");
    jsonc += laidOut.slice(copied, gapStart) + (gapStart === 0 ? filled.trimStart() : filled);
    copied = gapEnd;
    if (code === END) return jsonc;
  }
  return `${jsonc}${laidOut.slice(copied)}\n`;
}

/** A comment that started a line does so again, and any other follows what stands before it. */
function filledGap(
  gap: Gap,
  comments: readonly Comment[],
  input: string,
  isSpaced: boolean,
): string {
  let text = "";
  let needsBreak = false;
  let hasOwnLine = false;
  for (const comment of comments) {
    const breaks: boolean = needsBreak || (isSpaced && startsLine(input, comment.offset));
    text += (breaks ? gap.beforeComment : isSpaced ? " " : "") + comment.text;
    hasOwnLine ||= breaks;
    needsBreak = runsToLineEnd(comment.text);
  }
  if (needsBreak || hasOwnLine) return text + gap.beforeToken;
  return text + (gap.space === "" && isSpaced ? " " : gap.space);
}

function startsLine(input: string, offset: number): boolean {
  let at = offset - 1;
  while (input.charCodeAt(at) === SPACE || input.charCodeAt(at) === TAB) at--;
  return at < 0 || isLineBreak(input.charCodeAt(at));
}
