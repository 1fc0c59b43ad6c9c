/** Text beside a payload that looks like more of it, or like the rest of a larger value. */

import type { Span } from "../repair/doubtful_strings.ts";

export const NEAR = 256;
const FAR = 4096;
const KEY = `(?:\\\\?"[^"\\n]{1,64}"|'[^'\\n]{1,64}')\\s{0,8}:`;
const VALUE_START = `\\s{0,8}(?:["'[{]|-?\\d|true|false|null)`;
export const SCALAR: string = `(?:"[^"\\n]*"|'[^'\\n]*'|-?[\\d.]+|true|false|null)`;

/** What stands right before a member's value or an item. */
const AFTER_QUOTED_KEY = new RegExp(`${KEY}\\s*$`);
const AFTER_LATER_KEY = new RegExp(`(?:\\{|["\\]}\\del]\\s*,)\\s*${KEY}\\s*$`);
const AFTER_BARE_KEY = /[{,\n]\s*[\w$]+\s?[:=]\s*$/;
const AFTER_ITEM = /(?:(?<!\w)\[|,)\s*$/;
/** What stands right after one. */
const GOES_ON = new RegExp(
  `^\\s*(?:,\\s*)?(?:[}\\]]|${KEY}${VALUE_START})|^\\s*,\\s*${SCALAR}\\s*(?:[,\\]]|$)`,
);
const FENCED_MEMBER = new RegExp(`\\n\`{3}(?:text|json)?\\n(?:\\w+: ?${SCALAR}|${SCALAR},)`);
const GOES_ON_LOOSELY =
  /^\s*(?:,\s*(?:[{[]|\.{3}|…|$)|,\s*[\w$]+\s?:[^\n]*(?:[,}\]{[]\s*\n|[}\]]\s*$))/;
/** A member at the start of a line, or a closer alone on one. */
const STRAY_LINE = new RegExp(
  `(?:^|\\n)[^\\S\\n]*(?:"[^"\\n]{1,64}"\\s{0,8}:${VALUE_START}|[}\\]],?[^\\S\\n]*(?:\\n|$))`,
);
/** Another payload, cut off before it had anything to show. */
const CUT_START = /[{[]\s*"[^"\n]*$/;
/** A reply that was continued closes its fence and opens another. */
const NEXT_FENCE = /^\s*```\s*```\w*\s*/;
const STRAY_MEMBER = new RegExp(`${KEY}${VALUE_START}`);

/** The brackets of a text that are left open at its end, and those that close none. */
function unpaired(text: string): { open: string; closers: string } {
  let [open, closers] = ["", ""];
  for (const [bracket] of text.matchAll(/[[\]{}]/g)) {
    if (bracket === "[" || bracket === "{") open += bracket;
    else if (open === "") closers += bracket;
    else open = open.slice(0, -1);
  }
  return { open, closers };
}

const OTHER_CODE = /```(?!json|text)\w+\n[^]*?(?:```|$)/g;

/** Code in another language has braces of its own. */
function withoutCode(text: string): string {
  return text.includes("```") ? text.replace(OTHER_CODE, "") : text;
}

/** The text on each side of a payload, as far as the finds next to it. */
export interface Sides {
  readonly before: string;
  readonly after: string;
  /** Nothing comes after `after`. */
  readonly isLast: boolean;
}

export function sidesOf(text: string, payload: Span, finds: readonly Span[]): Sides {
  let [from, to] = [Math.max(payload.start - FAR, 0), payload.end + FAR];
  for (const { start, end } of finds) {
    if (end <= payload.start) from = Math.max(from, end);
    if (start >= payload.end) to = Math.min(to, start);
  }
  return {
    before: text.slice(from, payload.start),
    after: text.slice(payload.end, to),
    isLast: to >= text.length,
  };
}

/** Whether the payload is only a member or an item of something larger. */
export function isFragment(sides: Sides): boolean {
  const before = sides.before.slice(-NEAR);
  if (!/[:=,[]$/.test(before.trimEnd())) return false;
  const after = sides.after.slice(0, NEAR);
  if (AFTER_LATER_KEY.test(before)) return true;
  const { open } = unpaired(before);
  if (AFTER_BARE_KEY.test(before) && open.endsWith("{") && before.trimEnd().endsWith(":")) {
    return true;
  }
  const isPlaced = AFTER_QUOTED_KEY.test(before) || AFTER_ITEM.test(before) ||
    (AFTER_BARE_KEY.test(before) && before.trimEnd().endsWith(":"));
  return isPlaced && GOES_ON.test(after) &&
    (open !== "[" || /["\d\]}],\s*$|\[\s*\w+,\s*$|:\s*$/.test(before));
}

/** Whether the text before the payload may hold the start of it. */
export function hasDebrisBefore({ before }: Sides): boolean {
  if (!/["'[{]/.test(before)) return false;
  const near = before.slice(-NEAR);
  const isInside = unpaired(near).open !== "" && /(?:[:=,{]|(?<!\w)\[)\s*$/.test(near) &&
    !/\[[^\]{,]*[:=]\s*$/.test(near);
  return isInside || AFTER_QUOTED_KEY.test(near) || STRAY_LINE.test(before);
}

/** Whether the text after the payload may hold the rest of it. */
export function hasDebrisAfter({ before, after }: Sides): boolean {
  if (FENCED_MEMBER.test(after)) return true;
  if (!/[,"'\]}]/.test(after)) return false;
  if (CUT_START.test(after.slice(-NEAR))) return true;
  const near = after.slice(0, NEAR).replace(NEXT_FENCE, "\n");
  const [line] = near.trimStart().split("\n", 1);
  // In `[request body={…}]`, the bracket is the log's.
  const lead = before.slice(-NEAR).split("\n").at(-1)!;
  const closers = unpaired(line).closers.slice(unpaired(lead).open.replaceAll("{", "").length);
  if (closers !== "" || (STRAY_MEMBER.test(line) && !/^[^"']*[{[]/.test(line))) return true;
  return (GOES_ON.test(near) && !line.startsWith("]")) || GOES_ON_LOOSELY.test(near) ||
    STRAY_LINE.test(withoutCode(after));
}

/** After the payload: a method, an index, an operator, or more arguments or items of a tuple. */
const GOES_ON_AS_CODE =
  /^(?:\??\.[a-z_]\w*(?:[(;[]|$)|\[(?:["'\d:-]|[\w.]+\](?!\())| [*+×·%] [\w"'[{(]| \| (?:[{[]|\w+;?\s*$)| : \S|, [^\s()]{1,32}\))/;
/** Before it: other arguments or items of a tuple, or one parameter of a call in markup. */
const AFTER_ARGUMENTS =
  /(?:\w\(|#<)[^()]*[=:][^()]*, \w+(?:=|: )$|(?<!\w)\([^\s()]{1,32}, $|<(?:(?:param|parameter|arg|argument|field)\b[^<>]*|arg_value)>\s*$/;
/** Before it: an operand and its operator. */
const AFTER_OPERAND = /(?:=|\breturn) [^\n=]*[\w)\]] (?:[|+*&-]|\|\||\?\?|or) $/;
/** Go's `map[count:2 ids:`, and PHP's `[ids] => `. */
const IN_PRINTED_MAP = /\w\[(?:[^\n\]]* )?\w+:$|\] ?=> ?$/;
const AFTER_OTHER_ARGUMENT = /\w\((?:[^()\n]|\([^()\n]*\))+$/;
const AFTER_OTHER_PAIR = /\w=\S.* \w+=$/;
const FIELD = /(?:^|\n)[ \t*-]*[\w.-]+\** ?[:=]\** ?$/;
const OTHER_FIELD = /(?:^|\n)[ \t*-]*[\w.-]+\** ?[:=]\** ?[^\s]{1,32}[^\S\n]*(?:\n|$)/;

/** Whether the payload is an operand in code, or a list or `{}` that is one argument, or one field of YAML, TOML or Markdown. */
export function isInOtherNotation({ before, after }: Sides, payload: string): boolean {
  const near = before.slice(-NEAR);
  if (GOES_ON_AS_CODE.test(after.slice(0, NEAR)) || AFTER_ARGUMENTS.test(near)) return true;
  if (IN_PRINTED_MAP.test(near) || AFTER_OPERAND.test(near)) return true;
  const mayBeField = payload === "{}" || (payload.startsWith("[") && !payload.includes("{"));
  if (mayBeField && (AFTER_OTHER_ARGUMENT.test(near) || AFTER_OTHER_PAIR.test(near))) return true;
  return mayBeField && FIELD.test(near) &&
    OTHER_FIELD.test(near + after.slice(0, NEAR));
}

const LOOSE_MEMBER =
  /\{ ?(\w{1,64}) ?[:=] ?(?!(?:string|str|number|int|integer|float|bool|boolean)\b)\w/g;

/** Whether braces nearby, too loose to count as a find, give one of the payload's keys a value. */
export function hasLooseTwin({ before, after }: Sides, json: string): boolean {
  const near = `${before.slice(-NEAR)}\n${withoutCode(after).slice(0, NEAR)}`;
  return near.includes("{") &&
    [...near.matchAll(LOOSE_MEMBER)].some(([, key]) => json.includes(`"${key}"`));
}

const FENCED_BRACE = /\n```\w+\n[^`]*\{/;
/** It looks like a citation, but a sentence needs it. */
const LAST_LIST = /\b(?:leaves|yields|becomes|makes|to|of) \[[\d, ]*\]\.?\s*$/;
const NUMBER_LIST = / \[\d/;
const CONTAINER_START = new RegExp(`\\{\\s{0,16}${KEY}| \\["[^"]*",`);

/** Whether the payload is only part of a line, while its like stands in text that was passed over. */
export function hasSkippedRival({ before, after }: Sides, json: string): boolean {
  if (!/\w[^\n>]*$/.test(before.slice(-NEAR).replace(/```\w*/, ""))) return false;
  const rival = /^\[\d/.test(json) ? NUMBER_LIST : CONTAINER_START;
  return rival.test(`${before}\n${after}`) || FENCED_BRACE.test(after) || LAST_LIST.test(after);
}

/** The text before a find on its line, with its digits made alike. */
export function leadOf(text: string, { start }: Span): string {
  const before = text.slice(Math.max(start - NEAR, 0), start);
  return before.slice(before.lastIndexOf("\n") + 1).trim().replace(/\d+/g, "0");
}
