/** Reads the calls that start at one place: their frame, and each head with its body. */

import type { Span } from "../../repair/doubtful_strings.ts";
import { type Mended, unmendable } from "../../repair/mend_text.ts";
import { indentEnd } from "../../scan/record_end.ts";
import { Fault } from "../../text/fault.ts";
import { TextWindow } from "../../text/window.ts";
import { toolName } from "../reply_call.ts";
import type { CallText, Reading } from "./call_text.ts";
import { readEnvelope } from "./envelope.ts";
import { type Place, readLiteral } from "./literal.ts";
import { CLOSERS, END, matchAt, OPENERS, past, SPACES, sticky } from "./markers.ts";
import { readParameters } from "./parameters.ts";
import { type Body, CALL_FENCE, type Syntax, SYNTAXES, UNPADDED_FRAME } from "./syntaxes.ts";

export interface TextCall {
  readonly id: string | undefined;
  readonly name: string;
  readonly span: Span;
  readonly mended: Mended;
}

const HEADS: ReadonlyMap<Syntax, RegExp> = new Map(
  SYNTAXES.map((each) => [each, sticky(each.head)]),
);
const OPENER = sticky(OPENERS);
const CLOSER = sticky(CLOSERS);
const FENCE = /`{3,8}[ \t]{0,8}([\w-]{0,16})/y;
const CUT_FENCE = /`{0,2}$/y;
const CLOSING_FENCE = /`{3,8}(?!\w)/y;
const LIST = /\[\s{0,64}(?=[{\p{L}_]|$)(?![A-Z_]+\])/uy;
const SEPARATOR = /\s*[,;]?\s*/y;
/** What follows a call that has its line to itself. */
const LINE_END = /[ \t]*(?:$|[\r\n;{]|```|call:)/y;
const LONGEST_LEAD = 96;
const IN_SENTENCE = /\p{L} $/u;
const SHOWS_EXAMPLE =
  /\b(?:example|e\.g\.|for instance|format|syntax|looks? like|would (?:be|look)|never|(?:do|will) not|don't|won't)(?!\w)[^.!?\n]*\s*$/i;
const CUT_OFF: Mended = { json: "{}", repairs: [], truncated: true, roots: 1 };

export class Group {
  readonly calls: TextCall[] = [];
  /** How far the text is known to hold no other call. */
  readTo: number;
  readonly #source: CallText;
  readonly #start: number;
  readonly #answerStart: number;
  readonly #startsLine: boolean;
  #hasOpener = false;
  #inFence = false;
  #inList = false;

  /** `answerStart` is where the text after any reasoning starts. */
  constructor(source: CallText, start: number, answerStart: number) {
    this.#source = source;
    this.#start = this.readTo = start;
    this.#answerStart = answerStart;
    const lineStart = indentEnd(TextWindow.of(source.text), start, -1);
    this.#startsLine = lineStart <= answerStart || source.text[lineStart - 1] === "\n";
  }

  read(): this {
    const { text } = this.#source;
    let at = this.#passOpeners(this.#start);
    let syntaxes = SYNTAXES;
    while (syntaxes.length > 0) {
      const syntax = this.#readCall(at, syntaxes);
      if (syntax === undefined) break;
      const end = this.readTo;
      const isClosed = this.#passClosers();
      // With no closer between them, only its like may follow.
      at = past(SEPARATOR, text, this.readTo);
      const awaitsItem = this.#inList && at === text.length && text.slice(end, at).includes(",");
      syntaxes = awaitsItem ? SYNTAXES : isClosed || at === text.length ? [] : [syntax];
    }
    return this;
  }

