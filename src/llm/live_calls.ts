/** The arguments of a stream's calls so far, to show. */

import { JsonError } from "../errors.ts";
import { guardedValue } from "../guard/shortcut.ts";
import type { ChunkDecoder } from "../stream/chunk_decoder.ts";
import { LiveValue } from "../stream/partial/live_value.ts";
import { Snapshots } from "../stream/partial/snapshots.ts";
import { Fault } from "../text/fault.ts";
import type { Reply } from "./reply.ts";
import type { ReplyCall } from "./reply_call.ts";
import type { ReplyStreamSettings } from "./reply_stream.ts";
import { Rereading } from "./rereading.ts";
import { findTextCalls } from "./text_calls/find.ts";
import type { TextCall } from "./text_calls/group.ts";
import type { Toolbox } from "./toolbox.ts";

export interface LiveCall {
  readonly id: string | undefined;
  readonly name: string;
  readonly index: number;
  readonly done: false;
  readonly value: unknown;
}

/** One call in a response's fields. */
export class LiveArguments {
  readonly #call: ReplyCall;
  readonly #settings: ReplyStreamSettings;
  readonly #decoder: ChunkDecoder;
  readonly #snapshots: Snapshots;
  #live: LiveValue | undefined;
  #restarts = 0;
  #unshown = 0;

  constructor(call: ReplyCall, settings: ReplyStreamSettings, decoder: ChunkDecoder) {
    this.#call = call;
    this.#settings = { ...settings, extract: false, multiple: "error" };
    this.#decoder = decoder;
    this.#snapshots = new Snapshots(settings.live);
  }

  /** Reads what the call has just got. */
  update(): void {
    const { restarts, soFar, growth, isCustom } = this.#call;
    const startsOver = this.#live === undefined || restarts !== this.#restarts;
    const piece = startsOver ? soFar : growth;
    if (startsOver) this.#live = new LiveValue(this.#settings, this.#decoder);
    this.#restarts = restarts;
    this.#unshown += piece.length;
    if (!isCustom) this.#live!.write(piece);
  }

  /** The value to show now, if there is a new one. */
  next(): unknown {
    const { isCustom, soFar, hasRoundedInteger } = this.#call;
    const length = this.#unshown;
    this.#unshown = 0;
    if (isCustom) return length > 0 ? soFar : undefined;
    if (hasRoundedInteger && this.#settings.bigIntegers !== "number") return undefined;
    const value = this.#live && this.#snapshots.next(this.#live.builder, length);
    // A string may be the arguments, encoded twice.
    return typeof value === "object" && value !== null ? value : undefined;
  }
}

export class LiveCalls {
  readonly #settings: ReplyStreamSettings & { readonly inText?: boolean };
  readonly #toolbox: Toolbox;
  readonly #inFields = new Map<
    ReplyCall,
    { index: number; live: LiveArguments; wasShown: boolean }
  >();
  readonly #changed = new Set<ReplyCall>();
  readonly #rereading = new Rereading();
  /** What was last shown of each call in the text. */
  readonly #shownJson: string[] = [];
  /** Infinite once the text has proved too tangled to search. */
  #readLength = 0;

  constructor(settings: ReplyStreamSettings, toolbox: Toolbox) {
    this.#settings = settings;
    this.#toolbox = toolbox;
  }

  update(call: ReplyCall, decoder: ChunkDecoder): void {
    const known = this.#inFields;
    if (!known.has(call)) {
      const live = new LiveArguments(call, this.#settings, decoder);
      known.set(call, { index: known.size, live, wasShown: false });
    }
    known.get(call)!.live.update();
    this.#changed.add(call);
  }

  beginStep(): void {
    this.#readLength = 0;
  }

  /** The calls that have something new to show. */
  next(reply: Reply): LiveCall[] {
    if (reply.calls.length === 0) return this.#settings.inText ? this.#inText(reply.text) : [];
    const shown: LiveCall[] = [];
    for (const call of this.#changed) {
      const { id, name, isCustom } = call;
      const entry = this.#inFields.get(call)!;
      if (name === "") continue;
      const value = entry.live.next() ?? (entry.wasShown ? undefined : isCustom ? "" : {});
      entry.wasShown = true;
      if (value !== undefined) shown.push({ id, name, index: entry.index, done: false, value });
    }
    this.#changed.clear();
    return shown;
  }

  #inText(text: string): LiveCall[] {
    if (text.length <= this.#readLength || !this.#rereading.isDue(text.length)) return [];
    this.#readLength = text.length;
    return this.#search(text).flatMap(({ id, name, mended: { json, fault } }, index) => {
      if (name === "" || fault !== undefined || this.#shownJson[index] === name + json) return [];
      this.#shownJson[index] = name + json;
      const value = Fault.or(() => guardedValue(json, this.#settings));
      const isShown = typeof value === "object" && value !== null && !(value instanceof Fault);
      return isShown ? [{ id, name, index, done: false, value }] : [];
    });
  }

  /** What is wrong with the text is told at its end, whatever the chunks were. */
  #search(text: string): TextCall[] {
    try {
      return findTextCalls(
        text,
        { ...this.#settings, truncated: "keep", rules: [] },
        this.#toolbox,
      );
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      this.#readLength = Infinity;
      return [];
    }
  }
}
