/** The markers that models put round their reasoning. */

import type { Span } from "../repair/doubtful_strings.ts";

const NAME = "think(?:ing)?|thoughts?|reason(?:ing)?|reflection|scratchpad|analysis";
/** What is left of gpt-oss's tokens when a server strips them. */
export const BARE_ANSWER_MARK = "assistantfinal";

const STARTS = [
  `<(?:[\\w-]+:)?(?:${NAME})(?: [^>]*)?>`,
  "<\\|begin_of_thought\\|>",
  "\\[THINK\\]",
  "◁think▷",
  "<\\|channel>thought", // Gemma
  "<\\|START_THINKING\\|>", // Cohere
];
const ENDS = [
  `</(?:[\\w-]{1,16}:)?(?:${NAME}) ?>`,
  "<\\|end_of_thought\\|>",
  "\\[/THINK\\]",
  "◁/think▷",
  "<channel\\|>",
  "<\\|END_THINKING\\|>",
  "<unused95>", // MedGemma
  "<\\|channel\\|>final", // gpt-oss
  BARE_ANSWER_MARK,
];

/** Each kind of reasoning, by how it starts and how it ends. */
export const REASONING: readonly (readonly [RegExp, RegExp])[] = [
  [new RegExp(`^(?:${STARTS.join("|")})`, "i"), new RegExp(ENDS.join("|"), "gi")],
  [/^<\|channel\|>analysis/, /<\|(?:end|call|start)\|>|<\|channel\|>final|assistantfinal/g],
];

/** The opener may have been in the prompt, so all before this is reasoning. */
export const REASONING_END: RegExp = new RegExp(`^(?:${ENDS.join("|")})`, "i");
/** Reasoning that may end with no marker. */
export const LOOSE_REASONING_START = /^<unused94>/;
/** How a reply of gpt-oss starts without its tokens: `analysisWe need…`. */
export const BARE_REASONING_START = /^analysis[A-Z][a-z']* [a-z]/;
export const BARE_REASONING_END = /assistant(?:final|commentary)/g;
/** Tokens that the name of a channel follows. */
export const CHANNEL_TOKEN = /^<\|channel\|?>$/;
/** Tags that a prompt may as well ask for as fields of the answer. */
export const FIELD_TAG = /^<(?:analysis|reason|reflection)>/i;

const LEADING_TOKENS = /(?:\s|<\|[\w|]{1,24}\|>(?:assistant|final)?){0,64}/y;
const TRAILING_TOKENS = /(?:<\|\w{1,24}\|>|<\/s>|<eos>|<end_of_turn>)\s{0,8}$/;
const LONGEST_TOKEN = 40;

/** The stretch from `from` to the end, less the space and special tokens at its edges. */
export function withoutTokens(text: string, from: number): Span {
  LEADING_TOKENS.lastIndex = from;
  const start = from + LEADING_TOKENS.exec(text)![0].length;
  const rest = text.slice(start).trimEnd();
  const token = TRAILING_TOKENS.exec(rest.slice(-LONGEST_TOKEN))?.[0] ?? "";
  return { start, end: start + rest.slice(0, rest.length - token.length).trimEnd().length };
}
