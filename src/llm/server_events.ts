/** Tells server-sent events from plain text, and reads them. */

import { JsonError } from "../errors.ts";
import { parseNatively } from "../scan/native.ts";

const FIELDS = ["data:", "event:", "retry:", "id:", ":"];
const LONGEST_FIELD = "event:".length;
/** How the providers' events start. */
const ENVELOPE = /^\s*\{\s*"(?:id|type|object|choices|candidates)"/;

export interface EventReader {
  text(text: string): void;
  /** Takes an event's data, and tells whether it was a provider's. */
  data(data: unknown): boolean;
  /** Hears of data that is not, in a stream that has proved to be one of events. */
  strange(data: unknown): void;
}

/** A model may well begin with `data:` or `id:`, so only a provider's event settles which it is. */
export class ServerEvents {
  readonly #reader: EventReader;
  #kind: "events" | "text" | undefined;
  /** All the text so far, while its kind is unknown. */
  #undecided = "";
  #unfinishedLine = "";
  #data = "";
  #afterCarriageReturn = false;

  constructor(reader: EventReader) {
    this.#reader = reader;
  }

  /** How many characters are waiting for the end of their event, or for the verdict. */
  get heldBack(): number {
    if (this.#kind !== "events") return this.#undecided.length;
    return this.#unfinishedLine.length + this.#data.length;
  }

  write(text: string, isLast: boolean): void {
    if (this.#kind === "text") return this.#reader.text(text);
    if (this.#kind === undefined) this.#undecided += text;
    const mayBeEvents = this.#readLines(isLast ? `${text}\n\n\n` : text);
    if (this.#kind === "events" || (mayBeEvents && !isLast)) return;
    const held = this.#undecided;
    this.#settle("text");
    this.#reader.text(held);
  }

  #settle(kind: "events" | "text"): void {
    this.#kind = kind;
    this.#undecided = "";
  }

  /** Stops, and answers `false`, at a line that shows the stream to be text. */
  #readLines(text: string): boolean {
    if (text === "") return true;
    const lines = (this.#afterCarriageReturn ? text.replace(/^\n/, "") : text).split(/\r\n?|\n/);
    const wasJudged = lines.length === 1 && this.#unfinishedLine.length >= LONGEST_FIELD;
    this.#afterCarriageReturn = text.endsWith("\r");
    lines[0] = this.#unfinishedLine + lines[0];
    this.#unfinishedLine = lines.pop()!;
    for (const line of lines) {
      if (line === "") this.#dispatch();
      else if (line.startsWith("data:")) this.#data += `${line.slice("data:".length)}\n`;
      else if (this.#kind === undefined && !mayBeField(line)) return false;
    }
    return wasJudged || mayBeField(this.#unfinishedLine);
  }

  #dispatch(): void {
    const text = this.#data.trim();
    this.#data = "";
    if (text === "" || text === "[DONE]") return;
    const data = parseNatively(text);
    if (data === undefined && (this.#kind === "events" || ENVELOPE.test(text))) {
      throw new JsonError("TRUNCATED", "The stream holds an event that is cut off, or not JSON");
    }
    if (this.#reader.data(data)) this.#settle("events");
    else if (this.#kind === "events") this.#reader.strange(data);
  }
}

function mayBeField(line: string): boolean {
  return FIELDS.some((field) => line.startsWith(field) || field.startsWith(line));
}
