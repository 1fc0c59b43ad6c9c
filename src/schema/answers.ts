/** A choice, number or boolean that a reply gives in words: `REFUND`, or `Answer: **false**`. */

import type { AnswerReader } from "../calls/own_schema.ts";
import type { Span } from "../repair/doubtful_strings.ts";
import { allowsType, formsOf, type Outline } from "../repair/weigh/outline.ts";
import { isContainer } from "./fingerprints.ts";

interface Answer extends Span {
  /** What the schema makes of it. */
  readonly value: unknown;
  readonly json: string;
}

type TryOn = (value: unknown) => { readonly fits: boolean; readonly value: unknown };

const LONGEST_REPLY_SEARCHED = 1 << 16;
const LONGEST_ANSWER = 96;
const NOUN =
  "answer|result|verdict|decision|conclusion|output|choice|category|class(?:ification)?|label|sentiment|status|priority|score|rating|total|value";
const ANNOUNCEMENT = new RegExp(
  `<answer>|\\b(?:${NOUN})[*_]{0,2}(?: (?:is|would be|will be)\\b:?| ?[:=])[*_]{0,2}\\s{0,8}|\\\\boxed\\{`,
  "gi",
);
/** Bold type, quotes and the like. */
const OPENING = /^\s{0,8}(?:<answer>)?[\s*_`"'“‘$#>]{0,8}(?:\\boxed\{)?/;
/** An answer ends with its line or sentence, at a closing mark, or where its reason begins. */
const ENDING =
  /[*`"”’$}\n]|<\/answer>|['_](?!\w)|[.!,;](?!\S)|。| (?:[-–—(]|because\b|since\b|as\b)|$/;
/** After the closing marks, there is no unit or further word. */
const AFTER_ANSWER =
  /^[*_`"'”’$}]{0,8}(?:<\/answer>|[.!。]?[*_]{0,2}[^\S\n]*(?:\n|$)|[.!,;。]\s| (?:[-–—(]|because\b|since\b|as\b))/;
const HEDGE =
  /\b(?:not|never|neither|nor|either|or|maybe|perhaps|probably|possibly|(?:un)?likely|doubt\w*|example|suppose|assum\w+|might|may|could|unless|if|whether|unsure|unclear|uncertain|guess|think|believe|approximately|roughly|wrong|incorrect|but|however|although|though|actually|wait)\b|n['’]t\b|\?/i;
/** A line that ends in a colon goes on in the next. */
const SENTENCE_END = /[.!。]\s|(?<!:\s{0,8})\n/;
/** `Some say the answer is`: the announcement is only part of another claim. */
const REPORTED = new RegExp(
  `\\b(?!(?:so|thus|therefore|hence|and|then|means|conclude|concludes|that|why|finally|overall)\\b)\\w+ (?:that )?the (?:\\w+ )?(?:${NOUN}) (?:is|would be|will be)\\W*$`,
  "i",
);

/** A reader of such answers, unless the schema takes free text, or no scalar. */
export function answerReader(outline: Outline, tryOn: TryOn): AnswerReader {
  const forms = formsOf(outline);
  const takesText = forms.some((form) => allowsType(form, "string") && !form.isChoice);
  const takesScalar = forms.some(({ types = [], isChoice }) =>
    isChoice || types.includes("number") || types.includes("boolean")
  );
  return takesScalar && !takesText ? (reply) => answerIn(reply, tryOn) : undefined;
}

function answerIn(reply: string, tryOn: TryOn): Answer | undefined {
  if (reply.length > LONGEST_REPLY_SEARCHED) return undefined;
  const announced = Array.from(
    reply.matchAll(ANNOUNCEMENT),
    ({ index, 0: words }) => index + words.length,
  );
  const lastLine = reply.lastIndexOf("\n") + 1;
  // A line that holds nothing else announces itself.
  const alone = [0, lastLine].map((start) => answerAt(reply, start, tryOn))
    .filter((answer) => answer !== undefined && /^[\W_]*$/.test(lineAt(reply, answer.end)));
  const answers = [...announced.map((start) => answerAt(reply, start, tryOn)), ...alone]
    .filter((answer) => answer !== undefined).sort((a, b) => a.start - b.start);
  const [first, last] = [answers[0], answers.at(-1)];
  if (last === undefined || answers.some(({ value }) => value !== first.value)) return undefined;
  // A later announcement that could not be read may take the answer back.
  if (announced.some((start) => start > last.end)) return undefined;
  return isHedged(reply, last) || isContradicted(reply, last, tryOn) ? undefined : last;
}

function lineAt(reply: string, start: number): string {
  return reply.slice(start, start + LONGEST_ANSWER).split("\n", 1)[0];
}

function answerAt(reply: string, from: number, tryOn: TryOn): Answer | undefined {
  const start = from + OPENING.exec(reply.slice(from, from + LONGEST_ANSWER))![0].length;
  const rest = reply.slice(start, start + LONGEST_ANSWER);
  const written = rest.slice(0, rest.search(ENDING)).trimEnd();
  if (
    written === "" ||
    !AFTER_ANSWER.test(reply.slice(start + written.length, start + 2 * LONGEST_ANSWER))
  ) return undefined;
  const { fits, value } = tryOn(written);
  if (!fits || isContainer(value)) return undefined;
  const isAsWritten = typeof value !== "string" && JSON.stringify(value) === written;
  return {
    start,
    end: start + written.length,
    value,
    json: isAsWritten ? written : JSON.stringify(written),
  };
}

/** Whether its own sentence, up to any reason that it gives, has a doubt or a denial. */
function isHedged(reply: string, { start, end }: Answer): boolean {
  const before = reply.slice(Math.max(start - LONGEST_ANSWER, 0), start).split(SENTENCE_END).at(
    -1,
  )!;
  const [after] = reply.slice(end, end + LONGEST_ANSWER).split(
    /[.!。]\s|\n|\b(?:because|since|as)\b/,
    1,
  );
  return HEDGE.test(before) || REPORTED.test(before) || HEDGE.test(after);
}

const WORD = /[\p{L}\p{N}_]+(?:[.,]\d+)*/gu;
const MOST_WORDS_AFTER = 256;
const SECOND_THOUGHT =
  /\b(?:actually|wait|correction|instead|on second thought|or maybe|could also|might also)\b/i;

/** Whether the text after it thinks again, or names another choice. Other numbers are only reasons. */
function isContradicted(reply: string, { end, value }: Answer, tryOn: TryOn): boolean {
  const after = reply.slice(end);
  if (SECOND_THOUGHT.test(after)) return true;
  if (typeof value === "number") return /^[*_`"]*(?:,| [-–—]) ?\d/.test(after);
  // `no` and `on` are too common as words to be taken for answers.
  const words = (after.match(WORD) ?? []).filter((word) =>
    typeof value !== "boolean" || /^(?:true|false)$/i.test(word)
  );
  return words.slice(0, MOST_WORDS_AFTER).some((word) => {
    const other = word.length > 1 ? tryOn(word) : undefined;
    return other?.fits && other.value !== value;
  });
}
