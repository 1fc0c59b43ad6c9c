import { JsonError } from "../errors.ts";
import { printable } from "../text/display.ts";
import { ReplyCall, toolName } from "./reply_call.ts";
import { type Stop, stopFor } from "./stops.ts";

const LONGEST_QUOTE = 200;

function quote(text: string): string {
  return printable(text.slice(0, LONGEST_QUOTE));
}

/** The error for a fault that the provider reported, or that broke the connection to it. */
export function providerFault(cause: unknown): JsonError {
  const { message, code } = typeof cause === "string"
    ? { message: cause, code: "" }
    : Object(cause);
  const words = [message, code].find((each) => each && typeof each !== "object") ?? "";
  return new JsonError("INVALID_INPUT", `The provider reported an error: ${quote(String(words))}`, {
    cause,
  });
}

/** What a provider says of a call. Any of it may be missing, or of the wrong type. */
export interface CallFields {
  readonly id?: unknown;
  readonly name?: unknown;
  /** JSON text, or a value. */
  readonly args?: unknown;
  readonly isCustom?: boolean;
}

/** Hears what a stream's events add. */
export interface ReplyListener {
  text?(piece: string): void;
  call(call: ReplyCall): void;
  /** The text so far belonged to an earlier step. */
  step?(): void;
}

/** The place in a stream to which pieces are addressed. Several calls may have it in turn. */
interface Slot {
  call: ReplyCall;
  readonly byId: Map<string, ReplyCall>;
  /** Its call's name has come again with no id, so that new arguments are another call's. */
  wasNamedAgain: boolean;
}

/** Mistral's SDK writes "null" for no id. */
function idOf(id: unknown): string | undefined {
  return typeof id === "string" && id !== "" && id !== "null" ? id : undefined;
}

/** What a model said, in no provider's terms. A stream's events add to it one by one. */
export class Reply {
  text = "";
  /** In the order in which they began. */
  readonly calls: ReplyCall[] = [];
  refusal: string | undefined;
  stop: Stop | undefined;
  /** Whether it came in a provider's own shape. */
  isProviders = false;
  hasUnknownEvents = false;
  /** Whether it is known that nothing is missing at its end, if not why the model stopped. */
  hasEnded: boolean;
  readonly #listener: ReplyListener | undefined;
  readonly #slots = new Map<unknown, Slot>();
  readonly #states = new Map<unknown, unknown>();

  /** One with no listener is a whole response. */
  constructor(listener?: ReplyListener) {
    this.#listener = listener;
    this.hasEnded = listener === undefined;
  }

  get isStreamed(): boolean {
    return this.#listener !== undefined;
  }

  get isEmpty(): boolean {
    return this.text === "" && this.calls.length === 0;
  }

