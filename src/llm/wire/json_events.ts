/** A body of JSON: one whole response, an event on each line, or an array of events. */

import { JsonError } from "../../errors.ts";
import { parseNatively } from "../../scan/native.ts";
import { Nesting } from "../../scan/record_end.ts";
import { CLOSE_BRACKET, COMMA, isWhitespace, OPEN_BRACE, OPEN_BRACKET } from "../../text/chars.ts";
import { providerFault } from "../reply.ts";
import type { EventSink, Framing } from "./framing.ts";

/** How the providers' JSON starts, and a model's own hardly does. Whitespace and any `*` value are left out. */
const HEADS = [
  ...["id", "model"].flatMap((first) =>
    [
      "object",
      "created",
      "choices",
      "model",
      "done",
      'type":"message',
      'message":{',
      "response",
      "finish_reason",
    ]
      .map(
        (second) => `{"${first}":*,"${second}`,
      )
  ),
  ...["message_start", "response.", 'ping"'].map((type) => `{"type":"${type}`),
  ...["index", "delta", "message", "finish_reason"].map((key) => `{"choices":[{"${key}"`),
  '{"candidates":[{"content":{"',
  '{"message":{"role":"assistant"',
  '{"object":"chat.',
  '{"choices":[],',
  '{"usage":{',
  '{"is_finished":',
  '{"response_id":',
];
const FIRST_VALUE = /^(\{"(?:id|model)":)"[^"]*"?/;
const LONGEST_HEAD = 160;
/** What an error's body is made of. */
const ERROR_KEY =
  /^(?:errors?|detail|[Mm]essage|__type|code|status(?:Code)?|title|type|success|object|param|request_id)$/;
const ERROR_TEXT_KEYS = ["detail", "message", "Message", "errors"];

export class JsonEvents implements Framing {
  isProved = false;
  readonly #sink: EventSink;
  /** Whether the Content-Type says JSON, so that any start will do. */
  readonly #isDeclared: boolean;
  readonly #nesting = new Nesting();
  #head = "";
  #hasHead = false;
  #unfinished = "";
  #count = 0;

  constructor(sink: EventSink, isDeclared: boolean) {
    this.#sink = sink;
    this.#isDeclared = isDeclared;
  }

  get heldBack(): number {
    return this.#unfinished.length;
  }

  write(text: string, isLast: boolean): boolean {
    const nesting = this.#nesting;
    let start = 0;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (nesting.depth === 0) {
        if (isWhitespace(code) || code === COMMA || code === OPEN_BRACKET) continue;
        if (code === CLOSE_BRACKET && this.isProved) continue;
        if (code !== OPEN_BRACE) return this.#refuse();
        start = index;
      }
      if (!this.#fitsHead(text[index])) return false;
      nesting.pass(code);
      if (nesting.depth === 0 && !this.#dispatch(text.slice(start, index + 1))) return false;
    }
    if (nesting.depth > 0) this.#unfinished += text.slice(start);
    if (isLast && nesting.depth > 0 && this.#mayBeCutEnvelope) this.isProved = true;
    if (isLast && nesting.depth > 0) return this.#refuse();
    return true;
  }

  /** Whether the body is one object, and so a whole response. */
  get isOneObject(): boolean {
    return this.#count === 1;
  }

  get #mayBeCutEnvelope(): boolean {
    return /"(?:choices|candidates|output|created_at|stop_reason)"\s*:/.test(this.#unfinished);
  }

  #fitsHead(character: string): boolean {
    if (this.#isDeclared || this.#hasHead) return true;
    const head = (this.#head += character.trim()).replace(FIRST_VALUE, "$1*");
    this.#hasHead = HEADS.some((each) => head.startsWith(each));
    return this.#hasHead ||
      (this.#head.length < LONGEST_HEAD && HEADS.some((each) => each.startsWith(head)));
  }

  #dispatch(rest: string): boolean {
    const data = parseNatively(this.#unfinished + rest);
    this.#unfinished = "";
    this.#count++;
    if (data === undefined) return this.#refuse();
    if (this.isProved) this.#sink.take(data);
    else this.isProved = this.#sink.offer(data);
    if (!this.isProved && this.#isDeclared) refuseEnvelope(data as object);
    // Events may yet follow one that has only figures.
    return this.isProved || Object.keys(data as object).join() === "usage";
  }

  #refuse(): false {
    if (!this.isProved) return false;
    throw new JsonError("TRUNCATED", "The stream holds an event that is cut off, or not JSON");
  }
}

/** JSON that no provider knows may be the value itself, unless it looks like an error or a response. */
function refuseEnvelope(data: object): void {
  const { model, usage, created, created_at }: Record<string, unknown> = { ...data };
  if (model !== undefined && (usage ?? created ?? created_at) !== undefined) {
    throw new JsonError("INVALID_INPUT", "The body is a response of no known provider");
  }
  const words = ERROR_TEXT_KEYS.map((key) => Object(data)[key]).find(Boolean);
  if (words && Object.keys(data).every((key) => ERROR_KEY.test(key))) {
    throw providerFault({ ...data, message: Object(words)[0]?.message ?? words });
  }
}
