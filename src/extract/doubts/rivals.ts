/** What may be the answer in a payload's stead, though it was no find. */

import { KEY, NEAR, SCALAR, type Sides, withoutCode } from "./sides.ts";

const LOOSE_MEMBER =
  /\{ ?(\w{1,64}) ?[:=] ?(?!(?:string|str|number|int|integer|float|bool|boolean)\b)\w/g;

/** Whether braces nearby, too loose to count as a find, give one of the payload's keys a value. */
export function hasLooseTwin({ before, after }: Sides, json: string): boolean {
  const near = `${before.slice(-NEAR)}\n${withoutCode(after).slice(0, NEAR)}`;
  return near.includes("{") &&
    [...near.matchAll(LOOSE_MEMBER)].some(([, key]) => json.includes(`"${key}"`));
}

const FENCED_BRACE = /\n```\w+\n[^`]*(?:\{|dict\()/;
/** It looks like a citation, but a sentence needs it. */
const LAST_LIST = /\b(?:leaves|yields|becomes|makes|to|of) \[[\d, ]*\]\.?\s*$/;
const NUMBER_LIST = / \[\d+,|\w \[\d+\]\.?\s*$/;
const CONTAINER_START = new RegExp(`\\{\\s{0,16}${KEY}| \\["[^"]*",`);

/** Whether the payload is only part of a line, while its like stands in text that was passed over. */
export function hasSkippedRival({ before, after }: Sides, json: string): boolean {
  if (!/\w[^\n>]*$/.test(before.slice(-NEAR).replace(/```\w*/, ""))) return false;
  const sides = `${before}\n${after}`;
  return CONTAINER_START.test(sides) || (/^\[[\d"]/.test(json) && NUMBER_LIST.test(sides)) ||
    FENCED_BRACE.test(after) || LAST_LIST.test(after);
}

const LAST_SCALAR = new RegExp(`(?:\\n|</[\\w:-]+>)\\s*(?:\\+ )?(?![.-]+\\s*$)${SCALAR}\\s*$`);
const FENCE_OF_DATA = /\n```(?:ya?ml|toml|xml|csv|ini)\r?\n/;
const FIRST_SCALAR = new RegExp(`^\\s*(?![.-]+\\n)${SCALAR}\\r?\\n`);
const LAST_EMPTY = /\w (?:\[\]|\{\})\.?\s*$/;
const OTHER_ANSWER = new RegExp(
  `(?<![\\w/])(?:answer|result|output)(?: is|[:>])[\\s*\`]{0,4}(${SCALAR})`,
  "i",
);
/** The text ends just as another payload is about to start. */
const LAST_OPENER = /(?:\n```json\w?|[{[])\s*$/;

/** Whether something beside the payload looks more like the answer. */
export function isOutdone(
  { before, after, isLast }: Sides,
  json: string,
  isFenced: boolean,
): boolean {
  const end = after.slice(-NEAR);
  const answer = OTHER_ANSWER.exec(after.slice(0, NEAR))?.[1].replace(/\.$/, "");
  if (answer !== undefined && (json.startsWith("[") || !json.includes(answer))) return true;
  return LAST_SCALAR.test(end) || FIRST_SCALAR.test(before) || (LAST_OPENER.test(end) && isLast) ||
    (!isFenced && (FENCE_OF_DATA.test(after) || LAST_EMPTY.test(end)));
}
