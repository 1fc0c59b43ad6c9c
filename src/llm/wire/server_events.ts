/** Server-sent events, and how to tell them from text that only starts like them. */

import { JsonError } from "../../errors.ts";
import { parseNatively } from "../../scan/native.ts";
import { providerFault } from "../reply.ts";
import type { EventSink, Framing } from "./framing.ts";

const FIELDS = ["data:", "event:", "retry:", "id:", ":"];
/** A field that the standard does not name. With a bracket, it is more likely a reply's first line. */
const OTHER_FIELD = /^[a-z][\w-]*(?::[^[{]*)?$/;
const LONGEST_OTHER_FIELD = 128;
/** How the providers' events start. */
const ENVELOPE = /^\s*\{\s*"(?:id|type|object|choices|candidates)"/;
const PING = /^(?:ping|pong|keep-?alive|heartbeat)\b/i;

/** A model may well begin with `data:` or `id:`, so only a provider's event or the Content-Type is proof. */
export class ServerEvents implements Framing {
  isProved = false;
  readonly #sink: EventSink;
  readonly #isDeclared: boolean;
  #unfinishedLine = "";
  #data = "";
  #name = "";
  #afterCarriageReturn = false;

  constructor(sink: EventSink, isDeclared: boolean) {
    this.#sink = sink;
    this.#isDeclared = isDeclared;
  }

  get heldBack(): number {
    return this.#unfinishedLine.length + this.#data.length;
  }

  write(text: string, isLast: boolean): boolean {
    if (isLast) text += "\n\n\n";
    if (text === "") return true;
    const lines = (this.#afterCarriageReturn ? text.replace(/^\n/, "") : text).split(/\r\n?|\n/);
    const wasJudged = lines.length === 1 && this.#unfinishedLine.length > LONGEST_OTHER_FIELD;
    this.#afterCarriageReturn = text.endsWith("\r");
    lines[0] = this.#unfinishedLine + lines[0];
    this.#unfinishedLine = lines.pop()!;
    for (const line of lines) {
      if (line === "") this.#dispatch();
      else if (line.startsWith("data:")) this.#data += `${line.slice("data:".length)}\n`;
      else if (line.startsWith("event:")) this.#name = line.slice("event:".length).trim();
      else if (!this.isProved && !mayBeField(line)) return false;
    }
    return this.isProved || wasJudged || mayBeField(this.#unfinishedLine);
  }

  #dispatch(): void {
    const [text, name] = [this.#data.trim(), this.#name];
    this.#data = this.#name = "";
    if (text === "") return;
    this.isProved ||= this.#isDeclared;
    if (text === "[DONE]") return this.isProved ? this.#sink.end() : undefined;
    if (PING.test(name) || PING.test(text)) return;
    const data = parseNatively(text);
    if (name === "error" && this.isProved) throw providerFault(Object(data).error ?? data ?? text);
    if (data === undefined && (this.isProved || ENVELOPE.test(text))) {
      throw new JsonError("TRUNCATED", "The stream holds an event that is cut off, or not JSON");
    }
    if (this.isProved) this.#sink.take(data);
    else this.isProved = this.#sink.offer(data);
  }
}

function mayBeField(line: string): boolean {
  return FIELDS.some((field) => line.startsWith(field) || field.startsWith(line)) ||
    (line.length <= LONGEST_OTHER_FIELD && OTHER_FIELD.test(line));
}