  #passOpeners(at: number): number {
    const { text } = this.#source;
    for (;; at = past(SPACES, text, at)) {
      const fence = this.#inFence ? null : matchAt(FENCE, text, at);
      const end = fence ? at + fence[0].length : past(OPENER, text, at);
      if (end === at) break;
      this.#hasOpener ||= fence === null || CALL_FENCE.test(fence[1]);
      this.#inFence ||= fence !== null;
      this.readTo = fence === null ? end : this.readTo;
      at = end;
    }
    const first = past(LIST, text, at);
    this.#inList = first > at;
    return first;
  }

  /** Takes what closes the last call into its span, and tells whether there was any. */
  #passClosers(): boolean {
    const { text } = this.#source;
    const from = this.readTo;
    for (;;) {
      const at = past(SPACES, text, this.readTo);
      let end = past(END, text, at);
      if (this.#inList && text[at] === "]") [end, this.#inList] = [at + 1, false];
      else if (this.#inFence && end === at) {
        end = past(CLOSING_FENCE, text, at);
        this.#inFence = end === at;
      }
      if (end === at) break;
      this.readTo = end;
    }
    const last = this.calls.pop()!;
    this.calls.push({ ...last, span: { start: last.span.start, end: this.readTo } });
    return this.readTo > from && !this.#inList && !this.#inFence;
  }

  #readCall(at: number, syntaxes: readonly Syntax[]): Syntax | undefined {
    const { text } = this.#source;
    for (const syntax of syntaxes) {
      if (syntax.proof === "opener" && !this.#hasOpener && this.calls.length === 0) continue;
      const head = matchAt(HEADS.get(syntax)!, text, at);
      if (head === null || !this.#mayBeCall(syntax, head)) continue;
      const { name: written, id, wrap } = head.groups ?? {};
      const inFence = this.#inFence || head[0].includes("```");
      const reading = this.#readBody(syntax, at + head[0].length, toolName(written), inFence);
      if (reading === undefined) continue;
      const name = toolName(reading.name ?? written);
      const end = reading.end + Number(text[reading.end] === (wrap === "(" ? ")" : wrap ?? ""));
      if (!this.#isProved(syntax, name, reading, end)) {
        if (reading.isOpaque) this.readTo = end;
        continue;
      }
      const start = this.calls.at(-1)?.span.end ?? this.#start;
      this.calls.push({ id: reading.id ?? id, name, span: { start, end }, mended: reading.mended });
      this.readTo = end;
      this.#inFence = inFence;
      return syntax;
    }
  }

  /** Spares the reading of what only a closer could still make a call. */
  #mayBeCall({ proof, body }: Syntax, { index, groups }: RegExpExecArray): boolean {
    const { text, tools } = this.#source;
    if (body === "none") return !IN_SENTENCE.test(this.#lead);
    if (proof === "head" || proof === "opener" || this.#hasOpener || body === "envelope") {
      return true;
    }
    const isPlaced = proof === "name" || this.#startsLine || this.#inList;
    const isKnown = tools.names.has(groups?.name ?? "");
    if (isKnown && isPlaced) return true;
    const { start } = this.#source.boundaryFrom(index, false);
    return (isKnown || isPlaced) && matchAt(CLOSER, text, start) !== null;
  }

  #isProved({ proof, body }: Syntax, name: string, reading: Reading, end: number): boolean {
    const { text, tools } = this.#source;
    // In `Write <tool_call>name</tool_call> for that`, nothing but the sentence is there.
    const mayBeMention = proof === "opener" || (body === "parameters" && reading.mended.fault);
    if (mayBeMention) return tools.names.has(name) || !IN_SENTENCE.test(this.#lead);
    if (proof === "head" || this.#hasOpener) return true;
    if (name === "" || reading.isDoubtful) return false;
    const after = this.#inList ? past(/\s*\]?/y, text, end) : end;
    const next = past(SPACES, text, after);
    if (matchAt(CLOSER, text, next) !== null) return true;
    const endsLine = matchAt(LINE_END, text, after) !== null || matchAt(END, text, next) !== null ||
      (this.#inList && text[next] === ",");
    return tools.names.has(name) && endsLine && this.#isAnnounced(body, reading);
  }

  /** The text right before it, since any reasoning. */
  get #lead(): string {
    const start = Math.max(this.#start - LONGEST_LEAD, this.#answerStart);
    return this.#source.text.slice(start, this.#start);
  }

  /** Whether what leads up to a form with no marker lets it be a call. */
  #isAnnounced(body: Body, { mended }: Reading): boolean {
    const lead = this.#lead;
    if (this.calls.length > 0 || lead.trim() === "") return true;
    // Such code is as common in an explanation.
    const isPlainCode = body === "python" && !this.#inList &&
      (this.#inFence || mended.json.trim() === "{}");
    return !isPlainCode && !SHOWS_EXAMPLE.test(lead) &&
      (this.#startsLine || body === "object" || /[.:!}。：] ?$/.test(lead));
  }

  #readBody(
    { body, proof }: Syntax,
    start: number,
    name: string,
    inFence: boolean,
  ): Reading | undefined {
    const source = this.#source;
    const { text } = source;
    if (body === "none" || (body === "json" && matchAt(CUT_FENCE, text, start) !== null)) {
      return { end: text.length, mended: CUT_OFF };
    }
    const place = { start, inFence, isMarked: this.#hasOpener || proof === "head" };
    if (body === "unreadable") return readUnknown(source, place);
    if (body === "envelope") return readEnvelope(source, place);
    const outline = source.tools.outlineOf(name);
    if (body === "parameters") {
      const isPadded = !text.slice(this.#start, start).includes(UNPADDED_FRAME);
      return readParameters(source, start, outline?.(), isPadded);
    }
    if (matchAt(END, text, start) !== null) {
      return { end: start, mended: { ...CUT_OFF, truncated: false } };
    }
    return readLiteral(source, { ...place, notation: body, outline, mayHaveNext: false });
  }
}

/** What stands between an opener and its closer was meant as a call, and must not vanish. */
function readUnknown(source: CallText, { start, inFence }: Place): Reading | undefined {
  const { start: end, marker } = source.boundaryFrom(start, inFence);
  const isClosed = marker === "```" || matchAt(CLOSER, source.text, end) !== null;
  if (!isClosed || !/[{(<"=]|:\s/.test(source.text.slice(start, end))) return undefined;
  const fault = new Fault("INVALID_JSON", "The call has a form that is not known", start);
  return { end, mended: unmendable(fault) };
}
