import type { LayoutOptions } from "./options.ts";

const NOT_ASCII = /[\u007f-\uffff]/g;
const HTML_SPECIAL = /[<>&\u2028\u2029]/g;

export function unicodeEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** In valid JSON these characters stand only in strings, so no parsing is needed to escape them. */
export function escapeAsAsked(json: string, { ascii, htmlSafe }: LayoutOptions): string {
  if (ascii) json = json.replace(NOT_ASCII, unicodeEscape);
  return htmlSafe ? json.replace(HTML_SPECIAL, unicodeEscape) : json;
}
