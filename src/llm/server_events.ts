/** Tells server-sent events from plain text, and reads them. */

import { parseNatively } from "../repair/mend_text.ts";

const EVENT_STARTS = ["data:", "event:", "retry:", "id:", ":"];

export class ServerEvents {
  readonly #onText: (text: string) => void;
  readonly #onData: (data: unknown) => void;
  /** Unknown until the first few characters have arrived. */
  #areEvents: boolean | undefined;
  #unfinishedLine = "";
  #data: string[] = [];
  #afterCarriageReturn = false;

  constructor(onText: (text: string) => void, onData: (data: unknown) => void) {
    this.#onText = onText;
    this.#onData = onData;
  }

  /** How many characters are waiting for the end of their line. */
  get heldBack(): number {
    return this.#unfinishedLine.length;
  }

  write(text: string, isLast: boolean): void {
    if (this.#areEvents === undefined) {
      text = this.#unfinishedLine + text;
      const start = text.trimStart();
      const isOpen = !isLast &&
        EVENT_STARTS.some((field) => field !== start && field.startsWith(start));
      this.#unfinishedLine = isOpen ? text : "";
      if (isOpen) return;
      this.#areEvents = EVENT_STARTS.some((field) => start.startsWith(field));
    }
    if (this.#areEvents) this.#readLines(isLast ? `${text}\n\n\n` : text);
    else this.#onText(text);
  }

  #readLines(text: string): void {
    if (text === "") return;
    const lines = (this.#afterCarriageReturn ? text.replace(/^\n/, "") : text).split(/\r\n?|\n/);
    this.#afterCarriageReturn = text.endsWith("\r");
    lines[0] = this.#unfinishedLine + lines[0];
    this.#unfinishedLine = lines.pop()!;
    for (const line of lines) {
      if (line.startsWith("data:")) this.#data.push(line.slice("data:".length));
      else if (line === "" && this.#data.length > 0) this.#dispatch();
    }
  }

  #dispatch(): void {
    const data = this.#data.join("\n");
    this.#data = [];
    if (data.trim() !== "[DONE]" && data.trim() !== "") this.#onData(parseNatively(data));
  }
}
