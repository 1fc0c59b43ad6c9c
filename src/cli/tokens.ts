import { QUOTE } from "../text/chars.ts";
import { closingQuote } from "../scan/walker.ts";

/** Rewrites each string of valid JSON, and each stretch between two. */
export function mapTokens(
  json: string,
  onString: (token: string, isKey: boolean) => string,
  onRest: (text: string) => string,
): string {
  let text = "";
  for (let start = 0; start < json.length;) {
    const isString = json.charCodeAt(start) === QUOTE;
    const end = isString
      ? closingQuote(json, start + 1) + 1
      : (json.indexOf('"', start) + 1 || json.length + 1) - 1;
    const token = json.slice(start, end);
    text += isString ? onString(token, /^\s*:/.test(json.slice(end, end + 64))) : onRest(token);
    start = end;
  }
  return text;
}
