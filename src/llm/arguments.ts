/** From what a call has for its arguments to their guarded value. They are no prose, so nothing picks among them. */

import { readInput, readValue } from "../calls/document.ts";
import type { Settings } from "../calls/settings.ts";
import { JsonError } from "../errors.ts";
import type { Mended } from "../repair/mend_text.ts";
import { holdToPolicy } from "../repair/policy.ts";
import type { Repair, RepairKind } from "../repair/report.ts";
import { type Report, tell } from "../result.ts";
import { parseNatively } from "../scan/native.ts";
import { Fault } from "../text/fault.ts";
import { TextWindow } from "../text/window.ts";
import { lastOfRepeats } from "./repeats.ts";
import type { ReplyCall } from "./reply_call.ts";
import { findTextCalls } from "./text_calls/find.ts";
import { ENDS, matchAt, NEXT_CALL } from "./text_calls/markers.ts";

const NOTHING = /^\s*(?:null|None|undefined)?\s*$/;
const TRAILING_TOKENS = new RegExp(`(?:${ENDS}\\s{0,8}){1,4}$`, "u");
const LONGEST_TOKENS = 160;
const PARAMETERS_ALONE = /^\s*<(?:parameter|arg_key)\b/;

/** Fails, or flags the report, as the caller has asked for what is cut off. */
export function noteCutOff(cause: string, settings: Settings, report: Report): void {
  if (settings.truncated === "error") throw new JsonError("TRUNCATED", cause);
  report.truncated = true;
}

/** One reading of one call's arguments. */
export class Arguments {
  readonly #settings: Settings;
  readonly #report: Report;
  /** Where the call starts in the reply's text, if it stands there. */
  readonly #offset: number;

  constructor(settings: Settings, report: Report, offset: number = 0) {
    this.#offset = offset;
    this.#settings = { ...settings, extract: false, multiple: "error" };
    this.#report = report;
  }

  /** Those of a call in a response's fields. */
  ofCall(call: ReplyCall): unknown {
    const settings = this.#settings;
    if (call.error !== undefined) throw call.error;
    if (call.isOpen) noteCutOff("The call is cut off", settings, this.#report);
    if (call.isCustom) return this.#parse(JSON.stringify(call.text), settings);
    const keepsDigits = settings.bigIntegers === "bigint" || settings.bigIntegers === "string";
    if (call.hasRoundedInteger && keepsDigits) {
      return this.#parse(call.text, { ...settings, bigIntegers: "error" });
    }
    return this.#ofText(call.text, call.name);
  }

  /** Those that a reader has mended, of a call in `text`. */
  ofMended({ json, repairs, truncated, fault }: Mended, text: TextWindow, name: string): unknown {
    if (fault !== undefined) throw text.placed(fault);
    if (truncated) noteCutOff("The call is cut off", this.#settings, this.#report);
    this.#allow(repairs, text);
    return this.#ofText(json, name);
  }

  #ofText(text: string, name: string): unknown {
    if (NOTHING.test(text)) return this.#parse("{}", this.#settings);
    const start = text.search(/\S/);
    const isMarkup = text[start] === "<" || matchAt(NEXT_CALL, text, start) !== null;
    if (isMarkup && !text.startsWith('<|"|>', start)) return this.#ofMarkup(text, name);
    const inner = text[start] === '"' ? parseNatively(text) : undefined;
    if (isEncoded(inner)) return this.#ofRewritten("over-escaped", text, inner, name);

    const tokens = TRAILING_TOKENS.exec(text.slice(-LONGEST_TOKENS))?.[0] ?? "";
    if (tokens !== "") {
      const offset = text.length - tokens.length;
      this.#allow([{
        kind: "surrounding-text",
        offset,
        removed: tokens,
        inserted: "",
        guess: false,
      }], TextWindow.of(text));
      text = text.slice(0, offset);
    }
    const last = lastOfRepeats(text);
    if (last !== undefined) return this.#ofRewritten("multiple-roots", text, last, name);
    const settings = { ...this.#settings, isDelimited: tokens !== "" };
    const value = this.#parse(NOTHING.test(text) ? "{}" : text, settings);
    // Only now that it is mended does the outer layer show.
    return isEncoded(value) ? this.#ofRewritten("over-escaped", text, value, name) : value;
  }

  #ofRewritten(kind: RepairKind, removed: string, inserted: string, name: string): unknown {
    this.#allow(
      [{ kind, offset: this.#offset, removed, inserted, guess: kind !== "over-escaped" }],
      TextWindow.of(removed),
    );
    return this.#ofText(inserted, name);
  }

  /** A server that failed to parse a call may hand on all its markup, or the part after the name. */
  #ofMarkup(text: string, name: string): unknown {
    const settings = this.#settings;
    const head = PARAMETERS_ALONE.test(text) ? `<function=${name || "_"}>` : "";
    const tools = { names: new Set([name]), outlineOf: () => settings.outline };
    const whole = head === ""
      ? text
      : `${head}${text}\n</function>`.replace(/(?<!>\s{0,8})\n<\/function>$/, "");
    const [call, second] = findTextCalls(whole, settings, tools);
    const isAll = call !== undefined && second === undefined &&
      (head !== "" || call.name === name) &&
      `${whole.slice(0, call.span.start)}${whole.slice(call.span.end)}`.trim() === "";
    if (!isAll) {
      throw new JsonError("INVALID_JSON", "The arguments are markup, and not this call's");
    }
    const { mended } = call;
    if (mended.fault !== undefined) throw mended.fault.toError();
    const guess = mended.repairs.some((repair) => repair.guess);
    const repairs = [
      { kind: "wrapper", offset: 0, removed: text, inserted: mended.json, guess } as const,
    ];
    return this.ofMended({ ...mended, repairs }, TextWindow.of(text), name);
  }

  #allow(repairs: readonly Repair[], text: TextWindow): void {
    const fault = Fault.or(() => holdToPolicy(repairs, this.#settings.repair, text.end));
    if (fault instanceof Fault) throw text.placed(fault);
    tell(repairs, this.#settings, this.#report);
  }

  #parse(text: string, settings: Settings): unknown {
    return readInput(readValue, text, settings, this.#report);
  }
}

/** Whether a value is a string that holds the arguments' JSON. */
function isEncoded(value: unknown): value is string {
  return typeof value === "string" && (/^\s*"?\{/.test(value) || NOTHING.test(value));
}
