// Turns values into damaged text from which a careful person could still recover them.
// Every damage edits the same list of tokens, which is what lets damages combine.
import { createRandom, type Random } from "./random.ts";
import { type Json, randomRecord } from "./records.ts";

export type Layout = "minified" | "spaced" | "indented";
export type DamageName = keyof typeof DAMAGES;

export interface Sample {
  /** The row: the name of one damage, "mix of two" or "mix of three". */
  damage: string;
  /** The damages that were applied. */
  parts: readonly DamageName[];
  text: string;
  original: Json;
}

type Kind = "key" | "string" | "scalar" | "open" | "close" | "colon" | "comma";

interface Token {
  kind: Kind;
  /** Of a key or a string: the content, before any escaping. */
  text: string;
  inArray: boolean;
  /** White space and comments around the token. */
  before: string;
  after: string;
  openQuote: string;
  closeQuote: string;
  /** The characters that are written with a backslash. */
  escaped: string;
}

interface Draft {
  tokens: Token[];
  layout: Layout;
  random: Random;
  /** How likely a repeating damage is to strike each place where it could. */
  share: number;
  /** Rewrites of the finished text, innermost first. */
  wrappers: ((text: string) => string)[];
}

/** Returns false if the draft has no place for the damage. */
type Damage = (draft: Draft) => boolean;

// Writing

const LAYOUTS: readonly Layout[] = ["minified", "spaced", "indented"];
const LINE_BREAKS = "\n\r";
const ALWAYS_ESCAPED = `\\\t${LINE_BREAKS}`;
const ESCAPE_LETTERS: Record<string, string> = { "\n": "n", "\r": "r", "\t": "t" };

function tokenize(root: Json, layout: Layout): Token[] {
  const tokens: Token[] = [];
  const space = layout === "minified" ? "" : " ";

  function add(kind: Kind, text: string, before: string, inArray: boolean = false): void {
    const quote = kind === "key" || kind === "string" ? '"' : "";
    const quoting = { openQuote: quote, closeQuote: quote, escaped: ALWAYS_ESCAPED + quote };
    tokens.push({ kind, text, inArray, before, after: "", ...quoting });
  }

  function newLine(depth: number, otherwise: string): string {
    return layout === "indented" ? `\n${"  ".repeat(depth)}` : otherwise;
  }

  function addValue(value: Json, depth: number, before: string, inArray: boolean): void {
    if (typeof value === "string") return add("string", value, before, inArray);
    if (typeof value !== "object" || value === null) return add("scalar", String(value), before);
    const isArray = Array.isArray(value);
    const entries = Object.entries(value);
    add("open", isArray ? "[" : "{", before);
    entries.forEach(([key, child], index) => {
      const gap = newLine(depth + 1, index > 0 ? space : "");
      if (index > 0) add("comma", ",", "");
      if (!isArray) {
        add("key", key, gap);
        add("colon", ":", "");
      }
      addValue(child, depth + 1, isArray ? gap : space, isArray);
    });
    add("close", isArray ? "]" : "}", entries.length > 0 ? newLine(depth, "") : "");
  }

  addValue(root, 0, "", false);
  return tokens;
}

function writeToken(token: Token): string {
  const content = isText(token) ? escapeContent(token) : token.text;
  return token.before + token.openQuote + content + token.closeQuote + token.after;
}

function escapeContent({ text, escaped }: Token): string {
  return Array.from(text, (character) => {
    if (escaped.includes(character)) return `\\${ESCAPE_LETTERS[character] ?? character}`;
    const isRareControl = character < " " && !(character in ESCAPE_LETTERS);
    return isRareControl ? JSON.stringify(character).slice(1, -1) : character;
  }).join("");
}

// Choosing where to strike

type Test = (token: Token, index: number, tokens: Token[]) => boolean;
type Edit = (token: Token, draft: Draft) => void;

function everywhere(test: Test, edit: Edit): Damage {
  return (draft) => strike(draft.tokens.filter(test), edit, draft);
}

function once(test: Test, edit: Edit): Damage {
  return (draft) => {
    const places = draft.tokens.filter(test);
    return places.length > 0 && strike([draft.random.pick(places)], edit, draft);
  };
}

function hereAndThere(test: Test, edit: Edit): Damage {
  return (draft) => {
    const places = draft.tokens.filter(test).filter(() => draft.random.chance(draft.share));
    return strike(places, edit, draft) || once(test, edit)(draft);
  };
}

function strike(places: Token[], edit: Edit, draft: Draft): boolean {
  for (const token of places) edit(token, draft);
  return places.length > 0;
}

function wrapping(wrap: (text: string, random: Random) => string): Damage {
  return ({ wrappers, random }) => wrappers.push((text) => wrap(text, random)) > 0;
}

function is(kind: Kind): Test {
  return (token) => token.kind === kind;
}

function isText(token: Token): boolean {
  return token.kind === "key" || token.kind === "string";
}

function isQuoted(token: Token): boolean {
  return token.openQuote !== "";
}

function contains(pattern: RegExp): Test {
  return (token) => isQuoted(token) && pattern.test(token.text);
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

function requote(token: Token, open: string, close: string = open): void {
  token.openQuote = open;
  token.closeQuote = close;
}

function useQuote(token: Token, quote: string): void {
  requote(token, quote);
  token.escaped = ALWAYS_ESCAPED + quote;
}

function stopEscaping(characters: string): Edit {
  return (token) => {
    token.escaped = [...token.escaped].filter((each) => !characters.includes(each)).join("");
  };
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
  const draft: Draft = { tokens: tokenize(value, layout), layout, random, share, wrappers: [] };
  const inOrder = NAMES.filter((name) => names.includes(name));
  if (!inOrder.every((name) => DAMAGES[name](draft))) return undefined;
  return draft.wrappers.reduce((text, wrap) => wrap(text), draft.tokens.map(writeToken).join(""));
}

// Sampling

const MIX_SIZES: Record<string, number> = { "mix of two": 2, "mix of three": 3 };
const MAX_ATTEMPTS = 100_000;

export const ROWS: readonly string[] = [...NAMES, ...Object.keys(MIX_SIZES)];

function isValidJson(text: string): boolean {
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
