/** A payload that is only a part of some code, or of data in another notation. */

import { NEAR, type Sides } from "./sides.ts";

/** After the payload: a method, an index, an operator, or more arguments or items of a tuple. */
const GOES_ON_AS_CODE =
  /^(?:(?:\n +)?\??\.[a-z_]\w*(?:[(;[]|$)|\[(?:["'\d:-]|[\w.]+\](?!\())| [*+×·%] [\w"'[{(]| \| (?:[{[]|\w+;?\s*$)| : \S|, [^\s()]{1,32}\))/;
/** Before it: other arguments or items of a tuple, or one parameter of a call in markup. */
const AFTER_ARGUMENTS =
  /(?:\w\(|#<)[^()]*[=:][^()]*, \w+(?:=|: )$|(?<!\w)\([^\s()]{1,32}, $|\[\w+\([^()]*$|<(?:(?:param|parameter|arg|argument|field)\b[^<>]*|arg_value)>\s*$/;
/** Around it: the parenthesis or the other items of a tuple. */
const AFTER_TUPLE_START = /(?<!\w)\(\s*$/;
const AFTER_TUPLE_ITEM = /(?:['"\d)\]}]|True|False|None),[\s(]*$/;
const BEFORE_TUPLE_ITEM = /^,\s*(?:[-\d'"()]|b['"]|True|False|None)/;
/** Before it: an operand and its operator. */
const AFTER_OPERAND = /(?:=|\breturn) [^\n=]*[\w)\]] (?:[|+*&-]|\|\||\?\?|or) $/;
/** Arithmetic on it. Without a number, a star may be Markdown's and a slash a path's. */
const AFTER_FACTOR = /\d(?:[*×·]| [*×·]\s+)$/;
const BEFORE_ARITHMETIC = /^(?:(?:[*×·/]| [/^] )[\d(√]|\^[\dT{(\\-]|[ᵀ⁻²³])/;
/** Go's `map[count:2 ids:`, and PHP's `[ids] => `. */
const IN_PRINTED_MAP = /\w\[(?:[^\n\]]* )?\w+:$|\] ?=> ?$/;
const AFTER_OTHER_ARGUMENT = /\w\((?:[^()\n]|\([^()\n]*\))+$/;
const AFTER_OTHER_PAIR = /\w=\S.* \w+=$/;
/** A log's field, such as the time since the start, if a message follows. */
const LONE_NUMBER = /^\[ *[\d.]+\]$/;
/** Of YAML, TOML or Markdown. */
const FIELD = /(?:^|\n)[ \t*-]*[\w.-]+\** ?[:=]\** ?$/;
const OTHER_FIELD = /(?:^|\n)[ \t*-]*[\w.-]+\** ?[:=]\** ?[^\s]{1,32}[^\S\n]*(?:\n|$)/;

/** Whether the payload is an operand, or a plain list or map among other arguments or fields. */
export function isInOtherNotation({ before, after }: Sides, payload: string): boolean {
  const near = before.slice(-NEAR);
  if (GOES_ON_AS_CODE.test(after.slice(0, NEAR)) || AFTER_ARGUMENTS.test(near)) return true;
  if (AFTER_TUPLE_START.test(near) && BEFORE_TUPLE_ITEM.test(after)) return true;
  if (AFTER_TUPLE_ITEM.test(near) && /^[,)]/.test(after)) return true;
  if (IN_PRINTED_MAP.test(near) || AFTER_OPERAND.test(near)) return true;
  if (AFTER_FACTOR.test(near) || BEFORE_ARITHMETIC.test(after)) return true;
  if (LONE_NUMBER.test(payload) && /^ [\w[]/.test(after)) return true;
  const mayBeField = /^\{(?:\}| ?\w+:)/.test(payload) ||
    (payload.startsWith("[") && !payload.includes("{"));
  if (mayBeField && (AFTER_OTHER_ARGUMENT.test(near) || AFTER_OTHER_PAIR.test(near))) return true;
  return mayBeField && FIELD.test(near) &&
    OTHER_FIELD.test(`${near}\n${after.slice(0, NEAR)}`);
}
