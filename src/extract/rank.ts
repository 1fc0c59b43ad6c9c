/** The one rule that ranks payloads: how likely is a find to be the one that a person would point at? */

import type { Repair } from "../repair/report.ts";
import { GuidedLevel } from "../repair/weigh/guide.ts";
import { looseKey, type Outline } from "../repair/weigh/outline.ts";
import { OBJECT } from "../scan/stack.ts";
import type { CandidateSource } from "./candidate.ts";
import { breaksOff, type Find } from "./find.ts";

/** A score is the entry for the source, plus each adjustment that applies, kept within 0 and 1. */
export const SCORES = {
  source: { whole: 1, fence: 0.8, script: 0.8, tag: 0.8, lines: 0.65, inline: 0.5, escaped: 0.5 },
  /** The words just before it announce a result. */
  announced: 0.1,
  /** They say that it replaces an earlier one. */
  correction: 0.2,
  /** They call it an example, a format or a mistake. */
  disowned: -0.25,
  /** Its values are placeholders, or it is or holds a JSON Schema. */
  template: -0.4,
  /** Its repair needed a guess. */
  guessed: -0.06,
  /** It breaks off, and the text goes on to another. */
  abandoned: -0.25,
  /** A fence that does not say JSON. */
  unlabelledFence: -0.04,
  /** A fence that names a programming language. */
  codeFence: -0.15,
  /** Within a line, an array of scalars or an empty container is often part of the sentence. */
  slight: -0.15,
  /** For each tenfold of its length, up to a thousand characters. */
  size: 0.03,
  /** Different candidates whose scores are closer than this are equally good. */
  margin: 0.03,
} as const;

export interface Verdict {
  readonly source: CandidateSource;
  readonly score: number;
  readonly isTemplate: boolean;
  /** What the text shows it to be: mere placeholders, an example or a schema, or an announced answer. */
  readonly role: "blank" | "example" | "answer" | "unknown";
  /** The words before it call it an example, a format or a mistake. */
  readonly isDisowned: boolean;
}

/** What a find stands in, and the text in and near it. */
export interface Setting {
  readonly source: CandidateSource;
  readonly written: string;
  readonly before: string;
  readonly after: string;
}

