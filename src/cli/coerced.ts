import { JsonError } from "../errors.ts";
import { Walker } from "../scan/walker.ts";
import { END, isDigit, MINUS } from "../text/chars.ts";
import { quoteExcerpt } from "../text/display.ts";
import { stringify } from "../write/stringify.ts";

/** The text for a value that coercion made of `json`. It has been through doubles, which may round. */
export function coercedText(json: string, value: unknown): string {
  const walker = new Walker(json);
  for (let code = walker.next(); code !== END; code = walker.next()) {
    if ((code !== MINUS && !isDigit(code)) || !isLostInDouble(walker.token)) continue;
    const number = quoteExcerpt(walker.token);
    throw new JsonError("UNSAFE_NUMBER", `--coerce would change the number ${number}`);
  }
  return stringify(value);
}

/** A fraction is taken to mean its nearest double, but an integer means every digit. */
function isLostInDouble(token: string): boolean {
  const number = Number(token);
  if (!Number.isFinite(number)) return true;
  return !/[.eE]/.test(token) && !Number.isSafeInteger(number) && String(number) !== token;
}