  /** What a provider's reader has to remember from one event to the next. */
  state<T>(Kind: new () => T): T {
    if (!this.#states.has(Kind)) this.#states.set(Kind, new Kind());
    return this.#states.get(Kind) as T;
  }

  addText(piece: unknown): void {
    if (typeof piece !== "string" || piece === "") return;
    this.text += piece;
    this.#listener?.text?.(piece);
  }

  addRefusal(piece: unknown): void {
    if (typeof piece === "string" && piece !== "") this.refusal = (this.refusal ?? "") + piece;
  }

  /** Adds a call that is all there. */
  addCall(fields: CallFields): ReplyCall {
    const call = new ReplyCall();
    this.calls.push(call);
    return this.update(call, fields, true);
  }

  hasCallAt(place: unknown): boolean {
    return this.#slots.has(place);
  }

  /** Adds a piece to the call at a place in a stream. A new id or name starts another call there. */
  addToCall(place: unknown, fields: CallFields): ReplyCall {
    return this.update(this.#callAt(place, fields), fields, typeof fields.args !== "string");
  }

  /** The same, for an event that has all the call's arguments. */
  setCall(place: unknown, fields: CallFields): ReplyCall {
    return this.update(this.#callAt(place, { ...fields, args: "" }), fields, true);
  }

  update(call: ReplyCall, { id, name, args, isCustom }: CallFields, isWhole: boolean): ReplyCall {
    call.id ??= idOf(id);
    call.name ||= toolName(name);
    call.isCustom ||= isCustom ?? false;
    call.growth = "";
    if (args !== undefined && args !== null && args !== "") {
      if (isWhole) call.setArguments(args);
      else call.addPiece(args as string);
    }
    this.#listener?.call(call);
    return call;
  }

  #callAt(place: unknown, fields: CallFields): ReplyCall {
    const [id, name] = [idOf(fields.id), toolName(fields.name)];
    let slot = this.#slots.get(place);
    const known = id === undefined || slot?.call.id === undefined ? slot?.call : slot.byId.get(id);
    // A server that gives each call an id, and gives none here, is sending the name in pieces.
    if (
      id === undefined && known?.id !== undefined && known.soFar === "" &&
      !known.name.endsWith(name)
    ) {
      known.name = name.startsWith(known.name) ? name : known.name + name;
      return known;
    }
    const isNamedAgain = id === undefined && (name !== "" || (slot?.wasNamedAgain ?? false));
    const { args } = fields;
    const opens = typeof args === "string" ? args.trimStart().startsWith("{") : Boolean(args);
    const isAnother = known === undefined || (name !== "" && name !== (known.name || name)) ||
      (known.hasClosed && (id === undefined ? isNamedAgain && opens : known.id === undefined));
    const call = isAnother ? new ReplyCall() : known;
    if (isAnother) this.calls.push(call);
    if (isAnother && id === undefined) call.name = name || (known?.name ?? "");
    if (slot === undefined) {
      this.#slots.set(place, slot = { call, byId: new Map(), wasNamedAgain: false });
    }
    slot.call = call;
    slot.wasNamedAgain = isNamedAgain && !opens && call.hasClosed;
    if (id !== undefined) slot.byId.set(id, call);
    return call;
  }

  /** A stop that spoils the reply stands, whatever comes after it. */
  stopFor(reason: unknown): void {
    if (reason === undefined || reason === null || reason === "") return;
    if (this.#mayGoOn) this.stop = stopFor(typeof reason === "string" ? reason : "unknown");
  }

  get #mayGoOn(): boolean {
    const kind = this.stop?.kind ?? "finished";
    return kind === "finished" || kind === "unfinished";
  }

  /** The model is asked again in the same stream. Its earlier calls stay. */
  beginStep(): void {
    this.text = "";
    this.#slots.clear();
    if (this.#mayGoOn) this.stop = undefined;
    this.#listener?.step?.();
  }

  /** Throws if the answer was withheld, or the provider failed to give it. */
  checkAnswered(): void {
    const { refusal, stop } = this;
    if (refusal !== undefined) {
      throw new JsonError("NO_JSON", `The model refused${refusal && `: ${quote(refusal)}`}`);
    }
    if (stop?.kind === "filtered") {
      throw new JsonError("NO_JSON", `A content filter stopped the reply (${quote(stop.reason)})`);
    }
    if (stop?.kind === "failed") throw providerFault(stop.reason);
  }

  /** Why some of the reply may be missing, if it may. */
  get cutOffCause(): string | undefined {
    const { stop } = this;
    if (stop?.kind === "token limit") return "The reply was cut off at the token limit";
    if (stop?.kind === "unfinished") return `The reply is not finished (${quote(stop.reason)})`;
    if (stop !== undefined || !this.isProviders || !this.isStreamed) return undefined;
    // No arguments mean `{}` only if the model has stopped, and not if the connection has.
    if (this.calls.some(({ soFar }) => soFar.trim() === "")) {
      return "The stream ended before a tool call's arguments";
    }
    return this.hasEnded ? undefined : "The stream ended before the model had stopped";
  }
}
