import { JsonError } from "../errors.ts";
import { parseNatively } from "../scan/native.ts";
import { Nesting } from "../scan/record_end.ts";
import { isJsonCloser } from "../text/chars.ts";
import { stringify } from "../write/stringify.ts";

/** Pieces that repeat this many times their own length are surely not to be joined. */
const MOST_REPETITION = 4;
const SPECIAL_TOKEN = /[<◁]|\[(?:ARGS|CALL_ID|TOOL_CALLS)\]|\n/;

/** A tool's name, without a special token that a server failed to strip, and all after it. */
export function toolName(written: unknown): string {
  return typeof written === "string" ? written.trim().split(SPECIAL_TOKEN, 1)[0].trim() : "";
}

/** A call in the fields of a response. Its arguments come whole or in pieces, as text or parsed. */
export class ReplyCall {
  id: string | undefined;
  name = "";
  /** Its input is free text, and no JSON. */
  isCustom = false;
  /** The provider has said that more of its arguments will come. */
  isOpen = false;
  /** Another parser made a double of an integer that no double holds. */
  hasRoundedInteger = false;
  /** Why its arguments could not be taken. */
  error: JsonError | undefined;
  /** The arguments so far, where a piece that repeats all before it replaces them. */
  soFar = "";
  /** Counts the times that `soFar` has changed otherwise than by growing. */
  restarts = 0;
  /** What `soFar` has last grown by. */
  growth = "";
  /** All pieces in a row, while they differ from `soFar` and may yet be right: `{"a":` twice. */
  #joined: string | undefined;
  #nesting = new Nesting();
  /** The arguments came whole, so pieces that follow are the same ones again. */
  #isWhole = false;

  get text(): string {
    const joined = this.#joined;
    return joined !== undefined && parseNatively(joined) !== undefined ? joined : this.soFar;
  }

  get hasClosed(): boolean {
    return this.#nesting.depth === 0 && isJsonCloser(this.#nesting.last);
  }

  addPiece(piece: string): void {
    const { soFar } = this;
    // Some servers begin with `{}`, and then send the real arguments.
    if (this.#isWhole || (soFar === "{}" && piece.startsWith("{"))) this.#replace(piece);
    else if (soFar !== "" && !this.isCustom && piece.startsWith(soFar)) {
      const joined = (this.#joined ?? soFar) + piece;
      this.#replace(piece);
      if (joined.length <= MOST_REPETITION * piece.length) this.#joined = joined;
    } else {
      if (this.#joined !== undefined) this.#joined += piece;
      this.#grow(piece);
    }
  }

  /** Takes all the arguments at once, in place of any so far. */
  setArguments(args: unknown): void {
    let hasRoundedInteger = false;
    const replacer = (_key: string, value: unknown): unknown => {
      hasRoundedInteger ||= Number.isInteger(value) && !Number.isSafeInteger(value);
      return value;
    };
    try {
      const isText = typeof args === "string";
      const text = isText ? args : stringify(args, { replacer, circular: "error" });
      // The text that they were parsed from has all the digits.
      if (hasRoundedInteger && !this.#isWhole && this.hasClosed) return;
      this.#replace(text);
      this.hasRoundedInteger = hasRoundedInteger;
      this.#isWhole = true;
    } catch (cause) {
      this.error = cause instanceof JsonError
        ? cause
        : new JsonError("UNSERIALIZABLE", "The call's arguments could not be read", { cause });
    }
  }

  #replace(text: string): void {
    if (!text.startsWith(this.soFar)) {
      this.soFar = "";
      this.restarts++;
      this.#nesting = new Nesting();
    }
    this.#joined = undefined;
    this.#isWhole = this.hasRoundedInteger = false;
    this.#grow(text.slice(this.soFar.length));
    this.soFar = text;
  }

  #grow(piece: string): void {
    this.soFar += this.growth = piece;
    for (let index = 0; index < piece.length; index++) this.#nesting.pass(piece.charCodeAt(index));
  }
}
