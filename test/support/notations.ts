// Valid text in the notations that "safe" promises to take.
import type { Random } from "../../bench/support/random.ts";
import { type Json, randomRecord } from "../../bench/support/records.ts";

/** Words that some rule takes an interest in, when the text around them is damaged. */
const NAMES = (
  "a $ _ $ref _id phone dial_code x1 café 名前 ünï e1 u b null true None NaN Infinity undefined " +
  "while new var ObjectId data json ISO nil n t"
).split(" ");
const TEXTS = [
  ...NAMES,
  ...[" ", "a ", " a", "a,", ",", ":", "+", "...", "'", '"', "''", '""', "\\", "{", "}", "[]", "`"],
  ...["René's", "l'eau", "a'e", "'a': 'b'", '"a": "b"', '", "', "', '", "${a}", "#{a}", "&quot;"],
  ...["\x00", "\x0b", "\x1b[0m", "\x7f", "\x80", "\x92s", "\xa0", "é", "\u200b", "\u2028", "😀"],
  ...[
    "\n",
    "\n  b",
    "\ndata: ",
    "\n... ",
    "\n>>> ",
    "\n> ",
    "\r\n",
    "\t",
    "```",
    "// a",
    "/* a */",
  ],
];
const NUMBERS = [0, -0, 1, -1, 44, 255, 1000, 14155550123, 0.5, -0.25, 1e-5, 1e21, 1.5e-7];

function someText(random: Random): string {
  return random.list(0, 3, () => random.pick(TEXTS)).join("");
}

function someValue(random: Random, depth = 0): Json {
  const child = () => someValue(random, depth + 1);
  const key = () => random.chance(0.7) ? random.pick(NAMES) : someText(random);
  if (depth < 3 && random.chance(depth === 0 ? 0.9 : 0.3)) {
    if (random.chance(0.1)) return randomRecord(random);
    return random.chance(0.5)
      ? random.list(0, 3, child)
      : Object.fromEntries(random.list(0, 3, () => [key(), child()]));
  }
  if (random.chance(0.5)) return someText(random);
  return random.pick([...NUMBERS, NaN, Infinity, -Infinity, true, false, null]);
}

const hex = (code: number, digits: number) => code.toString(16).padStart(digits, "0");
const SHORT_ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function json5Character(character: string, quote: string, random: Random): string {
  const code = character.charCodeAt(0);
  if (character === quote || character === "\\") return `\\${character}`;
  if (/["']/.test(character) && random.chance(0.2)) return `\\${character}`;
  if (character in SHORT_ESCAPES) return SHORT_ESCAPES[character];
  if (code === 0x0b && random.chance(0.5)) return "\\v";
  const isPrintable = /[^\p{C}\p{Zl}]/u.test(character);
  if (character.length > 1 || random.chance(isPrintable ? 0.99 : 0.2)) return character;
  if (code === 0 && random.chance(0.5)) return "\\0";
  return code < 0x100 && random.chance(0.5) ? `\\x${hex(code, 2)}` : `\\u${hex(code, 4)}`;
}

function json5String(text: string, random: Random): string {
  const quote = random.pick([`"`, `'`]);
  const body = [...text].map((character) =>
    (random.chance(0.01) ? random.pick(["\\\n", "\\\r\n", "\\\r", "\\\u2028"]) : "") +
    json5Character(character, quote, random)
  );
  return quote + body.join("").replace(/\\0(?=\d)/g, "\\x00") + quote;
}

function json5Number(number: number, random: Random): string {
  const sign = number < 0 || Object.is(number, -0) ? "-" : random.pick(["", "", "+"]);
  const size = Math.abs(number);
  const spellings = [String(size)];
  if (Number.isFinite(size)) {
    spellings.push(size.toExponential(), String(size).replace(/^0\./, "."));
  }
  if (Number.isSafeInteger(size)) {
    spellings.push(
      `${size}.`,
      `${size}.E0`,
      `0x${hex(size, 1)}`,
      `0X${hex(size, 1).toUpperCase()}`,
    );
  }
  return sign + random.pick(spellings);
}

function json5Key(key: string, random: Random): string {
  if (!/^[\p{L}$_][\p{L}\d$_]*$/u.test(key) || random.chance(0.3)) return json5String(key, random);
  return random.chance(0.05) ? `\\u${hex(key.charCodeAt(0), 4)}${key.slice(1)}` : key;
}

function json5Tokens(value: Json, random: Random): string[] {
  if (typeof value === "string") return [json5String(value, random)];
  if (typeof value === "number") return [json5Number(value, random)];
  if (typeof value !== "object" || value === null) return [String(value)];
  const isArray = Array.isArray(value);
  const inside = Object.entries(value).flatMap(([key, child]) => [
    ...(isArray ? [] : [json5Key(key, random), ":"]),
    ...json5Tokens(child, random),
    ",",
  ]);
  if (random.chance(0.7)) inside.pop();
  return isArray ? ["[", ...inside, "]"] : ["{", ...inside, "}"];
}

const SPACES = ["", "", "", " ", " ", "\n", "\n  ", "\r\n\t"];
const RARE_GAPS = [
  ...["\v", "\f", "\xa0", "\ufeff", "\u2028", "\u2003", "\r"],
  ...["/**/", "/* it's */", '/* 5" */', "/* see: a */", "/*\n * [a]\n */", "/*./*/"],
  ...["//\n", "// one\n", ' // say "hi"\n', "// it's so\r\n", "// a\r", "// a\u2028"],
];

/** Every production of JSON5's grammar. */
export function someJson5(random: Random): string {
  const gap = () => random.pick(random.chance(0.05) ? RARE_GAPS : SPACES);
  return [...json5Tokens(someValue(random), random), ""].map((token) => gap() + token).join("");
}

function pythonString(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const body = [...text].map((character) => {
    if (character === quote || character === "\\") return `\\${character}`;
    if (character === " " || !/[\p{C}\p{Z}]/u.test(character)) return character;
    const code = character.charCodeAt(0);
    return SHORT_ESCAPES[character] ?? (code < 0x100 ? `\\x${hex(code, 2)}` : `\\u${hex(code, 4)}`);
  });
  return quote + body.join("") + quote;
}

function pythonNumber(number: number): string {
  if (Object.is(number, -0)) return "-0.0";
  if (!Number.isFinite(number)) return String(number).replace("Infinity", "inf").toLowerCase();
  const written = number !== 0 && Math.abs(number) < 1e-4 ? number.toExponential() : String(number);
  return written.replace(/e-(\d)$/, "e-0$1");
}

function repr(value: Json, random: Random): string {
  if (typeof value === "string") return pythonString(value);
  if (typeof value === "number") return pythonNumber(value);
  if (typeof value !== "object") return value ? "True" : "False";
  if (value === null) return "None";
  if (!Array.isArray(value)) {
    const members = Object.entries(value).map(([key, child]) =>
      `${pythonString(key)}: ${repr(child, random)}`
    );
    return `{${members.join(", ")}}`;
  }
  const items = value.map((item) => repr(item, random)).join(", ");
  return random.chance(0.7) ? `[${items}]` : `(${items}${value.length === 1 ? "," : ""})`;
}

/** What Python's `repr` prints for a value, with some lists as tuples. */
export function somePython(random: Random): { text: string; value: Json } {
  const value = someValue(random);
  return { text: repr(value, random), value };
}
