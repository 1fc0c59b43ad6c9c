// A value as a list of tokens. Every damage edits the same list, which is what lets damages combine.
import type { Random } from "./random.ts";
import type { Json } from "./records.ts";

export type Layout = "minified" | "spaced" | "indented";

type Kind = "key" | "string" | "scalar" | "open" | "close" | "colon" | "comma";

export interface Token {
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

export interface Draft {
  tokens: Token[];
  layout: Layout;
  random: Random;
  /** How likely a repeating damage is to strike each place where it could. */
  share: number;
  /** Rewrites of the finished text, innermost first. */
  wrappers: ((text: string) => string)[];
}

/** Returns false if the draft has no place for the damage. */
export type Damage = (draft: Draft) => boolean;

export const LAYOUTS: readonly Layout[] = ["minified", "spaced", "indented"];
export const LINE_BREAKS = "\n\r";
export const ALWAYS_ESCAPED = `\\\t${LINE_BREAKS}`;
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

export type Test = (token: Token, index: number, tokens: Token[]) => boolean;
export type Edit = (token: Token, draft: Draft) => void;

export function everywhere(test: Test, edit: Edit): Damage {
  return (draft) => strike(draft.tokens.filter(test), edit, draft);
}

export function once(test: Test, edit: Edit): Damage {
  return (draft) => {
    const places = draft.tokens.filter(test);
    return places.length > 0 && strike([draft.random.pick(places)], edit, draft);
  };
}

export function hereAndThere(test: Test, edit: Edit): Damage {
  return (draft) => {
    const places = draft.tokens.filter(test).filter(() => draft.random.chance(draft.share));
    return strike(places, edit, draft) || once(test, edit)(draft);
  };
}

function strike(places: Token[], edit: Edit, draft: Draft): boolean {
  for (const token of places) edit(token, draft);
  return places.length > 0;
}

export function wrapping(wrap: (text: string, random: Random) => string): Damage {
  return ({ wrappers, random }) => wrappers.push((text) => wrap(text, random)) > 0;
}

export function is(kind: Kind): Test {
  return (token) => token.kind === kind;
}

function isText(token: Token): boolean {
  return token.kind === "key" || token.kind === "string";
}

export function isQuoted(token: Token): boolean {
  return token.openQuote !== "";
}

export function contains(pattern: RegExp): Test {
  return (token) => isQuoted(token) && pattern.test(token.text);
}

export function requote(token: Token, open: string, close: string = open): void {
  token.openQuote = open;
  token.closeQuote = close;
}

export function stopEscaping(characters: string): Edit {
  return (token) => {
    token.escaped = [...token.escaped].filter((each) => !characters.includes(each)).join("");
  };
}

/** Undefined if a damage finds no place. `share` is the part of their places that repeating ones strike. */
export function writeWith(
  value: Json,
  damages: readonly Damage[],
  layout: Layout,
  random: Random,
  share: number,
): string | undefined {
  const draft: Draft = { tokens: tokenize(value, layout), layout, random, share, wrappers: [] };
  if (!damages.every((damage) => damage(draft))) return undefined;
  return draft.wrappers.reduce((text, wrap) => wrap(text), draft.tokens.map(writeToken).join(""));
}
