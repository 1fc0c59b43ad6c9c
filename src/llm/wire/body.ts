/** Tells what raw text or bytes hold, a provider's events or the model's own words, and adds that to a reply. */

import { JsonError } from "../../errors.ts";
import { isRecord } from "../../option_checks.ts";
import { invalidInput } from "../../text/input.ts";
import { absorb } from "../providers/mod.ts";
import type { Reply } from "../reply.ts";
import type { EventSink, Framing } from "./framing.ts";
import { JsonEvents } from "./json_events.ts";
import { ServerEvents } from "./server_events.ts";

/** Providers add new kinds of event, but each says what kind it is, or has only figures to give. */
function isHarmless(data: unknown): boolean {
  if (!isRecord(data)) return false;
  const kind = data.type ?? data.event_type ?? data.eventType ?? data.object;
  return typeof kind === "string" || "usage" in data || Object.keys(data).length === 0;
}

export function takeEvent(data: unknown, reply: Reply): void {
  if (absorb(data, reply)) return;
  if (!isHarmless(data)) throw invalidInput(data, "text, or an event of a known provider");
  reply.hasUnknownEvents = true;
}

const WEB_PAGE = /^\s*<(?:!doctype html|html)\b/i;

export class Body {
  readonly #reply: Reply;
  readonly #type: string;
  /** Those that the body may still have. With none, it is the model's text. */
  #framings: Framing[];
  /** All the text so far, while its kind is unknown. */
  #undecided = "";
  #hasBegun = false;

  constructor(reply: Reply, contentType: string) {
    const sink: EventSink = {
      offer: (data) => absorb(data, reply),
      take: (data) => takeEvent(data, reply),
      end: () => reply.hasEnded = true,
    };
    this.#reply = reply;
    this.#type = contentType.split(";", 1)[0].trim().toLowerCase();
    const isEventStream = this.#type === "text/event-stream";
    this.#framings = [
      new ServerEvents(sink, isEventStream),
      new JsonEvents(sink, isEventStream || this.#type.includes("json")),
    ];
  }

  /** How many characters are waiting for the end of their event, or for the verdict. */
  get heldBack(): number {
    return this.#undecided.length || (this.#framings[0]?.heldBack ?? 0);
  }

  write(text: string, isLast: boolean): void {
    if (!this.#hasBegun && text !== "") text = this.#begin(text);
    if (this.#framings.length === 0) return this.#reply.addText(text);
    this.#framings = this.#framings.filter((framing) => framing.write(text, isLast));
    const proved = this.#framings.find(({ isProved }) => isProved);
    this.#undecided = proved ? "" : this.#undecided + text;
    if (proved) this.#framings = [proved];
    else if (isLast || this.#framings.length === 0) {
      this.#framings = [];
      this.#reply.addText(this.#undecided);
      this.#undecided = "";
    }
  }

  end(rest: string): void {
    this.write(rest, true);
    const [framing] = this.#framings;
    const isWhole = framing instanceof JsonEvents && framing.isOneObject;
    if (isWhole && this.#type === "application/json") this.#reply.hasEnded = true;
    this.#reply.isProviders ||= this.#type === "text/event-stream" &&
      this.#reply.text.trim() === "" &&
      !this.#reply.hasUnknownEvents;
    if (this.#type === "text/html" && WEB_PAGE.test(this.#reply.text)) {
      throw new JsonError("INVALID_INPUT", "The body is a web page, and no reply");
    }
  }

  #begin(text: string): string {
    this.#hasBegun = true;
    if (this.#type === "application/vnd.amazon.eventstream") {
      throw new JsonError("INVALID_INPUT", "Bedrock's binary stream needs its SDK to decode it");
    }
    return text.replace(/^\ufeff/, "");
  }
}
