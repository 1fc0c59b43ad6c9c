/** Words around a payload that may amend it, or say that it is not the value meant. */

import { NEAR, type Sides } from "./sides.ts";

const CORRECTION =
  /\b(?:correction|actually|sorry|oops|wait|I meant|should (?:be|have been|read))\b/i;
/** The sentence goes on against the payload. */
const RETORT = /^[`'"*\s,;(–—-]*(?:but|except|minus|plus|without|apart from)\b/i;
/** The next sentence starts over. */
const SECOND_THOUGHT = /^[`*\s.]*(?:oops|whoops|wait|actually|correction|no|scratch that)[,:!.—]/i;
const ONE_MORE_ITEM = /^[`\s,]*(?:and|or|also) (?:also )?(?:-?\d|["'])/;
const ORDER_TO_EDIT =
  /(?:^|[.!\n,])[\s`]*(?:(?:also|then|now|and|but|oh,?) )+(?:set|add|remove|drop|delete|change|rename)\b/i;

/** Whether the words after the payload seem to correct it, or to add to it. */
export function isAmended({ before, after }: Sides, json: string): boolean {
  const near = after.slice(0, NEAR);
  if (!/\w/.test(near)) return false;
  if ([RETORT, SECOND_THOUGHT, ORDER_TO_EDIT].some((sign) => sign.test(near))) return true;
  if (changesVariable(before, near)) return true;
  if (json.startsWith("[") && ONE_MORE_ITEM.test(near)) return true;
  if (CORRECTION.test(near) && near.match(WORDS)!.some((word) => isKeyIn(json, word))) return true;
  return HAS_SCALAR.test(near) &&
    near.split(PHRASE_END).some((phrase) => restatesMember(phrase, json));
}

/** What stands in brackets is a range, an index or another find. */
const PHRASE_END = /[.!?;] |\n|[[{][^\]}]*/;
const WORDS = /-?\d+(?:\.\d+)?(?![\p{L}\d_])|[\p{L}\d_]+/gu;
const HAS_SCALAR = /\d|true|false|null/;
const BARE_SCALAR = /^(?:-?[\d.]+|true|false|null)$/;
/** As in "the price is now 12". */
const MOST_WORDS = 4;
const EXPLAINS = /\b(?:default|max|min|if|when|from|between|least|most|up to|than|or)|\|/i;
/** A search of a longer payload for each word would cost more than its parse. */
const MOST_SEARCHED = 1 << 14;

function isKeyIn(json: string, word: string): boolean {
  return json.slice(0, MOST_SEARCHED).includes(`"${word}":`);
}

/** In any language: a phrase that ends in a key of the payload and a scalar that it does not have. */
function restatesMember(phrase: string, json: string): boolean {
  const words = (phrase.match(WORDS) ?? []).slice(-MOST_WORDS);
  const scalar = words.pop() ?? "";
  return BARE_SCALAR.test(scalar) && !EXPLAINS.test(phrase) &&
    words.some((key) => isKeyIn(json, key) && !valueOf(key, json).includes(scalar));
}

/** The text of each scalar or flat list under a key, and little more. */
function valueOf(key: string, json: string): string {
  const members = json.slice(0, MOST_SEARCHED).split(`"${key}":`).slice(1);
  return members.map((member) => member.slice(0, NEAR).split('":', 1)[0]).join();
}

const ASSIGNED_NAME = /(?<![\w$])([\w$]+) ?= ?$/;
const CHANGE =
  /^(?:(?:\.\w+|\[[^\]\n]*\])* ?[+|*-]?=(?!=)|\.(?:push|pop|append|extend|update|insert|remove|sort|reverse|splice|shift|unshift)\()/;

/** Whether the payload is given a name, and the code after it changes what has that name. */
function changesVariable(before: string, after: string): boolean {
  const name = before.slice(-2).includes("=")
    ? ASSIGNED_NAME.exec(before.slice(-NEAR))?.[1]
    : undefined;
  if (name === undefined) return false;
  return after.split(name).slice(1).some((rest) => CHANGE.test(rest)) ||
    after.includes(`del ${name}`) || after.includes(`delete ${name}`);
}

/** In the sentence that leads up to the payload. */
const DISOWNING_LEAD =
  /(?:\b(?:cannot|can['’]t|won['’]t|unable to|never|(?:do|did|is|will|must|should) not|don['’]t|instead of|rather than|your (?:input|request)|you (?:sent|gave))\b(?:[^.!?:,;\n])*|~~|<(?:del|s)>)$/i;
const IN_DRAFT =
  /<[\w ="-]*(?:monologue|draft|scratch|brainstorm|plan|think|thought|reason)[^<>]*>(?:[^<]|<\/?summary>)*$/i;
const COMMENTED_OUT = /(?:^|\n)\s*(?:#|\/\/) ?[\w$ ]+= ?$/;
const INSTALMENT = /\b(?:first (?:half|part)|part \d+ of \d+)\W*(?:json\s*)?$/i;

/** Whether the payload is a draft or a part, is struck out, or is what a sentence denies or quotes. */
export function isTakenBack({ before }: Sides): boolean {
  const near = before.slice(-NEAR);
  return [IN_DRAFT, DISOWNING_LEAD, COMMENTED_OUT, INSTALMENT].some((sign) => sign.test(near));
}
