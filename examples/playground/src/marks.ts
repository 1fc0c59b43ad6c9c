/** The highlights behind the input. */

import type { Repair } from "jsonmend";
import { make } from "./dom.ts";

/** A stretch of the input. It is empty where something was only added. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Mark extends Span {
  /** Absent for the place of an error. */
  readonly repair?: Repair;
}

export function markOf(repair: Repair): Mark {
  return { start: repair.offset, end: repair.offset + repair.removed.length, repair };
}

export function faultAt(text: string, offset: number): Mark {
  const [character = ""] = text.slice(offset, offset + 2);
  return { start: offset, end: offset + (/[\r\n]/.test(character) ? 0 : character.length) };
}

/** The marks of the repairs that touch a span, found without a walk through all of them. */
export function marksWithin(repairs: readonly Repair[], { start, end }: Span): Mark[] {
  let first = 0;
  for (let last = repairs.length; first < last;) {
    const middle = (first + last) >>> 1;
    if (markOf(repairs[middle]).end < start) first = middle + 1;
    else last = middle;
  }
  const marks: Mark[] = [];
  for (let index = first; index < repairs.length && repairs[index].offset <= end; index++) {
    marks.push(markOf(repairs[index]));
  }
  return marks;
}

/** Fills `target` with `text`, which starts at `origin` in the input. Returns each mark's element. */
export function paintMarks(
  target: HTMLElement,
  text: string,
  origin: number,
  marks: readonly Mark[],
): Map<Mark, HTMLElement> {
  const elements = new Map<Mark, HTMLElement>();
  const content = document.createDocumentFragment();
  let painted = 0;
  for (const mark of marks) {
    const start = Math.max(mark.start - origin, 0);
    const end = mark.end - origin;
    const element = make("span", classOf(mark), text.slice(start, end));
    content.append(text.slice(painted, start), element);
    elements.set(mark, element);
    painted = end;
  }
  content.append(text.slice(painted));
  target.replaceChildren(content);
  return elements;
}

function classOf({ repair }: Mark): string {
  if (repair === undefined) return "mark fault";
  if (repair.guess) return "mark guess";
  return repair.kind === "surrounding-text" ? "mark aside" : "mark";
}
