import { JsonError } from "../errors.ts";
import { quoteExcerpt } from "../text/display.ts";
import { stringify } from "../write/stringify.ts";
import { mapTokens } from "./tokens.ts";

const NUMBERS = /-?\d[\d.eE+-]*/g;

/** The text for a value that coercion made of `json`. It has been through doubles, which may round. */
export function coercedText(json: string, value: unknown): string {
  const lost = mapTokens(json, () => "", (rest) => rest).match(NUMBERS)?.find(isLostInDouble);
  if (lost === undefined) return stringify(value);
  throw new JsonError("UNSAFE_NUMBER", `--coerce would change the number ${quoteExcerpt(lost)}`);
}

/** A fraction is taken to mean its nearest double, but an integer means every digit. */
function isLostInDouble(token: string): boolean {
  const number = Number(token);
  if (!Number.isFinite(number)) return true;
  return !/[.eE]/.test(token) && !Number.isSafeInteger(number) && String(number) !== token;
}