export const SETTING_REACH = 96;
const CUES = new RegExp(
  "\\b(?:(corrected|correction|correct (?:one|version|answer|json)|actually|final(?:ly)?|fixed|revised|updated|I meant|oops|try again|correcci.n|richtig|korrigiert|correct[oa]|corregid[oa]|corrigido|corretto|should (?:be|have been))" +
    "|((?:in|as|into|to) (?:an? |the )?(?:valid |required |requested |specified |desired )*JSON format|answer|results?|output|response|assistant|returns?|returned|reply|outcome|here(?:'s| is| are))" +
    "|(example|e\\.g|for instance|format|form|template|schema|shape|like|such as|input|original|you (?:sent|gave|provided)|wrong|incorrect|invalid|broken|draft|instead of|not|previous|earlier|old|user|system))\\b",
  "gi",
);
/** In the very sentence that leads up to the find. A clause after a comma may state a fact. */
const INTRODUCES_EXAMPLE = new RegExp(
  "(?:\\b(?:example|e\\.g\\.?|for instance|such as|" +
    "(?:this|following|expected|required|requested) (?:JSON |output )?(?:format|form|shape|structure|template|schema))|" +
    "(?:^|\\n)\\W{0,4}(?:format|template|schema))(?!\\w|, (?:is|are|was|were|has|have|had|here|your?) )[^.!?{}[\\]\\n]{0,40}\\s*(?:[`~]{3}\\w*\\s*)?$",
  "i",
);
const CLOSING_TAGS = /<\/\w+>/g;
const TAG_BEFORE = /<([a-z|][\w:|-]*)(?:\s[^<>]*)?>\s*(?:<!\[CDATA\[\s*)?$/i;
// deno-lint-ignore no-control-regex
const COLOUR_CODES = /\x1b\[[\d;?]*[A-Za-z]/g;

/** The setting of a find in a text that is all there. */
export function settingIn(text: string, find: Find): Setting {
  const { start, end } = find;
  const before = text.slice(Math.max(start - SETTING_REACH, 0), start);
  const isNearEnds = start < SETTING_REACH && end + SETTING_REACH > text.length;
  return settingOf(
    find,
    text.slice(start, end),
    before,
    text.slice(end, end + SETTING_REACH),
    isNearEnds,
  );
}

/** `mayBeWhole` says that there is no text beyond `before` and `after`. */
export function settingOf(
  find: Find,
  written: string,
  before: string,
  after: string,
  mayBeWhole: boolean,
): Setting {
  before = before.replace(COLOUR_CODES, "");
  after = after.replace(COLOUR_CODES, "");
  const isWhole = mayBeWhole && /^\s*(?:'\s*'\s*)?$/.test(before + after);
  return { source: isWhole ? "whole" : sourceOf(find, before, after), written, before, after };
}

export function judge(
  find: Find,
  { source, before, after }: Setting,
  isLast: boolean = true,
): Verdict {
  const { start, end, fence, mended } = find;
  const isWhole = source === "whole";
  const cue = isWhole ? 0 : cueIn(before);
  const likeness = isWhole ? "none" : likenessToTemplate(find);
  const isTemplate = likeness !== "none";
  const isExample = (likeness === "schema" && cue <= 0) ||
    (cue === SCORES.disowned && INTRODUCES_EXAMPLE.test(before));
  const isBlank = likeness === "blank" && cue <= 0;
  // A sentence that goes on to a colon announces what comes after that.
  const isAnswer = cue > 0 && !/^`?:/.test(after);
  const role = isBlank ? "blank" : isExample ? "example" : isAnswer ? "answer" : "unknown";
  const isInline = source === "inline" || source === "escaped";
  const score = SCORES.source[source] + cue +
    (isTemplate ? SCORES.template : 0) +
    (!isLast && breaksOff(find) ? SCORES.abandoned : 0) +
    (mended.fault !== undefined || mended.repairs.some(isGuessWithin) ? SCORES.guessed : 0) +
    (source === "fence" && fence === "plain" ? SCORES.unlabelledFence : 0) +
    (source === "fence" && fence === "code" ? SCORES.codeFence : 0) +
    (isInline && !mended.json.includes(":") && mended.fault === undefined ? SCORES.slight : 0) +
    SCORES.size * Math.min(Math.log10(Math.max(end - start, 1)), 3);
  const rounded = Math.round(Math.min(Math.max(score, 0), 1) * 1000) / 1000;
  return { source, score: rounded, isTemplate, role, isDisowned: cue < 0 };
}

/** A payload that is cut off is no less the payload, and the caller must get to hear of the cut. */
function isGuessWithin({ kind, guess }: Repair): boolean {
  return guess && kind !== "truncation";
}

function sourceOf({ fence, mended }: Find, before: string, after: string): CandidateSource {
  const lead = before.slice(before.lastIndexOf("\n") + 1).trim();
  const startsLine = lead === "" || /^[`~]{3}[\w ]*$/.test(lead) || lead.endsWith("```json");
  if (fence !== undefined && startsLine) return "fence";
  const tag = before.trimEnd().endsWith(">") || lead.endsWith("[")
    ? TAG_BEFORE.exec(before)?.[1]
    : undefined;
  if (tag !== undefined) return tag.toLowerCase() === "script" ? "script" : "tag";
  if (mended.repairs.some(({ kind }) => kind === "over-escaped")) return "escaped";
  return startsLine && /^[ \t]*(?:\r?\n|$)/.test(after) ? "lines" : "inline";
}

/** The adjustment for the last telling word in the paragraph that leads up to a find. */
function cueIn(before: string): number {
  const lead = before.slice(Math.max(before.lastIndexOf("}"), before.lastIndexOf("]")) + 1);
  let cue = 0;
  if (!/[a-z]{2}|e\.g/i.test(lead)) return cue;
  for (const [, correction, announced] of lead.replace(CLOSING_TAGS, "").matchAll(CUES)) {
    // "The corrected output" is a correction, and "an example response" an example.
    if (announced === undefined) {
      cue = correction === undefined ? SCORES.disowned : SCORES.correction;
    } else if (cue === 0) cue = SCORES.announced;
  }
  return cue;
}

const CITATION = /^\[ ?\d{1,4}(?:, ?\d{1,3}){0,2} ?\]$/;
const INTRODUCES_VALUE =
  /(?:[:=→]|\b(?:is|are|be|was|were|gives?|get|got|returns?|returned))\s*[`*]*$/i;
const INTRODUCES_CITATIONS = /\b(?:sources?|references?|refs?|citations?|see|notes?)\W*$/i;

/** Whether a find is plainly no answer beside the best: nothing, a blank, or a worse-placed example. */
export function isIllustration(find: Find & Verdict, best: Find & Verdict): boolean {
  const { role, source, mended } = find;
  if (best.role === "blank" || best.role === "example") return false;
  // After the best and as well placed, placeholders may be what was made of it.
  if (role === "blank") {
    return find.isDisowned || find.end <= best.start ||
      SCORES.source[source] < SCORES.source[best.source] ||
      (source !== "inline" && best.role === "answer");
  }
  if (source === "inline" && /^(?:\[\]|\{\})$/.test(mended.json)) {
    return role !== "answer" && (best.source !== "inline" || find.end <= best.start);
  }
  if (find.start >= best.end && best.role !== "answer") {
    return role === "example" && SCORES.source[source] < SCORES.source[best.source];
  }
  return role === "example" &&
    (best.role === "answer" ||
      SCORES.source[best.source] >= Math.min(SCORES.source[source], SCORES.source.lines));
}

/** Citations, links, indexes, time stamps and the like have brackets too. */
export function isDecoy(
  { mended, fence }: Find,
  { source, written, before, after }: Setting,
): boolean {
  const { value, repairs, truncated } = mended;
  if (source === "whole" || (source === "fence" && fence === "json")) return false;
  const hasQuotes = /["'“]|&quot;|=>/.test(written);
  // `{color: red}` is a style and `[1 of 3]` a remark, but `{sizes: [1 2]}` is damaged JSON.
  const isLoose = (repair: Repair): boolean =>
    Array.isArray(value) ? isGuessWithin(repair) : repair.kind === "unquoted-value";
  if (!hasQuotes && repairs.some(isLoose)) return true;
  if (truncated && !/[^[\]{}\s]/.test(mended.json)) return true;
  if (source !== "inline") {
    return source === "tag" && CITATION.test(written) && /<(?:sup|a|span)\b[^<]*$/i.test(before);
  }
  const isIntroduced = INTRODUCES_VALUE.test(before) && !INTRODUCES_CITATIONS.test(before);
  if (!Array.isArray(value)) return written.length <= "{ }".length && !isIntroduced;
  if (written.includes("{")) return false;
  const isAttached = /[\w)\]]$/.test(before) || /^[(:\w]/.test(after);
  const isAmongFields = before.endsWith("] ") && /^ \S/.test(after);
  const leadsToObject = !before.endsWith("] ") && /^ .*\{/.test(after);
  const isInLogHead = /(?:^|\n)$/.test(before) ||
    (!isIntroduced && (isAmongFields || leadsToObject));
  const isLogField = isInLogHead && value.length === 1 && !hasQuotes;
  const isSlight = CITATION.test(written) || value.length === 0 || (!hasQuotes && truncated);
  return isAttached || isLogField || written === "[ ]" || (isSlight && !isIntroduced);
}

/** Whether a decoy lacks only its quotes, and has a key or is a list that the schema asks for. */
export function mayBeAskedFor(
  { mended: { value, repairs } }: Find,
  { source, before }: Setting,
  outline: Outline | undefined,
): boolean {
  if (outline === undefined || !repairs.some(({ kind }) => kind === "unquoted-value")) return false;
  if (Array.isArray(value)) {
    return source !== "inline" || INTRODUCES_VALUE.test(before) ||
      (value.length > 1 && !/\w$/.test(before));
  }
  const level = GuidedLevel.within(outline, OBJECT);
  return Object.keys(Object(value)).some((key) => level.awaits(looseKey(key)));
}

const PLACEHOLDER =
  /^(?:<[^<>]*>|\.{3}|…|_{3,}|\{\{?[\w ]+\}\}?|\[[a-z ]+\]|(?:string|str|number|int|integer|float|boolean|bool)(?:\[\]| ?[|(].*)?|\w+(?: ?\| ?\w+)+|your .*|.* (?:goes )?here|x{3,}|[A-Z]+(?:_[A-Z]+)*_HERE)$/i;
const MOST_LEAVES = 16;

function isJsonSchema(value: object): boolean {
  if (!("type" in value)) return "properties" in value && "required" in value;
  return "$schema" in value ||
    (value.type === "object" ? "properties" in value : value.type === "array" && "items" in value);
}

/** Placeholders that no real value looks like. */
const PLAIN_PLACEHOLDER =
  /^(?:<[^<>/=]*>|\.{3}|…|_{3,}|(?:string|number|integer|boolean)\b.{0,3})$/;

const HAS_DATA = /[:,[]\s*(?:-?\d|true|false)/;

function likenessToTemplate(
  { mended: { value, repairs, json } }: Find,
): "none" | "some" | "blank" | "schema" {
  if (typeof value !== "object" || value === null) return "none";
  const strings: string[] = [];
  const pending: unknown[] = [value];
  for (let index = 0; index < pending.length && index < MOST_LEAVES; index++) {
    const item = pending[index];
    if (typeof item === "string") strings.push(item.length < SETTING_REACH ? item : "");
    else if (typeof item === "object" && item !== null) {
      if (isJsonSchema(item)) return "schema";
      pending.push(...Object.values(item).slice(0, MOST_LEAVES));
    }
  }
  const placeholders = strings.filter((string) => PLACEHOLDER.test(string));
  // `{"year": ...}`
  const hasDotsForValues = repairs.some(({ kind }, index) =>
    kind === "missing-value" && repairs[index + 1]?.kind === "ellipsis"
  );
  if (hasDotsForValues && placeholders.length === strings.length && !HAS_DATA.test(json)) {
    return "blank";
  }
  if (placeholders.length === 0 || placeholders.length * 2 < strings.length) {
    return repairs.some(({ kind }) => kind === "ellipsis") ? "some" : "none";
  }
  const isPlain = placeholders.length === strings.length &&
    placeholders.some((string) => PLAIN_PLACEHOLDER.test(string));
  return isPlain ? "blank" : "some";
}
