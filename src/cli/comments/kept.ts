/** `--keep-comments`. Repair reports each comment that it removes, and so they can be put back. */

import type { FormatSettings } from "../../calls/format.ts";
import type { Repair } from "../../repair/report.ts";
import { codeAt } from "../../scan/lexemes.ts";
import { isLineBreak } from "../../text/chars.ts";
import type { TextEdit } from "../coercion_edits.ts";
import { commentIn, runsToLineEnd } from "./jsonc.ts";

export interface Comment {
  /** As JSONC has it. */
  readonly text: string;
  /** Where it stood in the input. */
  readonly offset: number;
  /** Where it belongs in the valid JSON. */
  readonly place: number;
}

/** The same settings, which report a comment only if it had to be changed, or may have been data. */
export function sparingComments(settings: FormatSettings): FormatSettings {
  const onRepair = (repair: Repair): void => {
    const text = commentIn(repair);
    if (text === undefined) settings.onRepair?.(repair);
    else if (text !== repair.removed || repair.guess) {
      settings.onRepair?.({ ...repair, inserted: text });
    }
  };
  return { ...settings, onRepair };
}

/** The comments that the repairs of one document have removed. */
export function commentsIn(repairs: readonly Repair[]): Comment[] {
  const comments: Comment[] = [];
  let growth = 0;
  for (const repair of repairs) {
    const { offset, removed, inserted } = repair;
    const text = commentIn(repair);
    if (text !== undefined) comments.push({ text, offset, place: offset + growth });
    growth += inserted.length - removed.length;
  }
  return comments;
}

/** The same comments, with their places after further edits to the JSON. */
export function movedBy(edits: readonly TextEdit[], comments: readonly Comment[]): Comment[] {
  let growth = 0;
  let next = 0;
  return comments.map((comment) => {
    for (; next < edits.length && precedes(edits[next], comment); next++) {
      growth += edits[next].inserted.length - (edits[next].to - edits[next].from);
    }
    return { ...comment, place: comment.place + growth };
  });
}

/** A list that is put around a value opens after the comment before that value. */
function precedes({ from, to, inserted }: TextEdit, { place }: Comment): boolean {
  return to <= place && !(from === place && inserted.startsWith("["));
}

/** Puts each comment back where it stood. */
export function withComments(json: string, comments: readonly Comment[]): string {
  let jsonc = "";
  let copied = 0;
  for (const [index, { text, place }] of comments.entries()) {
    const goesOn = comments[index + 1]?.place === place ||
      (place < json.length && !isLineBreak(codeAt(json, place)));
    jsonc += json.slice(copied, place) + text + (goesOn && runsToLineEnd(text) ? "\n" : "");
    copied = place;
  }
  return jsonc + json.slice(copied);
}
