import { JsonError } from "../errors.ts";
import { printable } from "../text/display.ts";

export interface ReplyCall {
  id: string | undefined;
  name: string;
  /** The arguments, as JSON text. */
  text: string;
}

const LONGEST_QUOTE = 200;

function quote(text: string): string {
  return printable(text.slice(0, LONGEST_QUOTE));
}

/** The error for a fault that the provider reported, or that broke the connection to it. */
export function providerFault(cause: unknown): JsonError {
  const { message = "", code = "" } = typeof cause === "string"
    ? { message: cause }
    : Object(cause);
  return new JsonError(
    "INVALID_INPUT",
    `The provider reported an error: ${quote(String(message || code))}`,
    { cause },
  );
}

/** What a model said, in no provider's terms. A stream's events add to it one by one. */
export class Reply {
  text = "";
  /** By the provider's index, in the order in which they began. */
  readonly calls: Map<unknown, ReplyCall> = new Map();
  refusal: string | undefined;
  /** Why a filter stopped the reply. */
  filtered: string | undefined;
  hitTokenLimit = false;
  /** Whether the provider has said that the reply is over, for whatever reason. */
  hasStopped = false;
  /** Hears each new piece of the text, or of a call's arguments. */
  onPiece: ((piece: string, call: ReplyCall | undefined) => void) | undefined;

  addText(piece: unknown): void {
    if (typeof piece !== "string" || piece === "") return;
    this.text += piece;
    this.onPiece?.(piece, undefined);
  }

  addRefusal(piece: unknown): void {
    if (typeof piece === "string" && piece !== "") this.refusal = (this.refusal ?? "") + piece;
  }

  /** Adds to a call, or begins it. Arguments come as text, or already parsed. */
  addToCall(index: unknown, id: unknown, name: unknown, args: unknown): void {
    const call = this.calls.get(index) ?? { id: undefined, name: "", text: "" };
    this.calls.set(index, call);
    if (typeof id === "string" && id !== "") call.id = id;
    if (typeof name === "string" && name !== "") call.name = name;
    const piece = typeof args === "string" ? args : JSON.stringify(args ?? undefined) ?? "";
    call.text += piece;
    if (piece !== "") this.onPiece?.(piece, call);
  }

  /** Throws if the model or a filter withheld the answer. */
  checkAnswered(): void {
    const { refusal, filtered } = this;
    if (refusal !== undefined) {
      throw new JsonError("NO_JSON", `The model refused${refusal && `: ${quote(refusal)}`}`);
    }
    if (filtered !== undefined) {
      throw new JsonError("NO_JSON", `A content filter stopped the reply (${quote(filtered)})`);
    }
  }
}
