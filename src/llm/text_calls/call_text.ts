import type { Settings } from "../../calls/settings.ts";
import type { Mended, MendSettings } from "../../repair/mend_text.ts";
import { mendText } from "../../repair/mend_text.ts";
import { Budget } from "../../repair/weigh/budget.ts";
import type { LazyOutline } from "../../repair/weigh/outline.ts";
import { TextWindow } from "../../text/window.ts";
import { anyOf, ENDS, matchAt, OPENERS, searching, TAG_HEADS } from "./markers.ts";

/** The tools that the caller has schemas for. */
export interface Tools {
  readonly names: ReadonlySet<string>;
  outlineOf(name: string): LazyOutline | undefined;
}

/** What a reader makes of a call's body. The offsets of its report are in the reply's text. */
export interface Reading {
  readonly end: number;
  /** The arguments, under the most lenient repair. */
  readonly mended: Mended;
  /** Those that the body itself gives. */
  readonly name?: string;
  readonly id?: string | undefined;
  /** It would be no call without a frame. */
  readonly isDoubtful?: boolean;
  /** If it is no call, it is surely other JSON, inside which there is none either. */
  readonly isOpaque?: boolean;
}

/** A marker at which a body may end. At the text's end it is empty. */
export interface Boundary {
  readonly start: number;
  readonly marker: string;
}

const MARKERS = anyOf([ENDS, OPENERS, TAG_HEADS]);
const BOUNDARIES = [searching(MARKERS), searching(anyOf([MARKERS, "```"]))];
/** The work of setting up a scan. */
const UNITS_PER_SCAN = 32;

/** A reply's text, with what its readers share. */
export class CallText {
  readonly text: string;
  readonly settings: Settings;
  readonly tools: Tools;
  readonly budget: Budget = new Budget();
  /** The last search of each kind, which holds for every place up to its find. */
  readonly #searches: ({ from: number; found: Boundary } | undefined)[] = [];

  constructor(text: string, settings: Settings, tools: Tools) {
    this.text = text;
    this.settings = settings;
    this.tools = tools;
  }

  boundaryFrom(from: number, inFence: boolean): Boundary {
    const kind = Number(inFence);
    const last = this.#searches[kind];
    if (last !== undefined && last.from <= from && from <= last.found.start) return last.found;
    const match = matchAt(BOUNDARIES[kind], this.text, from);
    const found = { start: match?.index ?? this.text.length, marker: match?.[0] ?? "" };
    this.budget.spend(found.start - from, found.start);
    this.#searches[kind] = { from, found };
    return found;
  }

  /** Mends a stretch with every repair allowed. The caller's policy is applied to the report later. */
  mend(start: number, end: number, options: Partial<MendSettings>): Mended {
    const settings: MendSettings = {
      repair: true,
      tolerant: true,
      rules: [],
      truncated: "keep",
      multiple: "error",
      maxBytes: Infinity,
      maxDepth: this.settings.maxDepth + ENVELOPE_DEPTH,
      ...options,
    };
    const stretch = TextWindow.of(this.text.slice(start, end), start);
    const mended = mendText(stretch, settings, true, this.budget);
    if (mended.fault?.topic === "too much work") throw mended.fault;
    this.budget.spend(
      mended.json.length + UNITS_PER_SCAN,
      Math.min(start + mended.json.length, end),
    );
    return mended;
  }
}

/** The guard holds the arguments themselves to `maxDepth`. */
const ENVELOPE_DEPTH = 2;
