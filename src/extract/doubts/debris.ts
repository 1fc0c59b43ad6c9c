/** Text beside a payload that looks like more of it, or like the rest of a larger value. */

import { KEY, lastLineOf, NEAR, SCALAR, type Sides, VALUE_START, withoutCode } from "./sides.ts";

/** What stands right before a member's value or an item. */
const AFTER_QUOTED_KEY = new RegExp(`${KEY}\\s*$`);
const AFTER_LATER_KEY = new RegExp(`(?:\\{|["\\]}\\del]\\s*,)\\s*${KEY}\\s*$`);
const AFTER_BARE_KEY = /[{,\n]\s*[\w$]+\s?[:=]\s*$/;
const AFTER_ITEM = /(?:(?<!\w)\[|,)\s*$/;
const LINE_OF_ITEMS = new RegExp(`^(?:\\s*${SCALAR},)+$`);
/** Lines were left out, and the payload is indented as an item would be. */
const AFTER_CUT = /(?:^|\n)\W?(?:\.{3}|…).*\r?\n[ \t]+$/;
/** What stands right after one. */
const GOES_ON = new RegExp(
  `^\\s*(?:,\\s*)?(?:[}\\]]|${KEY}${VALUE_START})|^\\s*,\\s*${SCALAR}\\s*(?:[,\\]]|$)`,
);
const FENCED_MEMBER = new RegExp(
  `\\n\`{3}(?:(?:text|json)?\\n(?:\\w+: ?${SCALAR}|${SCALAR},)|\\w+\\n\\s*${KEY})`,
);
const GOES_ON_LOOSELY =
  /^\s*(?:,\s*(?:[{["']|\.{3}|…|$)|,\s*[\w$]+\s?:[^\n]*(?:[,}\]{[]\s*\n|[}\]]\s*$))/;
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
  if (LINE_OF_ITEMS.test(lastLineOf(before.trimEnd()))) return true;
  const near = before.slice(-NEAR);
  if (AFTER_CUT.test(near)) return true;
  if (!/["'[\]{}]/.test(before)) return false;
  const { open, closers } = unpaired(near);
  if (closers !== "" && /,\s*$/.test(near)) return true;
  const isInside = open !== "" && /(?:[:=,{]|(?<!\w)\[)\s*$/.test(near) &&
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
  const lead = lastLineOf(before.slice(-NEAR));
  const closers = unpaired(line).closers.slice(unpaired(lead).open.replaceAll("{", "").length);
  if (closers !== "" || (STRAY_MEMBER.test(line) && !/^[^"']*[{[]/.test(line))) return true;
  return (GOES_ON.test(near) && !line.startsWith("]")) || GOES_ON_LOOSELY.test(near) ||
    STRAY_LINE.test(withoutCode(after));
}
