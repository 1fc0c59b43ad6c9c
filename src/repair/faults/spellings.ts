/** How other languages and people spell numbers, booleans and null. */

import { scalarEnd } from "../../scan/lexemes.ts";
import { isDigit } from "../../text/chars.ts";
import type { RepairKind } from "../report.ts";

export interface Spelling {
  readonly json: string;
  readonly kind: RepairKind;
  readonly guess: boolean;
}

const LITERALS: ReadonlyMap<string, string> = new Map([
  ["true", "true"],
  ["false", "false"],
  ["null", "null"],
  ["none", "null"],
  ["nil", "null"],
  ["undefined", "null"],
]);

/** Spellings that no language prints, but people write: `display: none`, `name: Nan`. */
const MAY_BE_WORD = /^(?:none|NONE|[Nn]il|NIL|Nan|Inf|INF|infinity|Undefined)$/;
const NUMBER_START = /^[\d.+−-]/;
/** C runtimes print `-nan(ind)` and `1.#INF`. */
const NON_FINITE = /^[+-]?(?:nan(?:\(\w*\))?|inf|infinity|1\.#(?:INF|IND|[QS]NAN)\d*)$/i;
const PHONE_NUMBER = /^\+\d{7,15}$/;
/** More digits than any machine's integer has: a hash or an address. */
const LONG_HEX = /^0x[\da-f]{17}/i;
/** Other underscores may be those of a date or a name, as in `2024_01`. */
const GROUPED_DIGITS =
  /^[+-]?(?:0[xob].*|\d{1,3}(?:_\d{3})*(?:\.(?:\d{3}_)*\d*)?(?:e[+-]?\d+)?[nL]?)$/i;
/** Converting longer numbers to decimal would take more than linear time. */
const OTHER_RADIX = /^([+-]?)(0(?:x[\da-f]{1,256}|o[0-7]{1,256}|b[01]{1,256}))n?$/i;
const LOOSE_DECIMAL = /^([+−-]?)(0|[1-9]\d*)?(?:\.(\d*))?(?:(e[+-]?)(\d*))?$/i;
const BIG_INTEGER = /^(-?(?:0|[1-9]\d*))[nL]$/;
const MAY_BE_LITRES = /^\d{1,5}L$/;
const DIGIT_SEPARATOR = /(?<=[\da-f])_(?=[\da-f])/gi;
const GROUPED = /^-?[1-9]\d{0,2}(?:,\d\d)*(?:,\d{3})+(?:\.\d+)?$/;
const DECIMAL_COMMA = /^-?(?:0|[1-9]\d*|[1-9]\d{0,2}(?:\.\d{3})+),\d+$/;

export function isJsonScalar(word: string): boolean {
  return word !== "" && scalarEnd(word, 0) === word.length;
}

export function isScalar(word: string): boolean {
  return isJsonScalar(word) || respell(word) !== undefined;
}

/** The JSON for a word that is a scalar in some other spelling. */
export function respell(word: string): Spelling | undefined {
  if (!isDigit(word.charCodeAt(0)) || word.includes("#")) {
    const literal = LITERALS.get(word.toLowerCase());
    if (literal !== undefined) {
      return { json: literal, kind: "literal-style", guess: MAY_BE_WORD.test(word) };
    }
    if (NON_FINITE.test(word)) {
      return { json: "null", kind: "non-finite-number", guess: MAY_BE_WORD.test(word) };
    }
  }
  if (!NUMBER_START.test(word) || PHONE_NUMBER.test(word) || LONG_HEX.test(word)) return undefined;
  if (word.includes(",")) return respellCommas(word);
  if (!word.includes("_")) return respellNumber(word);
  const spelling = respellNumber(word.replace(DIGIT_SEPARATOR, ""));
  return spelling && GROUPED_DIGITS.test(word)
    ? spelling
    : spelling && { ...spelling, guess: true };
}

function number(json: string, guess: boolean): Spelling {
  return { json, kind: "number-style", guess };
}

function respellNumber(word: string): Spelling | undefined {
  const decimal = LOOSE_DECIMAL.exec(word);
  if (decimal !== null) {
    const [, sign, whole, fraction, marker, exponent] = decimal;
    if (!whole && !fraction) return undefined;
    const json = (sign === "" || sign === "+" ? "" : "-") + (whole ?? "0") +
      (fraction === undefined ? "" : `.${fraction || "0"}`) + (exponent ? marker + exponent : "");
    return number(json, exponent === "");
  }
  const big = BIG_INTEGER.exec(word);
  if (big !== null) return number(big[1], MAY_BE_LITRES.test(word));
  const radix = OTHER_RADIX.exec(word);
  return radix === null ? undefined : number(radix[1].replace("+", "") + BigInt(radix[2]), false);
}

/** `1,234` could be either; a comma before three digits more often groups them. */
function respellCommas(word: string): Spelling | undefined {
  if (GROUPED.test(word)) return number(word.replaceAll(",", ""), true);
  if (DECIMAL_COMMA.test(word)) return number(word.replaceAll(".", "").replace(",", "."), true);
  return undefined;
}

const UNFINISHED_NUMBER = /^(-?(?:0|[1-9]\d*)(?:\.\d+)?)(?:\.|e[+-]?)$/i;
const SPELLED_LITERALS = ["true", "false", "null", "True", "False", "None"];

/** The JSON for a scalar that the end of the input cut short; `""` if too little of it is left. */
export function completeScalar(word: string): string | undefined {
  if (word === "-") return "";
  const literal = SPELLED_LITERALS.find((whole) => whole !== word && whole.startsWith(word));
  if (literal !== undefined) return LITERALS.get(literal.toLowerCase());
  const kept = UNFINISHED_NUMBER.exec(word)?.[1];
  return kept?.includes(".") && word.endsWith(".") ? undefined : kept;
}
