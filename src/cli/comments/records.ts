/** Keeps comments among records. Those within a record follow it, since it has to stay on one line. */

import type { FormatSettings } from "../../calls/format.ts";
import type { Repair } from "../../repair/report.ts";
import { whitespaceEnd } from "../../scan/lexemes.ts";
import type { TextWindow } from "../../text/window.ts";
import { escapeAsAsked } from "../../write/escape.ts";
import { commentIn, runsToLineEnd } from "./jsonc.ts";
import { sparingComments } from "./kept.ts";

export class RecordComments {
  /** For the reader of the records, which reports a record's repairs before it presents the record. */
  readonly settings: FormatSettings;
  readonly #window: TextWindow;
  #waiting: { text: string; start: number; end: number }[] = [];

  constructor(window: TextWindow, settings: FormatSettings) {
    const sparing = sparingComments(settings);
    const onRepair = (repair: Repair): void => {
      const [text, start] = [commentIn(repair), repair.offset];
      if (text !== undefined) {
        this.#waiting.push({ text, start, end: start + repair.removed.length });
      }
      sparing.onRepair!(repair);
    };
    this.settings = { ...settings, onRepair };
    this.#window = window;
  }

  /** The lines for a record, whose stretch of the input begins at `start`, and for its comments. */
  around(line: string, start: number): string {
    let [above, after, blankTo, separator] = ["", "", start, " "];
    for (const comment of this.#waiting.splice(0)) {
      if (after === "" && this.#isBlank(blankTo, comment.start)) {
        above += `${comment.text}\n`;
        blankTo = Math.max(blankTo, comment.end);
      } else {
        after += separator + comment.text;
        separator = runsToLineEnd(comment.text) ? "\n" : " ";
      }
    }
    return escapeAsAsked(`${above}${line}${after}\n`, this.settings);
  }

  /** The lines for the comments after the last record. */
  rest(): string {
    return escapeAsAsked(this.#waiting.map(({ text }) => `${text}\n`).join(""), this.settings);
  }

  #isBlank(from: number, to: number): boolean {
    return to <= from || whitespaceEnd(this.#window.slice(from, to), 0) === to - from;
  }
}
