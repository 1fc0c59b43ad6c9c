// Turns values into damaged text from which a careful person could still recover them.
import {
  ALWAYS_ESCAPED,
  contains,
  type Damage,
  type Draft,
  everywhere,
  hereAndThere,
  is,
  isQuoted,
  type Layout,
  LAYOUTS,
  LINE_BREAKS,
  once,
  requote,
  stopEscaping,
  type Token,
  wrapping,
  writeWith,
} from "./draft.ts";
import { createRandom, type Random } from "./random.ts";
import { type Json, randomRecord } from "./records.ts";

export type { Layout };
export type DamageName = keyof typeof DAMAGES;

export interface Sample {
  /** The row: the name of one damage, "mix of two" or "mix of three". */
  damage: string;
  /** The damages that were applied. */
  parts: readonly DamageName[];
  text: string;
  original: Json;
}

function isIdentifierKey(token: Token): boolean {
  return token.kind === "key" && /^[A-Za-z_$][\w$]*$/.test(token.text);
}

function isWordOrLink({ kind, text }: Token): boolean {
  return kind === "string" && /^(?:[A-Za-z]\w*|https:[\w./]+)$/.test(text);
}

/** A lone backslash before `n` or `t` would read as an escape, and the original would be lost. */
function hasOnlyHarmlessBackslashes(token: Token): boolean {
  return isQuoted(token) && token.text.includes("\\") &&
    !/\\(?:[bfnrtuvx\d/\\'"\s]|$)/.test(token.text);
}

function endsLastItem(token: Token, index: number, tokens: Token[]): boolean {
  return token.kind !== "open" && tokens[index + 1]?.kind === "close";
}

/** Without a quote of its own, a string shows its extent only if nothing inside looks like an end. */
function canLoseQuote(token: Token): boolean {
  const isLoose = (character: string): boolean =>
    token.text.includes(character) && !token.escaped.includes(character);
  return isQuoted(token) && ![token.openQuote, token.closeQuote, '"', "\n"].some(isLoose);
}

function canLoseClosingQuote(token: Token): boolean {
  return canLoseQuote(token) && /[\p{L}\d.!?。]$/u.test(token.text);
}

/** In an array, `one, two"` could as well be two items. */
function canLoseOpeningQuote(token: Token): boolean {
  return canLoseQuote(token) && /^\p{L}/u.test(token.text) &&
    !(token.inArray && /[,，]/.test(token.text));
}

// Edits

const PYTHON_WORDS: Record<string, string> = { true: "True", false: "False", null: "None" };
const COMMENTS = ["optional", "TODO: check, then remove", 'was "old"', "don't edit", "see [1]"];

function useQuote(token: Token, quote: string): void {
  requote(token, quote);
  token.escaped = ALWAYS_ESCAPED + quote;
}

function writeAsPython(token: Token): void {
  if (token.kind === "scalar") token.text = PYTHON_WORDS[token.text] ?? token.text;
  if (!isQuoted(token)) return;
  useQuote(token, token.text.includes("'") && !token.text.includes('"') ? '"' : "'");
}

/** Leaves a gap in minified text, where `1,2` would otherwise become `12`. */
function dropSeparator(token: Token, { layout }: Draft): void {
  token.text = layout === "minified" ? " " : "";
}

function addComment(token: Token, { layout, random }: Draft): void {
  const comment = random.pick(COMMENTS);
  const endsLine = layout === "indented" && random.chance(0.8);
  token.after += endsLine ? ` ${random.pick(["//", "//", "#"])} ${comment}` : ` /* ${comment} */`;
}

function canTakeComment(token: Token, index: number, tokens: Token[]): boolean {
  return token.kind === "comma" || endsLastItem(token, index, tokens);
}

const singleQuotes: Damage = everywhere(isQuoted, (token) => useQuote(token, "'"));
const rawApostrophes: Damage = everywhere(contains(/'/), stopEscaping("'"));

function dropFinalBrackets({ tokens, random }: Draft): boolean {
  const closers = tokens.length - 1 - tokens.findLastIndex((token) => token.kind !== "close");
  tokens.length -= random.int(1, closers);
  return true;
}

/** In a mix, damages are applied in this order. */
export const DAMAGES = {
  "unquoted keys": everywhere(isIdentifierKey, (token) => requote(token, "")),
  "unquoted values": hereAndThere(isWordOrLink, (token) => requote(token, "")),
  "single quotes": singleQuotes,
  "unescaped apostrophes": (draft: Draft): boolean => singleQuotes(draft) && rawApostrophes(draft),
  "Python repr": everywhere(() => true, writeAsPython),
  "curly quotes": everywhere(isQuoted, (token) => requote(token, "“", "”")),
  "unescaped inner quotes": everywhere(contains(/"/), stopEscaping('"')),
  "raw line breaks": everywhere(contains(/\n/), stopEscaping(LINE_BREAKS)),
  "unescaped backslashes": everywhere(hasOnlyHarmlessBackslashes, stopEscaping("\\")),
  "lost closing quote": once(canLoseClosingQuote, (token) => token.closeQuote = ""),
  "lost opening quote": once(canLoseOpeningQuote, (token) => token.openQuote = ""),
  "missing commas": hereAndThere(is("comma"), dropSeparator),
  "doubled comma": once(is("comma"), (token) => token.text = ",,"),
  "trailing commas": hereAndThere(endsLastItem, (token) => token.after += ","),
  "missing colon": once(is("colon"), dropSeparator),
  "comments": hereAndThere(canTakeComment, addComment),
  "wrong closer": once(is("close"), (token) => token.text = token.text === "]" ? "}" : "]"),
  "missing final brackets": dropFinalBrackets,
  "over-escaped document": wrapping((text) => JSON.stringify(text).slice(1, -1)),
  "code fence": wrapping((text, random) => `\`\`\`${random.pick(["json", ""])}\n${text}\n\`\`\``),
} satisfies Record<string, Damage>;

const NAMES = Object.keys(DAMAGES) as DamageName[];

// Mixing

const QUOTE_STYLES: DamageName[] = ["single quotes", "unescaped apostrophes", "Python repr"];
const LOST_QUOTES: DamageName[] = ["lost closing quote", "lost opening quote"];

/** No damage on the left is mixed with one on the right. */
const CLASHES: [DamageName[], DamageName[]][] = [
  // One would undo the other.
  [QUOTE_STYLES, [...QUOTE_STYLES, "curly quotes", "unescaped inner quotes"]],
  [["missing commas"], ["doubled comma"]],
  // Only punctuation shows where a string without quotes ends, so it must be sound.
  [[...LOST_QUOTES, "unquoted values"], [...LOST_QUOTES, "missing commas", "missing colon"]],
  // The extra characters could as well belong to the string.
  [["lost closing quote"], ["trailing commas", "doubled comma", "comments", "wrong closer"]],
  [["lost opening quote"], ["comments"]],
  // Counting the brackets no longer tells a wrong one from a missing one.
  [["wrong closer"], ["missing final brackets"]],
  // The layer of escaping could not be told from the string's own.
  [["over-escaped document"], [
    ...QUOTE_STYLES,
    "curly quotes",
    "unquoted keys",
    "unescaped inner quotes",
    "raw line breaks",
    "unescaped backslashes",
  ]],
];

function clash(a: DamageName, b: DamageName): boolean {
  return a === b ||
    CLASHES.some(([left, right]) =>
      (left.includes(a) && right.includes(b)) || (left.includes(b) && right.includes(a))
    );
}

function pickMix(random: Random, size: number): DamageName[] {
  const mix: DamageName[] = [];
  while (mix.length < size) {
    mix.push(random.pick(NAMES.filter((name) => !mix.some((other) => clash(name, other)))));
  }
  return mix;
}

/**
 * Writes `value` with all of the named damages, or returns undefined if one finds no place.
 * `share` is the part of their possible places that repeating damages strike.
 */
export function writeDamaged(
  value: Json,
  names: readonly DamageName[],
  layout: Layout,
  random: Random,
  share: number = 1,
): string | undefined {
  const damages = NAMES.filter((name) => names.includes(name)).map((name) => DAMAGES[name]);
  return writeWith(value, damages, layout, random, share);
}

// Sampling

const MIX_SIZES: Record<string, number> = { "mix of two": 2, "mix of three": 3 };
const MAX_ATTEMPTS = 100_000;

export const ROWS: readonly string[] = [...NAMES, ...Object.keys(MIX_SIZES)];

export function isValidJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Keeps the damages and redraws the record, so that choosy damages get their share of a mix. */
function drawSample(row: string, random: Random): Sample {
  const parts = row in MIX_SIZES ? pickMix(random, MIX_SIZES[row]) : [row as DamageName];
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const original = randomRecord(random);
    const text = writeDamaged(original, parts, random.pick(LAYOUTS), random, random.pick([0.2, 1]));
    if (text !== undefined && !isValidJson(text)) return { damage: row, parts, text, original };
  }
  throw new Error(`No record can take these damages: ${parts.join(", ")}`);
}

/** `countPerRow` samples for each of `ROWS`. A larger count only adds samples to each row. */
export function* damagedSamples(seed: number, countPerRow: number): Generator<Sample> {
  const seeds = createRandom(seed);
  for (const row of ROWS) {
    const random = createRandom(seeds.int(0, 2 ** 31));
    for (let count = 0; count < countPerRow; count++) yield drawSample(row, random);
  }
}
